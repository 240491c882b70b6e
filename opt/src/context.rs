//! A program while one pass works on it, with the facts about its variables that passes rely on.

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use kontra_cps::analysis::{Brackets, Candidates};
use kontra_cps::{
    Atom, Binding, CommandId, Constructor, ConstructorId, Field, Hint, Pattern, Program, Representation, Span, Type,
    Value, Var,
};
use std::ops::{Deref, DerefMut};

/// What is known of one variable. A copy of the variable inherits it.
#[derive(Clone, Copy, Default)]
struct Facts {
    is_local: bool,
    /// It is a constructor's value or a polymorphic field, and so may have a scheme.
    is_generalised: bool,
    /// If this pass made it as a copy, the variable at the start of the chain of copies.
    original: PackedOption<Var>,
}

/// A program and its side tables. They are computed when a pass starts, and dropped when it ends.
///
/// A context can be used as its program. Its own `fresh_like`, `copy` and `instantiate` hide the program's, so that the
/// tables follow.
pub(crate) struct Context {
    program: Program,
    facts: SecondaryMap<Var, Facts>,
    is_bracketed: bool,
    is_pure: bool,
}

impl Deref for Context {
    type Target = Program;

    fn deref(&self) -> &Program {
        &self.program
    }
}

impl DerefMut for Context {
    fn deref_mut(&mut self) -> &mut Program {
        &mut self.program
    }
}

/// The parameters and the body of a continuation, held apart from the program so that it can be edited.
#[derive(Clone)]
pub(crate) struct Code {
    pub(crate) parameters: Vec<Var>,
    pub(crate) body: CommandId,
}

impl Code {
    pub(crate) fn new(parameters: &[Var], body: CommandId) -> Self {
        Self { parameters: parameters.to_vec(), body }
    }

    pub(crate) fn bound_to(self, var: Var) -> Binding {
        Binding::new(var, Value::Continuation(self.parameters, self.body))
    }
}

pub(crate) fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().map(|&var| var.into()).collect()
}

impl Context {
    /// Runs a pass on a program.
    pub(crate) fn with(program: &mut Program, pass: impl FnOnce(&mut Context)) {
        let mut context = Self::new(std::mem::take(program));
        pass(&mut context);
        *program = context.program;
    }

    fn new(program: Program) -> Self {
        let mut facts = SecondaryMap::<Var, Facts>::with_capacity(2 * program.variable_count());
        facts.resize(program.variable_count());

        let brackets = Brackets::of(&program);
        if let Some(brackets) = &brackets {
            for var in (0..program.variable_count()).map(Var::new) {
                facts[var].is_local = brackets.is_local(var);
            }
        } else {
            for var in Candidates::of(&program).into_locals().iter() {
                facts[var].is_local = true;
            }
        }

        for id in program.descendants(program.root()) {
            let command = &program[id];
            for binding in command.bindings() {
                facts[binding.var].is_generalised = matches!(binding.value, Value::Construct(..));
            }
            for arm in command.arms() {
                let Pattern::Constructor(constructor, vars) = &arm.pattern else { continue };
                for (&var, field) in vars.iter().zip(&program[*constructor].fields) {
                    facts[var].is_generalised = field.quantified > 0;
                }
            }
        }
        let is_pure = brackets.as_ref().is_some_and(Brackets::is_pure);
        Self { program, facts, is_bracketed: brackets.is_some(), is_pure }
    }

    /// Whether the program is bracketed. Only then does a return point run at most once for each call.
    pub(crate) fn is_bracketed(&self) -> bool {
        self.is_bracketed
    }

    /// Whether the program is pure (docs/ir.md, "Brackets and purity"). Only then may a pass change laziness.
    pub(crate) fn is_pure(&self) -> bool {
        self.is_pure
    }

    /// Whether a variable is a label, a return point or a return parameter. In a program that is not bracketed, a
    /// continuation may be neither a local nor a function.
    pub(crate) fn is_local(&self, var: Var) -> bool {
        self.facts[var].is_local
    }

    /// Whether a variable's uses may have different types, so that what one learns cannot be given to another.
    pub(crate) fn is_polymorphic(&self, var: Var) -> bool {
        self.facts[var].is_generalised || self.is_poly(var)
    }

    /// Whether a binding is `noinline`. It then stays where it is, and its uses learn nothing from its definition but
    /// how to call it.
    pub(crate) fn is_opaque(&self, var: Var) -> bool {
        self.hint(var) == Some(Hint::NoInline)
    }

    /// Whether an atom is a `weak` thunk. Its value must not be held for longer than the program already holds it, and
    /// it may not stand for an ordinary thunk, which is evaluated only once.
    pub(crate) fn is_weak(&self, atom: impl Into<Atom>) -> bool {
        atom.into().var().is_some_and(|var| self.hint(var) == Some(Hint::Weak))
    }

    /// Whether an atom is a witness whose uses may have different types. A `cast` by it then has no type of its own.
    pub(crate) fn is_polymorphic_witness(&self, atom: Atom) -> bool {
        self.representation_of(atom) == Representation::Proof && atom.var().is_none_or(|var| self.is_polymorphic(var))
    }

    /// The variable at the start of the chain of copies that led to `var`, or `var` itself if it is no copy.
    pub(crate) fn original(&self, var: Var) -> Var {
        self.facts[var].original.expand().unwrap_or(var)
    }

    /// The commands on the way from the root to the first thing that the program does.
    pub(crate) fn top_level(&self) -> EntitySet<CommandId> {
        let mut commands = EntitySet::new();
        commands.extend(self.spine(self.root()));
        commands
    }

    /// The last of some parameters, if they are those of a function or a thunk.
    pub(crate) fn return_parameter(&self, parameters: &[Var]) -> Option<Var> {
        parameters.last().copied().filter(|&last| self.is_local(last))
    }

    /// The body of a binding, if it is of a function.
    pub(crate) fn function_body(&self, binding: &Binding) -> Option<CommandId> {
        let Value::Continuation(_, body) = binding.value else { return None };
        if self.is_local(binding.var) { None } else { Some(body) }
    }

    /// Whether a constructor is its type's only one, and its fields can be parameters.
    pub(crate) fn is_product(&self, constructor: ConstructorId) -> bool {
        let Constructor { existentials, fields, .. } = &self[constructor];
        self.siblings(constructor).len() == 1
            && *existentials == 0
            && fields.iter().all(|field| field.quantified == 0 && field.ty != Type::World)
    }

    /// Whether a constructor is its type's only one, and holds just a polymorphic thunk. That is how a front end passes
    /// a value of higher rank.
    pub(crate) fn is_box(&self, constructor: ConstructorId) -> bool {
        let Constructor { existentials, fields, .. } = &self[constructor];
        self.siblings(constructor).len() == 1
            && *existentials == 0
            && matches!(fields[..], [Field { quantified: 1.., ty: Type::Lazy(_), .. }])
    }

    /// Whether a constructor is a product of one raw number.
    pub(crate) fn is_number(&self, constructor: ConstructorId) -> bool {
        matches!(self[constructor].fields[..], [Field { ty: Type::I64 | Type::F64, .. }])
            && self.is_product(constructor)
    }

    /// A new variable for a label, a return point or a return parameter.
    pub(crate) fn fresh_local(&mut self, name: &str) -> Var {
        let var = self.program.var(name);
        self.facts[var].is_local = true;
        var
    }

    /// A new variable that is like another in all but identity.
    pub(crate) fn fresh_like(&mut self, var: Var) -> Var {
        let copy = self.program.fresh_like(var);
        inherit(&mut self.facts, var, copy);
        copy
    }

    /// A new variable that is like another, but is a parameter, and so is monomorphic.
    pub(crate) fn fresh_parameter(&mut self, like: Var) -> Var {
        let var = self.fresh_like(like);
        self.set_poly(var, false);
        self.set_hint(var, None);
        self.set_signature(var, None);
        self.facts[var].is_generalised = false;
        var
    }

    /// New variables for the fields of a constructor.
    pub(crate) fn fresh_fields(&mut self, constructor: ConstructorId) -> Vec<Var> {
        let mut vars = Vec::new();
        for index in 0..self[constructor].fields.len() {
            let representation = self[constructor].fields[index].ty.representation();
            let name = if representation == Representation::Word { "x" } else { "n" };
            let var = self.fresh(name, representation, Span::default());
            self.facts[var].is_generalised = self[constructor].fields[index].quantified > 0;
            vars.push(var);
        }
        vars
    }

    /// A copy of a command that binds new variables. `rename` is asked about each variable that is free in it.
    pub(crate) fn copy(&mut self, id: CommandId, rename: impl FnMut(Var) -> Atom) -> CommandId {
        self.program.copy_reporting(id, rename, |var, copy| inherit(&mut self.facts, var, copy))
    }

    /// A copy of a body, with arguments in place of its parameters.
    pub(crate) fn instantiate(&mut self, code: &Code, arguments: &[Atom]) -> CommandId {
        self.instantiate_under(code, arguments, Atom::from)
    }

    /// The same for a body whose free variables are first replaced by `rename`.
    fn instantiate_under(&mut self, code: &Code, arguments: &[Atom], rename: impl Fn(Var) -> Atom) -> CommandId {
        let report = |var, copy| inherit(&mut self.facts, var, copy);
        self.program.instantiate_reporting(&code.parameters, code.body, arguments, rename, report)
    }

    /// A copy of a continuation, with new parameters. Its free variables are replaced by `rename`.
    pub(crate) fn copy_code(&mut self, code: &Code, rename: impl Fn(Var) -> Atom) -> Code {
        let parameters: Vec<_> = code.parameters.iter().map(|&parameter| self.fresh_like(parameter)).collect();
        let body = self.instantiate_under(code, &atoms(&parameters), rename);
        Code { parameters, body }
    }
}

/// Gives a copy the facts of the variable that it was made from.
fn inherit(facts: &mut SecondaryMap<Var, Facts>, var: Var, copy: Var) {
    let original = facts[var].original.expand().unwrap_or(var);
    facts[copy] = Facts { original: original.into(), ..facts[var] };
}

#[cfg(test)]
mod tests {
    use super::{Code, Context};
    use kontra_cps::{Atom, Command, parse};

    #[test]
    fn a_copy_inherits_the_facts_of_its_original() {
        let text = "data P = P(int) let f(x, r) = (let p = P(x) in r(p)) in f(1, k)";
        let mut context = Context::new(parse(text).unwrap());
        let (parameters, body) = context[context.root()].bindings()[0].value.code().unwrap();
        let code = Code::new(parameters, body);
        let first = context.copy_code(&code, Atom::from);
        let second = context.copy_code(&first, Atom::from);

        assert_eq!(context.return_parameter(&second.parameters), Some(second.parameters[1]));
        assert_eq!(context.original(second.parameters[0]), code.parameters[0]);
        let Command::Let(ref binding, rest) = context[second.body] else { panic!("the copy starts with a `let`") };
        assert!(context.is_polymorphic(binding.var));
        assert_eq!(context[rest], Command::Jump(second.parameters[1], vec![binding.var.into()]));
    }
}
