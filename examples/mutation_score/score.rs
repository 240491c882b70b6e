//! Tries the mutants on generated terms.

use crate::mutant::{Bug, Mutant};
use kontra::ir::Program;
use kontra::opt::{Behaviour, Verifier, generate};
use std::num::NonZero;
use std::ops::Range;
use std::sync::Mutex;
use std::thread;

/// The limit under which `Verifier::test` runs a generated term.
pub const STEPS: u64 = 200_000;

/// How one mutant fared.
#[derive(Clone, Copy)]
pub struct Score<'a> {
    pub mutant: &'a Mutant,
    /// The number of terms up to and including the first that catches it.
    pub terms_needed: Option<u64>,
    /// The number of terms that it changed without being caught.
    pub unnoticed: u64,
}

enum Trial {
    Unchanged,
    Unnoticed,
    Caught,
}

/// Gives each mutant's score, which does not depend on the number of threads.
pub fn measure(mutants: &[Mutant], seeds: Range<u64>) -> Vec<Score<'_>> {
    let mut scores = Vec::new();
    for mutant in mutants {
        scores.push(Mutex::new(Score { mutant, terms_needed: None, unnoticed: 0 }));
    }

    // Threads share out the terms, so that each is generated and run once for all the mutants.
    let first_seed = seeds.start;
    let remaining = Mutex::new(seeds);
    let next_seed = || remaining.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, NonZero::get) {
            scope.spawn(|| {
                while let Some(seed) = next_seed() {
                    try_term(&generate(seed), seed - first_seed + 1, &scores);
                }
            });
        }
    });
    scores.into_iter().map(|score| score.into_inner().unwrap()).collect()
}

/// Tries a term on the mutants that no earlier one has caught. Its `position` among the terms counts from 1.
fn try_term(term: &Program, position: u64, scores: &[Mutex<Score>]) {
    let behaviour = Behaviour::of(term, STEPS);
    for shared in scores {
        let Score { mutant, terms_needed, .. } = *shared.lock().unwrap();
        if terms_needed.is_some_and(|needed| needed < position) {
            continue;
        }

        let trial = try_mutant(mutant, term, &behaviour);
        let mut score = shared.lock().unwrap();
        match trial {
            Trial::Unchanged => {}
            Trial::Unnoticed => score.unnoticed += 1,
            // Another thread may have caught it meanwhile, with an earlier term or a later one.
            Trial::Caught => score.terms_needed = Some(score.terms_needed.unwrap_or(position).min(position)),
        }
    }
}

fn try_mutant(mutant: &Mutant, term: &Program, behaviour: &Behaviour) -> Trial {
    let Some(output) = mutant.rewritten(term) else { return Trial::Unchanged };

    // Most outputs are well typed and behave exactly as the term does, so the verifier need not start over on them.
    if mutant.bug == Bug::Behaviour && Behaviour::of(&output, STEPS) == *behaviour {
        return Trial::Unnoticed;
    }
    match Verifier::new().running(STEPS).step(term, mutant) {
        Ok(_) => Trial::Unnoticed,
        Err(_) => Trial::Caught,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mutant::Group;
    use crate::site::{Fired, Site};
    use kontra::ir::Command;

    fn mutant(rewrite: fn(&mut Site) -> Fired) -> Mutant {
        Mutant { name: "test".into(), group: Group::Written, bug: Bug::Behaviour, rewrite: Box::new(rewrite) }
    }

    #[test]
    fn a_score_tells_a_caught_pass_from_a_harmless_one_and_an_idle_one() {
        let mutants = [mutant(|site| site.set(Command::unreachable())), mutant(|_| Some(())), mutant(|_| None)];
        let scores = measure(&mutants, 5..9);
        assert!(scores[0].terms_needed.is_some());
        assert_eq!((scores[1].terms_needed, scores[1].unnoticed), (None, 4));
        assert_eq!((scores[2].terms_needed, scores[2].unnoticed), (None, 0));
    }
}
