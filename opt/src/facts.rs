//! What most passes need to know about a program before they rewrite it.

use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use kontra_cps::*;

const LOCAL: u8 = 1;
const GENERAL: u8 = 2;

/// Questions about variables. The answers are marks that [`prepare`] leaves, and that copies inherit.
pub(crate) trait Marked {
    /// Whether it is a label, a return point or a return parameter.
    fn is_local(&self, var: Var) -> bool;
    /// Whether its uses may have different types, so that what one learns cannot be given to another.
    fn is_general(&self, var: Var) -> bool;
    fn new_local(&mut self, name: &str) -> Var;
    /// A variable like another, as a parameter.
    fn new_parameter(&mut self, like: Var) -> Var;
    /// Variables for a constructor's fields.
    fn new_fields(&mut self, constructor: ConstructorId) -> Vec<Var>;
    /// Whether it is its type's only constructor, and its fields can be parameters.
    fn is_product(&self, constructor: ConstructorId) -> bool;
    /// Whether it is a product of one raw number.
    fn is_number(&self, constructor: ConstructorId) -> bool;
    /// The body of a binding, if it is of a function.
    fn function_body(&self, binding: &Binding) -> Option<CommandId>;
    /// The number of commands in one, counted up to a limit.
    fn size_up_to(&self, id: CommandId, limit: usize) -> usize;
    /// Adds a command at the place in the source of another.
    fn add_near(&mut self, near: CommandId, command: Command) -> CommandId;
    /// Takes the bindings of a `let` away. It stays as an empty group, so that no command changes its place.
    fn unbind(&mut self, id: CommandId) -> Vec<Binding>;
    /// Adds a binding to a `let`, which becomes a group.
    fn join_group(&mut self, id: CommandId, binding: Binding);
}

impl Marked for Program {
    fn is_local(&self, var: Var) -> bool {
        self.marks(var) & LOCAL != 0
    }

    fn is_general(&self, var: Var) -> bool {
        self.marks(var) & GENERAL != 0 || self.is_poly(var)
    }

    fn new_local(&mut self, name: &str) -> Var {
        let var = self.var(name);
        self.set_marks(var, LOCAL);
        var
    }

    fn new_parameter(&mut self, like: Var) -> Var {
        let var = self.fresh_like(like);
        self.set_poly(var, false);
        self.set_signature(var, None);
        self.set_marks(var, self.marks(var) & LOCAL);
        var
    }

    fn new_fields(&mut self, constructor: ConstructorId) -> Vec<Var> {
        let representations: Vec<_> = self[constructor].fields.iter().map(|field| field.ty.representation()).collect();
        let name = |representation| if representation == Representation::Word { "x" } else { "n" };
        representations
            .into_iter()
            .map(|representation| self.fresh(name(representation), representation, Span::default()))
            .collect()
    }

    fn is_product(&self, constructor: ConstructorId) -> bool {
        let Constructor { existentials, fields, .. } = &self[constructor];
        self.siblings(constructor).len() == 1
            && *existentials == 0
            && fields.iter().all(|field| field.quantified == 0 && field.ty != Type::World)
    }

    fn is_number(&self, constructor: ConstructorId) -> bool {
        self.is_product(constructor)
            && matches!(&self[constructor].fields[..], [Field { ty: Type::I64 | Type::F64, .. }])
    }

    fn function_body(&self, binding: &Binding) -> Option<CommandId> {
        match binding.value {
            Value::Continuation(_, body) if !self.is_local(binding.var) => Some(body),
            _ => None,
        }
    }

    fn size_up_to(&self, id: CommandId, limit: usize) -> usize {
        self.descendants(id).take(limit + 1).count()
    }

    fn add_near(&mut self, near: CommandId, command: Command) -> CommandId {
        self.add(command, self.span(near))
    }

    fn unbind(&mut self, id: CommandId) -> Vec<Binding> {
        let (bindings, body) = match self.take(id) {
            Command::Let(binding, body) => (vec![binding], body),
            Command::LetRec(bindings, body) => (bindings, body),
            _ => unreachable!("only a `let` is unbound"),
        };
        self[id] = Command::LetRec(Vec::new(), body);
        bindings
    }

    fn join_group(&mut self, id: CommandId, binding: Binding) {
        let mut bindings = self.unbind(id);
        bindings.push(binding);
        if let Command::LetRec(members, _) = &mut self[id] {
            *members = bindings;
        }
    }
}

/// Marks the variables, and tells whether the program is pure. If it is not even bracketed, nothing is local.
pub(crate) fn prepare(program: &mut Program) -> bool {
    let brackets = Brackets::of(program);
    for var in (0..program.variable_count()).map(Var::new) {
        program
            .set_marks(var, if brackets.as_ref().is_some_and(|brackets| brackets.is_local(var)) { LOCAL } else { 0 });
    }
    let mut general = Vec::new();
    for id in program.descendants(program.root()) {
        general.extend(
            program[id]
                .bindings()
                .iter()
                .filter(|binding| matches!(binding.value, Value::Construct(..)))
                .map(|binding| binding.var),
        );
        let Command::Case(_, arms) = &program[id] else { continue };
        for arm in arms {
            if let Pattern::Constructor(constructor, vars) = &arm.pattern {
                general.extend(
                    vars.iter()
                        .zip(&program[*constructor].fields)
                        .filter(|(_, field)| field.quantified > 0)
                        .map(|(&var, _)| var),
                );
            }
        }
    }
    general.into_iter().for_each(|var| program.set_marks(var, GENERAL));
    brackets.is_some_and(|brackets| brackets.is_pure())
}

/// Where each variable is bound and how it is used.
#[derive(Default)]
pub(crate) struct Census {
    pub(crate) commands: Vec<CommandId>,
    positions: SecondaryMap<CommandId, u32>,
    /// The `let` of each variable that one binds, with its position there.
    pub(crate) binders: SecondaryMap<Var, Option<(CommandId, u32)>>,
    pub(crate) uses: SecondaryMap<Var, u32>,
    /// The jumps to each variable.
    pub(crate) calls: SecondaryMap<Var, Vec<CommandId>>,
    /// The bindings on the way from the root to the first thing that the program does.
    pub(crate) top_level: EntitySet<Var>,
}

impl Census {
    pub(crate) fn of(program: &Program) -> Self {
        let mut census = Self::default();
        census.add(program, program.root());
        let spine = std::iter::successors(program[program.root()].group(), |&(_, body)| program[body].group());
        spine.flat_map(|(bindings, _)| bindings).for_each(|binding| _ = census.top_level.insert(binding.var));
        census
    }

    /// Counts a command that is new.
    pub(crate) fn add(&mut self, program: &Program, id: CommandId) {
        for id in program.descendants(id) {
            self.positions[id] = self.commands.len() as u32;
            self.commands.push(id);
            program[id].for_each_use(|var| self.uses[var] += 1);
            (0..)
                .zip(program[id].bindings())
                .for_each(|(position, binding)| self.binders[binding.var] = Some((id, position)));
            if let Command::Jump(target, _) = program[id] {
                self.calls[target].push(id);
            }
        }
    }

    pub(crate) fn value<'p>(&self, program: &'p Program, var: Var) -> Option<&'p Value> {
        let (id, position) = self.binders[var]?;
        program[id].bindings().get(position as usize).filter(|binding| binding.var == var).map(|binding| &binding.value)
    }

    pub(crate) fn continuation<'p>(&self, program: &'p Program, var: Var) -> Option<(&'p [Var], CommandId)> {
        self.value(program, var).filter(|value| matches!(value, Value::Continuation(..)))?.code()
    }

    /// The continuations, in the order of the text.
    pub(crate) fn continuations<'p>(
        &'p self,
        program: &'p Program,
    ) -> impl Iterator<Item = (Var, &'p [Var], CommandId)> {
        self.commands.iter().flat_map(|&id| program[id].bindings()).filter_map(|binding| match &binding.value {
            Value::Continuation(parameters, body) => Some((binding.var, &parameters[..], *body)),
            _ => None,
        })
    }

    pub(crate) fn position(&self, id: CommandId) -> u32 {
        self.positions[id]
    }

    /// Whether one command starts no later in the text than another. Of two that enclose a third, that is the outer.
    pub(crate) fn is_before(&self, first: CommandId, second: CommandId) -> bool {
        self.positions[first] <= self.positions[second]
    }

    /// Whether a variable is used other than as the target of a jump.
    pub(crate) fn escapes(&self, var: Var) -> bool {
        self.uses[var] as usize > self.calls[var].len()
    }
}

pub(crate) fn arguments(program: &Program, call: CommandId) -> &[Atom] {
    if let Command::Jump(_, arguments) = &program[call] { arguments } else { &[] }
}

pub(crate) fn atoms(vars: &[Var]) -> Vec<Atom> {
    vars.iter().map(|&var| var.into()).collect()
}
