//! Runs a pass, and judges its output against its input.

use super::checked::{Allowance, Checked, Typed};
use super::typing::{TranslatedTypes, check_typing};
use super::{Failure, Fault, is_same_term};
use crate::behaviour::Comparison;
use crate::excerpt::show_fault;
use crate::{CompareOptions, Cost, Inputs, Run, Verdict, catch_panic, compare, first_difference};
use kontra_cps::analysis::{Brackets, check_pure};
use kontra_cps::{Diagnostic, Program, Stop};
use kontra_opt::{Abort, Pass, Translation};

/// A pass may add or save steps. So before one program is said to end and the other not, the other gets this many times
/// the limit.
const STEP_ALLOWANCE: u64 = 10;

/// A limit on growth allows this many more steps and objects too. Otherwise any addition would break it on a tiny term,
/// and reduction would end at such a term.
const GROWTH_SLACK: u64 = 10;

/// What is checked of each pass.
#[derive(Clone, Debug, Default)]
pub struct Checker {
    /// How behaviour is compared. Without this, only typing is checked.
    pub running: Option<Running>,
    /// How the output is [compared](compare) with the input for all their inputs, if it is.
    pub comparing: Option<CompareOptions>,
}

/// How programs are run, to compare their behaviour.
#[derive(Clone, Debug)]
pub struct Running {
    /// The interpreter's limit.
    pub steps: u64,
    /// What each program is given.
    pub inputs: Inputs,
    /// The most by which a pass may multiply the steps or the allocations of a run.
    pub max_growth: Option<f64>,
}

impl Running {
    /// Runs with no input, and no limit on growth.
    pub fn for_steps(steps: u64) -> Self {
        Self { steps, inputs: Inputs::default(), max_growth: None }
    }

    fn extended_steps(&self) -> u64 {
        self.steps.saturating_mul(STEP_ALLOWANCE)
    }
}

/// A pass that ran, and was not found wrong.
pub struct Step {
    /// What it left.
    pub output: Checked,
    /// What was seen of it.
    pub outcome: Outcome,
}

/// What was seen of one pass on one program.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    /// Whether it changed the program, other than by renaming.
    pub has_fired: bool,
    /// The cost of the run before the pass and of the run after it, if both ran to the end.
    pub costs: Option<(Cost, Cost)>,
    /// Whether a comparison has proved that it kept the behaviour for every input.
    pub is_proved: bool,
    /// Whether it said that it does not cover the program, which is then left as it is.
    pub is_refused: bool,
    /// What it made of the types of the free variables, if it has a translation that changes them.
    pub translated: Option<TranslatedTypes>,
    /// What its author should know.
    pub remarks: Vec<Remark>,
}

/// Something that a pass did, which may be right but is rarely meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Remark {
    /// Its input was pure and failed, and its output runs out of steps.
    FailureNowLoops,
    /// Its input ran out of steps, and its output ends.
    NowEnds,
    /// Its input was bracketed, and its output is not.
    LosesBracketing,
    /// Its input was pure, and its output is bracketed but not pure.
    LosesPurity,
}

impl Remark {
    /// The remark in words, as a clause about the term.
    pub fn text(self) -> &'static str {
        match self {
            Remark::FailureNowLoops => {
                "the term ended in a failure, and now does not end; that is right only if it could loop as well"
            }
            Remark::NowEnds => "the term did not end, and now does; that is right only if it needed more steps",
            Remark::LosesBracketing => "the term was bracketed, and now is not",
            Remark::LosesPurity => "the term was pure, and now is not",
        }
    }

    /// For a lost property, the variable, the place and the rule, shown inside the pass's output.
    pub fn explanation(self, output: &Program) -> Option<String> {
        match self {
            Remark::LosesBracketing | Remark::LosesPurity => show_fault(output, check_pure),
            Remark::FailureNowLoops | Remark::NowEnds => None,
        }
    }
}

/// What a pass left, before it is checked.
pub struct Output {
    program: Program,
    translation: Translation,
}

/// A program that is to have the types of the one that it was made from.
impl From<Program> for Output {
    fn from(program: Program) -> Self {
        Self { program, translation: Translation::identity() }
    }
}

/// Runs a pass on a copy of a well-typed program.
pub fn run_pass(program: &Program, pass: &dyn Pass) -> Result<Output, Failure> {
    let mut program = program.clone();
    match catch_panic(|| pass.run_or_abort(&mut program)) {
        Ok(Ok(Ok(translation))) => Ok(Output { program, translation }),
        Ok(Ok(Err(reason))) => Err(Failure::refused(pass.name(), reason)),
        Ok(Err(Abort { reason, detail })) => Err(Failure::new(pass.name(), Fault::Aborted, &reason, detail)),
        Err(panic) => Err(Failure::of_panic(pass.name(), &panic)),
    }
}

impl Checker {
    /// Checks a program that passes are to be run on.
    pub fn admit(&self, program: Program) -> Result<Checked, Diagnostic> {
        let typed = Typed::of(program).map_err(|ill_typed| ill_typed.error)?;
        let allowance =
            self.running.as_ref().map(|running| Allowance { inputs: &running.inputs, steps: running.steps });
        Ok(typed.finish(allowance))
    }

    /// Runs one pass, and checks its output.
    pub fn step(&self, input: &Checked, pass: &dyn Pass) -> Result<Step, Failure> {
        self.judge(pass.name(), input, run_pass(input.program(), pass)?)
    }

    /// The same, but it is no failure if the pass refuses the program.
    pub fn step_if_covered(&self, input: &Checked, pass: &dyn Pass) -> Result<Step, Failure> {
        match self.step(input, pass) {
            Err(failure) if failure.fault() == Fault::Refused => {
                Ok(Step { output: input.clone(), outcome: Outcome { is_refused: true, ..Outcome::default() } })
            }
            result => result,
        }
    }

    /// Runs passes in order, up to the first that fails.
    pub fn run(&self, input: &Checked, passes: &[&dyn Pass]) -> Result<Checked, Failure> {
        let mut latest = None;
        for &pass in passes {
            latest = Some(self.step(latest.as_ref().unwrap_or(input), pass)?.output);
        }
        Ok(latest.unwrap_or_else(|| input.clone()))
    }

    /// Checks what the pass with this name made of `input`.
    pub fn judge(&self, pass: &str, input: &Checked, output: impl Into<Output>) -> Result<Step, Failure> {
        let Output { program, translation } = output.into();
        let has_fired = !is_same_term(input.program(), &program);
        let mut step = if !has_fired && translation.is_identity() {
            let finished = input.run().filter(|run| run.interruption().is_none());
            let costs = finished.map(|run| (run.cost, run.cost));
            Step {
                output: input.shared_with(program),
                outcome: Outcome { costs, is_proved: self.comparing.is_some(), ..Outcome::default() },
            }
        } else {
            self.judge_change(pass, input, program, translation)?
        };
        step.outcome.has_fired = has_fired;
        step.output.tidy();
        Ok(step)
    }

    fn judge_change(
        &self,
        pass: &str,
        input: &Checked,
        output: Program,
        translation: Translation,
    ) -> Result<Step, Failure> {
        let (typed, translated) = check_typing(pass, input, output, translation)?;
        let mut outcome = Outcome { translated, ..Outcome::default() };

        let output = match (&self.running, input.run()) {
            (Some(running), Some(before)) => {
                let steps = if ran_out(before) { running.steps } else { running.extended_steps() };
                let output = typed.finish(Some(Allowance { inputs: &running.inputs, steps }));
                let Some(after) = output.run() else {
                    // The input never used `k`, so no type of it was there to be narrowed.
                    let summary = "gives `k` something other than an `int`";
                    return Err(Failure::new(pass, Fault::Behaviour, summary, String::new()));
                };
                Runs { pass, running, before, after }.check(input, &mut outcome)?;
                output
            }
            _ => typed.finish(None),
        };

        // A comparison puts both programs in one context, and there is none if their types differ.
        if let Some(options) = self.comparing
            && outcome.translated.is_none()
        {
            outcome.is_proved = prove(pass, input.program(), output.program(), options)?;
        }

        if input.is_bracketed() && !output.is_bracketed() {
            outcome.remarks.push(Remark::LosesBracketing);
        } else if input.is_pure() && !output.is_pure() {
            outcome.remarks.push(Remark::LosesPurity);
        }
        Ok(Step { output, outcome })
    }
}

/// Tells whether a comparison proves a pass right on one program. It is a failure if it finds a difference.
fn prove(pass: &str, input: &Program, output: &Program, options: CompareOptions) -> Result<bool, Failure> {
    // Both are well typed, so they can fail to be compared only for a coercion type, or free variables of one name.
    let Ok(comparison) = compare(input, output, options) else { return Ok(false) };
    if comparison.verdict() == Verdict::Different {
        let summary = "changes what the program does on some input";
        return Err(Failure::new(pass, Fault::Behaviour, summary, format!(": {comparison}")));
    }
    Ok(comparison.verdict() == Verdict::Proved)
}

fn ran_out(run: &Run) -> bool {
    run.behaviour.end == Err(Stop::StepLimit)
}

/// The runs of a pass's input and of its output.
#[derive(Clone, Copy)]
struct Runs<'a> {
    pass: &'a str,
    running: &'a Running,
    before: &'a Run,
    after: &'a Run,
}

impl Runs<'_> {
    /// Checks that the output does what the input does, as far as the interpreter follows them.
    fn check(self, input: &Checked, outcome: &mut Outcome) -> Result<(), Failure> {
        if !ran_out(self.before) || self.after.interruption().is_some() {
            return self.compare(input, outcome);
        }
        // Only the output ended. The pass may just have saved time, so the input is given longer.
        let program = input.program();
        let Running { inputs, .. } = self.running;
        let longer = Run::of(program, Brackets::of(program).as_ref(), inputs, self.running.extended_steps());
        Runs { before: &longer, ..self }.compare(input, outcome)
    }

    fn compare(self, input: &Checked, outcome: &mut Outcome) -> Result<(), Failure> {
        match Comparison::of(&self.before.behaviour, &self.after.behaviour, input.is_pure()) {
            Comparison::Same => {
                self.check_growth("steps", self.before.cost.steps, self.after.cost.steps)?;
                self.check_growth("allocations", self.before.cost.allocations, self.after.cost.allocations)?;
                outcome.costs = Some((self.before.cost, self.after.cost));
            }
            Comparison::SameUntilCut => {}
            Comparison::NowEnds => outcome.remarks.push(Remark::NowEnds),
            Comparison::FailureNowLoops => outcome.remarks.push(Remark::FailureNowLoops),
            Comparison::NoLongerEnds => {
                return Err(self.difference("changes what the program does: it ended, and now does not"));
            }
            Comparison::Different if ran_out(self.before) && self.after.interruption().is_none() => {
                return Err(self.difference("changes what the program does: it did not end, and now does"));
            }
            Comparison::Different => return Err(self.difference("changes what the program does")),
        }
        Ok(())
    }

    fn difference(self, summary: &str) -> Failure {
        let before = &self.before.behaviour;
        let after = &self.after.behaviour;
        let place = first_difference(&before.output, &after.output);
        let detail = format!("\n  before: it {before}\n  after:  it {after}{place}");
        Failure::new(self.pass, Fault::Behaviour, summary, detail)
    }

    fn check_growth(self, measure: &str, before: u64, after: u64) -> Result<(), Failure> {
        let Some(factor) = self.running.max_growth else { return Ok(()) };
        if after.saturating_sub(GROWTH_SLACK) as f64 <= factor * before as f64 {
            return Ok(());
        }
        let summary = format!("multiplies the {measure} of a run by more than {factor}");
        Err(Failure::new(self.pass, Fault::Cost, &summary, format!(", from {before} to {after}")))
    }
}
