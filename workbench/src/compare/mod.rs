//! Decides whether one term can stand for another in every context. docs/compare.md gives the method and its limits.
//!
//! `pair` puts the two terms into one program and compares their types. `game` runs them side by side against an
//! unknown context, on the symbolic numbers of `logic`. `search` drives the game, at random and then exhaustively.
//! A play in which the terms seem to differ goes to `witness`, which writes the context out and runs the interpreter.
//!
//! So a proof trusts `game` and `logic`, and a difference trusts neither. Whatever a proof would not cover must raise
//! a [`Doubt`].

mod declarations;
mod doubt;
mod game;
mod logic;
mod pair;
mod search;
mod witness;

#[cfg(test)]
mod tests;

use crate::is_same_term;
use doubt::Doubt;
use kontra_cps::{Diagnostic, Program, Span};
use pair::{Pair, Pairing};
use search::Search;
use std::fmt;
use std::time::Duration;

/// Most proofs take milliseconds, but one about a product or a quotient of doubles takes seconds.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(20);

/// How hard [`compare`] tries.
#[derive(Clone, Copy, Debug)]
pub struct CompareOptions {
    uses_solver: bool,
    time_limit: Duration,
}

impl Default for CompareOptions {
    fn default() -> Self {
        Self { uses_solver: true, time_limit: DEFAULT_TIME_LIMIT }
    }
}

impl CompareOptions {
    /// Uses `z3`, if it is on the `PATH`, for at most 20 seconds.
    pub fn new() -> Self {
        Self::default()
    }

    /// Starts no other process, and tries only boundary and random values.
    pub fn without_solver(self) -> Self {
        Self { uses_solver: false, ..self }
    }

    /// Limits the time that the solver may take over one comparison.
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }
}

/// The answer of [`compare`], in one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The terms do the same in every context.
    Proved,
    /// No difference was found, and no proof.
    Tested,
    /// The second term fits fewer contexts, or the interpreter has run one that tells the terms apart.
    Different,
}

/// A verdict with its grounds. As text it starts with `proved`, `tested` or `different`.
#[derive(Clone, Debug)]
pub struct Comparison {
    verdict: Verdict,
    /// The lines that follow the word.
    grounds: Vec<String>,
}

impl Comparison {
    /// The answer.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.verdict {
            Verdict::Proved => "proved",
            Verdict::Tested => "tested",
            Verdict::Different => "different",
        })?;
        for line in &self.grounds {
            write!(f, "\n  {line}")?;
        }
        Ok(())
    }
}

/// Tells whether `after` can stand for `before`, in typing and in behaviour. The terms may be open. Their free
/// variables and their declarations are matched by name.
///
/// It is an error if either is ill typed, has two free variables of one name, or declares a coercion type.
pub fn compare(before: &Program, after: &Program, options: CompareOptions) -> Result<Comparison, Diagnostic> {
    // The game takes a value apart by the type that it was made at, which a coercion would change.
    if before.coercion_type().is_some() || after.coercion_type().is_some() {
        return Err(Diagnostic::new(Span::default(), "terms that declare a coercion type cannot be compared"));
    }
    let pair = match Pair::of(before, after)? {
        Pairing::Fits(pair) => pair,
        Pairing::Narrows(grounds) => return Ok(Comparison { verdict: Verdict::Different, grounds }),
    };
    if is_same_term(&pair.programs.before, &pair.programs.after) {
        let grounds = vec!["the terms differ at most in their names and hints".into()];
        return Ok(Comparison { verdict: Verdict::Proved, grounds });
    }
    Ok(Search::new(&pair, options).run())
}

/// One thing for each of the two terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Both<T> {
    before: T,
    after: T,
}

impl<T> Both<T> {
    fn map<'a, U>(&'a self, mut function: impl FnMut(&'a T) -> U) -> Both<U> {
        Both { before: function(&self.before), after: function(&self.after) }
    }
}
