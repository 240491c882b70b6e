//! The tables that hold a program, and the builder that fills them.

use crate::*;
use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

#[derive(Clone, Debug)]
struct Variable {
    name: Arc<str>,
    representation: Representation,
    span: Span,
    poly: bool,
    marks: u8,
    signature: Option<Arc<Type>>,
}

/// A command with its declarations. Commands are built from the leaves up, and rewritten in place by index.
#[derive(Clone, Debug)]
pub struct Program {
    commands: PrimaryMap<CommandId, (Command, Span)>,
    variables: PrimaryMap<Var, Variable>,
    bigs: PrimaryMap<BigId, IBig>,
    bytes: PrimaryMap<BytesId, Vec<u8>>,
    data: PrimaryMap<DataId, Data>,
    constructors: PrimaryMap<ConstructorId, Constructor>,
    foreigns: PrimaryMap<ForeignId, Foreign>,
    type_names: FxHashSet<String>,
    operation_names: FxHashSet<String>,
    root: CommandId,
    /// The number of commands after the last compaction.
    compacted: usize,
}

impl Default for Program {
    fn default() -> Self {
        Self::new()
    }
}

/// `hint`, with a suffix if it is taken or means something else in the text form.
fn unique(taken: &mut FxHashSet<String>, hint: &str, reserved: impl Fn(&str) -> bool) -> String {
    let hint = hint.replace(['`', '\n'], "_");
    let suffixed = (1..).map(|n| format!("{hint}'{n}"));
    let mut candidates = std::iter::once(hint.clone()).chain(suffixed);
    candidates.find(|name| !reserved(name) && taken.insert(name.clone())).unwrap_or_default()
}

impl Program {
    /// The program `k()`.
    pub fn new() -> Self {
        let mut program = Self {
            commands: PrimaryMap::new(),
            variables: PrimaryMap::new(),
            bigs: PrimaryMap::new(),
            bytes: PrimaryMap::new(),
            data: PrimaryMap::new(),
            constructors: PrimaryMap::new(),
            foreigns: PrimaryMap::new(),
            type_names: FxHashSet::default(),
            operation_names: FxHashSet::default(),
            root: CommandId::from_u32(0),
            compacted: 0,
        };
        let halt = program.var("k");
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
        self.variables.push(Variable {
            name: name.into(),
            representation,
            span,
            poly: false,
            marks: 0,
            signature: None,
        })
    }

    /// A new variable for a uniform word, with no place in a source.
    pub fn var(&mut self, name: &str) -> Var {
        self.fresh(name, Representation::Word, Span::default())
    }

    /// A new variable that is like another in all but identity.
    pub fn fresh_like(&mut self, var: Var) -> Var {
        self.variables.push(self.variables[var].clone())
    }

    /// A new variable that shares another's name.
    pub(crate) fn namesake(&mut self, var: Var, representation: Representation, span: Span) -> Var {
        self.variables.push(Variable { representation, span, ..self.variables[var].clone() })
    }

    /// How many variables have been made. Their numbers are below this.
    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// Adds a command, which at most one other may refer to.
    pub fn add(&mut self, command: Command, span: Span) -> CommandId {
        self.commands.push((command, span))
    }

    /// The literal for an `int`.
    pub fn integer(&mut self, value: impl Into<IBig>) -> Operand {
        let value = value.into();
        i64::try_from(&value).map_or_else(|_| Operand::Big(self.bigs.push(value)), Operand::Int)
    }

    /// The literal for some `bytes`.
    pub fn bytes(&mut self, contents: impl Into<Vec<u8>>) -> Operand {
        Operand::Bytes(self.bytes.push(contents.into()))
    }

    /// Declares a type, as yet without constructors. A name that is taken gets a suffix.
    pub fn declare_data(&mut self, name: &str, parameters: u32) -> DataId {
        let name = unique(&mut self.type_names, name, text::is_reserved_type);
        self.data.push(Data { name, parameters, constructors: Vec::new(), is_newtype: false })
    }

    /// Declares a type whose one constructor, with one field, will cost nothing at run time.
    pub fn declare_newtype(&mut self, name: &str, parameters: u32) -> DataId {
        let data = self.declare_data(name, parameters);
        self.data[data].is_newtype = true;
        data
    }

    /// Gives a type its next constructor. The existential variables are numbered after the type's parameters.
    pub fn declare_constructor(
        &mut self,
        data: DataId,
        name: &str,
        existentials: u32,
        fields: Vec<Field>,
    ) -> ConstructorId {
        let name = unique(&mut self.operation_names, name, text::is_reserved_operation);
        let siblings = &mut self.data[data].constructors;
        let id = self.constructors.push(Constructor { name, data, tag: siblings.len() as u32, existentials, fields });
        siblings.push(id);
        id
    }

    /// Declares a C function.
    pub fn declare_foreign(&mut self, symbol: &str, parameters: Vec<CType>, result: CType) -> ForeignId {
        let name = unique(&mut self.operation_names, symbol, text::is_reserved_operation);
        self.foreigns.push(Foreign { name, symbol: symbol.into(), parameters, result })
    }

    /// The declared types.
    pub fn data(&self) -> impl Iterator<Item = (DataId, &Data)> {
        self.data.iter()
    }

    /// The declared C functions.
    pub fn foreigns(&self) -> impl Iterator<Item = (ForeignId, &Foreign)> {
        self.foreigns.iter()
    }

    /// The constructors of the type that this one builds, itself included.
    pub fn siblings(&self, constructor: ConstructorId) -> &[ConstructorId] {
        &self[self[constructor].data].constructors
    }

    /// Whether a constructor belongs to a newtype.
    pub fn is_newtype(&self, constructor: ConstructorId) -> bool {
        self[self[constructor].data].is_newtype
    }

    /// A variable's name.
    pub fn name(&self, var: Var) -> &str {
        &self.variables[var].name
    }

    /// How the machine holds a variable.
    pub fn representation(&self, var: Var) -> Representation {
        self.variables[var].representation
    }

    /// Whether a thunk is bound by `poly lazy`, and so is generalised.
    pub fn is_poly(&self, var: Var) -> bool {
        self.variables[var].poly
    }

    /// Chooses between `poly lazy` and `lazy` for a thunk.
    pub fn set_poly(&mut self, var: Var, poly: bool) {
        self.variables[var].poly = poly;
    }

    /// The signature of a member of a recursive group. All its variables are quantified.
    pub fn signature(&self, var: Var) -> Option<&Type> {
        self.variables[var].signature.as_deref()
    }

    /// Gives a signature to a member of a recursive group, or takes it away.
    pub fn set_signature(&mut self, var: Var, signature: Option<Type>) {
        self.variables[var].signature = signature.map(Arc::new);
    }

    /// Scratch bits for Kontra's own passes, which copies of a variable inherit.
    #[doc(hidden)]
    pub fn marks(&self, var: Var) -> u8 {
        self.variables[var].marks
    }

    #[doc(hidden)]
    pub fn set_marks(&mut self, var: Var, marks: u8) {
        self.variables[var].marks = marks;
    }

    /// Where a variable is bound, or first used if it is free.
    pub fn var_span(&self, var: Var) -> Span {
        self.variables[var].span
    }

    /// Where a command came from.
    pub fn span(&self, command: CommandId) -> Span {
        self.commands[command].1
    }

    /// Forgets the commands and variables that rewriting has left unused. All but `k` get new numbers.
    pub fn compact(&mut self) {
        let order = self.commands();
        let (commands, variables) = (std::mem::take(&mut self.commands), std::mem::take(&mut self.variables));
        let mut places = SecondaryMap::<CommandId, u32>::with_capacity(commands.len());
        (0..).zip(&order).for_each(|(place, &id)| places[id] = place);
        let mut numbers = SecondaryMap::<Var, Option<Var>>::with_capacity(variables.len());
        let mut renumber = |var: Var| *numbers[var].get_or_insert_with(|| self.variables.push(variables[var].clone()));
        renumber(Var::from_u32(0));
        // Copying in the order of the text lets every later walk read memory in order, the commands' vectors too.
        for id in order {
            let (mut command, span) = commands[id].clone();
            command.substitute(|var| renumber(var).into());
            command.relink(|var| *var = renumber(*var), |child| *child = CommandId::from_u32(places[*child]));
            self.commands.push((command, span));
        }
        self.root = CommandId::from_u32(0);
        self.compacted = self.commands.len();
    }

    /// Compacts the program if it has grown much since it last was.
    #[doc(hidden)]
    pub fn tidy(&mut self) {
        if 4 * self.commands.len() > 5 * self.compacted {
            self.compact();
        }
    }

    /// Moves every command and variable to its place in another text.
    pub(crate) fn relocate(&mut self, commands: &FxHashMap<CommandId, Span>, variables: &FxHashMap<Var, Span>) {
        self.commands.iter_mut().for_each(|(id, entry)| entry.1 = commands.get(&id).copied().unwrap_or_default());
        self.variables
            .iter_mut()
            .for_each(|(var, entry)| entry.span = variables.get(&var).copied().unwrap_or_default());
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
    BytesId => bytes: [u8],
    DataId => data: Data,
    ConstructorId => constructors: Constructor,
    ForeignId => foreigns: Foreign
}
