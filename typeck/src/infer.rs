//! The typing rules of commands and atoms, named as in docs/ir.md.

use crate::bind::Dependencies;
use crate::show::Names;
use crate::store::{Clash, Head, Store, Ty};
use cranelift_entity::SecondaryMap;
use kontra_cps::support::{ensure_sufficient_stack, name_variables};
use kontra_cps::*;
use smallvec::SmallVec;
use std::cell::OnceCell;

/// Types can double at each `let`, so their total size is bounded.
const BASE_NODES: usize = 4_000_000;
const NODES_PER_VARIABLE: usize = 6;

pub(crate) type Checked<T = ()> = Result<T, Diagnostic>;
pub(crate) type Types = SmallVec<[Ty; 6]>;

pub(crate) struct Inference<'a, 't> {
    pub(crate) program: &'a Program,
    pub(crate) store: Store,
    pub(crate) types: SecondaryMap<Var, Ty>,
    pub(crate) is_pure: OnceCell<bool>,
    pub(crate) dependencies: Option<Dependencies>,
    /// The one type of all exceptions.
    exception: Ty,
    trace: Option<Trace<'t>>,
}

struct Trace<'t> {
    steps: &'t mut Vec<String>,
    types: Names,
    variables: SecondaryMap<Var, String>,
}

impl<'a, 't> Inference<'a, 't> {
    pub(crate) fn new(program: &'a Program, steps: Option<&'t mut Vec<String>>) -> Self {
        let mut store = Store::default();
        // Room that is never touched costs nothing, and growing would copy all the nodes.
        store.nodes.reserve(4 * program.variable_count());
        let exception = store.evaluated();
        let trace = steps.map(|steps| Trace { steps, types: Names::default(), variables: name_variables(program) });
        let types = SecondaryMap::with_capacity(program.variable_count());
        Self { program, store, types, is_pure: OnceCell::new(), dependencies: None, exception, trace }
    }

    /// Records that a rule gave an atom this type, if a derivation was asked for.
    #[inline]
    pub(crate) fn step(&mut self, rule: &str, atom: Atom, relation: &str, ty: Ty) {
        let Some(Trace { steps, types, variables }) = &mut self.trace else { return };
        let subject = match atom.operand {
            Operand::Var(var) => variables[var].clone(),
            Operand::Int(n) => n.to_string(),
            _ => "a literal".into(),
        };
        let (indent, ty) =
            ("  ".repeat(self.store.level.min(32) as usize), types.scheme(self.program, &self.store, ty));
        steps.push(format!("{rule:9} {indent}{subject} {relation} {ty}"));
    }

    pub(crate) fn command(&mut self, mut id: CommandId) -> Checked {
        let program = self.program;
        loop {
            self.store.place = program.span(id);
            let limit = BASE_NODES + NODES_PER_VARIABLE * program.variable_count();
            if self.store.nodes.len() > limit {
                let message = format!("the types have grown past the limit of {limit} nodes");
                return Err(Diagnostic::new(self.store.place, message));
            }
            id = match &program[id] {
                Command::Jump(target, arguments) => {
                    let arguments = arguments.iter().map(|&atom| self.atom(atom)).collect::<Checked<Types>>()?;
                    return self.jump(*target, &arguments);
                }
                // Force
                Command::Force(thunk, next) => {
                    let (value, lazy) = self.lazy();
                    self.expect("Force", *thunk, lazy)?;
                    return self.jump(*next, &[value]);
                }
                Command::Raise(exception) => return self.expect("Raise", *exception, self.exception),
                // Catch
                Command::Catch([body, token, next, handler]) => {
                    let (world, value) = (self.store.make(Head::World, &[]), self.store.make(Head::Var(false), &[]));
                    let returns = self.store.make(Head::Not, &[value]);
                    self.expect("Catch", (*token).into(), world)?;
                    self.jump(*body, &[world, returns])?;
                    self.jump(*handler, &[self.exception, world, returns])?;
                    return self.jump(*next, &[value]);
                }
                Command::Case(scrutinee, arms) => return self.case(*scrutinee, arms),
                Command::Let(binding, body) => self.bind(&[binding]).map(|()| *body)?,
                Command::LetRec(bindings, body) => self.rec(bindings).map(|()| *body)?,
                _ => unreachable!("a command that inference does not know"),
            };
        }
    }

    /// Jump.
    fn jump(&mut self, target: Var, arguments: &[Ty]) -> Checked {
        let wanted = self.store.make(Head::Not, arguments);
        self.expect("Jump", target.into(), wanted)
    }

    /// Case and Switch.
    fn case(&mut self, scrutinee: Atom, arms: &[Arm]) -> Checked {
        let (found, place) = (self.atom(scrutinee)?, self.store.place);
        let name = self.describe(scrutinee);
        for arm in arms {
            self.store.place = place;
            let level = self.store.level;
            match &arm.pattern {
                Pattern::Constructor(constructor, vars) => {
                    let (data, mut arguments) = self.data(*constructor);
                    self.unify(name, found, data)?;
                    let Constructor { existentials, fields, .. } = &self.program[*constructor];
                    self.check_count(fields.len(), vars.len())?;
                    self.store.level += u32::from(*existentials > 0);
                    arguments.extend((0..*existentials).map(|_| self.store.make(Head::Rigid, &[])));
                    for (&var, field) in vars.iter().zip(fields) {
                        self.types[var] = self.field(field, &arguments, Store::generic);
                        self.check_representation(var)?;
                        self.step("Case", var.into(), ":", self.types[var]);
                    }
                }
                Pattern::Int(_) | Pattern::I64(_) => {
                    let head = if let Pattern::Int(_) = arm.pattern { Head::Int } else { Head::I64 };
                    let wanted = self.store.make(head, &[]);
                    self.unify(name, found, wanted)?;
                }
                _ => {}
            }
            ensure_sufficient_stack(|| self.command(arm.body))?;
            self.store.level = level;
        }
        Ok(())
    }

    /// Var, Int and Ready.
    fn atom(&mut self, atom: Atom) -> Checked<Ty> {
        let ty = match atom.operand {
            Operand::Var(var) => self.store.instantiate(self.types[var]),
            Operand::Int(_) | Operand::Big(_) => self.store.make(Head::Int, &[]),
            Operand::I64(_) => self.store.make(Head::I64, &[]),
            Operand::F64(_) => self.store.make(Head::F64, &[]),
            Operand::Bytes(_) => self.store.make(Head::Bytes, &[]),
            Operand::Refl => {
                let any = self.store.evaluated();
                self.store.make(Head::Equal, &[any, any])
            }
            Operand::Constructor(constructor) => {
                self.check_count(self.program[constructor].fields.len(), 0)?;
                self.data(constructor).0
            }
            _ => unreachable!("an operand that inference does not know"),
        };
        self.step(if atom.var().is_some() { "Var" } else { "Int" }, atom, ":", ty);
        if !atom.ready {
            return Ok(ty);
        }
        let (value, lazy) = self.lazy();
        self.unify("the operand of `&`", ty, value).map(|()| lazy)
    }

    pub(crate) fn parameter(&mut self, var: Var) -> Ty {
        self.types[var] = match self.program.representation(var) {
            Representation::I64 => self.store.make(Head::I64, &[]),
            Representation::F64 => self.store.make(Head::F64, &[]),
            Representation::World => self.store.make(Head::World, &[]),
            Representation::Proof => {
                let sides = [self.store.evaluated(), self.store.evaluated()];
                self.store.make(Head::Equal, &sides)
            }
            _ => self.store.make(Head::Var(false), &[]),
        };
        self.types[var]
    }

    /// A fresh `α`, and `lazy α`.
    pub(crate) fn lazy(&mut self) -> (Ty, Ty) {
        let value = self.store.evaluated();
        (value, self.store.make(Head::Lazy, &[value]))
    }

    /// The type that a constructor builds, applied to fresh variables, and those variables.
    pub(crate) fn data(&mut self, constructor: ConstructorId) -> (Ty, Types) {
        let data = self.program[constructor].data;
        let arguments: Types = (0..self.program[data].parameters).map(|_| self.store.evaluated()).collect();
        let head = self.store.make(Head::Data(data), &[]);
        (arguments.iter().fold(head, |head, &last| self.store.make(Head::Apply, &[head, last])), arguments)
    }

    /// The type of a field, with `quantified` making each of its own variables.
    pub(crate) fn field(&mut self, field: &Field, arguments: &[Ty], quantified: fn(&mut Store) -> Ty) -> Ty {
        let mut arguments = Types::from(arguments);
        arguments.extend((0..field.quantified).map(|_| quantified(&mut self.store)));
        self.declared(&field.ty, &arguments)
    }

    pub(crate) fn declared(&mut self, ty: &Type, arguments: &[Ty]) -> Ty {
        self.store.written(ty, &mut |_, variable| arguments[variable.variable_count() as usize - 1])
    }

    pub(crate) fn check_count(&self, wanted: usize, given: usize) -> Checked {
        let fault = || Diagnostic::new(self.store.place, format!("{wanted} operands are needed, not {given}"));
        (wanted == given).then_some(()).ok_or_else(fault)
    }

    pub(crate) fn check_representation(&self, var: Var) -> Checked {
        let needed = self.store[self.store.find(self.types[var])].head.representation();
        let fault = || format!("`{}` must have the representation {needed:?}", self.program.name(var));
        let fits = self.program.representation(var) == needed;
        fits.then_some(()).ok_or_else(|| Diagnostic::new(self.program.var_span(var), fault()))
    }

    fn describe(&self, atom: Atom) -> &'a str {
        atom.var().map_or("a literal", |var| self.program.name(var))
    }

    pub(crate) fn expect(&mut self, rule: &str, atom: Atom, wanted: Ty) -> Checked {
        let found = self.atom(atom)?;
        self.step(rule, atom, "is used at", wanted);
        self.unify(self.describe(atom), found, wanted)?;
        self.step("  unify", atom, ":", found);
        Ok(())
    }

    pub(crate) fn unify(&mut self, what: &str, found: Ty, wanted: Ty) -> Checked {
        let Err(clash) = self.store.unify(found, wanted) else { return Ok(()) };
        let mut names = self.trace.take().map(|trace| trace.types).unwrap_or_default();
        let mut show = |ty| names.show(self.program, &self.store, ty);
        let types = format!("{what} has type {}, but is used at type {}", show(found), show(wanted));
        let (left, right, relation) = match clash {
            Clash::Differ(left, right) => (left, right, "does not match"),
            Clash::Infinite(var, ty) => (var, ty, "would be an infinite type, as it occurs in"),
            Clash::Range(var, ty) => (var, ty, "is a uniform word (evaluated, in data or a thunk), so it cannot be"),
            Clash::Escape(var, rigid) => (var, rigid, "belongs outside the scope of the rigid variable"),
        };
        let message = format!("{} {relation} {}", show(left), show(right));
        Err([left, right].into_iter().fold(Diagnostic::new(self.store.place, message).note(types), |fault, ty| {
            fault.label(self.store[ty].origin, format!("{} comes from here", show(ty)))
        }))
    }
}
