//! Blocks, and the choice of their statements.

use super::Generator;
use super::scope::Exit;
use super::theme::Statement;
use super::types::Ty;
use kontra_cps::{Command, Primitive};

impl Generator {
    /// Some statements, and then a jump to `exit`. The values from position `start` of the scope on are observed.
    pub(super) fn block(&mut self, start: usize, exit: &Exit) {
        // The carry is for this block's result, and not for whatever its statements make first.
        if let Some(carry) = self.carry.take() {
            self.push(carry, Ty::Int);
        }
        self.place.exits.push(exit.clone());
        self.some_statements();
        self.end_block(start, exit);
    }

    pub(super) fn some_statements(&mut self) {
        for _ in 0..self.pick(&[0, 0, 1, 1, 2, 3]) {
            if self.statements_left > 0 && !self.is_crowded() {
                self.statement();
            }
        }
    }

    pub(super) fn end_block(&mut self, start: usize, exit: &Exit) {
        // A callee that is still to be observed may as well be observed by a tail call.
        // Its arguments may be functions that end likewise, so there has to be room for them.
        let callee = if !self.is_crowded() && self.chance(50) { self.tail_callee(exit) } else { None };
        self.carry = self.observe_since(start);
        match callee {
            Some(callee) => self.tail_call(&callee, exit),
            None => self.leave(exit),
        }
        self.carry = None;
    }

    /// Jumps to an exit, with values that depend on the carry.
    pub(super) fn leave(&mut self, exit: &Exit) {
        if let [ty] = &exit.types[..]
            && self.carry.is_none()
            && self.chance(30)
            && let Some(thunk) = self.recent_of(&ty.clone().lazy())
        {
            return self.emit(Command::Force(thunk, exit.var));
        }
        let results = self.values(&exit.types);
        self.jump(exit.var, &results);
    }

    pub(super) fn statement(&mut self) {
        debug_assert!(self.carry.is_none(), "a carry is used up before the next statement");
        self.statements_left = self.statements_left.saturating_sub(1);
        match self.theme.draw_statement(&mut self.rng) {
            Statement::Sweep if self.place.depth < 2 => self.sweep(),
            Statement::Arithmetic | Statement::Sweep => {
                let ty = self.draw_number_type();
                let length = self.rng.u32(1..5);
                self.chain(&ty, length);
            }
            Statement::Foreign => self.foreign_call(),
            Statement::NewValue => {
                let ty = self.any_type();
                self.introduce(&ty);
            }
            Statement::NewFunction => self.introduce_function(),
            Statement::PolymorphicValue if self.chance(25) => self.polymorphic_label(),
            Statement::PolymorphicValue => self.introduce_polymorphic(),
            Statement::Lookalikes => self.lookalikes(),
            Statement::Use => self.use_something(),
            Statement::Branch => self.branch(),
            Statement::Loop => self.label_loop(),
            Statement::Repetition => self.repetition(),
            Statement::RecursiveGroup => self.recursive_group(),
            Statement::CyclicData => self.cyclic_data(),
            Statement::Stream => self.stream(),
            Statement::Memory if self.place.token.is_some() => self.memory_operations(),
            Statement::Memory | Statement::LocalState => self.local_state(),
            Statement::Print => self.print_something(),
            Statement::Catch if self.real_token().is_some() && self.chance(50) => self.small_catch(),
            Statement::Catch if self.real_token().is_some() => self.catch(),
            Statement::Catch | Statement::MayFail => self.may_fail(),
            Statement::UnneededFailure => self.unneeded_failure(),
            Statement::Escape => self.escape(),
            Statement::Witness => self.witnesses(),
        }
    }

    /// Prints a number, perhaps twice, which tempts a pass to do it once.
    pub(super) fn print_something(&mut self) {
        let Some(token) = self.real_token() else { return self.use_something() };
        let number = self.value(&Ty::Int);
        for _ in 0..self.pick(&[1, 1, 2]) {
            let nothing = self.primitive(Primitive::Print, &[token.into(), number]);
            if self.chance(10) {
                self.push(nothing, Ty::I64);
            }
        }
    }
}
