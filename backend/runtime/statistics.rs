//! What `KONTRA_STATS` prints.

use crate::system;

#[derive(Default)]
pub struct Statistics {
    /// What is still in the nursery is not counted yet.
    pub bytes_allocated: u64,
    pub bytes_copied: u64,
    /// The largest size of the old generation after a major collection.
    pub most_bytes_live: u64,
    pub minor_collections: u64,
    pub major_collections: u64,
    pub microseconds_collecting: u64,
}

impl Statistics {
    pub fn print(&self, bytes_in_nursery: u64) {
        system::print_figure(c"bytes allocated", self.bytes_allocated + bytes_in_nursery);
        system::print_figure(c"bytes copied", self.bytes_copied);
        system::print_figure(c"most bytes live", self.most_bytes_live);
        system::print_figure(c"minor collections", self.minor_collections);
        system::print_figure(c"major collections", self.major_collections);
        system::print_figure(c"milliseconds collecting", self.microseconds_collecting / 1000);
        system::print_figure(c"milliseconds in all", system::microseconds() / 1000);
    }
}
