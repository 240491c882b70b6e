//! The tables that hold a program, and the builder that fills them.

use crate::*;
use cranelift_entity::PrimaryMap;

#[derive(Clone, Debug)]
struct Variable {
    name: Box<str>,
    representation: Representation,
    span: Span,
}

/// A command with its declarations. Commands are built from the leaves up, and rewritten in place by index.
#[derive(Clone, Debug)]
pub struct Program {
    commands: PrimaryMap<CommandId, (Command, Span)>,
    variables: PrimaryMap<Var, Variable>,
    bigs: PrimaryMap<BigId, IBig>,
    data: PrimaryMap<DataId, Data>,
    constructors: PrimaryMap<ConstructorId, Constructor>,
    foreigns: PrimaryMap<ForeignId, Foreign>,
    root: CommandId,
}

impl Default for Program {
    fn default() -> Self {
        Self::new()
    }
}

impl Program {
    /// The program `k()`.
    pub fn new() -> Self {
        let mut program = Self {
            commands: PrimaryMap::new(),
            variables: PrimaryMap::new(),
            bigs: PrimaryMap::new(),
            data: PrimaryMap::new(),
            constructors: PrimaryMap::new(),
            foreigns: PrimaryMap::new(),
            root: CommandId::from_u32(0),
        };
        let halt = program.fresh("k", Representation::Word, Span::default());
        program.add(Command::Jump(halt, Vec::new()), Span::default());
        program
    }

    /// The free variable `k`, which ends the program.
    pub fn halt(&self) -> Var {
        Var::from_u32(0)
    }

    /// The command that runs first.
    pub fn root(&self) -> CommandId {
        self.root
    }

    /// Chooses the command that runs first.
    pub fn set_root(&mut self, root: CommandId) {
        self.root = root;
    }

    /// A new variable. Its name is only a hint for people, and need not be unique.
    pub fn fresh(&mut self, name: &str, representation: Representation, span: Span) -> Var {
        self.variables.push(Variable { name: name.into(), representation, span })
    }

    /// Adds a command, which at most one other may refer to.
    pub fn add(&mut self, command: Command, span: Span) -> CommandId {
        self.commands.push((command, span))
    }

    /// The literal for an `int`.
    pub fn integer(&mut self, value: IBig) -> Operand {
        i64::try_from(&value).map_or_else(|_| Operand::Big(self.bigs.push(value)), Operand::Int)
    }

    /// Declares a type, as yet without constructors.
    pub fn declare_data(&mut self, name: &str, parameters: u32) -> DataId {
        self.data.push(Data { name: name.into(), parameters, constructors: Vec::new() })
    }

    /// Gives a type its next constructor.
    pub fn declare_constructor(&mut self, data: DataId, name: &str, fields: Vec<Type>) -> ConstructorId {
        let siblings = &mut self.data[data].constructors;
        let id = self.constructors.push(Constructor { name: name.into(), data, tag: siblings.len() as u32, fields });
        siblings.push(id);
        id
    }

    /// Declares a C function.
    pub fn declare_foreign(&mut self, name: &str, parameters: Vec<CType>, result: CType) -> ForeignId {
        self.foreigns.push(Foreign { name: name.into(), parameters, result })
    }

    /// The declared types.
    pub fn data(&self) -> impl Iterator<Item = (DataId, &Data)> {
        self.data.iter()
    }

    /// The declared C functions.
    pub fn foreigns(&self) -> impl Iterator<Item = (ForeignId, &Foreign)> {
        self.foreigns.iter()
    }

    /// A variable's name.
    pub fn name(&self, var: Var) -> &str {
        &self.variables[var].name
    }

    /// How the machine holds a variable.
    pub fn representation(&self, var: Var) -> Representation {
        self.variables[var].representation
    }

    /// Where a variable is bound, or first used if it is free.
    pub fn var_span(&self, var: Var) -> Span {
        self.variables[var].span
    }

    /// Where a command came from.
    pub fn span(&self, command: CommandId) -> Span {
        self.commands[command].1
    }
}

impl std::ops::Index<CommandId> for Program {
    type Output = Command;

    fn index(&self, id: CommandId) -> &Command {
        &self.commands[id].0
    }
}

impl std::ops::IndexMut<CommandId> for Program {
    fn index_mut(&mut self, id: CommandId) -> &mut Command {
        &mut self.commands[id].0
    }
}

macro_rules! index_by {
    ($($id:ty => $table:ident: $output:ty),*) => {$(
        impl std::ops::Index<$id> for Program {
            type Output = $output;

            fn index(&self, id: $id) -> &$output {
                &self.$table[id]
            }
        }
    )*};
}

index_by! {
    BigId => bigs: IBig,
    DataId => data: Data,
    ConstructorId => constructors: Constructor,
    ForeignId => foreigns: Foreign
}
