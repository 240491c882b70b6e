//! Puts each thunk in a box, so that no variable that is passed or captured has a `lazy` type.
//!
//! The transforms write inferred type variables into declarations and signatures. A variable there never stands for a
//! `lazy` type, though the inferred one may have. So `lazy τ` becomes `Thunk τ`:
//!
//! ```text
//! data Thunk a = Thunk(lazy a)
//!
//! let lazy t(r) = c in b    ~>    let lazy t'(r) = c in let t = Thunk(t') in b
//! f(&a)                     ~>    let t = Thunk(&a) in f(t)
//! force t(k)                ~>    case t of { Thunk(t') -> force t'(k) }
//! ```
//!
//! A constructor generalises, so the box of a polymorphic thunk is polymorphic too.

use super::edits::{bind_all_before, namesake, open_before};
use kontra::infer;
use kontra::ir::{
    Atom, Binding, Command, CommandId, ConstructorId, Diagnostic, Field, Primitive, Program, Type, Value,
};

/// The type `Thunk`, which is declared when it is first needed.
#[derive(Default)]
pub(super) struct Boxes {
    constructor: Option<ConstructorId>,
}

pub(super) fn box_thunks(program: &mut Program) -> Result<Boxes, Diagnostic> {
    if let Some(span) = infer(program)?.partial_arrow() {
        let message = "a type variable stands for `(->)` here";
        let reason = "the translation of a function's type is not one type applied to its argument and its result; in \
                      Haskell this comes from a nested `forall`, a witness about function types, or a function that is \
                      used as a functor";
        return Err(Diagnostic::new(span, message).note(reason));
    }

    let mut boxes = Boxes::default();
    translate_declarations(program, |program, ty| boxes.translate(program, ty));
    for id in program.commands() {
        boxes.command(program, id);
    }
    Ok(boxes)
}

/// Translates the type of each field of each constructor that has been declared so far.
pub(super) fn translate_declarations(program: &mut Program, mut translate: impl FnMut(&mut Program, &Type) -> Type) {
    let constructors: Vec<ConstructorId> = program.data().flat_map(|(_, data)| data.constructors.clone()).collect();
    for constructor in constructors {
        let mut fields = program[constructor].fields.clone();
        for field in &mut fields {
            field.ty = translate(program, &field.ty);
        }
        program.set_fields(constructor, fields);
    }
}

impl Boxes {
    pub(super) fn translate(&mut self, program: &mut Program, ty: &Type) -> Type {
        // `(->) σ τ` is another way to write a type that has a thunk in it.
        if let Type::Apply(function, result) = ty
            && let Type::Apply(head, argument) = &**function
            && **head == Type::Arrow
        {
            let negation = Type::Not(vec![Type::Lazy(argument.clone()), Type::Not(vec![(**result).clone()])]);
            return self.translate(program, &negation);
        }
        match ty.map_parts(|part| self.translate(program, part)) {
            Type::Lazy(value) => {
                let constructor = self.constructor(program);
                Type::Data(program[constructor].data).apply(*value)
            }
            other => other,
        }
    }

    fn constructor(&mut self, program: &mut Program) -> ConstructorId {
        *self.constructor.get_or_insert_with(|| {
            let data = program.declare_data("Thunk", 1);
            program.declare_constructor(data, "Thunk", 0, vec![Field::from(Type::Var(0).lazy())])
        })
    }

    fn command(&mut self, program: &mut Program, id: CommandId) {
        match program[id].clone() {
            Command::Jump(target, mut arguments) => {
                let boxes = self.box_ready(program, &mut arguments);
                program[id] = Command::Jump(target, arguments);
                bind_all_before(program, id, boxes);
            }
            Command::Force(mut thunk, next) => {
                let id = self.unbox(program, id, &mut thunk);
                program[id] = Command::Force(thunk, next);
            }
            Command::Case(mut scrutinee, arms) => {
                // No pattern looks into a thunk, so the value does as well.
                scrutinee.ready = false;
                program[id] = Command::Case(scrutinee, arms);
            }
            Command::Let(binding @ Binding { value: Value::Primitive(primitive, _), .. }, body) => {
                self.primitive(program, id, binding, primitive, body);
            }
            Command::Let(binding, body) => {
                let mut bindings = self.binding(program, binding);
                let last = bindings.pop().expect("a binding becomes at least one");
                program[id] = Command::Let(last, body);
                bind_all_before(program, id, bindings);
            }
            Command::LetRec(members, body) => {
                let mut bindings = Vec::new();
                for member in members {
                    if let Some(signature) = program.signature(member.var).cloned() {
                        let translated = self.translate(program, &signature);
                        program.set_signature(member.var, Some(translated));
                    }
                    bindings.extend(self.binding(program, member));
                }
                program[id] = Command::LetRec(bindings, body);
            }
            _ => {}
        }
    }

    /// What a binding becomes, each part after those that it uses.
    fn binding(&mut self, program: &mut Program, mut binding: Binding) -> Vec<Binding> {
        let var = binding.var;
        if !matches!(binding.value, Value::Thunk(..)) {
            let mut bindings = self.box_ready(program, binding.value.atoms_mut());
            bindings.push(binding);
            return bindings;
        }

        // The box keeps the variable and its signature, and the thunk takes the rest of what was declared.
        let thunk = program.fresh_like(var);
        program.set_signature(thunk, None);
        program.set_poly(var, false);
        program.set_hint(var, None);
        let boxed = Value::Construct(self.constructor(program), vec![thunk.into()]);
        vec![Binding::new(thunk, binding.value), Binding::new(var, boxed)]
    }

    /// Cells and arrays go on holding thunks, which are boxed as they come out.
    fn primitive(
        &mut self,
        program: &mut Program,
        mut id: CommandId,
        mut binding: Binding,
        primitive: Primitive,
        mut body: CommandId,
    ) {
        for (operand, parameter) in binding.value.atoms_mut().iter_mut().zip(primitive.parameters()) {
            if matches!(parameter, Type::Lazy(_)) {
                id = self.unbox(program, id, operand);
            }
        }
        if matches!(primitive.result(), Type::Lazy(_)) {
            let thunk = namesake(program, binding.var);
            let boxed = Value::Construct(self.constructor(program), vec![thunk.into()]);
            body = program.add_near(id, Command::Let(Binding::new(binding.var, boxed), body));
            binding.var = thunk;
        }
        program[id] = Command::Let(binding, body);
    }

    /// Puts a box in place of each `&a`, and gives the bindings of the boxes.
    fn box_ready(&mut self, program: &mut Program, atoms: &mut [Atom]) -> Vec<Binding> {
        let mut bindings = Vec::new();
        for atom in atoms {
            if atom.ready {
                let var = program.var("t");
                bindings.push(Binding::new(var, Value::Construct(self.constructor(program), vec![*atom])));
                *atom = var.into();
            }
        }
        bindings
    }

    /// Takes a thunk out of its box in front of a command, and gives the command's new id.
    fn unbox(&mut self, program: &mut Program, id: CommandId, thunk: &mut Atom) -> CommandId {
        let Some(boxed) = thunk.var() else { return id };
        if thunk.ready {
            return id;
        }
        let contents = namesake(program, boxed);
        let constructor = self.constructor(program);
        *thunk = contents.into();
        open_before(program, id, boxed, constructor, vec![contents])
    }
}
