//! Lambda lifting, after Johnsson, "Lambda Lifting: Transforming Programs to Recursive Equations".
//!
//! Each inner continuation moves to the top level, and takes what it captured as extra parameters. The calculus has no
//! partial application, so where one is used as a value, a continuation of a single jump stands for that.
//!
//! ```text
//! let f(x) = c in b    ~>    let f(y, x) = c in           at the top level
//! f(a)                 ~>    f(y, a)
//! g(f)                 ~>    let f'(x) = f(y, x) in g(f')
//! ```
//!
//! Two things would lose polymorphism, and the inferred types mend both. A parameter is monomorphic, so a polymorphic
//! variable is passed inside a constructor. And a function that joins the recursive group of the one that it was in
//! would be monomorphic there, so it gets a signature.

mod equations;
mod top_level;

use super::boxes::box_thunks;
use super::edits::{
    atoms, bind_all_before, companion, definitions_first, fresh_parameters, namesake, open_before, rename,
};
use super::schemes::{ExceptionProbe, Numbering, is_polymorphic, signature};
use kontra::analysis::TypeVariable;
use kontra::ir::{Atom, Binding, Command, CommandId, ConstructorId, Diagnostic, Program, Type, Value, Var};
use kontra::opt::{Pass, Translation};
use kontra::{Typing, infer};
use std::collections::{BTreeSet, HashMap, HashSet};

/// The pass `lambda-lift`. Afterwards each continuation is at the top level, or is a single call of one that is.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct LambdaLift;

impl LambdaLift {
    /// The pass.
    pub const fn new() -> Self {
        Self
    }
}

impl Pass for LambdaLift {
    fn name(&self) -> &str {
        "lambda-lift"
    }

    fn run(&self, program: &mut Program) {
        _ = self.try_run(program);
    }

    fn try_run(&self, program: &mut Program) -> Result<Translation, Diagnostic> {
        let lifted = lift(program)?;
        if infer(&lifted).is_ok() {
            *program = lifted;
            return Ok(Translation::identity());
        }

        // A variable of a new signature or declaration has to stand for a `lazy` type, which only a box lets it do.
        let mut boxed = program.clone();
        let mut boxes = box_thunks(&mut boxed)?;
        *program = lift(&boxed)?;
        Ok(Translation::new(move |program, _, ty| boxes.translate(program, ty)))
    }
}

fn lift(input: &Program) -> Result<Program, Diagnostic> {
    let mut typed = input.clone();
    let probe = ExceptionProbe::add_to(&mut typed);
    let typing = infer(&typed)?;

    let globals = equations::globals(input)?;
    let mut global_variables = HashSet::new();
    for &var in globals.iter().chain([&probe.exception]) {
        global_variables.extend(typing.scheme(var)?.shared());
    }
    let extras = equations::solve(input, &globals);
    let mut lifter =
        Lifter { program: input.clone(), typing: &typing, extras, global_variables, wrappers: HashMap::new() };

    // Every use is rewritten while the definitions are still in place, and then those move.
    let top_level: HashSet<CommandId> = input.spine(input.root()).collect();
    for id in input.commands() {
        if matches!(input[id], Command::LetRec(..)) && !top_level.contains(&id) {
            lifter.sign_what_stays(id)?;
        }
        lifter.rewrite_uses(id)?;
    }
    let spine: Vec<CommandId> = lifter.program.spine(lifter.program.root()).collect();
    for id in spine {
        lifter.lift_to(id)?;
    }
    Ok(lifter.program)
}

struct Lifter<'a> {
    program: Program,
    typing: &'a Typing<'a>,
    /// The functions that are lifted, each with the variables that it has to be given.
    extras: HashMap<Var, BTreeSet<Var>>,
    /// The type variables that the top level has, and so no function can quantify.
    global_variables: HashSet<TypeVariable>,
    /// The constructor in which each polymorphic variable is passed.
    wrappers: HashMap<Var, ConstructorId>,
}

impl Lifter<'_> {
    /// The thunks and constructors of an inner group are about to be passed to its functions, which makes new cycles. A
    /// signature keeps each as polymorphic as it was.
    fn sign_what_stays(&mut self, id: CommandId) -> Result<(), Diagnostic> {
        for member in self.program[id].bindings().to_vec() {
            let scheme = self.typing.scheme(member.var)?;
            let is_polymorphic_data = is_polymorphic(&scheme) && !matches!(member.value, Value::Continuation(..));
            if is_polymorphic_data || self.program.signature(member.var).is_some() {
                self.program.set_signature(member.var, Some(signature(&scheme, scheme.ty())));
            }
        }
        Ok(())
    }

    fn rewrite_uses(&mut self, mut id: CommandId) -> Result<(), Diagnostic> {
        let mut command = self.program.take(id);
        let target = command.target();

        // Each function that now needs more arguments is replaced by its partial application.
        let mut functions = BTreeSet::new();
        let mut note_use = |var: Var| {
            if self.extras.get(&var).is_some_and(|extras| !extras.is_empty()) {
                functions.insert(var);
            }
        };
        match &command {
            Command::Jump(_, arguments) => {
                for var in arguments.iter().filter_map(|argument| argument.var()) {
                    note_use(var);
                }
            }
            other => other.for_each_use(note_use),
        }
        let mut partial_applications = Vec::new();
        for function in functions {
            let binding = self.partial_application(id, function)?;
            command.substitute(|var| if var == function { binding.var.into() } else { var.into() });
            if matches!(command, Command::LetRec(..)) {
                let scheme = self.typing.scheme(function)?;
                self.program.set_signature(binding.var, Some(signature(&scheme, scheme.ty())));
            }
            partial_applications.push(binding);
        }

        if let Command::LetRec(members, _) = &mut command {
            members.extend(partial_applications);
        } else {
            id = bind_all_before(&mut self.program, id, partial_applications);
        }
        match (target, command) {
            (Some(target), Command::Jump(_, arguments)) => self.call(id, target, arguments)?,
            (_, command) => self.program[id] = command,
        }
        Ok(())
    }

    /// `f'(x…) = f(extras…, x…)`.
    fn partial_application(&mut self, near: CommandId, function: Var) -> Result<Binding, Diagnostic> {
        let scheme = self.typing.scheme(function)?;
        let representations: Vec<_> = scheme.ty().parts().into_iter().map(Type::representation).collect();
        let parameters = fresh_parameters(&mut self.program, &representations);
        let body = self.program.add_near(near, Command::unreachable());
        self.call(body, function, atoms(&parameters))?;
        Ok(Binding::new(namesake(&mut self.program, function), Value::Continuation(parameters, body)))
    }

    /// Makes a command a jump, which passes the extra arguments first if its target is lifted.
    fn call(&mut self, id: CommandId, target: Var, arguments: Vec<Atom>) -> Result<(), Diagnostic> {
        let mut wrapped = Vec::new();
        let mut all_arguments = Vec::new();
        for extra in self.extras.get(&target).cloned().unwrap_or_default() {
            if let Some(wrapper) = self.wrapper(extra)? {
                let var = companion(&mut self.program, extra, "poly");
                wrapped.push(Binding::new(var, Value::Construct(wrapper, vec![extra.into()])));
                all_arguments.push(var.into());
            } else {
                all_arguments.push(extra.into());
            }
        }
        all_arguments.extend(arguments);
        self.program[id] = Command::Jump(target, all_arguments);
        bind_all_before(&mut self.program, id, wrapped);
        Ok(())
    }

    /// The constructor that keeps a variable polymorphic, if it needs one. Its type takes the shared variables.
    fn wrapper(&mut self, var: Var) -> Result<Option<ConstructorId>, Diagnostic> {
        if let Some(&wrapper) = self.wrappers.get(&var) {
            return Ok(Some(wrapper));
        }
        let scheme = self.typing.scheme(var)?;
        if !is_polymorphic(&scheme) {
            return Ok(None);
        }
        let mut parameters = Numbering::default();
        parameters.add(scheme.shared());
        let name = format!("Poly_{}", self.program.name(var));
        let data = self.program.declare_data(&name, parameters.count());
        let wrapper = self.program.declare_constructor(data, &name, 0, vec![parameters.field(&scheme, scheme.ty())]);
        self.wrappers.insert(var, wrapper);
        Ok(Some(wrapper))
    }

    /// Takes the functions that are lifted out of a command and all inside it. Gives those of each `let` together.
    fn take_functions(&mut self, within: CommandId) -> Result<Vec<Vec<Binding>>, Diagnostic> {
        let mut groups = Vec::new();
        for id in definitions_first(&self.program, within) {
            let Some((bindings, body)) = self.program[id].group() else { continue };
            if !bindings.iter().any(|binding| self.extras.contains_key(&binding.var)) {
                continue;
            }
            let mut functions = Vec::new();
            let mut others = Vec::new();
            for binding in self.program.unbind(id) {
                if self.extras.contains_key(&binding.var) {
                    functions.push(self.abstract_over_extras(binding)?);
                } else {
                    others.push(binding);
                }
            }
            self.program[id] = Command::LetRec(others, body);
            groups.push(functions);
        }
        Ok(groups)
    }

    /// Gives a function a parameter for each variable that it has to be given.
    fn abstract_over_extras(&mut self, function: Binding) -> Result<Binding, Diagnostic> {
        let (own_parameters, body) = function.value.code().expect("only continuations are lifted");
        let mut parameters = Vec::new();
        let mut renaming = HashMap::new();
        for extra in self.extras[&function.var].clone() {
            let inner = namesake(&mut self.program, extra);
            renaming.insert(extra, inner);
            if let Some(wrapper) = self.wrapper(extra)? {
                let parameter = companion(&mut self.program, extra, "poly");
                open_before(&mut self.program, body, parameter, wrapper, vec![inner]);
                parameters.push(parameter);
            } else {
                parameters.push(inner);
            }
        }
        rename(&mut self.program, body, &renaming);
        parameters.extend(own_parameters);
        Ok(Binding::new(function.var, Value::Continuation(parameters, body)))
    }
}
