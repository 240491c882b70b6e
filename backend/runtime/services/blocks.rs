//! Copies, compares and searches slices of bytes, for Haskell's packed strings.
//!
//! A program cannot point into `bytes`, so each slice is given as the whole contents, a position and a count.

use super::{libc, text};

/// What a search gives when it finds nothing.
const NOT_FOUND: i64 = -1;

/// # Safety
/// The slice must lie within the contents, and must not be written to while the result is in use.
pub unsafe fn slice<'a>(contents: *const u8, start: usize, count: usize) -> &'a [u8] {
    // SAFETY: the caller vouches for both.
    unsafe { core::slice::from_raw_parts(contents.add(start), count) }
}

fn position_within(bytes: &[u8], found: *const u8) -> Option<usize> {
    if found.is_null() { None } else { Some(found.addr() - bytes.as_ptr().addr()) }
}

/// The position of the first byte that has this value.
pub fn find_byte(bytes: &[u8], wanted: u8) -> Option<usize> {
    // SAFETY: the slice is readable for its length.
    position_within(bytes, unsafe { libc::memchr(bytes.as_ptr(), wanted.into(), bytes.len()) })
}

/// Copies a slice to a position in the target. The two may overlap.
///
/// # Safety
/// Both must have `count` bytes from their positions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_block_copy(target: *mut u8, at: usize, source: *const u8, start: usize, count: usize) {
    // SAFETY: the caller vouches for both ranges.
    unsafe { core::ptr::copy(source.add(start), target.add(at), count) }
}

/// Compares two slices of the same length, and gives -1, 0 or 1.
///
/// # Safety
/// Both must have `count` bytes from their positions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_block_compare(
    left: *const u8,
    left_start: usize,
    right: *const u8,
    right_start: usize,
    count: usize,
) -> i64 {
    // SAFETY: the caller vouches for both ranges.
    unsafe { slice(left, left_start, count).cmp(slice(right, right_start, count)) as i64 }
}

/// Gives the position of a byte within a slice, or -1.
///
/// # Safety
/// The slice must lie within its contents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_block_find(contents: *const u8, start: usize, count: usize, byte: i64) -> i64 {
    // SAFETY: the caller vouches for the range.
    let bytes = unsafe { slice(contents, start, count) };
    find_byte(bytes, byte as u8).map_or(NOT_FOUND, |position| position as i64)
}

/// Gives the position of the second slice within the first, or -1. It takes linear time.
///
/// # Safety
/// Each slice must lie within its contents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_block_search(
    contents: *const u8,
    start: usize,
    count: usize,
    needle: *const u8,
    needle_start: usize,
    needle_count: usize,
) -> i64 {
    // SAFETY: the caller vouches for the range.
    let haystack = unsafe { slice(contents, start, count) };
    // SAFETY: the caller vouches for the needle too.
    let found = unsafe { libc::memmem(haystack.as_ptr(), count, needle.add(needle_start), needle_count) };
    position_within(haystack, found).map_or(NOT_FOUND, |position| position as i64)
}

/// Gives the length of the longest prefix of a slice that is UTF-8.
///
/// # Safety
/// The slice must lie within its contents.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn kontra_block_validate(contents: *const u8, start: usize, count: usize) -> usize {
    // SAFETY: the caller vouches for the range.
    text::valid_length(unsafe { slice(contents, start, count) })
}
