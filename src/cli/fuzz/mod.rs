//! `fuzz`: tries generated terms in parallel, saves those that fail, and says what was tested.

mod archive;
mod campaign;
mod corpus;
mod finding;
mod firing;
mod haskell;
mod schedule;
mod trial;

use super::arguments::{Fuzz, Generated};
use super::console::{write_lines, write_stderr, write_stdout};
use super::failure::Failure;
use super::phase;
use archive::Archive;
use campaign::{Campaign, Subject};
use finding::Finding;
use kontra_workbench::Tally;
use rayon::iter::{IntoParallelIterator, ParallelIterator};
use std::io::IsTerminal;
use trial::{Trial, try_term};

/// The terms that are tried in parallel. Results are taken between batches, in order, so they do not depend on timing.
const BATCH: u64 = 500;
/// How often progress is reported when standard error is a log, and not a terminal.
const TERMS_PER_LOG_LINE: u64 = 100 * BATCH;

pub(super) fn fuzz(options: &Fuzz) -> Result<(), Failure> {
    if options.lang == Some(Generated::Hs) {
        return phase::during("fuzz", || haskell::fuzz(options));
    }
    let campaign = Campaign::new(options, corpus::read_corpus(&options.corpus)?);
    let mut progress = Progress {
        campaign: &campaign,
        terms: 0,
        native_terms: 0,
        tally: Tally::new(&campaign.passes.passes()),
        archive: Archive::new(&options.output),
    };
    while progress.terms < options.count && !progress.has_seen_enough() {
        phase::during("fuzz", || progress.try_batch())?;
        progress.show();
    }
    progress.finish()
}

/// The results of the trials so far.
struct Progress<'a> {
    campaign: &'a Campaign<'a>,
    terms: u64,
    native_terms: u64,
    tally: Tally,
    archive: Archive<'a>,
}

/// A finding that is to be reduced.
struct Unreduced {
    seed: u64,
    finding: Box<Finding>,
}

impl Progress<'_> {
    /// A command is tested up to its first failure, since each further one might cost the whole time limit.
    fn has_seen_enough(&self) -> bool {
        self.campaign.subject == Subject::Command && self.archive.failures() > 0
    }

    fn try_batch(&mut self) -> Result<(), Failure> {
        let campaign = self.campaign;
        let size = if campaign.subject == Subject::Command { rayon::current_num_threads() as u64 } else { BATCH };
        let numbers = self.terms..campaign.options.count.min(self.terms.saturating_add(size));
        let trials: Result<Vec<Trial>, Failure> =
            numbers.into_par_iter().map(|number| try_term(campaign, number)).collect();

        let mut to_reduce = Vec::new();
        for trial in trials? {
            if self.has_seen_enough() {
                break;
            }
            self.count(&trial);
            if let Some(finding) = trial.finding
                && self.archive.count(trial.seed, &finding)
            {
                to_reduce.push(Unreduced { seed: trial.seed, finding });
            }
        }

        let reduce = |Unreduced { seed, finding }| (finding.kind(), seed, finding.reduce(campaign));
        let reduced: Vec<_> = to_reduce.into_par_iter().map(reduce).collect();
        for (kind, seed, reproducer) in reduced {
            self.archive.save(kind, seed, &reproducer)?;
        }
        Ok(())
    }

    fn count(&mut self, trial: &Trial) {
        self.terms += 1;
        self.native_terms += u64::from(trial.has_run_natively);
        self.tally.count_term();
        for run in &trial.alone {
            self.tally.count_run(run.pass, &run.outcome);
        }
        for run in trial.alone.iter().chain(&trial.in_sequence) {
            self.tally.count_remarks(run.pass, trial.seed, &run.outcome);
        }
    }

    fn show(&self) {
        let line =
            format!("{} of {} terms, {} failed", self.terms, self.campaign.options.count, self.archive.failures());
        if std::io::stderr().is_terminal() {
            write_stderr(line + "\r");
        } else if self.terms.is_multiple_of(TERMS_PER_LOG_LINE) {
            write_stderr(line + "\n");
        }
    }

    fn finish(self) -> Result<(), Failure> {
        let Self { terms, native_terms, .. } = self;
        let failures = self.archive.failures();
        // The table counts only the runs that were right, so it would mislead about a test that stopped at a failure.
        if !self.has_seen_enough() {
            write_stdout(self.tally.into_report().to_string())?;
        }
        write_lines(self.archive.summary())?;
        write_stdout(format!("{terms} terms, {native_terms} of them also run natively, {failures} failed\n"))?;
        if failures > 0 {
            return Err(Failure::Other(format!("the reduced terms are in {}", self.campaign.options.output.display())));
        }
        Ok(())
    }
}
