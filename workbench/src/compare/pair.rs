//! Puts two terms into one program, so that they share declarations and free variables, and compares their
//! types.

use super::Both;
use super::declarations::Declarations;
use kontra_cps::analysis::Brackets;
use kontra_cps::{
    Atom, Binding, Command, CommandId, Diagnostic, Operand, Pattern, Program, Span, Type, Value, Var, check_scope,
};
use kontra_typeck::{Interface, Narrowing, Typing, infer};
use rustc_hash::{FxHashMap, FxHashSet};

/// Two terms, of which the second fits every context that the first does.
pub(super) struct Pair {
    /// Two copies of one program, which differ only in their roots.
    pub(super) programs: Both<Program>,
    /// What a context must supply: `k`, and the other free variables of the first term.
    pub(super) free: Vec<FreeVariable>,
    /// The type of exceptions.
    pub(super) exception: Type,
    /// Whether both can run as they are. Such a program has no context but the runtime.
    pub(super) is_closed: bool,
    /// The brackets of the first term, if it has them.
    pub(super) brackets: Option<Brackets>,
}

pub(super) struct FreeVariable {
    pub(super) var: Var,
    pub(super) ty: Type,
}

pub(super) enum Pairing {
    Fits(Box<Pair>),
    /// The second term asks more of its context, as these lines explain.
    Narrows(Vec<String>),
}

impl Pair {
    pub(super) fn of(before: &Program, after: &Program) -> Result<Pairing, Diagnostic> {
        let in_before = |error: Diagnostic| error.note("in the first of the terms that are compared");
        let in_after = |error: Diagnostic| error.note("in the second of the terms that are compared");

        let mut merger = Merger::default();
        let before_root = merger.import(before).map_err(in_before)?;
        let free_before = merger.free.clone();
        let after_root = merger.import(after).map_err(in_after)?;
        let mut programs = Both { before: merger.program.clone(), after: merger.program };
        programs.before.set_root(before_root);
        programs.after.set_root(after_root);

        // The type of exceptions belongs to no variable, so a copy of the first term is given one that it raises.
        let mut probed = programs.before.clone();
        let exception = add_exception_probe(&mut probed);
        let before_typing = infer(&probed).map_err(in_before)?;
        let after_typing = infer(&programs.after).map_err(in_after)?;
        if let Some(narrowing) = Interface::of(&after_typing).narrowing(&Interface::of(&before_typing)) {
            return Ok(Pairing::Narrows(explain_narrowing(&programs, &narrowing)?));
        }

        let is_runnable = |typing: &Typing| typing.check_runnable().is_ok();
        let is_closed = free_before.is_empty() && is_runnable(&before_typing) && is_runnable(&after_typing);
        let mut free = Vec::new();
        for var in std::iter::once(probed.halt()).chain(free_before) {
            free.push(FreeVariable { var, ty: type_of(&before_typing, var) });
        }
        let exception = type_of(&before_typing, exception);
        let brackets = Brackets::of(&programs.before);
        Ok(Pairing::Fits(Box::new(Pair { programs, free, exception, is_closed, brackets })))
    }

    /// The program that has the declarations, the variables and the commands of both terms.
    pub(super) fn program(&self) -> &Program {
        &self.programs.before
    }
}

/// Types only guide the search, so one that is too large to write out may be left open.
fn type_of(typing: &Typing, var: Var) -> Type {
    typing.scheme(var).map_or(Type::Var(0), |scheme| scheme.ty().clone())
}

/// Puts `let unused() = raise e in` around a term, and gives the new free variable `e`.
fn add_exception_probe(program: &mut Program) -> Var {
    // No name in a text has a backquote, so this one is not taken.
    let exception = program.var("`exception");
    let raise = program.add(Command::Raise(exception.into()), Span::default());
    let unused = Binding::new(program.var("unused"), Value::Continuation(Vec::new(), raise));
    let root = program.add(Command::Let(unused, program.root()), Span::default());
    program.set_root(root);
    exception
}

fn explain_narrowing(programs: &Both<Program>, narrowing: &Narrowing) -> Result<Vec<String>, Diagnostic> {
    let show = |program: &Program| -> Result<String, Diagnostic> {
        let mut entries = Vec::new();
        for (var, ty) in infer(program)?.free_variables() {
            entries.push(format!("{} : {ty}", program.name(var)));
        }
        Ok(if entries.is_empty() { "no free variables".into() } else { entries.join(", ") })
    };
    let mut lines = vec![
        "AFTER does not fit every context that BEFORE does".into(),
        format!("before: {}", show(&programs.before)?),
        format!("after:  {}", show(&programs.after)?),
    ];
    lines.extend(narrowing.note());
    Ok(lines)
}

/// Copies terms into one program.
#[derive(Default)]
struct Merger {
    program: Program,
    /// The free variables of the terms so far, other than `k`.
    free: Vec<Var>,
}

impl Merger {
    /// Gives the root of the copy.
    fn import(&mut self, source: &Program) -> Result<CommandId, Diagnostic> {
        let mut variables = self.import_free_variables(source)?;
        let declarations = Declarations::import(source, &mut self.program);

        // In the order of the text, a variable is bound before a later command uses it.
        let originals = source.commands();
        let mut copies = FxHashMap::default();
        for &id in &originals {
            copies.insert(id, self.program.add(Command::unreachable(), source.span(id)));
        }
        for id in originals {
            let mut command = source[id].clone();
            command.for_each_binder_mut(|var| {
                let copy = self.import_variable(source, *var);
                self.program.set_poly(copy, source.is_poly(*var));
                self.program.set_signature(copy, source.signature(*var).and_then(|ty| declarations.ty(ty)));
                variables.insert(*var, copy);
                *var = copy;
            });
            command.substitute(|var| variables[&var].into());
            command.for_each_child_mut(|child| *child = copies[child]);
            self.import_constants(source, &declarations, &mut command);
            self.program[copies[&id]] = command;
        }
        Ok(copies[&source.root()])
    }

    fn import_variable(&mut self, source: &Program, var: Var) -> Var {
        self.program.fresh(source.name(var), source.representation(var), source.var_span(var))
    }

    fn import_free_variables(&mut self, source: &Program) -> Result<FxHashMap<Var, Var>, Diagnostic> {
        let earlier: FxHashMap<String, Var> =
            self.free.iter().map(|&var| (self.program.name(var).into(), var)).collect();
        let mut variables = FxHashMap::from_iter([(source.halt(), self.program.halt())]);
        let mut names = FxHashSet::from_iter([source.name(source.halt())]);
        for var in check_scope(source)? {
            if var == source.halt() {
                continue;
            }
            let name = source.name(var);
            if !names.insert(name) {
                return Err(Diagnostic::new(source.var_span(var), format!("two free variables are named `{name}`")));
            }
            let copy = match earlier.get(name) {
                Some(&namesake) if self.program.representation(namesake) == source.representation(var) => namesake,
                Some(_) | None => {
                    let copy = self.import_variable(source, var);
                    self.free.push(copy);
                    copy
                }
            };
            variables.insert(var, copy);
        }
        Ok(variables)
    }

    /// Renumbers the literals, constructors and C functions of a command.
    fn import_constants(&mut self, source: &Program, declarations: &Declarations, command: &mut Command) {
        for arm in command.arms_mut() {
            if let Pattern::Constructor(constructor, _) = &mut arm.pattern {
                *constructor = declarations.constructors[constructor];
            }
        }
        for binding in command.bindings_mut() {
            if let Value::Construct(constructor, _) = &mut binding.value {
                *constructor = declarations.constructors[constructor];
            }
            if let Value::Foreign(function, _) = &mut binding.value {
                *function = declarations.foreigns[function];
            }
        }
        for atom in atoms_of(command) {
            if let Operand::Constructor(constructor) = &mut atom.operand {
                *constructor = declarations.constructors[constructor];
            } else if let Operand::Big(id) = atom.operand {
                atom.operand = self.program.integer(source[id].clone());
            } else if let Operand::Bytes(id) = atom.operand {
                atom.operand = self.program.bytes(&source[id]);
            }
        }
    }
}

/// The atoms of a command, outside its children.
pub(super) fn atoms_of(command: &mut Command) -> Vec<&mut Atom> {
    match command {
        Command::Jump(_, arguments) => arguments.iter_mut().collect(),
        Command::Case(atom, _) | Command::Force(atom, _) | Command::Raise(atom) => vec![atom],
        Command::Let(binding, _) => binding.value.atoms_mut().iter_mut().collect(),
        Command::LetRec(bindings, _) => bindings.iter_mut().flat_map(|binding| binding.value.atoms_mut()).collect(),
        Command::Catch(_) => Vec::new(),
        _ => kontra_cps::support::unknown_variant(command),
    }
}
