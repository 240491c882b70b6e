//! What is tried on one term. More bugs are found by trying a little on many terms than everything on a few.

use fastrand::Rng;
use kontra_opt::Level;
use std::ops::RangeInclusive;

/// How many passes are run on the term as it was generated.
const PASSES_ALONE: usize = 2;
/// The length of the random order: enough for passes to feed each other.
const SEQUENCE_LENGTH: RangeInclusive<usize> = 2..=5;
/// One term in this many goes through a whole pipeline, which costs more than all the rest.
const TERMS_PER_PIPELINE: u32 = 8;
/// `-O1` is a part of `-O2`, so it gets the smaller share.
const PIPELINES: [Level; 4] = [Level::O1, Level::O2, Level::O2, Level::O2];

/// The generator draws from the same seed. This keeps the schedule from following the kind of term.
const SEED_MASK: u64 = 0x9e37_79b9_7f4a_7c15;

/// A pass is known by its position among those under test.
pub(super) struct Schedule {
    /// Each of these starts from the generated term.
    pub(super) alone: Vec<usize>,
    /// These run one after another.
    pub(super) sequence: Vec<usize>,
    pub(super) pipeline: Option<Level>,
}

impl Schedule {
    /// The schedule of the term for a seed, when so many passes are under test.
    pub(super) fn draw(seed: u64, passes: usize) -> Self {
        let mut rng = Rng::with_seed(seed ^ SEED_MASK);
        let alone = rng.choose_multiple(0..passes, PASSES_ALONE);

        let mut sequence = Vec::new();
        if passes > 1 {
            for _ in 0..rng.usize(SEQUENCE_LENGTH) {
                sequence.push(rng.usize(..passes));
            }
        }

        let pipeline = if rng.u32(..TERMS_PER_PIPELINE) == 0 { rng.choice(PIPELINES) } else { None };
        Self { alone, sequence, pipeline }
    }
}
