//! What a pass did wrong.

use crate::Panic;
use kontra_cps::Diagnostic;
use kontra_opt::Pass;
use std::fmt;

/// What a pass did wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Its output is not well scoped, or not well typed.
    IllTyped,
    /// A free variable's type became less general than it was, or than the pass's translation of that.
    LessGeneral,
    /// Its output does something else.
    Behaviour,
    /// It panicked.
    Panic,
    /// Its output takes more steps, or allocates more, than [a limit](crate::Tester::max_growth) allows.
    Cost,
    /// It says that it does not cover the program. A [`Tester`](crate::Tester) counts this, and goes on.
    Refused,
    /// It is an outside command, and gave no program.
    #[doc(hidden)]
    Aborted,
}

/// A pass that went wrong. As text, it shows the offending command inside the printed IR.
#[derive(Clone, Debug)]
pub struct Failure {
    symptom: Symptom,
    /// The rest of the message, which depends on the term.
    detail: String,
    refusal: Option<Box<Diagnostic>>,
}

/// The part of a failure that does not depend on the term. Failures with one symptom are taken to show one bug.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symptom {
    pass: String,
    fault: Fault,
    /// The rest of a sentence that starts with the pass's name.
    summary: String,
}

impl Symptom {
    /// The symptom of a failure.
    pub fn of(failure: &Failure) -> &Self {
        &failure.symptom
    }
}

impl fmt::Display for Symptom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the pass `{}` {}", self.pass, self.summary)
    }
}

impl Failure {
    pub(super) fn new(pass: &str, fault: Fault, summary: &str, detail: String) -> Self {
        Self { symptom: Symptom { pass: pass.into(), fault, summary: summary.into() }, detail, refusal: None }
    }

    pub(super) fn refused(pass: &str, reason: Diagnostic) -> Self {
        let failure = Self::new(pass, Fault::Refused, "does not cover this program", format!(": {reason}"));
        Self { refusal: Some(Box::new(reason)), ..failure }
    }

    pub(super) fn of_panic(pass: &str, panic: &Panic) -> Self {
        Self::new(pass, Fault::Panic, &panic.summary(), format!(": {}", panic.message))
    }

    /// The failure for a program that is ill typed before any pass has run.
    pub(crate) fn of_input(first_pass: &dyn Pass, error: &Diagnostic) -> Self {
        Self::new(first_pass.name(), Fault::IllTyped, "was given IR that is ill typed", format!(": {error}"))
    }

    /// The pass's name.
    pub fn pass(&self) -> &str {
        &self.symptom.pass
    }

    /// What it did wrong.
    pub fn fault(&self) -> Fault {
        self.symptom.fault
    }

    /// If it [refused](Fault::Refused) the program, the reason that it gave.
    pub fn refusal(&self) -> Option<&Diagnostic> {
        self.refusal.as_deref()
    }
}

/// The failure of a pass whose output is well typed, but no longer fit for what its input was: to be run, say.
pub fn unfit_output(pass: &dyn Pass, error: &Diagnostic) -> Failure {
    Failure::new(pass.name(), Fault::LessGeneral, "leaves IR that cannot stand for its input", format!(": {error}"))
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.symptom, self.detail)
    }
}

impl std::error::Error for Failure {}
