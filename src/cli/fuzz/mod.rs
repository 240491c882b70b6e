//! `fuzz`: tries generated terms in parallel, saves those that fail, and says how often each pass fired.

mod firing;
mod trial;

use super::arguments::Fuzz;
use super::console::{write_lines, write_stderr};
use super::failure::Failure;
use super::{files, phase};
use firing::{Firing, Firings};
use kontra_cps::{Notation, print};
use kontra_opt::{BuiltIn, Pass};
use rayon::iter::{IntoParallelIterator, ParallelIterator};
use std::io::IsTerminal;
use std::ops::Range;
use std::path::Path;
use trial::{Finding, Scope, Trial, try_term};

/// The terms that are tried in parallel. Results are reported between batches, in order.
const BATCH: u64 = 200;
/// How often progress is reported when standard error is a log, and not a terminal.
const TERMS_PER_LOG_LINE: u64 = 25 * BATCH;
/// No batch starts after this many failures, since more would most likely show the same bugs.
const MAX_FAILURES: usize = 10;

pub(super) fn fuzz(options: &Fuzz) -> Result<(), Failure> {
    let mut tally = Tally::new();
    while tally.terms < options.count && tally.failures < MAX_FAILURES {
        let batch = tally.terms..options.count.min(tally.terms + BATCH);
        for trial in phase::during("fuzz", || try_batch(options, batch))? {
            tally.add(&trial);
            if let Some(finding) = &trial.finding {
                save(&options.output, trial.seed, finding)?;
            }
        }
        report_progress(&tally, options.count);
    }

    write_lines(tally.summary())?;
    if tally.failures > 0 {
        return Err(Failure::Other(format!("the reduced terms are in {}", options.output.display())));
    }
    Ok(())
}

/// Tries the terms with these numbers, which count from the first seed.
fn try_batch(options: &Fuzz, numbers: Range<u64>) -> Result<Vec<Trial>, Failure> {
    let try_one = |number: u64| {
        let is_native = options.native_every != 0 && number.is_multiple_of(options.native_every);
        let scope = if is_native { Scope::PassesAndBackEnd } else { Scope::Passes };
        try_term(options.seed.wrapping_add(number), scope)
    };
    numbers.into_par_iter().map(try_one).collect()
}

fn report_progress(tally: &Tally, count: u64) {
    let progress = format!("{} of {count} terms, {} failed", tally.terms, tally.failures);
    if std::io::stderr().is_terminal() {
        write_stderr(progress + "\r");
    } else if tally.terms.is_multiple_of(TERMS_PER_LOG_LINE) {
        write_stderr(progress + "\n");
    }
}

/// Writes a reduced term, under a comment that says how to see it fail.
fn save(folder: &Path, seed: u64, finding: &Finding) -> Result<(), Failure> {
    let path = folder.join(format!("seed-{seed}.cps"));
    let header = format!("{} {}\n{}", finding.command, path.display(), finding.description);
    let mut text = String::new();
    for line in header.lines() {
        text.push_str(&format!("-- {line}\n"));
    }
    text.push_str(&print(&finding.program, Notation::Let));

    if let Err(error) = std::fs::create_dir_all(folder) {
        return Err(Failure::Other(format!("cannot make {}: {error}", folder.display())));
    }
    let first_line = finding.description.lines().next().unwrap_or_default();
    write_stderr(format!("seed {seed}: {first_line}\n"));
    files::write_text(&path, &text).map_err(Failure::Other)
}

/// Counts of terms, over all the trials so far.
struct Tally {
    terms: u64,
    native_terms: u64,
    failures: usize,
    /// In the order of [`BuiltIn::all`].
    passes: Vec<PassTally>,
}

/// On how many terms a pass fired.
#[derive(Clone, Copy, Default)]
struct PassTally {
    alone: u64,
    in_any_order: u64,
}

impl Tally {
    fn new() -> Self {
        Self { terms: 0, native_terms: 0, failures: 0, passes: vec![PassTally::default(); BuiltIn::all().len()] }
    }

    fn add(&mut self, trial: &Trial) {
        self.terms += 1;
        if trial.scope == Scope::PassesAndBackEnd {
            self.native_terms += 1;
        }
        if trial.finding.is_some() {
            self.failures += 1;
        }
        self.add_firings(&trial.firings);
    }

    fn add_firings(&mut self, firings: &Firings) {
        for (pass, firing) in self.passes.iter_mut().zip(firings.by_pass()) {
            if *firing == Firing::Alone {
                pass.alone += 1;
            }
            if *firing != Firing::Never {
                pass.in_any_order += 1;
            }
        }
    }

    fn summary(&self) -> Vec<String> {
        let percentage = |count: u64| 100.0 * count as f64 / self.terms.max(1) as f64;
        let mut lines = vec![format!("{:16} {:>12} {:>12}", "pass", "fired alone", "in any order")];
        for (pass, tally) in BuiltIn::all().iter().zip(&self.passes) {
            let alone = percentage(tally.alone);
            let in_any_order = percentage(tally.in_any_order);
            lines.push(format!("{:16} {alone:11.1}% {in_any_order:11.1}%", pass.name()));
        }
        let Self { terms, native_terms, failures, .. } = self;
        lines.push(format!("{terms} terms, {native_terms} of them also run natively, {failures} failed"));
        lines
    }
}
