//! Files that appear whole or not at all, and leave nothing behind.

use crate::Error;
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::{fs, path::Path};

/// Holds back the signals that end a process, so that its temporary files are removed first.
pub struct Uninterrupted(libc::sigset_t);

impl Uninterrupted {
    /// Until it is dropped. It covers this thread, and the threads that it starts meanwhile.
    pub fn begin() -> Self {
        // SAFETY: zeroes are a valid set, and each call is given sets that live until it returns.
        unsafe {
            let (mut held, mut before) = (std::mem::zeroed(), std::mem::zeroed());
            [libc::SIGINT, libc::SIGTERM, libc::SIGHUP]
                .into_iter()
                .for_each(|signal| _ = libc::sigaddset(&mut held, signal));
            libc::pthread_sigmask(libc::SIG_BLOCK, &held, &mut before);
            Self(before)
        }
    }
}

impl Drop for Uninterrupted {
    fn drop(&mut self) {
        // SAFETY: the set is the one that `begin` was given.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.0, std::ptr::null_mut()) };
    }
}

/// Writes a file beside its destination and renames it. A device or a pipe is written to, not replaced.
pub fn write_whole(path: &Path, bytes: &[u8], is_executable: bool) -> Result<(), Error> {
    let write = || -> io::Result<()> {
        if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
            return fs::write(path, bytes);
        }
        let (_guard, mode) =
            (Uninterrupted::begin(), fs::Permissions::from_mode(if is_executable { 0o777 } else { 0o666 }));
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        fs::metadata(folder)?;
        let mut file = tempfile::Builder::new()
            .permissions(mode)
            .tempfile_in(folder)
            .map_err(|error| io::Error::from(error.kind()))?;
        file.write_all(bytes)?;
        file.persist(path).map(drop).map_err(|failed| failed.error)
    };
    write().map_err(|error| Error(format!("cannot write {}: {error}; choose another place with -o", path.display())))
}
