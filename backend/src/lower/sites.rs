//! The table `kontra_sites`, which tells the collector what a frame holds during a call.

use crate::contract::RUNTIME_SITES;
use rustc_hash::FxHashMap;

pub(super) struct Sites {
    table: Vec<u32>,
    /// Where each entry starts. Most calls share theirs with many others.
    indices: FxHashMap<Vec<u32>, u32>,
}

impl Sites {
    pub(super) fn new() -> Self {
        Self { table: RUNTIME_SITES.concat(), indices: FxHashMap::default() }
    }

    /// The descriptor of a frame that resumes in the code of `node`, and has uniform words in these slots.
    pub(super) fn descriptor(&mut self, node: u32, slots: &[u32]) -> u32 {
        debug_assert!(slots.is_sorted_by(|a, b| a < b), "the slots are distinct, and in order");
        let entry = [&[node, slots.len() as u32], slots].concat();
        if let Some(&index) = self.indices.get(&entry) {
            return index;
        }
        let index = self.table.len() as u32;
        self.table.extend(&entry);
        self.indices.insert(entry, index);
        index
    }

    pub(super) fn table(&self) -> &[u32] {
        &self.table
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::contract::{NO_NODE, RESULT_SITE};

    #[test]
    fn equal_frames_share_an_entry() {
        let mut sites = Sites::new();
        let first = sites.descriptor(5, &[0, 2]);
        let second = sites.descriptor(5, &[1]);
        assert_eq!(sites.descriptor(5, &[0, 2]), first);
        assert_eq!(sites.table()[first as usize..], [5, 2, 0, 2, 5, 1, 1]);
        assert_eq!(second, first + 4);
    }

    #[test]
    fn a_compiled_frame_is_never_taken_for_one_of_the_runtime() {
        // These have the same entries as the bottom frame and an update frame.
        let mut sites = Sites::new();
        assert!(sites.descriptor(NO_NODE, &[]) > RESULT_SITE);
        assert!(sites.descriptor(NO_NODE, &[0]) > RESULT_SITE);
    }
}
