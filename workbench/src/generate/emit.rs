//! Adds commands at the hole. A command that needs a continuation moves the hole into that, so the code that generates
//! a term reads in direct style.

use super::Generator;
use super::scope::{Exit, Typed};
use super::types::Ty;
use kontra_cps::{
    Arm, Atom, Binding, Command, CommandId, Operand, Pattern, Primitive, Representation, Span, Value, Var,
};

pub(super) fn int(value: i64) -> Atom {
    Operand::Int(value).into()
}

pub(super) fn raw(value: i64) -> Atom {
    Operand::I64(value).into()
}

pub(super) fn atoms(values: &[Typed]) -> Vec<Atom> {
    values.iter().map(|value| value.atom).collect()
}

pub(super) fn variable(atom: Atom) -> Var {
    atom.var().expect("only a variable can hold code")
}

impl Generator {
    pub(super) fn fresh(&mut self, name: &str, representation: Representation) -> Var {
        self.program.fresh(name, representation, Span::default())
    }

    /// A new variable for each of some types.
    pub(super) fn fresh_all(&mut self, name: &str, types: &[Ty]) -> Vec<Typed> {
        types.iter().map(|ty| Typed { atom: self.fresh(name, ty.representation()).into(), ty: ty.clone() }).collect()
    }

    pub(super) fn new_hole(&mut self) -> CommandId {
        self.size += 1;
        self.program.add(Command::unreachable(), Span::default())
    }

    /// Fills the hole.
    pub(super) fn emit(&mut self, command: Command) {
        debug_assert!(self.program[self.hole].is_unreachable(), "a hole is filled once");
        self.program[self.hole] = command;
    }

    pub(super) fn jump(&mut self, target: Var, arguments: &[Atom]) {
        self.emit(Command::Jump(target, arguments.to_vec()));
    }

    pub(super) fn bind(&mut self, var: Var, value: Value) -> Atom {
        let rest = self.new_hole();
        self.emit(Command::Let(Binding::new(var, value), rest));
        self.hole = rest;
        var.into()
    }

    pub(super) fn bind_group(&mut self, members: Vec<Binding>) {
        let rest = self.new_hole();
        self.emit(Command::LetRec(members, rest));
        self.hole = rest;
    }

    pub(super) fn bind_word(&mut self, name: &str, value: Value) -> Atom {
        let var = self.program.var(name);
        self.bind(var, value)
    }

    pub(super) fn primitive(&mut self, primitive: Primitive, arguments: &[Atom]) -> Atom {
        let representation = primitive.result().representation();
        let name = if representation == Representation::Word { "x" } else { "n" };
        let var = self.fresh(name, representation);
        self.bind(var, Value::Primitive(primitive, arguments.to_vec()))
    }

    pub(super) fn new_token(&mut self, primitive: Primitive) -> Var {
        let token = self.fresh("w", Representation::World);
        self.bind(token, Value::Primitive(primitive, Vec::new()));
        token
    }

    /// A command that `build` makes, in a scope of its own.
    pub(super) fn nested(&mut self, build: impl FnOnce(&mut Self)) -> CommandId {
        let outer_hole = self.hole;
        let outer_place = self.place.clone();
        let outer_scope = self.scope.len();
        let start = self.new_hole();
        self.hole = start;
        self.place.depth += 1;
        build(self);
        self.hole = outer_hole;
        self.place = outer_place;
        self.scope.truncate(outer_scope);
        start
    }

    /// Binds a label, and goes on inside it. `build` makes the code that jumps there. Gives the label's parameters.
    pub(super) fn join(&mut self, types: &[Ty], build: impl FnOnce(&mut Self, &Exit)) -> Vec<Typed> {
        let exit = Exit { var: self.program.var("j"), types: types.to_vec() };
        let first = self.nested(|this| {
            this.place.depth -= 1;
            build(this, &exit);
        });
        let values = self.fresh_all("v", types);
        let rest = self.new_hole();
        let parameters = values.iter().map(|value| variable(value.atom)).collect();
        self.emit(Command::Let(Binding::new(exit.var, Value::Continuation(parameters, rest)), first));
        self.hole = rest;
        values
    }

    /// The same for one value.
    pub(super) fn join_one(&mut self, ty: &Ty, build: impl FnOnce(&mut Self, &Exit)) -> Atom {
        self.join(std::slice::from_ref(ty), build)[0].atom
    }

    /// Ends with a test of an `i64` for zero.
    pub(super) fn if_zero(&mut self, test: Atom, zero: impl FnOnce(&mut Self), other: impl FnOnce(&mut Self)) {
        let arms = vec![Arm::new(Pattern::I64(0), self.nested(zero)), Arm::new(Pattern::Default, self.nested(other))];
        self.emit(Command::Case(test, arms));
    }

    /// Goes on only if an `i64` is not zero. `zero` makes the code for when it is.
    pub(super) fn unless_zero(&mut self, test: Atom, zero: impl FnOnce(&mut Self)) {
        let first = self.nested(zero);
        let rest = self.new_hole();
        self.emit(Command::Case(test, vec![Arm::new(Pattern::I64(0), first), Arm::new(Pattern::Default, rest)]));
        self.hole = rest;
    }

    pub(super) fn force(&mut self, thunk: Atom, ty: &Ty) -> Atom {
        self.join_one(ty, |this, exit| this.emit(Command::Force(thunk, exit.var)))
    }

    /// An `i64` with a value that no pass can know.
    pub(super) fn opaque(&mut self, value: i64) -> Atom {
        let zero = match self.opaque_zero {
            Some(zero) => zero,
            None => self.fresh("zero", Representation::I64),
        };
        self.opaque_zero = Some(zero);
        if value == 0 { zero.into() } else { self.primitive(Primitive::I64Xor, &[zero.into(), raw(value)]) }
    }

    /// A run has fewer than 2^32 arguments, but nothing in the IR says so.
    pub(super) fn bind_opaque_zero(&mut self, start: CommandId, token: Var) {
        let Some(zero) = self.opaque_zero else { return };
        let count = self.fresh("count", Representation::I64);
        let shift = Value::Primitive(Primitive::I64Ushr, vec![count.into(), raw(32)]);
        self.program.bind_before(start, Binding::new(zero, shift));
        let read = Value::Primitive(Primitive::ArgumentCount, vec![token.into()]);
        self.program.bind_before(start, Binding::new(count, read));
    }
}
