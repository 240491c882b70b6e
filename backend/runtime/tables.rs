//! Reads the tables that the compiler emits for the collector. contract.rs gives their format.

use crate::contract::{ENTRY_PREFIX, NO_THUNK};
use crate::object::Address;

unsafe extern "C" {
    static kontra_sites: u32;
    static kontra_nodes: u32;
    static kontra_statics: u64;
}

/// What a frame holds during one of its calls.
pub struct Site {
    /// The node of the code that runs after the call.
    pub node: u32,
    /// The slots that hold uniform words.
    pub slots: &'static [u32],
}

/// A piece of code or a static object, in the reference graph.
pub struct Node {
    /// The static thunk that the node stands for, if any.
    pub thunk: Option<Address>,
    pub successors: &'static [u32],
}

struct Entry {
    head: u32,
    items: &'static [u32],
}

/// # Safety
/// An entry of the table must start at `index`.
unsafe fn entry(table: *const u32, index: u32) -> Entry {
    // SAFETY: an entry is a head, a count and that many items, in read-only data.
    unsafe {
        let start = table.add(index as usize);
        let count = *start.add(1);
        Entry { head: *start, items: core::slice::from_raw_parts(start.add(ENTRY_PREFIX), count as usize) }
    }
}

/// # Safety
/// `index` must name a site.
pub unsafe fn site(index: u32) -> Site {
    // SAFETY: a site is named by the index of its entry.
    let entry = unsafe { entry(&raw const kontra_sites, index) };
    Site { node: entry.head, slots: entry.items }
}

/// # Safety
/// `index` must name a node other than `NO_NODE`.
pub unsafe fn node(index: u32) -> Node {
    // SAFETY: a node is named by the index of its entry.
    let entry = unsafe { entry(&raw const kontra_nodes, index) };
    let thunk = if entry.head == NO_THUNK { None } else { Some(Address(statics_start() + u64::from(entry.head))) };
    Node { thunk, successors: entry.items }
}

fn statics_start() -> u64 {
    &raw const kontra_statics as u64
}

/// Whether an object is in the executable's data.
pub fn is_static(object: Address) -> bool {
    // SAFETY: every program defines the block, and its first word is its size, which never changes.
    let size = unsafe { kontra_statics };
    object.0.wrapping_sub(statics_start()) < size
}
