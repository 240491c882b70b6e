//! One path through the choices of a game: those of the context, and the branches of the terms on unknown numbers.
//!
//! No state is ever copied. To take another path, the game is played again from the start along another [`Trail`].

use super::sampler::Sampler;
use super::smt::Fact;
use super::solver::{Answer, Purpose, Solver};
use super::term::{Model, Node, Sort, Term, Terms};
use crate::compare::Doubt;
use kontra_cps::Primitive;
use rustc_hash::FxHashMap;

/// The choices that lead to a path, in order.
pub(crate) type Trail = Vec<usize>;

pub(crate) enum Chooser<'a> {
    /// Every number is a constant, and every choice is random.
    Random(&'a mut Sampler),
    /// Numbers are unknown. It follows `trail` and goes on from its end, and adds each turning that it does not take
    /// to `untried`.
    Exhaustive { solver: &'a mut Solver, trail: Trail, untried: &'a mut Vec<Trail> },
}

/// Whether a condition can fail on a path.
pub(crate) enum Finding {
    Never,
    /// It seems to on these inputs.
    At(Model),
    Unknown(Doubt),
}

pub(crate) struct Path<'a> {
    pub(crate) terms: &'a mut Terms,
    chooser: Chooser<'a>,
    /// The path condition.
    facts: Vec<Fact>,
    decided: FxHashMap<Term, bool>,
    /// Conditions that a proof may not assume, but without which the interpreter would not confirm a difference.
    preferences: Vec<Term>,
    inputs: usize,
    choices: usize,
}

impl<'a> Path<'a> {
    pub(crate) fn new(terms: &'a mut Terms, mut chooser: Chooser<'a>) -> Self {
        if let Chooser::Random(sampler) = &mut chooser {
            sampler.start_play();
        }
        let decided = FxHashMap::default();
        Self { terms, chooser, facts: Vec::new(), decided, preferences: Vec::new(), inputs: 0, choices: 0 }
    }

    pub(crate) fn is_random(&self) -> bool {
        matches!(self.chooser, Chooser::Random(_))
    }

    /// How many choices have been made.
    pub(crate) fn choices(&self) -> usize {
        self.choices
    }

    /// Whether anything so far could have been otherwise.
    pub(crate) fn has_varied(&self) -> bool {
        self.inputs + self.choices > 0
    }

    /// A number of the context's choosing.
    pub(crate) fn input(&mut self, sort: Sort) -> Term {
        self.inputs += 1;
        match &mut self.chooser {
            Chooser::Random(sampler) => sampler.number(self.terms, sort),
            Chooser::Exhaustive { .. } => self.terms.input(self.inputs, sort),
        }
    }

    /// One of `0..count`.
    pub(crate) fn choose(&mut self, count: usize) -> usize {
        debug_assert!(count > 0, "there is something to choose");
        if count == 1 {
            return 0;
        }
        self.choose_among(|_| (0..count).collect())
    }

    /// One of some options, which are worked out only where the trail does not already have the choice.
    fn choose_among(&mut self, options: impl FnOnce(&mut Self) -> Vec<usize>) -> usize {
        let position = self.choices;
        self.choices += 1;
        if let Chooser::Exhaustive { trail, .. } = &self.chooser
            && let Some(&choice) = trail.get(position)
        {
            return choice;
        }

        let options = options(self);
        match &mut self.chooser {
            Chooser::Random(sampler) => options[sampler.rng.usize(..options.len())],
            Chooser::Exhaustive { trail, untried, .. } => {
                for &other in &options[1..] {
                    untried.push([trail.as_slice(), &[other]].concat());
                }
                trail.push(options[0]);
                options[0]
            }
        }
    }

    /// Decides whether an `i64` is other than zero.
    pub(crate) fn branch(&mut self, condition: Term) -> Result<bool, Doubt> {
        if let Some(value) = self.terms.as_i64(condition) {
            return Ok(value != 0);
        }
        if let Some(&holds) = self.decided.get(&condition) {
            return Ok(holds);
        }
        // It has one value, which neither folding nor the solver can tell.
        if !self.terms.has_inputs(condition) {
            return Err(Doubt::Opaque);
        }

        let choice = self.choose_among(|path| {
            if !path.is_possible(Fact { condition, holds: true }) {
                vec![0]
            } else if !path.is_possible(Fact { condition, holds: false }) {
                vec![1]
            } else {
                vec![1, 0]
            }
        });
        let holds = choice == 1;
        self.facts.push(Fact { condition, holds });
        self.decided.insert(condition, holds);
        Ok(holds)
    }

    fn is_possible(&mut self, fact: Fact) -> bool {
        !matches!(self.check(&[fact], Purpose::Pruning), Answer::Unsatisfiable)
    }

    fn check(&mut self, more_facts: &[Fact], purpose: Purpose) -> Answer {
        let facts = [&self.facts, more_facts].concat();
        let has_inputs = facts.iter().any(|fact| self.terms.has_inputs(fact.condition));
        match &mut self.chooser {
            Chooser::Exhaustive { solver, .. } if has_inputs => solver.check(self.terms, &facts, purpose),
            // There is only one case, and the interpreter can try it.
            Chooser::Exhaustive { .. } | Chooser::Random(_) => Answer::Satisfiable(Model::default()),
        }
    }

    pub(crate) fn prefer(&mut self, condition: Term) {
        if self.terms.has_inputs(condition) {
            self.preferences.push(condition);
        }
    }

    /// The bits of a double. A difference counts only if it remains when all NaNs have the same bits.
    pub(crate) fn bits(&mut self, double: Term) -> Term {
        let bits = self.terms.apply(Primitive::F64ToBits, &[double]);
        let is_number = self.terms.apply(Primitive::F64Eq, &[double, double]);
        let is_usual_nan = self.terms.apply_to_i64(Primitive::I64Eq, bits, f64::NAN.to_bits().cast_signed());
        let is_either = self.terms.apply(Primitive::I64Or, &[is_number, is_usual_nan]);
        self.prefer(is_either);
        bits
    }

    /// The condition that nothing can tell two numbers of one sort apart.
    pub(crate) fn equality(&mut self, left: Term, right: Term) -> Term {
        if left == right {
            return self.terms.i64(1);
        }
        match self.terms.sort(left) {
            Sort::Int => self.terms.apply(Primitive::IntEq, &[left, right]),
            Sort::I64 => self.terms.apply(Primitive::I64Eq, &[left, right]),
            Sort::F64 => {
                let bits = [self.bits(left), self.bits(right)];
                self.terms.apply(Primitive::I64Eq, &bits)
            }
        }
    }

    /// Looks for inputs that take this path, and on which one of some comparisons gives zero.
    pub(crate) fn refute(&mut self, comparisons: &[Term]) -> Finding {
        let mut all_hold = self.terms.i64(1);
        for &comparison in comparisons {
            if *self.terms.node(comparison) != Node::I64(1) {
                all_hold = self.terms.apply(Primitive::I64And, &[all_hold, comparison]);
            }
        }
        if self.terms.as_i64(all_hold) == Some(1) {
            return Finding::Never;
        }

        let mut facts = vec![Fact { condition: all_hold, holds: false }];
        match self.check(&facts, Purpose::Deciding) {
            Answer::Unsatisfiable => return Finding::Never,
            Answer::Unknown(doubt) => return Finding::Unknown(doubt),
            Answer::Satisfiable(model) if self.preferences.is_empty() => return Finding::At(model),
            Answer::Satisfiable(_) => {}
        }
        facts.extend(self.preferences.iter().map(|&condition| Fact { condition, holds: true }));
        match self.check(&facts, Purpose::Deciding) {
            Answer::Unsatisfiable => Finding::Unknown(Doubt::Untried),
            Answer::Unknown(doubt) => Finding::Unknown(doubt),
            Answer::Satisfiable(model) => Finding::At(model),
        }
    }
}
