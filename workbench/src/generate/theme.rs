//! What is decided once for a whole term.

use fastrand::Rng;

/// The most statements in a term. Each is some ten commands, with those that observe its values.
const MAX_STATEMENTS: u64 = 12;
/// The limit on statements starts at one, and grows by one after this many seeds.
const SEEDS_PER_STATEMENT: u64 = 12;

/// How a term treats continuations and tokens (docs/ir.md, "Brackets and purity").
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Discipline {
    Pure,
    /// Bracketed, but functions and thunks capture tokens and make their own.
    Impure,
    /// They capture continuations too.
    Unbracketed,
}

impl Discipline {
    /// Half the terms are pure, because many rewrites apply only to those.
    pub(super) fn draw(rng: &mut Rng) -> Self {
        [Self::Pure, Self::Pure, Self::Impure, Self::Unbracketed][rng.usize(..4)]
    }
}

/// The one way in which a term fails where failures are imprecise, so that their order cannot be seen. Straight after
/// an effect, a term may fail in any way.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Failure {
    /// It raises this number.
    Raise(i64),
    Stop,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Statement {
    Arithmetic,
    Sweep,
    Foreign,
    NewValue,
    NewFunction,
    PolymorphicValue,
    Lookalikes,
    Use,
    Branch,
    Loop,
    Repetition,
    RecursiveGroup,
    CyclicData,
    Stream,
    Memory,
    LocalState,
    Print,
    Catch,
    MayFail,
    UnneededFailure,
    Escape,
    Witness,
}

/// How often each statement is drawn, in a term that has it at all.
const WEIGHTS: [(Statement, u32); 22] = [
    (Statement::Arithmetic, 6),
    (Statement::Sweep, 7),
    (Statement::Foreign, 2),
    (Statement::NewValue, 6),
    (Statement::NewFunction, 6),
    (Statement::PolymorphicValue, 3),
    (Statement::Lookalikes, 5),
    (Statement::Use, 8),
    (Statement::Branch, 6),
    (Statement::Loop, 4),
    (Statement::Repetition, 2),
    (Statement::RecursiveGroup, 5),
    (Statement::CyclicData, 1),
    (Statement::Stream, 3),
    (Statement::Memory, 12),
    (Statement::LocalState, 2),
    (Statement::Print, 3),
    (Statement::Catch, 6),
    (Statement::MayFail, 3),
    (Statement::UnneededFailure, 3),
    (Statement::Escape, 3),
    (Statement::Witness, 2),
];

pub(super) struct Theme {
    pub(super) discipline: Discipline,
    pub(super) failure: Failure,
    pub(super) statements: u32,
    /// The kinds of statement that the term has, each as many times as its weight.
    menu: Vec<Statement>,
}

impl Theme {
    pub(super) fn draw(rng: &mut Rng, seed: u64, discipline: Discipline) -> Self {
        let most_statements = (1 + seed / SEEDS_PER_STATEMENT).min(MAX_STATEMENTS) as u32;
        let failure = if rng.u8(..3) == 0 { Failure::Stop } else { Failure::Raise(rng.i64(10..100)) };

        let mut menu = Vec::new();
        while menu.is_empty() {
            for (statement, weight) in WEIGHTS {
                if rng.bool() {
                    menu.extend(std::iter::repeat_n(statement, weight as usize));
                }
            }
        }
        Self { discipline, failure, statements: rng.u32(most_statements.div_ceil(3)..=most_statements), menu }
    }

    pub(super) fn draw_statement(&self, rng: &mut Rng) -> Statement {
        self.menu[rng.usize(..self.menu.len())]
    }

    pub(super) fn is_pure(&self) -> bool {
        self.discipline == Discipline::Pure
    }

    /// The number of commands past which values are reused rather than made, and are observed less deeply.
    pub(super) fn comfortable_size(&self) -> usize {
        40 + 20 * self.statements as usize
    }
}

#[cfg(test)]
mod tests {
    use super::super::Generator;
    use super::{Discipline, Theme, WEIGHTS};
    use fastrand::Rng;

    #[test]
    fn a_theme_of_one_statement_gives_a_term() {
        for (statement, _) in WEIGHTS {
            for seed in 0..10 {
                let mut rng = Rng::with_seed(seed);
                let discipline = Discipline::draw(&mut rng);
                let theme = Theme { menu: vec![statement], ..Theme::draw(&mut rng, 10_000, discipline) };
                let term = Generator::new(rng, theme).term();
                assert!(kontra_typeck::check_runnable(&term).is_ok(), "seed {seed}");
            }
        }
    }
}
