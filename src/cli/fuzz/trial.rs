//! All that is tried on one generated term: the passes, printing and parsing, and native code.

use super::campaign::{Campaign, Subject};
use super::finding::{Finding, native_discrepancy, parses_back};
use super::firing::Baseline;
use super::schedule::Schedule;
use crate::cli::failure::Failure;
use kontra_opt::{Level, Pass, apply};
use kontra_workbench::{Checked, Outcome, catch_panic};

/// The result of trying one term.
pub(super) struct Trial {
    pub(super) seed: u64,
    /// The passes that were run on the term as it was generated.
    pub(super) alone: Vec<PassRun>,
    /// Those that were run in some sequence, and checked one by one.
    pub(super) in_sequence: Vec<PassRun>,
    pub(super) has_run_natively: bool,
    /// The first thing that went wrong, after which nothing more was tried.
    pub(super) finding: Option<Box<Finding>>,
}

pub(super) struct PassRun {
    /// The pass's position among those under test.
    pub(super) pass: usize,
    pub(super) outcome: Outcome,
}

/// Why a trial ended early.
enum Halt {
    Found(Box<Finding>),
    /// It could not be made, as when there is no linker.
    Failed(Failure),
}

impl From<Finding> for Halt {
    fn from(finding: Finding) -> Self {
        Halt::Found(Box::new(finding))
    }
}

/// Tries the term with this number, which counts from the first seed.
pub(super) fn try_term(campaign: &Campaign, number: u64) -> Result<Trial, Failure> {
    let seed = campaign.options.seed.wrapping_add(number);
    let trial = Trial { seed, alone: Vec::new(), in_sequence: Vec::new(), has_run_natively: false, finding: None };
    let mut runner = Runner { campaign, passes: campaign.passes.passes(), trial };
    match runner.try_all(campaign.is_native(number)) {
        Ok(()) => Ok(runner.trial),
        Err(Halt::Found(finding)) => Ok(Trial { finding: Some(finding), ..runner.trial }),
        Err(Halt::Failed(failure)) => Err(failure),
    }
}

struct Runner<'a> {
    campaign: &'a Campaign<'a>,
    passes: Vec<&'a dyn Pass>,
    trial: Trial,
}

impl Runner<'_> {
    fn try_all(&mut self, is_native: bool) -> Result<(), Halt> {
        let program = self.campaign.corpus.term(self.trial.seed);
        let term = self.campaign.checker.admit(program.clone());
        let term = term.map_err(|error| Finding::IllTypedTerm { program, error })?;
        let schedule = Schedule::draw(self.trial.seed, self.passes.len());

        let mut last_output = self.try_alone(&term, &schedule.alone)?;
        if !schedule.sequence.is_empty() {
            last_output = Some(self.try_sequence(&term, &schedule.sequence)?);
        }

        if self.campaign.subject != Subject::Kontra {
            if is_native && let Some(output) = last_output {
                self.try_native_code(output, Level::O2)?;
            }
            return Ok(());
        }

        // The text form and the back end are tried on the term as it was generated, and as a pipeline leaves it.
        let pipeline = if is_native { Some(Level::O2) } else { schedule.pipeline };
        let Some(pipeline) = pipeline else { return Ok(()) };
        let optimised = self.try_sequence(&term, &self.positions(pipeline))?;
        for (program, level) in [(term, Level::O0), (optimised, pipeline)] {
            if !parses_back(program.program()) {
                return Err(Finding::Text(program.into_program()).into());
            }
            if is_native {
                self.try_native_code(program, level)?;
            }
        }
        Ok(())
    }

    /// Runs each pass on the term, and gives the last one's output.
    fn try_alone(&mut self, term: &Checked, passes: &[usize]) -> Result<Option<Checked>, Halt> {
        let baseline = Baseline::of(term.program());
        let mut latest = None;
        for &pass in passes {
            let (output, mut run) = self.try_pass(term, pass)?;
            if run.outcome.has_fired && baseline.is_only_tidied(self.passes[pass], output.program()) {
                run.outcome.has_fired = false;
            }
            self.trial.alone.push(run);
            latest = Some(output);
        }
        Ok(latest)
    }

    /// Runs passes in order. They are checked at the end, and one by one only if something is amiss there.
    fn try_sequence(&mut self, term: &Checked, sequence: &[usize]) -> Result<Checked, Halt> {
        let passes: Vec<&dyn Pass> = sequence.iter().map(|&pass| self.passes[pass]).collect();
        let mut output = term.program().clone();
        if catch_panic(|| apply(&mut output, &passes)).is_ok()
            && let Ok(step) = self.campaign.checker.judge("sequence", term, output)
            && step.outcome.remarks.is_empty()
        {
            return Ok(step.output);
        }

        let mut latest = term.clone();
        for &pass in sequence {
            let (output, run) = self.try_pass(&latest, pass)?;
            self.trial.in_sequence.push(run);
            latest = output;
        }
        Ok(latest)
    }

    /// The position of each pass of a pipeline.
    fn positions(&self, level: Level) -> Vec<usize> {
        let mut positions = Vec::new();
        for pass in level.passes() {
            let position = self.passes.iter().position(|tested| tested.name() == pass.name());
            positions.push(position.expect("a pipeline is run only when every pass is under test"));
        }
        positions
    }

    fn try_pass(&self, input: &Checked, pass: usize) -> Result<(Checked, PassRun), Halt> {
        match self.campaign.checker.step_if_covered(input, self.passes[pass]) {
            Ok(step) => Ok((step.output, PassRun { pass, outcome: step.outcome })),
            Err(failure) => Err(Finding::Pass { input: input.clone(), failure }.into()),
        }
    }

    fn try_native_code(&mut self, term: Checked, level: Level) -> Result<(), Halt> {
        self.trial.has_run_natively = true;
        match native_discrepancy(self.campaign, &term, level).map_err(Halt::Failed)? {
            Some(discrepancy) => Err(Finding::Native { term, level, discrepancy }.into()),
            None => Ok(()),
        }
    }
}
