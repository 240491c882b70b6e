//! Files that appear whole or not at all, and leave nothing behind.

use crate::Error;
use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::{mem, ptr};

/// Holds back the signals that end a process, so that its temporary files are removed first.
pub struct Uninterrupted {
    previous_mask: libc::sigset_t,
}

impl Uninterrupted {
    /// Holds them until the result is dropped. It covers this thread, and the threads that it starts meanwhile.
    pub fn begin() -> Self {
        // SAFETY: zeroes are a valid, empty set, and each call is given sets that live until it returns.
        unsafe {
            let mut held = mem::zeroed();
            for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
                libc::sigaddset(&mut held, signal);
            }
            let mut previous_mask = mem::zeroed();
            libc::pthread_sigmask(libc::SIG_BLOCK, &held, &mut previous_mask);
            Self { previous_mask }
        }
    }
}

impl Drop for Uninterrupted {
    fn drop(&mut self) {
        // SAFETY: the set is the valid one that `pthread_sigmask` filled in.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.previous_mask, ptr::null_mut()) };
    }
}

/// Writes a file beside its destination and renames it. A device or a pipe is written to, not replaced, and
/// a symbolic link stands for its target.
pub fn write_whole(path: &Path, bytes: &[u8], is_executable: bool) -> Result<(), Error> {
    // The user's umask takes permissions away from these.
    let permissions = Permissions::from_mode(if is_executable { 0o777 } else { 0o666 });
    let written = match file_to_replace(path) {
        Some(file) => replace_file(&file, bytes, permissions),
        None => fs::write(path, bytes),
    };
    written.map_err(|error| Error(format!("cannot write {}: {error}; choose another place with -o", path.display())))
}

/// The regular file that a path leads to, which need not exist yet. Anything else is opened through the path itself.
fn file_to_replace(path: &Path) -> Option<PathBuf> {
    /// Linux follows no more links than this either, so opening a longer chain gives the right error.
    const MAX_LINKS: usize = 40;

    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return None;
    }
    let mut file = path.to_owned();
    for _ in 0..=MAX_LINKS {
        let Ok(target) = fs::read_link(&file) else { return Some(file) };
        let folder = folder_of(&file);
        // A link under /proc stands for a file that is open, whose holder would not see a new one of the same name.
        if folder.canonicalize().is_ok_and(|folder| folder.starts_with("/proc")) {
            return None;
        }
        file = folder.join(target);
    }
    None
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

fn replace_file(path: &Path, bytes: &[u8], permissions: Permissions) -> io::Result<()> {
    let _guard = Uninterrupted::begin();
    let folder = folder_of(path);

    // The errors of `tempfile` name the temporary file, which means nothing to a user. So a missing folder is found
    // beforehand, and of any other error only the kind is kept.
    fs::metadata(folder)?;
    let created = tempfile::Builder::new().permissions(permissions).tempfile_in(folder);
    let mut file = created.map_err(|error| io::Error::from(error.kind()))?;

    file.write_all(bytes)?;
    file.persist(path).map_err(|failure| failure.error)?;
    Ok(())
}
