//! An executable or a shared library that is used through its descriptor, so that it need be in no folder.

use super::failure::Failure;
use std::env;
use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

pub(super) struct OpenBinary {
    file: File,
}

impl OpenBinary {
    /// One that leaves nothing to remove after it has run.
    pub(super) fn in_memory(contents: &[u8]) -> Result<Self, Failure> {
        // SAFETY: the name is a C string.
        let descriptor = unsafe { libc::memfd_create(c"kontra".as_ptr(), libc::MFD_CLOEXEC) };
        if descriptor == -1 {
            let error = io::Error::last_os_error();
            return Err(Failure::Other(format!("cannot hold the program in memory: {error}")));
        }
        // SAFETY: the descriptor is open, and nothing else owns it.
        let mut file = unsafe { File::from_raw_fd(descriptor) };
        file.write_all(contents).map_err(Failure::other)?;
        Ok(Self { file })
    }

    /// One that stays in the user's cache, in place of the last of its name. `None` if there is no such folder to use.
    pub(super) fn in_cache(name: &Path, contents: &[u8]) -> Option<Self> {
        let home = || Some(env::home_dir()?.join(".cache"));
        let cache = env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|path| path.is_absolute()).or_else(home)?;
        let folder = cache.join("kontra");
        fs::create_dir_all(&folder).ok()?;

        // It is opened before it gets its name, since another run may take that at any time.
        let _guard = kontra_backend::Uninterrupted::begin();
        let mut writable =
            tempfile::Builder::new().permissions(Permissions::from_mode(0o700)).tempfile_in(&folder).ok()?;
        writable.write_all(contents).ok()?;
        let file = File::open(writable.path()).ok()?;
        writable.persist(folder.join(name)).ok()?;
        Some(Self { file })
    }

    /// Its path, for as long as `self` lives.
    pub(super) fn path(&self) -> String {
        format!("/proc/self/fd/{}", self.file.as_raw_fd())
    }

    /// A command that runs the executable. It must be started before `self` is dropped.
    pub(super) fn command(&self) -> Command {
        Command::new(self.path())
    }
}
