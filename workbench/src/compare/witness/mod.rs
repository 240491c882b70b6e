//! Has the reference interpreter confirm a difference, on a closed and well-typed program for each term.
//!
//! `script` writes the context of a play as IR. That context narrates what it does and sees, and `transcript` collects
//! the narration. Both programs have the same context, so if their transcripts differ then the terms do.

mod emit;
mod imprecision;
mod inputs;
mod script;
mod transcript;

use super::Both;
use super::game::{Lead, Play};
use super::logic::Node;
use super::pair::Pair;
use kontra_cps::{Primitive, Program, Scalar, Value};
use transcript::{Narration, Outside, Transcript};

pub(super) enum Confirmation {
    /// The inputs and both outcomes.
    Confirmed(Vec<String>),
    /// The runs differ, but perhaps only as the failures of a pure term may.
    Imprecise,
    Unconfirmed,
}

/// Two programs to run, and what is known of them.
struct Trial {
    programs: Both<Program>,
    narration: Narration,
    outside: Outside,
    diverges: Both<bool>,
    may_fail_differently: bool,
}

/// Runs the terms in the context of a play.
pub(super) fn confirm(play: &mut Play, lead: &Lead) -> Confirmation {
    let pair = play.context.pair;
    let mut trial = Trial::of(pair);
    trial.diverges = lead.diverges;
    trial.may_fail_differently = lead.may_fail_differently;

    let terms = &mut *play.context.path.terms;
    if let Some(count) = play.context.argument_count {
        let count = terms.evaluate(count, &lead.model);
        trial.outside.argument_count = terms.as_i64(count);
    }
    for &result in &play.context.results {
        let result = terms.evaluate(result, &lead.model);
        trial.outside.results.push(match *terms.node(result) {
            Node::I64(value) => Scalar::I64(value),
            Node::F64(bits) => Scalar::F64(f64::from_bits(bits)),
            // Only a NaN that has been rounded to a `float` is left unfolded.
            Node::Int(_) | Node::Input(..) | Node::Apply(..) | Node::Call(..) => Scalar::F64(f64::NAN),
        });
    }

    if !pair.is_closed {
        match script::close(trial.programs.before, trial.narration, play, &lead.model) {
            Some(programs) => trial.programs = programs,
            None => return Confirmation::Unconfirmed,
        }
    }
    trial.run(pair)
}

/// Runs two whole programs, with no arguments and no input.
pub(super) fn run_as_they_are(pair: &Pair) -> Confirmation {
    Trial::of(pair).run(pair)
}

impl Trial {
    fn of(pair: &Pair) -> Self {
        let mut before = pair.program().clone();
        let narration = Narration::declare(&mut before);
        let mut after = before.clone();
        after.set_root(pair.programs.after.root());
        Self {
            programs: Both { before, after },
            narration,
            outside: Outside::default(),
            diverges: Both { before: false, after: false },
            may_fail_differently: true,
        }
    }

    fn run(mut self, pair: &Pair) -> Confirmation {
        let transcripts = self.transcripts();
        let Some(lines) = transcript::show_difference(&transcripts) else { return Confirmation::Unconfirmed };

        // The difference must not rest on the bits of a NaN.
        let hides_before = hide_nan_bits(&mut self.programs.before, self.narration);
        let hides_after = hide_nan_bits(&mut self.programs.after, self.narration);
        if (hides_before || hides_after) && transcript::show_difference(&self.transcripts()).is_none() {
            return Confirmation::Unconfirmed;
        }

        if self.may_fail_differently && imprecision::may_explain(pair, &self.programs, &transcripts) {
            return Confirmation::Imprecise;
        }
        Confirmation::Confirmed(lines)
    }

    fn transcripts(&self) -> Both<Transcript> {
        let before = Transcript::of(&self.programs.before, self.narration, &self.outside, self.diverges.before);
        let after = Transcript::of(&self.programs.after, self.narration, &self.outside, self.diverges.after);
        Both { before: before.up_to_a_bad_index(), after }
    }
}

/// Makes `f64.to_bits` give the same for every NaN, and tells whether the program has that primitive.
fn hide_nan_bits(program: &mut Program, narration: Narration) -> bool {
    let mut is_changed = false;
    for id in program.commands() {
        for binding in program[id].bindings_mut() {
            if let Value::Primitive(Primitive::F64ToBits, operands) = &binding.value {
                binding.value = Value::Foreign(narration.bits, operands.clone());
                is_changed = true;
            }
        }
    }
    is_changed
}
