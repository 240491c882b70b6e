//! Tries passes on many terms, and gives a reduced counterexample or a report of what was tested.

mod report;

pub use report::{PassReport, Report, Tally};

use crate::{Checker, CompareOptions, Failure, Reduced, Running, generate};
use kontra_cps::{Notation, Program, print};
use kontra_opt::Pass;
use std::fmt;
use std::ops::Range;

/// The steps that a generated term may take. The terms are built to end well within this.
pub const GENERATED_TERM_STEPS: u64 = 200_000;

/// A generated term on which some passes fail, made as small as it can be.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Counterexample {
    /// The seed of the term that it was reduced from.
    pub seed: u64,
    /// The reduced term.
    pub program: Program,
    /// What goes wrong on it.
    pub failure: Failure,
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = print(&self.program, Notation::Let);
        write!(f, "on this term, reduced from seed {}:\n\n{term}\n{}", self.seed, self.failure)
    }
}

impl std::error::Error for Counterexample {}

/// Tests a sequence of passes on many terms, for typing, behaviour and perhaps cost.
pub struct Tester<'a> {
    passes: Vec<&'a dyn Pass>,
    terms: Box<dyn Fn(u64) -> Program + 'a>,
    running: Running,
    comparing: Option<CompareOptions>,
}

impl<'a> Tester<'a> {
    /// One that runs these passes in order, on [generated](generate) terms.
    pub fn new(passes: &[&'a dyn Pass]) -> Self {
        Self {
            passes: passes.to_vec(),
            terms: Box::new(generate),
            running: Running::for_steps(GENERATED_TERM_STEPS),
            comparing: None,
        }
    }

    /// Takes the term for each seed from a function. The terms must be well typed. One that cannot run is checked for
    /// typing only.
    pub fn terms(mut self, term_for_seed: impl Fn(u64) -> Program + 'a) -> Self {
        self.terms = Box::new(term_for_seed);
        self
    }

    /// Follows each term for so many steps, in place of 200,000.
    pub fn step_limit(mut self, steps: u64) -> Self {
        self.running.steps = steps;
        self
    }

    /// Fails a pass that takes the steps or the allocations of a run above `factor` times what they were, plus ten.
    /// This is how lost sharing shows.
    pub fn max_growth(mut self, factor: f64) -> Self {
        self.running.max_growth = Some(factor);
        self
    }

    /// Also [compares](crate::compare) each pass's output with its input, which tries inputs that the run does not.
    pub fn comparing(mut self, options: CompareOptions) -> Self {
        self.comparing = Some(options);
        self
    }

    /// Tries the term for each seed, up to the first on which a pass fails.
    pub fn run(&self, seeds: Range<u64>) -> Result<Report, Box<Counterexample>> {
        let checker = Checker { running: Some(self.running.clone()), comparing: self.comparing };
        let mut tally = Tally::new(&self.passes);
        for seed in seeds {
            if let Err(found) = self.try_term(&checker, seed, &mut tally) {
                let Reduced { program, failure } = *found;
                return Err(Box::new(Counterexample { seed, program, failure }));
            }
            tally.count_term();
        }
        Ok(tally.into_report())
    }

    fn try_term(&self, checker: &Checker, seed: u64, tally: &mut Tally) -> Result<(), Box<Reduced>> {
        let Some(&first) = self.passes.first() else { return Ok(()) };
        let program = (self.terms)(seed);
        let term = match checker.admit(program.clone()) {
            Ok(term) => term,
            Err(error) => return Err(Box::new(Reduced { program, failure: Failure::of_input(first, &error) })),
        };

        let mut latest = None;
        for (index, &pass) in self.passes.iter().enumerate() {
            let step = match checker.step_if_covered(latest.as_ref().unwrap_or(&term), pass) {
                Ok(step) => step,
                Err(failure) => return Err(Box::new(checker.reduce(&term, &self.passes, failure))),
            };
            tally.count_run(index, &step.outcome);
            tally.count_remarks(index, seed, &step.outcome);
            latest = Some(step.output);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Fault;
    use kontra_cps::{Command, Value, parse};

    const LOOP: &str = "let rec f() = f() in f()";

    /// The report on the pass that turns one text into another, from two seeds.
    fn report(before: &str, after: &str) -> Report {
        let pass = ("rewrite", |program: &mut Program| *program = parse(after).unwrap());
        Tester::new(&[&pass]).terms(|_| parse(before).unwrap()).step_limit(100).run(5..7).unwrap()
    }

    #[track_caller]
    fn assert_warns(report: &Report, words: &str) {
        assert!(report.warnings().iter().any(|warning| warning.contains(words)), "{report}");
    }

    #[test]
    fn the_report_counts_firings_and_costs() {
        let report = report("data B = B(int) let b = B(1) in k(1)", "k(1)");
        let pass = &report.passes()[0];
        assert_eq!((report.terms(), pass.tried(), pass.fired(), pass.cut_short()), (2, 2, 2, 0));
        assert_eq!((pass.before().steps, pass.after().steps), (4, 2));
        assert_eq!((pass.before().allocations, pass.after().allocations), (2, 0));
        assert!(report.warnings().is_empty(), "{report}");
    }

    #[test]
    fn what_was_not_tested_is_a_warning() {
        assert_warns(&report("let x = int.add(1, 1) in k(x)", "let y = int.add(1, 1) in k(y)"), "never fired");
        let endless = report(LOOP, "let rec f(x) = f(x) in f(1)");
        assert_eq!(endless.passes()[0].cut_short(), 2);
        assert_warns(&endless, "not compared to the end");
    }

    #[test]
    fn a_change_that_may_be_right_is_a_warning() {
        assert_warns(&report(LOOP, "k(1)"), "did not end, and now does");
        assert_warns(&report("raise 1", LOOP), "ended in a failure, and now does not");
        assert_warns(&report("k(1)", "let f(r) = (let w = world() in r(1)) in f(k)"), "was pure");
        assert_warns(&report("k(1)", "let f(r, x) = r(x) in f(k, 1)"), "was bracketed");
    }

    /// Makes each thunk a function, which is right but for the work that it repeats.
    fn call_by_name(program: &mut Program) {
        for id in program.commands() {
            if let Command::Force(thunk, next) = program[id]
                && let Some(thunk) = thunk.var()
            {
                program[id] = Command::Jump(thunk, vec![next.into()]);
            }
            for binding in program[id].bindings_mut() {
                if let Value::Thunk(result, body) = binding.value {
                    binding.value = Value::Continuation(vec![result], body);
                }
            }
        }
    }

    #[test]
    fn lost_sharing_breaks_a_limit_on_growth() {
        let text = "let rec count(n, r) = case n of { 0 -> r(0) | _ -> let m = int.sub(n, 1) in count(m, r) } in
            let lazy t(r) = count(50, r) in
            let j(x) = force t(k) in
            force t(j)";
        let pass = ("by-name", call_by_name);
        let tester = Tester::new(&[&pass]).terms(|_| parse(text).unwrap());
        assert!(tester.run(0..1).is_ok());
        let found = tester.max_growth(1.5).run(0..1).unwrap_err();
        assert_eq!(found.failure.fault(), Fault::Cost, "{found}");
    }
}
