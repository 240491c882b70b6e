//! Checks that passes preserve typing, and perhaps behaviour.
//!
//! [`Verifier`] is the stable interface. [`Checker`] does the work, and keeps what it learns of each program.

mod checked;
mod checker;
mod failure;
mod reduction;
mod sameness;
mod typing;

pub use checked::Checked;
pub use checker::{Checker, Outcome, Remark, Running, Step, run_pass};
pub use failure::{Failure, Fault, Symptom, unfit_output};
pub use reduction::Reduced;
pub use sameness::is_same_term;

use crate::{Counterexample, Tester};
use kontra_cps::Program;
use kontra_opt::Pass;
use std::io::{self, Write};
use std::ops::Range;

/// Runs passes, and checks each one's output.
#[derive(Clone, Copy, Debug, Default)]
pub struct Verifier {
    /// The interpreter's limit, if behaviour is compared.
    steps: Option<u64>,
}

impl Verifier {
    /// One that checks typing only.
    pub fn new() -> Self {
        Self::default()
    }

    /// Also compares behaviour in the interpreter, for programs that can run, up to so many steps.
    pub fn running(self, steps: u64) -> Self {
        Self { steps: Some(steps) }
    }

    /// Runs one pass on a well-typed program.
    pub fn step(self, program: &Program, pass: &dyn Pass) -> Result<Program, Failure> {
        self.run(program, &[pass])
    }

    /// Runs passes in order, up to the first that fails.
    pub fn run(self, program: &Program, passes: &[&dyn Pass]) -> Result<Program, Failure> {
        let Some(&first) = passes.first() else { return Ok(program.clone()) };
        let checker = Checker { running: self.steps.map(Running::for_steps), comparing: None };
        let input = checker.admit(program.clone()).map_err(|error| Failure::of_input(first, &error))?;
        Ok(checker.run(&input, passes)?.into_program())
    }

    /// Tries passes on the terms generated from some seeds, for typing and behaviour.
    ///
    /// It writes the [warnings](crate::Report::warnings) of the test to standard error, as when a pass never fired.
    /// A [`Tester`] gives the whole report.
    pub fn test(passes: &[&dyn Pass], seeds: Range<u64>) -> Result<(), Box<Counterexample>> {
        for warning in Tester::new(passes).run(seeds)?.warnings() {
            // The test harness would hide what `eprintln!` writes in a test that passes.
            _ = writeln!(io::stderr(), "warning: {warning}");
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use kontra_cps::{Diagnostic, Type, parse};
    use kontra_opt::Translation;

    /// Verifies the pass that turns one text into another.
    fn verify(before: &str, after: &str) -> Result<Program, Failure> {
        let pass = ("rewrite", |program: &mut Program| *program = parse(after).unwrap());
        Verifier::new().running(100).step(&parse(before).unwrap(), &pass)
    }

    #[test]
    fn a_pass_is_not_run_on_ill_typed_input() {
        let pass = ("any", |_: &mut Program| panic!("it was run"));
        let failure = Verifier::new().step(&parse("let f(x) = x(x) in f(f)").unwrap(), &pass).unwrap_err();
        assert!(failure.to_string().contains("was given IR that is ill typed"), "{failure}");
    }

    #[test]
    fn a_panic_is_reported_with_its_message_and_its_place() {
        let pass = ("mine", |program: &mut Program| panic!("size {}", program.size()));
        let failure = Verifier::new().step(&Program::new(), &pass).unwrap_err();
        assert_eq!(failure.fault(), Fault::Panic);
        assert!(failure.to_string().contains(file!()), "{failure}");
        assert!(failure.to_string().ends_with(": size 1"), "{failure}");
    }

    #[test]
    fn a_new_loop_is_reported_as_such() {
        let failure = verify("k(1)", "let rec f() = f() in f()").unwrap_err();
        assert_eq!(failure.fault(), Fault::Behaviour);
        assert!(failure.to_string().contains("ended, and now does not"), "{failure}");
    }

    #[test]
    fn a_long_run_is_followed_further_when_the_other_ends() {
        let count_down = "let rec f(n) = case n of { 0 -> k(0) | _ -> let m = int.sub(n, 1) in f(m) } in f(100)";
        assert!(verify(count_down, "k(0)").is_ok());
        assert_eq!(verify(count_down, "k(1)").unwrap_err().fault(), Fault::Behaviour);
    }

    /// Turns `k(1)` into `k(B(1))`, and claims that `k` then has the type that a function gives for `B`.
    struct Boxing(fn(Type) -> Type);

    impl Pass for Boxing {
        fn name(&self) -> &str {
            "boxing"
        }

        fn run(&self, program: &mut Program) {
            *program = parse("data A = A data B = B(int) let b = B(1) in k(b)").unwrap();
        }

        fn try_run(&self, program: &mut Program) -> Result<Translation, Diagnostic> {
            self.run(program);
            let boxed = Type::Data(program.data().last().unwrap().0);
            let claim = self.0;
            Ok(Translation::new(move |_, _, _| claim(boxed.clone())))
        }
    }

    #[test]
    fn the_inferred_type_must_cover_the_translation() {
        let fault = |claim| Verifier::new().step(&parse("k(1)").unwrap(), &Boxing(claim)).err().map(|own| own.fault());
        assert_eq!(fault(|boxed| Type::Not(vec![boxed])), None);
        assert_eq!(fault(|_| Type::Not(vec![Type::Int])), Some(Fault::LessGeneral));
        assert_eq!(fault(|_| Type::Not(vec![Type::Hole(0)])), Some(Fault::LessGeneral));
        assert_eq!(fault(|_| Type::Var(7)), Some(Fault::LessGeneral));
        assert_eq!(fault(|_| panic!("on purpose")), Some(Fault::Panic));
    }

    #[test]
    fn a_pass_may_not_rule_out_thunks() {
        let failure = verify("f(x)", "let lazy t(r) = r(x) in f(x)").unwrap_err();
        assert_eq!(failure.fault(), Fault::LessGeneral);
        assert!(failure.to_string().contains("the type of `x` can no longer stand for a thunk"), "{failure}");
    }

    #[test]
    fn free_variables_are_matched_by_name() {
        assert!(verify("let j() = g(1) in f()", "let j() = f() in g(1)").is_ok());
        assert_eq!(verify("f(1)", "g(1)").unwrap_err().fault(), Fault::LessGeneral);
    }
}
