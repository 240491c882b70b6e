//! The folder of reduced terms, with one for each kind of failure.

use super::finding::{Finding, Reproducer, shell_word};
use crate::cli::console::write_stderr;
use crate::cli::failure::Failure;
use crate::cli::files;
use kontra_cps::{Notation, print};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// Reduction can stop at a poor term, so this many of each kind are reduced, and the smallest is kept.
const REDUCTIONS_PER_KIND: u64 = 3;

pub(super) struct Archive<'a> {
    folder: &'a Path,
    /// By [`Finding::kind`].
    kinds: BTreeMap<String, Kind>,
}

#[derive(Default)]
struct Kind {
    count: u64,
    saved: Option<Saved>,
}

struct Saved {
    path: PathBuf,
    size: usize,
}

impl<'a> Archive<'a> {
    pub(super) fn new(folder: &'a Path) -> Self {
        Self { folder, kinds: BTreeMap::new() }
    }

    /// How many terms have failed.
    pub(super) fn failures(&self) -> u64 {
        self.kinds.values().map(|kind| kind.count).sum()
    }

    /// Counts a finding, and tells whether it is worth reducing.
    pub(super) fn count(&mut self, seed: u64, finding: &Finding) -> bool {
        let name = finding.kind();
        if !self.kinds.contains_key(&name) {
            write_stderr(format!("seed {seed}: {name}\n"));
        }
        let kind = self.kinds.entry(name).or_default();
        kind.count += 1;
        kind.count <= if finding.is_slow_to_reduce() { 1 } else { REDUCTIONS_PER_KIND }
    }

    /// Writes a reduced term, under a comment that says how to see it fail, unless one as small has been saved.
    pub(super) fn save(&mut self, kind: String, seed: u64, reproducer: &Reproducer) -> Result<(), Failure> {
        let saved = &mut self.kinds.entry(kind).or_default().saved;
        let size = reproducer.program.size();
        if saved.as_ref().is_some_and(|saved| saved.size <= size) {
            return Ok(());
        }

        let path = self.folder.join(format!("seed-{seed}.cps"));
        let header =
            format!("{} {}\n{}", reproducer.command, shell_word(&path.to_string_lossy()), reproducer.description);
        let mut text = String::new();
        // A carriage return ends a comment too.
        for line in header.lines().flat_map(|line| line.split('\r')) {
            text.push_str(&format!("-- {line}\n"));
        }
        text.push_str(&print(&reproducer.program, Notation::Let));

        if let Err(error) = std::fs::create_dir_all(self.folder) {
            return Err(Failure::Other(format!("cannot make {}: {error}", self.folder.display())));
        }
        files::write_text(&path, &text).map_err(Failure::Other)?;
        if let Some(larger) = saved.replace(Saved { path, size }) {
            // A file that stays behind is still a true finding.
            _ = std::fs::remove_file(larger.path);
        }
        Ok(())
    }

    /// A line for each kind of failure.
    pub(super) fn summary(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (name, Kind { count, saved }) in &self.kinds {
            if let Some(Saved { path, .. }) = saved {
                lines.push(format!("{}: {name} ({count} found)", path.display()));
            }
        }
        lines
    }
}
