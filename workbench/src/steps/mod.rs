//! Evaluates a term by rewriting it, one rule at a time, for a reader to follow. docs/steps.md gives the rules.
//!
//! There is no machine beside the term. The bindings that evaluation has passed serve as the heap, and a thunk or the
//! body of a `catch` is rewritten where it stands, so each state is a program with the meaning of the first.
//!
//! `focus` finds the redex. `rules` rewrites it, with `frames` for the rules that enter or leave a thunk or a `catch`,
//! and `garbage` drops what is no longer needed. `tidy` keeps the term fit to print.

mod focus;
mod frames;
mod garbage;
mod rules;
mod tidy;

#[cfg(test)]
mod tests;

use focus::Focus;
use kontra_cps::{Diagnostic, Program};
use kontra_typeck::infer;
use std::fmt;

/// The most characters that the names and literals used in a term may have. It is some hundreds of lines, which is more
/// than anyone follows by eye, and it bounds the cost of a step.
const MAX_TERM_LENGTH: usize = 20_000;

/// A term that is being evaluated.
pub struct Stepper {
    term: Program,
}

/// A rule of reduction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Rule {
    Jump,
    Gc,
    Case,
    Primitive,
    Cast,
    Print,
    Force,
    Update,
    Catch,
    Return,
    Raise,
}

/// One use of a rule. It is shown as the rule's name and its subject.
#[derive(Debug)]
pub struct Rewrite {
    rule: Rule,
    /// What the rule acted on, under its name in the term before the step. For `print`, it is the line of output.
    subject: Option<String>,
}

/// Why there is no next term.
#[derive(Debug)]
pub enum End {
    /// The term needs this free variable, as it does when it jumps to `k`.
    Free(String),
    /// The program stops here, as it would in the interpreter.
    Stopped(Diagnostic),
    /// The program goes on, but no rule can show how, or a limit is reached.
    Refused(Diagnostic),
}

impl Stepper {
    /// Starts from a well-typed term, unless it is too large.
    pub fn new(mut term: Program) -> Result<Self, Diagnostic> {
        if tidy::length(&term) > MAX_TERM_LENGTH {
            let fault = Diagnostic::new(term.span(term.root()), "this term is too large to show step by step");
            return Err(fault.note(length_note()));
        }
        tidy::remove_hints(&mut term);
        tidy::tidy(&mut term);
        Ok(Self { term })
    }

    /// The term after the steps so far.
    pub fn term(&self) -> &Program {
        &self.term
    }

    /// Applies one rule. If there is none to apply, the term stays as it is.
    pub fn step(&mut self) -> Result<Rewrite, End> {
        let focus = Focus::of(&self.term);
        let mut next = self.term.clone();

        // Garbage goes first, so that each other rule meets only the bindings that are still needed.
        let rewrite = match garbage::collect(&mut next, &focus) {
            Some(rewrite) => rewrite,
            None => rules::contract(&mut next, &focus)?,
        };

        let place = self.term.span(focus.redex);
        if tidy::length(&next) > MAX_TERM_LENGTH {
            let fault = Diagnostic::new(place, "the term grows too large to show step by step");
            return Err(End::Refused(fault.note(length_note())));
        }
        tidy::tidy(&mut next);

        // Rewriting a member of a recursive group can put it on a cycle with another, where both are monomorphic
        // (docs/ir.md, "What preserves typing"). Only inference can tell whether that matters.
        if focus.is_in_recursive_thunk(&self.term)
            && let Err(error) = infer(&next)
        {
            let fault = Diagnostic::new(place, "this step in a recursive thunk cannot be shown as a well-typed term");
            let reason = format!("the thunk's group would lose polymorphism that it needs: {error}");
            return Err(End::Refused(fault.note(reason)));
        }

        self.term = next;
        Ok(rewrite)
    }
}

fn length_note() -> String {
    format!("the names and literals that a term uses may have {MAX_TERM_LENGTH} characters in all")
}

impl Rule {
    fn name(self) -> &'static str {
        match self {
            Rule::Jump => "jump",
            Rule::Gc => "gc",
            Rule::Case => "case",
            Rule::Primitive => "primitive",
            Rule::Cast => "cast",
            Rule::Print => "print",
            Rule::Force => "force",
            Rule::Update => "update",
            Rule::Catch => "catch",
            Rule::Return => "return",
            Rule::Raise => "raise",
        }
    }

    fn on(self, subject: impl Into<String>) -> Rewrite {
        Rewrite { rule: self, subject: Some(subject.into()) }
    }

    fn alone(self) -> Rewrite {
        Rewrite { rule: self, subject: None }
    }
}

impl fmt::Display for Rewrite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.subject {
            Some(subject) => write!(f, "{} {subject}", self.rule.name()),
            None => f.write_str(self.rule.name()),
        }
    }
}
