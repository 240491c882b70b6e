//! Infers which continuations are second class: used in order, by the function that they belong to.
//!
//! Each variable is a *local* (a return point, a label or a return parameter) or a value. A jump has exactly one local
//! among its target and its last argument, and a continuation has exactly one among itself and its last parameter.
//! These are parity constraints, which union-find solves. A walk then checks that no function mentions another's local.

use crate::*;
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};

/// The proof that each call of a program returns at most once, and in order.
#[derive(Clone, Debug)]
pub struct Brackets {
    locals: EntitySet<Var>,
    pure: bool,
}

impl Brackets {
    /// Divides a program's continuations into locals and functions, if it is bracketed.
    pub fn of(program: &Program) -> Option<Self> {
        let commands = program.commands();
        let mut colours = Colours { parents: (0..=program.variable_count() as u32).map(|n| (n, false)).collect() };
        colours.local(program.halt())?;
        commands.iter().try_for_each(|&id| colours.constrain(&program[id]))?;
        let bound = || commands.iter().flat_map(|&id| program[id].bindings()).map(|binding| binding.var);
        // Only code that is dead, or never returns, is left undecided.
        while bound().any(|var| !colours.is_decided(var)) && colours.capture(program) {}
        [true, false].into_iter().find_map(|guess| {
            let (mut colours, mut brackets) = (colours.clone(), Self { locals: EntitySet::new(), pure: true });
            bound().for_each(|var| _ = colours.relate(Some(var), None, guess));
            (0..program.variable_count())
                .map(Var::new)
                .filter(|&var| colours.is_local(var))
                .for_each(|var| _ = brackets.locals.insert(var));
            brackets.check_owners(program).then_some(brackets)
        })
    }

    /// Whether a variable is a return point, a label or a return parameter.
    pub fn is_local(&self, var: Var) -> bool {
        self.locals.contains(var)
    }

    /// Whether thunks, and functions that take no token, are free of effects.
    pub fn is_pure(&self) -> bool {
        self.pure
    }

    fn check_owners(&mut self, program: &Program) -> bool {
        let top = program.halt();
        let mut owners = SecondaryMap::<Var, Var>::with_default(top);
        let mut pending = vec![(program.root(), top)];
        let is_token = |var| program.representation(var) == Representation::World;
        let mut bracketed = true;
        while let Some((id, owner)) = pending.pop() {
            for Binding { var, value } in program[id].bindings() {
                owners[*var] = owner;
                match value {
                    Value::Primitive(Primitive::World, _) => self.pure &= owner == top,
                    Value::Construct(_, fields) => self.pure &= !fields.iter().filter_map(|a| a.var()).any(is_token),
                    _ => {}
                }
                if let Some((parameters, body)) = value.code() {
                    let inner = if self.is_local(*var) { owner } else { *var };
                    parameters.iter().for_each(|&parameter| owners[parameter] = inner);
                    pending.push((body, inner));
                }
            }
            program[id].for_each_use(|var| {
                if owners[var] != owner {
                    bracketed &= !self.is_local(var);
                    self.pure &= !is_token(var);
                }
            });
            pending.extend(program[id].group().map(|(_, body)| (body, owner)));
            if let Command::Case(_, arms) = &program[id] {
                arms.iter().flat_map(|arm| arm.pattern.fields()).for_each(|&field| owners[field] = owner);
                pending.extend(arms.iter().map(|arm| (arm.body, owner)));
            }
        }
        bracketed
    }
}

/// For each variable, its parent and whether their colours differ. Entry 0 stands for the colour of values.
#[derive(Clone)]
struct Colours {
    parents: Vec<(u32, bool)>,
}

impl Colours {
    fn find(&mut self, mut node: u32) -> (u32, bool) {
        let mut differs = false;
        while self.parents[node as usize].0 != node {
            let (parent, first) = self.parents[node as usize];
            let (grandparent, second) = self.parents[parent as usize];
            self.parents[node as usize] = (grandparent, first ^ second);
            (node, differs) = (grandparent, differs ^ first ^ second);
        }
        (node, differs)
    }

    /// No variable at all counts as a value.
    fn relate(&mut self, left: Option<Var>, right: Option<Var>, differ: bool) -> Option<()> {
        let [(a, a_differs), (b, b_differs)] = [left, right].map(|var| self.find(var.map_or(0, |v| v.as_u32() + 1)));
        let differs = differ ^ a_differs ^ b_differs;
        if a != b {
            self.parents[a.max(b) as usize] = (a.min(b), differs);
        }
        (a != b || !differs).then_some(())
    }

    fn is_local(&mut self, var: Var) -> bool {
        self.find(var.as_u32() + 1) == (0, true)
    }

    fn is_decided(&mut self, var: Var) -> bool {
        self.find(var.as_u32() + 1).0 == 0
    }

    /// Makes a local of each undecided continuation that mentions a local or a token from outside. Tells if there was
    /// one.
    fn capture(&mut self, program: &Program) -> bool {
        /// Gives the least depth of a binder of one that is mentioned.
        fn walk(
            colours: &mut Colours,
            program: &Program,
            id: CommandId,
            depth: u32,
            state: &mut (SecondaryMap<Var, u32>, bool),
        ) -> u32 {
            let mut least = u32::MAX;
            program[id].bindings().iter().for_each(|binding| state.0[binding.var] = depth);
            let mut definitions =
                program[id].bindings().iter().filter_map(|binding| Some((binding.var, binding.value.code()?.0)));
            for child in program[id].children() {
                let definition = definitions.next();
                definition
                    .iter()
                    .flat_map(|(_, parameters)| *parameters)
                    .for_each(|&parameter| state.0[parameter] = depth + 1);
                let inner = ensure_sufficient_stack(|| {
                    walk(colours, program, child, depth + u32::from(definition.is_some()), state)
                });
                if let Some((var, _)) = definition.filter(|&(var, _)| inner <= depth && !colours.is_decided(var)) {
                    state.1 |= colours.local(var).is_some();
                }
                least = least.min(inner);
            }
            program[id].for_each_use(|var| {
                if colours.is_local(var) || program.representation(var) == Representation::World {
                    least = least.min(state.0[var]);
                }
            });
            least
        }
        let mut state = Default::default();
        walk(self, program, program.root(), 0, &mut state);
        state.1
    }

    fn local(&mut self, var: Var) -> Option<()> {
        self.relate(Some(var), None, true)
    }

    fn values(&mut self, atoms: impl IntoIterator<Item = impl Into<Atom>>) -> Option<()> {
        atoms.into_iter().try_for_each(|atom| self.relate(atom.into().var(), None, false))
    }

    fn transfer(&mut self, continuation: Var, operands: &[impl Into<Atom> + Copy]) -> Option<()> {
        let Some((&last, others)) = operands.split_last() else { return self.local(continuation) };
        self.values(others.iter().copied())?;
        self.values(Some(last.into()).filter(|last: &Atom| last.ready))?;
        self.relate(Some(continuation), last.into().var(), true)
    }

    fn constrain(&mut self, command: &Command) -> Option<()> {
        match command {
            Command::Jump(target, arguments) => self.transfer(*target, arguments),
            Command::Force(thunk, next) => self.values([*thunk]).and(self.local(*next)),
            Command::Raise(exception) => self.values([*exception]),
            Command::Catch([body, token, next, handler]) => {
                self.values([*body, *token, *handler]).and(self.local(*next))
            }
            Command::Case(scrutinee, arms) => {
                self.values([*scrutinee]).and(self.values(arms.iter().flat_map(|arm| arm.pattern.fields()).copied()))
            }
            Command::Let(..) | Command::LetRec(..) => command.bindings().iter().try_for_each(|b| match &b.value {
                Value::Continuation(parameters, _) => self.transfer(b.var, parameters),
                Value::Thunk(result, _) => self.values([b.var]).and(self.local(*result)),
                other => self.values([b.var]).and(self.values(other.atoms().iter().copied())),
            }),
        }
    }
}
