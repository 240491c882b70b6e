//! Generates closed, well-typed terms over the whole IR, so that a wrong pass changes what one of them prints.
//!
//! Generation is led by types. A term is a *block*: some statements, each of which leaves values in scope. When a block
//! ends, each value that nothing has looked at is [reduced to an integer](observe), and those are printed or worked
//! into the block's result. So nearly all that a term computes can be seen.
//!
//! A term keeps to what docs/ir.md trusts, and has one behaviour however its failures are ordered ([`theme::Failure`]).
//! So no right pass fails on one. A [`theme::Theme`] gives each term a few kinds of statement and a few types, which
//! makes like things meet (Groce and others, "Swarm Testing").

mod arithmetic;
mod block;
pub(crate) mod boundary;
mod calls;
mod coercions;
mod control;
mod data;
mod emit;
mod escapes;
mod failures;
mod handlers;
mod hints;
mod laws;
mod lookalikes;
mod memory;
mod observe;
mod recursion;
mod repetition;
mod scope;
mod streams;
mod theme;
mod types;
mod values;
mod witnesses;

#[cfg(test)]
mod tests;

pub(crate) use boundary::{boundary_double, boundary_i64, boundary_int};

use crate::behaviour::Recorder;
use data::Declaration;
use fastrand::Rng;
use kontra_cps::{Atom, Command, CommandId, Primitive, Profile, Program, Stop, Var};
use scope::{Entry, Exit, Place, Token};
use theme::Theme;
use types::Ty;

/// A term that runs longer than this is drawn again. One can even loop, through a cell or a captured continuation.
const MAX_STEPS: u64 = 20_000;
/// So is a term with more commands than this, since it would slow every pass and every check.
const MAX_SIZE: usize = 700;
/// So is one that runs less than this share of its commands, in per cent.
const MIN_COVERAGE: usize = 60;

struct Generator {
    rng: Rng,
    theme: Theme,
    program: Program,
    /// Where the next command goes. A term is built from the top down.
    hole: CommandId,
    declarations: Vec<Declaration>,
    /// The types that this term keeps coming back to.
    palette: Vec<Ty>,
    scope: Vec<Entry>,
    place: Place,
    /// An integer that the next value to be made should depend on, so that it is not lost.
    carry: Option<Atom>,
    /// A variable that holds `0i64`, which no pass can know. It is bound at the top if it is used.
    opaque_zero: Option<Var>,
    /// How many more statements the term may have.
    statements_left: u32,
    /// The number of commands so far.
    size: usize,
    type_variables: u32,
}

/// The term for a seed. Its one free variable is `k`, to which it gives an `int`. Low seeds give small terms.
pub fn generate(seed: u64) -> Program {
    let mut rng = Rng::with_seed(seed);
    // The discipline is drawn once, so that drawing again does not favour the kinds of term that go wrong least.
    let discipline = theme::Discipline::draw(&mut rng);
    loop {
        let theme = Theme::draw(&mut rng, seed, discipline);
        let mut term = Generator::new(rng.fork(), theme).term();
        if is_worth_trying(&term) {
            hints::add_hints(&mut term, &mut rng);
            return term;
        }
    }
}

fn is_worth_trying(term: &Program) -> bool {
    let size = term.size();
    if size > MAX_SIZE {
        return false;
    }
    let run = Profile::of(term, &mut Recorder::new(), MAX_STEPS);
    debug_assert_ne!(run.end, Err(Stop::IllTyped), "a generated term is well typed");
    run.end != Err(Stop::StepLimit) && 100 * run.visits().count() >= MIN_COVERAGE * size
}

impl Generator {
    fn new(rng: Rng, theme: Theme) -> Self {
        let mut program = Program::new();
        let root = program.root();
        program[root] = Command::unreachable();
        Self {
            rng,
            statements_left: theme.statements,
            theme,
            hole: root,
            program,
            declarations: Vec::new(),
            palette: Vec::new(),
            scope: Vec::new(),
            place: Place { is_top_level: true, ..Place::default() },
            carry: None,
            opaque_zero: None,
            size: 0,
            type_variables: 0,
        }
    }

    fn term(mut self) -> Program {
        self.declare_data_types();
        self.draw_palette();
        let token = self.new_token(Primitive::World);
        self.place.token = Some(Token::Real(token));
        let start = self.hole;

        // Some passes treat the functions that a program starts with apart.
        if self.theme.statements > 2 && self.chance(30) {
            self.twins();
        }
        self.break_discipline();
        // There are far more wrong rules for arithmetic than for anything else.
        if self.chance(40) {
            self.sweep_laws();
        }
        while self.statements_left > 0 {
            self.statement();
        }
        self.carry = self.observe_since(0);
        self.final_failure();
        let end = Exit { var: self.program.halt(), types: vec![Ty::Int] };
        self.leave(&end);

        self.bind_opaque_zero(start, token);
        self.program.compact();
        self.program
    }

    fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    /// Whether what is still to be made should be as small as it can be.
    fn is_crowded(&self) -> bool {
        self.size > self.theme.comfortable_size() || self.place.depth > 6
    }
}
