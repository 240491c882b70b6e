//! The C functions on which the Haskell library builds its handles, its packed strings, its masking of interrupts and
//! its exit.
//!
//! The back end compiles this folder too, so that an interpreted program calls the same code as a native one.
//!
//! A program names a stream by a *key*: bytes whose first word is the stream's descriptor. A function that can fail
//! gives the negated error number. `EINTR` always means that the program must act on an interrupt.

pub mod blocks;
pub mod descriptor;
mod files;
pub mod interrupts;
pub mod libc;
mod stream;
pub mod table;
mod terminal;
mod text;

use core::ffi::{CStr, c_char, c_int};
use core::ptr::null_mut;
use descriptor::Errno;
use interrupts::Masking;
use text::{Encoding, Extent, Reading};

/// The contents of a key.
type Key = *mut u8;

/// The status of a program that asks for one that the system cannot report.
const OTHER_FAILURE: c_int = 255;

fn status(result: Result<i64, Errno>) -> i64 {
    result.unwrap_or_else(|Errno(number)| -i64::from(number))
}

/// # Safety
/// The key must have a word.
unsafe fn descriptor_of(key: Key) -> c_int {
    // SAFETY: the caller vouches for the size. The interpreter does not align its bytes.
    unsafe { key.cast::<i64>().read_unaligned() as c_int }
}

/// # Safety
/// The key must have a word, and no other reference into the table may be in use.
#[inline]
unsafe fn stream_of<'a>(key: Key) -> &'a mut stream::Stream {
    // SAFETY: the caller vouches for both.
    unsafe { table::table().stream(descriptor_of(key)) }
}

/// Makes the key name a stream that has just been opened.
///
/// # Safety
/// The key must have a word.
unsafe fn bind(key: Key, opened: Result<c_int, Errno>) -> i64 {
    status(opened.map(|descriptor| {
        // SAFETY: the caller vouches for the key, and the reference to the stream is not kept.
        unsafe {
            key.cast::<i64>().write_unaligned(descriptor.into());
            stream_of(key).key_address = Some(key as u64);
        }
        0
    }))
}

/// Opens a file in the mode that has this position in Haskell's `IOMode`. A file that is locked gives `EDEADLK`.
///
/// # Safety
/// The key must have a word, and the path must be a C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_stream_open(key: Key, path: *const c_char, mode: i64) -> i64 {
    // SAFETY: the caller vouches for the arguments, and nothing else is using the table.
    unsafe { bind(key, files::open(table::table(), CStr::from_ptr(path), files::Mode::numbered(mode))) }
}

/// Makes and opens a new file. It replaces the six Xs that come before the template's suffix.
///
/// # Safety
/// The key must have a word, and the template must be a writable C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_stream_create(key: Key, template: *mut c_char, suffix_length: i64) -> i64 {
    // SAFETY: the caller vouches for the arguments, and nothing else is using the table.
    unsafe { bind(key, files::create_unique(table::table(), template, suffix_length as c_int)) }
}

/// # Safety
/// The key must have a word, and is not to be used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_stream_close(key: Key) -> i64 {
    // SAFETY: the caller vouches for the key, and nothing else is using the table.
    status(unsafe { table::table().close(descriptor_of(key)) }.map(|()| 0))
}

/// Writes characters, and then flushes the stream unless `flushes` is 0.
///
/// # Safety
/// The key must have a word, and `codes` must have `count` words, each of which is a code point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_stream_write(
    key: Key,
    codes: *const [u8; 8],
    count: usize,
    encoding: i64,
    flushes: i64,
) -> i64 {
    // SAFETY: the caller vouches for the arguments, and nothing else is using the table.
    let (stream, words) = unsafe { (stream_of(key), core::slice::from_raw_parts(codes, count)) };
    let codes = words.iter().map(|&word| u64::from_le_bytes(word) as u32);
    let encoded = text::encode(codes, Encoding::numbered(encoding), stream.output());

    // What comes before a character that cannot be encoded is written all the same.
    let flushed = if flushes != 0 || stream.is_full() { stream.flush() } else { Ok(()) };
    status(flushed.and(encoded).map(|()| 0))
}

/// # Safety
/// The key must have a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_stream_flush(key: Key) -> i64 {
    // SAFETY: the caller vouches for the key, and nothing else is using the table.
    status(unsafe { stream_of(key) }.flush().map(|()| 0))
}

/// Gives the code of the next character, or `NO_CHARACTER`.
///
/// # Safety
/// The key must have a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_stream_read(key: Key, encoding: i64, reading: i64) -> i64 {
    // SAFETY: the caller vouches for the key, and nothing else is using the table.
    let stream = unsafe { stream_of(key) };
    status(text::read(stream, Encoding::numbered(encoding), Reading::numbered(reading)).map(i64::from))
}

/// Writes a slice of bytes as they are, and then flushes the stream unless `flushes` is 0.
///
/// # Safety
/// The key must have a word, and the slice must lie within its contents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_stream_put(
    key: Key,
    contents: *const u8,
    start: usize,
    count: usize,
    flushes: i64,
) -> i64 {
    // SAFETY: the caller vouches for the arguments, and nothing else is using the table.
    let (stream, bytes) = unsafe { (stream_of(key), blocks::slice(contents, start, count)) };
    let mut written = stream.put(bytes);
    if written.is_ok() && flushes != 0 {
        written = stream.flush();
    }
    status(written.map(|()| 0))
}

/// Gives the number of bytes that are ready for [`kontra_stream_take`], as [`text::measure`] says.
///
/// # Safety
/// The key must have a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_stream_measure(key: Key, encoding: i64, extent: i64) -> i64 {
    // SAFETY: the caller vouches for the key, and nothing else is using the table.
    let stream = unsafe { stream_of(key) };
    status(text::measure(stream, Encoding::numbered(encoding), Extent::numbered(extent)).map(|count| count as i64))
}

/// Moves bytes that have been read ahead to a position in the target.
///
/// # Safety
/// The key must have a word, and the target must have room. The count is at most what has just been measured.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_stream_take(key: Key, target: *mut u8, at: usize, count: usize) {
    // SAFETY: the caller vouches for the key, and nothing else is using the table.
    let stream = unsafe { stream_of(key) };
    let taken = &stream.unread()[..count];
    // SAFETY: the caller vouches for the room, and the target is no part of the stream's buffer.
    unsafe { core::ptr::copy_nonoverlapping(taken.as_ptr(), target.add(at), count) };
    stream.consume(count);
}

/// Decodes the character at a position in an argument, a variable or a path, as [`text::decode_name`] says.
///
/// # Safety
/// The name must have `length` bytes, which is more than the position.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_decode_name(name: *const u8, position: usize, length: usize) -> i64 {
    // SAFETY: the caller vouches for the length.
    let name = unsafe { core::slice::from_raw_parts(name, length) };
    text::decode_name(&name[position..])
}

/// Moves as `lseek` does, and gives the new position.
///
/// # Safety
/// The key must have a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_stream_seek(key: Key, offset: i64, origin: i64) -> i64 {
    // SAFETY: the caller vouches for the key, and nothing else is using the table.
    status(unsafe { stream_of(key) }.seek(offset, origin as c_int))
}

/// # Safety
/// The key must have a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_stream_resize(key: Key, size: i64) -> i64 {
    // SAFETY: the caller vouches for the key, and nothing else is using the table.
    status(unsafe { stream_of(key) }.resize(size).map(|()| 0))
}

/// Gives the local modes of a terminal. It fails for any other stream.
///
/// # Safety
/// The key must have a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_terminal_modes(key: Key) -> i64 {
    // SAFETY: the caller vouches for the key.
    status(terminal::settings(unsafe { descriptor_of(key) }).map(|settings| settings.local_modes.into()))
}

/// Sets the local modes of a terminal.
///
/// # Safety
/// The key must have a word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_terminal_set_modes(key: Key, modes: i64) -> i64 {
    // SAFETY: the caller vouches for the key, and nothing else is using the table.
    let (terminals, descriptor) = unsafe { (table::table().terminals(), descriptor_of(key)) };
    status(terminals.set_local_modes(descriptor, modes as u32).map(|()| 0))
}

/// Sets how interrupts are masked, and gives the earlier setting. It fails if that lets one through.
#[unsafe(no_mangle)]
pub extern "C" fn kontra_set_masking(level: i64) -> i64 {
    let earlier = interrupts::set_masking(Masking::numbered(level));
    status(if interrupts::take_if_unmasked() { Err(Errno(libc::EINTR)) } else { Ok(earlier as i64) })
}

/// Flushes every stream, and then those of the C library. It gives the first error.
#[unsafe(no_mangle)]
pub extern "C" fn kontra_flush_streams() -> i64 {
    // SAFETY: the table is in use only within the other functions here. If one is cut short, it never goes on.
    let own = unsafe { table::table() }.flush_all();
    // SAFETY: a null stream stands for all of C's.
    let of_c = descriptor::checked(unsafe { libc::fflush(null_mut()) });
    status(own.and(of_c).map(|_| 0))
}

/// Ends the program. A small negative status stands for death by that signal, as it does in GHC.
#[unsafe(no_mangle)]
pub extern "C" fn kontra_exit(status: i64) -> ! {
    if let -127..=-1 = status {
        let signal = -status as c_int;
        kontra_flush_streams();
        table::shut_down();
        // SAFETY: the default action is valid for every signal. If there is no such signal, both calls just fail.
        unsafe {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
        }
    }
    libc::exit(u8::try_from(status).map_or(OTHER_FAILURE, c_int::from))
}
