//! Draws the numbers for random plays.

use super::term::{Sort, Term, Terms};
use crate::compare::Both;
use crate::compare::pair::atoms_of;
use crate::generate::{boundary_double, boundary_i64, boundary_int};
use fastrand::Rng;
use kontra_cps::{Operand, Pattern, Program};

/// The first plays use only small numbers, so that a difference is shown on simple inputs if it can be.
const SMALL_PLAYS: usize = 16;

pub(crate) struct Sampler {
    pub(super) rng: Rng,
    /// The literals of the terms. Behaviour tends to change at them, or next to them.
    integers: Vec<i64>,
    doubles: Vec<u64>,
    /// The numbers of this play so far, since equal inputs are a boundary too.
    drawn: Vec<Term>,
    plays: usize,
}

impl Sampler {
    pub(crate) fn new(programs: &Both<Program>) -> Self {
        let mut integers = vec![0];
        let mut doubles = vec![0];
        for program in [&programs.before, &programs.after] {
            for id in program.commands() {
                for arm in program[id].arms() {
                    if let Pattern::Int(value) | Pattern::I64(value) = arm.pattern {
                        integers.push(value);
                    }
                }
                for atom in atoms_of(&mut program[id].clone()) {
                    if let Operand::Int(value) | Operand::I64(value) = atom.operand {
                        integers.push(value);
                    } else if let Operand::F64(bits) = atom.operand {
                        doubles.push(bits);
                    }
                }
            }
        }
        Self { rng: Rng::with_seed(0), integers, doubles, drawn: Vec::new(), plays: 0 }
    }

    pub(super) fn start_play(&mut self) {
        self.drawn.clear();
        self.plays += 1;
    }

    pub(super) fn number(&mut self, terms: &mut Terms, sort: Sort) -> Term {
        let rng = &mut self.rng;
        if let Some(&earlier) = rng.choice(&self.drawn)
            && terms.sort(earlier) == sort
            && rng.u8(..6) == 0
        {
            return earlier;
        }

        let small = rng.i64(-3..=3);
        let near_literal = self.integers[rng.usize(..self.integers.len())].wrapping_add(rng.i64(-1..=1));
        let literal_double = self.doubles[rng.usize(..self.doubles.len())];
        let is_small = self.plays <= SMALL_PLAYS;
        let is_literal = rng.u8(..4) == 0;
        let term = match sort {
            Sort::Int if is_small => terms.int(small),
            Sort::Int if is_literal => terms.int(near_literal),
            Sort::Int => terms.int(boundary_int(rng)),
            Sort::I64 if is_small => terms.i64(small),
            Sort::I64 if is_literal => terms.i64(near_literal),
            Sort::I64 => terms.i64(boundary_i64(rng)),
            Sort::F64 if is_small => terms.f64((small as f64).to_bits()),
            Sort::F64 if is_literal => terms.f64(literal_double),
            Sort::F64 => terms.f64(boundary_double(rng).to_bits()),
        };
        self.drawn.push(term);
        term
    }
}
