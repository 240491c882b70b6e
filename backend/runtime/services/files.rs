//! Opens files. One may have many readers or one writer, so that a write cannot destroy what is being read lazily.

use super::descriptor::{self, Errno, checked};
use super::table::Table;
use super::{interrupts, libc};
use core::ffi::{CStr, c_char, c_int};

/// The permissions of a new file, less those that the user's umask takes away.
const NEW_FILE_PERMISSIONS: u32 = 0o666;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Read,
    Write,
    Append,
    ReadWrite,
}

impl Mode {
    pub fn numbered(number: i64) -> Self {
        match number {
            0 => Mode::Read,
            1 => Mode::Write,
            2 => Mode::Append,
            _ => Mode::ReadWrite,
        }
    }

    /// There is no `O_TRUNC`, because a file is emptied only once its lock is held.
    fn flags(self) -> c_int {
        match self {
            Mode::Read => libc::O_RDONLY,
            Mode::Write => libc::O_WRONLY | libc::O_CREAT,
            Mode::Append => libc::O_WRONLY | libc::O_CREAT | libc::O_APPEND,
            Mode::ReadWrite => libc::O_RDWR | libc::O_CREAT,
        }
    }
}

/// A stream's claim on a regular file.
#[derive(Clone, Copy)]
pub struct Lock {
    device: u64,
    inode: u64,
    mode: Mode,
}

impl Lock {
    pub fn excludes(self, other: Self) -> bool {
        let is_same_file = self.device == other.device && self.inode == other.inode;
        is_same_file && (self.mode != Mode::Read || other.mode != Mode::Read)
    }
}

/// Gives the descriptor of a new stream.
pub fn open(table: &mut Table, path: &CStr, mode: Mode) -> Result<c_int, Errno> {
    // Opening a FIFO waits for its other end, so a signal may cut it short.
    loop {
        // SAFETY: the path is a C string, and the permissions are the one further argument that `open` takes.
        match checked(unsafe { libc::open(path.as_ptr(), mode.flags() | libc::O_NOCTTY, NEW_FILE_PERMISSIONS) }) {
            Err(Errno(libc::EINTR)) if !interrupts::take_before_call(|| true) => {}
            opened => return adopt(table, opened?, mode),
        }
    }
}

/// Gives the descriptor of a stream for a new file, whose name it leaves in the template.
///
/// # Safety
/// The template must be a writable C string.
pub unsafe fn create_unique(table: &mut Table, template: *mut c_char, suffix_length: c_int) -> Result<c_int, Errno> {
    // SAFETY: the caller vouches for the template, and the call checks the length against it.
    let opened = checked(unsafe { libc::mkstemps(template, suffix_length) })?;
    adopt(table, opened, Mode::ReadWrite)
}

/// Makes a stream of a new descriptor, or else closes it.
fn adopt(table: &mut Table, opened: c_int, mode: Mode) -> Result<c_int, Errno> {
    let descriptor = move_past_standard(opened)?;
    match claim(table, descriptor, mode) {
        Ok(lock) => {
            table.stream(descriptor).lock = lock;
            Ok(descriptor)
        }
        Err(error) => {
            // Nothing has been written, so closing cannot lose anything.
            _ = descriptor::close(descriptor);
            Err(error)
        }
    }
}

/// Keeps a file from taking the place of a standard stream that is closed, and so from receiving its output.
fn move_past_standard(opened: c_int) -> Result<c_int, Errno> {
    if opened > libc::STDERR_FILENO {
        return Ok(opened);
    }
    // SAFETY: this command takes one integer, which is the least descriptor that it may give.
    let moved = checked(unsafe { libc::fcntl(opened, libc::F_DUPFD, libc::STDERR_FILENO + 1) });
    _ = descriptor::close(opened);
    moved
}

/// Checks that a file may be used in this mode, and readies it.
fn claim(table: &Table, descriptor: c_int, mode: Mode) -> Result<Option<Lock>, Errno> {
    let mut file = libc::FileStatus::default();
    // SAFETY: the call only fills in the structure.
    checked(unsafe { libc::fstat(descriptor, &mut file) })?;
    match file.mode & libc::S_IFMT {
        libc::S_IFREG => {}
        libc::S_IFDIR => return Err(Errno(libc::EISDIR)),
        _ => return Ok(None),
    }

    let lock = Lock { device: file.device, inode: file.inode, mode };
    if table.is_locked_against(lock) {
        return Err(Errno(libc::EDEADLK));
    }
    if mode == Mode::Write {
        checked(libc::ftruncate(descriptor, 0))?;
    }
    Ok(Some(lock))
}
