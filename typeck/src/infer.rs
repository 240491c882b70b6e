//! The typing rules of docs/ir.md, one place each.

use crate::show::Names;
use crate::store::{Clash, Head, MAX_NODES, Store, Ty};
use cranelift_entity::SecondaryMap;
use kontra_cps::*;
use rustc_hash::FxHashMap;

type Checked<T = ()> = Result<T, Diagnostic>;

/// The principal types of a well-typed program.
pub struct Typing<'a> {
    program: &'a Program,
    store: Store,
    types: SecondaryMap<Var, Ty>,
    free: Vec<Var>,
}

/// Checks scopes, and infers principal types.
pub fn infer(program: &Program) -> Checked<Typing<'_>> {
    let free = check_scope(program)?;
    let mut typing = Typing { program, store: Store::default(), types: SecondaryMap::new(), free: free.clone() };
    for var in free.into_iter().chain([program.halt()]) {
        typing.parameter(var);
    }
    typing.command(program.root())?;
    Ok(typing)
}

impl Typing<'_> {
    /// The free variables, with their types as text.
    pub fn free_variables(&self) -> Vec<(Var, String)> {
        let mut names = Names::new(self.program, &self.store);
        self.free.iter().map(|&var| (var, names.show(self.types[var]))).collect()
    }

    /// Whether `ty` is an instance of a free variable's type.
    pub fn covers(&self, var: Var, ty: &Type) -> bool {
        self.matches(self.types[var], ty, &mut FxHashMap::default())
    }

    /// Checks that `k` is given an `int`, or nothing.
    pub fn check_runnable(&self) -> Checked {
        let halt = self.program.halt();
        if [vec![Type::Int], vec![]].into_iter().any(|parts| self.covers(halt, &Type::Not(parts))) {
            return Ok(());
        }
        let ty = self.store.find(self.types[halt]);
        let message = format!("`k` has type {}", Names::new(self.program, &self.store).show(ty));
        Err(Diagnostic::new(self.store.nodes[ty].origin, message).note("a program that runs gives `k` an `int`"))
    }

    fn matches<'t>(&self, general: Ty, special: &'t Type, bound: &mut FxHashMap<Ty, &'t Type>) -> bool {
        let general = self.store.find(general);
        let node = &self.store.nodes[general];
        let (mut head, mut parts) = (special, Vec::new());
        while let Type::Apply(function, last) = head {
            parts.insert(0, &**last);
            head = function;
        }
        match (node.head, head) {
            (Head::Var(_), _) => return *bound.entry(general).or_insert(special) == special,
            (Head::Not, Type::Not(parameters)) => parts.extend(parameters),
            (Head::Lazy, Type::Lazy(inner)) => parts.push(inner),
            (Head::Data(a), Type::Data(b)) if a == *b => {}
            (Head::Int, Type::Int) | (Head::I64, Type::I64) | (Head::F64, Type::F64) | (Head::World, Type::World) => {}
            _ => return false,
        }
        parts.len() == node.parts.len()
            && node.parts.iter().zip(parts).all(|(&a, b)| deeper(|| self.matches(a, b, bound)))
    }

    fn command(&mut self, mut id: CommandId) -> Checked {
        let program = self.program;
        loop {
            self.store.place = program.span(id);
            if self.store.nodes.len() > MAX_NODES {
                let message = format!("the types have grown past the limit of {MAX_NODES} nodes");
                return Err(Diagnostic::new(self.store.place, message));
            }
            id = match &program[id] {
                // Jump
                Command::Jump(target, arguments) => {
                    let arguments = arguments.iter().map(|&atom| self.atom(atom)).collect::<Checked<Vec<_>>>()?;
                    return self.jump(*target, &arguments);
                }
                // Force
                Command::Force(thunk, next) => {
                    let (value, lazy) = self.lazy();
                    self.expect(*thunk, lazy)?;
                    return self.jump(*next, &[value]);
                }
                Command::Case(scrutinee, arms) => return self.case(*scrutinee, arms),
                Command::Let(binding, body) => self.group(std::slice::from_ref(binding)).map(|()| *body)?,
                Command::LetRec(bindings, body) => self.group(bindings).map(|()| *body)?,
                _ => unreachable!("a command that inference does not know"),
            };
        }
    }

    fn jump(&mut self, target: Var, arguments: &[Ty]) -> Checked {
        let wanted = self.store.make(Head::Not, arguments);
        self.expect(target.into(), wanted)
    }

    /// Bind and Rec. Variables are unique, so a binding that is not recursive is a group that does not use itself.
    fn group(&mut self, bindings: &[Binding]) -> Checked {
        let place = self.store.place;
        self.store.level += 1;
        for Binding { var, value, .. } in bindings {
            self.types[*var] = self.shape(value)?;
            self.check_representation(*var)?;
        }
        for Binding { var, value, .. } in bindings {
            self.store.place = place;
            self.definition(*var, value)?;
        }
        self.store.level -= 1;
        for binding in bindings {
            self.store.generalise(self.types[binding.var]);
        }
        Ok(())
    }

    /// The type of a value, as far as it is known before its definition is read.
    fn shape(&mut self, value: &Value) -> Checked<Ty> {
        Ok(match value {
            Value::Continuation(parameters, _) => {
                let parts: Vec<_> = parameters.iter().map(|&var| self.parameter(var)).collect();
                self.store.make(Head::Not, &parts)
            }
            // Thunk: made at the outer level, so that it never generalises.
            Value::Thunk(result, _) => {
                self.store.level -= 1;
                let (value, lazy) = self.lazy();
                self.store.level += 1;
                self.types[*result] = self.store.make(Head::Not, &[value]);
                self.check_representation(*result)?;
                lazy
            }
            Value::Construct(constructor, _) => self.data(*constructor),
            Value::Primitive(primitive, _) => self.declared(&primitive.result(), &[]),
            Value::Foreign(function, _) => self.declared(&self.program[*function].result.ir_type(), &[]),
            _ => unreachable!("a value that inference does not know"),
        })
    }

    fn definition(&mut self, var: Var, value: &Value) -> Checked {
        let (wanted, atoms): (Vec<Ty>, _) = match value {
            Value::Continuation(_, body) | Value::Thunk(_, body) => return deeper(|| self.command(*body)),
            Value::Construct(constructor, atoms) => (self.fields(*constructor, self.types[var]), atoms),
            Value::Primitive(primitive, atoms) => {
                (primitive.parameters().iter().map(|ty| self.declared(ty, &[])).collect(), atoms)
            }
            Value::Foreign(function, atoms) => {
                (self.program[*function].parameters.iter().map(|ty| self.declared(&ty.ir_type(), &[])).collect(), atoms)
            }
            _ => unreachable!("a value that inference does not know"),
        };
        self.check_count(wanted.len(), atoms.len())?;
        atoms.iter().zip(wanted).try_for_each(|(&atom, ty)| self.expect(atom, ty))
    }

    /// Case and Switch.
    fn case(&mut self, scrutinee: Atom, arms: &[Arm]) -> Checked {
        let found = self.atom(scrutinee)?;
        for arm in arms {
            let wanted = match &arm.pattern {
                Pattern::Constructor(constructor, vars) => {
                    let data = self.data(*constructor);
                    let fields = self.fields(*constructor, data);
                    self.check_count(fields.len(), vars.len())?;
                    for (&var, field) in vars.iter().zip(fields) {
                        self.types[var] = field;
                        self.check_representation(var)?;
                    }
                    data
                }
                Pattern::Int(_) => self.store.make(Head::Int, &[]),
                Pattern::I64(_) => self.store.make(Head::I64, &[]),
                _ => found,
            };
            self.unify("the scrutinee", found, wanted)?;
        }
        arms.iter().try_for_each(|arm| deeper(|| self.command(arm.body)))
    }

    /// Var, Int and Ready.
    fn atom(&mut self, atom: Atom) -> Checked<Ty> {
        let ty = match atom.operand {
            Operand::Var(var) => self.store.instantiate(self.types[var], &mut FxHashMap::default()),
            Operand::Int(_) | Operand::Big(_) => self.store.make(Head::Int, &[]),
            Operand::I64(_) => self.store.make(Head::I64, &[]),
            Operand::F64(_) => self.store.make(Head::F64, &[]),
            Operand::Constructor(constructor) => {
                self.check_count(self.program[constructor].fields.len(), 0)?;
                self.data(constructor)
            }
            _ => unreachable!("an operand that inference does not know"),
        };
        if !atom.ready {
            return Ok(ty);
        }
        let (value, lazy) = self.lazy();
        self.unify("the operand of `&`", ty, value).map(|()| lazy)
    }

    fn parameter(&mut self, var: Var) -> Ty {
        let head = match self.program.representation(var) {
            Representation::I64 => Head::I64,
            Representation::F64 => Head::F64,
            Representation::World => Head::World,
            _ => Head::Var(false),
        };
        self.types[var] = self.store.make(head, &[]);
        self.types[var]
    }

    /// A fresh `α`, and `lazy α`.
    fn lazy(&mut self) -> (Ty, Ty) {
        let value = self.store.make(Head::Var(true), &[]);
        (value, self.store.make(Head::Lazy, &[value]))
    }

    fn data(&mut self, constructor: ConstructorId) -> Ty {
        let data = self.program[constructor].data;
        let parts: Vec<_> = (0..self.program[data].parameters).map(|_| self.store.make(Head::Var(true), &[])).collect();
        self.store.make(Head::Data(data), &parts)
    }

    fn fields(&mut self, constructor: ConstructorId, data: Ty) -> Vec<Ty> {
        let arguments = self.store.nodes[data].parts.clone();
        self.program[constructor].fields.iter().map(|field| self.declared(field, &arguments)).collect()
    }

    fn declared(&mut self, ty: &Type, arguments: &[Ty]) -> Ty {
        self.store.written(ty, &mut |_, n| arguments[n as usize])
    }

    fn check_count(&self, wanted: usize, given: usize) -> Checked {
        let fault = || Diagnostic::new(self.store.place, format!("{wanted} operands are needed, not {given}"));
        (wanted == given).then_some(()).ok_or_else(fault)
    }

    fn check_representation(&self, var: Var) -> Checked {
        let needed = match self.store.nodes[self.types[var]].head {
            Head::I64 => Representation::I64,
            Head::F64 => Representation::F64,
            Head::World => Representation::World,
            _ => Representation::Word,
        };
        let fault = || format!("`{}` must have the representation {needed:?}", self.program.name(var));
        let fits = self.program.representation(var) == needed;
        fits.then_some(()).ok_or_else(|| Diagnostic::new(self.program.var_span(var), fault()))
    }

    fn expect(&mut self, atom: Atom, wanted: Ty) -> Checked {
        let found = self.atom(atom)?;
        let name = atom.var().map_or("a literal", |var| self.program.name(var));
        self.unify(name, found, wanted)
    }

    fn unify(&mut self, what: &str, found: Ty, wanted: Ty) -> Checked {
        let Err(clash) = self.store.unify(found, wanted) else { return Ok(()) };
        let mut names = Names::new(self.program, &self.store);
        let types = format!("{what} has type {}, but is used at type {}", names.show(found), names.show(wanted));
        let (left, right, relation) = match clash {
            Clash::Differ(left, right) => (left, right, "does not match"),
            Clash::Infinite(var, ty) => (var, ty, "would be an infinite type, as it occurs in"),
            Clash::Range(var, ty) => (var, ty, "is a uniform word (evaluated, in data or a thunk), so it cannot be"),
        };
        let message = format!("{} {relation} {}", names.show(left), names.show(right));
        Err([left, right].into_iter().fold(Diagnostic::new(self.store.place, message).note(types), |fault, ty| {
            fault.label(self.store.nodes[ty].origin, format!("{} comes from here", names.show(ty)))
        }))
    }
}
