//! The tables that hold a program, and the builder that fills them.

use crate::text::{is_reserved_operation, is_reserved_type};
use crate::{
    Atom, BigId, BytesId, CType, Command, CommandId, Constructor, ConstructorId, Data, DataId, Field, Foreign,
    ForeignId, Hint, IBig, Operand, Representation, Span, Type, Var,
};
use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// What is declared about a variable, as opposed to what an analysis finds.
/// Passes copy variables far more often than they name them, so its name and its signature are in tables of their own.
#[derive(Clone, Copy, Debug)]
struct Variable {
    name: NameId,
    representation: Representation,
    span: Span,
    is_poly: bool,
    hint: Option<Hint>,
    signature: PackedOption<SignatureId>,
}

/// A name that one or more variables have. Two of these may be spelt alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct NameId(u32);
entity_impl!(NameId, "name");

#[derive(Clone, Copy, PartialEq, Eq)]
struct SignatureId(u32);
entity_impl!(SignatureId, "signature");

#[derive(Clone, Debug)]
struct Located {
    command: Command,
    span: Span,
}

/// A command with its declarations. Commands are built from the leaves up, and rewritten in place by index.
#[derive(Clone, Debug)]
pub struct Program {
    commands: PrimaryMap<CommandId, Located>,
    variables: PrimaryMap<Var, Variable>,
    /// The names of the variables, end to end.
    spellings: String,
    /// Where each name is in `spellings`.
    names: PrimaryMap<NameId, Span>,
    signatures: PrimaryMap<SignatureId, Arc<Type>>,
    bigs: PrimaryMap<BigId, IBig>,
    bytes: PrimaryMap<BytesId, Vec<u8>>,
    data: PrimaryMap<DataId, Data>,
    constructors: PrimaryMap<ConstructorId, Constructor>,
    foreigns: PrimaryMap<ForeignId, Foreign>,
    /// The names of the data types.
    type_names: FxHashSet<String>,
    /// The names of the constructors and C functions, which the text form does not tell apart.
    operation_names: FxHashSet<String>,
    root: CommandId,
    /// The number of commands after the last compaction.
    compacted_size: usize,
}

impl Default for Program {
    fn default() -> Self {
        Self::new()
    }
}

/// Takes a name: `hint`, with a suffix if that is taken or means something else in the text form.
fn take_name(taken: &mut FxHashSet<String>, hint: &str, is_reserved: impl Fn(&str) -> bool) -> String {
    // A backquote or a newline cannot be written in a name, even between backquotes.
    let stem = hint.replace(['`', '\n'], "_");
    let mut name = stem.clone();
    let mut suffix = 0;
    while is_reserved(&name) || taken.contains(&name) {
        suffix += 1;
        name = format!("{stem}'{suffix}");
    }
    taken.insert(name.clone());
    name
}

impl Program {
    /// The program `k()`.
    pub fn new() -> Self {
        let mut program = Self {
            commands: PrimaryMap::new(),
            variables: PrimaryMap::new(),
            spellings: String::new(),
            names: PrimaryMap::new(),
            signatures: PrimaryMap::new(),
            bigs: PrimaryMap::new(),
            bytes: PrimaryMap::new(),
            data: PrimaryMap::new(),
            constructors: PrimaryMap::new(),
            foreigns: PrimaryMap::new(),
            type_names: FxHashSet::default(),
            operation_names: FxHashSet::default(),
            root: CommandId::from_u32(0),
            compacted_size: 0,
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
        let start = self.spellings.len();
        self.spellings.push_str(name);
        self.variables.push(Variable {
            name: self.names.push(Span::new(start..self.spellings.len())),
            representation,
            span,
            is_poly: false,
            hint: None,
            signature: PackedOption::default(),
        })
    }

    /// A new variable for a uniform word, with no place in a source.
    pub fn var(&mut self, name: &str) -> Var {
        self.fresh(name, Representation::Word, Span::default())
    }

    /// A new variable that is like another in all but identity.
    pub fn fresh_like(&mut self, var: Var) -> Var {
        self.variables.push(self.variables[var])
    }

    /// A new variable that shares another's name.
    pub(crate) fn namesake(&mut self, var: Var, representation: Representation, span: Span) -> Var {
        self.variables.push(Variable { representation, span, ..self.variables[var] })
    }

    /// How many commands have been made, which is at least the program's size.
    pub(crate) fn command_count(&self) -> usize {
        self.commands.len()
    }

    /// Makes room for so many more commands and variables, which saves copying the tables as they grow.
    pub(crate) fn reserve(&mut self, count: usize) {
        self.commands.reserve(count);
        self.variables.reserve(count);
    }

    /// How many variables have been made. Their numbers are below this.
    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    /// Adds a command, which at most one other may refer to.
    pub fn add(&mut self, command: Command, span: Span) -> CommandId {
        self.commands.push(Located { command, span })
    }

    /// The literal for an `int`.
    pub fn integer(&mut self, value: impl Into<IBig>) -> Operand {
        let value = value.into();
        match i64::try_from(&value) {
            Ok(small) => Operand::Int(small),
            Err(_) => Operand::Big(self.bigs.push(value)),
        }
    }

    /// The literal for some `bytes`.
    pub fn bytes(&mut self, contents: impl Into<Vec<u8>>) -> Operand {
        Operand::Bytes(self.bytes.push(contents.into()))
    }

    /// Declares a type, as yet without constructors. A name that is taken gets a suffix.
    pub fn declare_data(&mut self, name: &str, parameters: u32) -> DataId {
        let name = take_name(&mut self.type_names, name, is_reserved_type);
        self.data.push(Data { name, parameters, constructors: Vec::new(), is_newtype: false, is_coercion: false })
    }

    /// Declares a type whose one constructor, with one field, will cost nothing at run time.
    pub fn declare_newtype(&mut self, name: &str, parameters: u32) -> DataId {
        let data = self.declare_data(name, parameters);
        self.data[data].is_newtype = true;
        data
    }

    /// Declares the type of coercions, which has two parameters. Its constructors will be checked as axioms.
    pub fn declare_coercion(&mut self, name: &str) -> DataId {
        let data = self.declare_data(name, 2);
        self.data[data].is_coercion = true;
        data
    }

    /// The type of coercions, if one is declared.
    pub fn coercion_type(&self) -> Option<DataId> {
        self.data().find(|(_, data)| data.is_coercion).map(|(id, _)| id)
    }

    /// Whether a constructor or a C function has this name.
    #[doc(hidden)]
    pub fn declares_operation(&self, name: &str) -> bool {
        self.operation_names.contains(name)
    }

    /// Gives a type its next constructor. The existential variables are numbered after the type's parameters.
    pub fn declare_constructor(
        &mut self,
        data: DataId,
        name: &str,
        existentials: u32,
        fields: Vec<Field>,
    ) -> ConstructorId {
        let name = take_name(&mut self.operation_names, name, is_reserved_operation);
        let siblings = &mut self.data[data].constructors;
        let tag = siblings.len() as u32;
        let id = self.constructors.push(Constructor { name, data, tag, existentials, fields });
        siblings.push(id);
        id
    }

    /// Changes the fields of a constructor, as a pass that translates types has to.
    pub fn set_fields(&mut self, constructor: ConstructorId, fields: Vec<Field>) {
        self.constructors[constructor].fields = fields;
    }

    /// Declares a C function.
    pub fn declare_foreign(&mut self, symbol: &str, parameters: Vec<CType>, result: CType) -> ForeignId {
        let name = take_name(&mut self.operation_names, symbol, is_reserved_operation);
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
        &self.spellings[self.names[self.name_id(var)].range()]
    }

    /// What a variable has in common with its namesakes and its copies.
    pub(crate) fn name_id(&self, var: Var) -> NameId {
        self.variables[var].name
    }

    /// How the machine holds a variable.
    pub fn representation(&self, var: Var) -> Representation {
        self.variables[var].representation
    }

    /// How the machine holds an argument.
    pub fn representation_of(&self, atom: Atom) -> Representation {
        match atom.operand {
            Operand::Var(var) => self.representation(var),
            Operand::I64(_) => Representation::I64,
            Operand::F64(_) => Representation::F64,
            Operand::Refl => Representation::Proof,
            Operand::Int(_) | Operand::Big(_) | Operand::Constructor(_) | Operand::Bytes(_) => Representation::Word,
        }
    }

    /// Whether a thunk is bound by `poly lazy`, and so is generalised.
    pub fn is_poly(&self, var: Var) -> bool {
        self.variables[var].is_poly
    }

    /// Chooses between `poly lazy` and `lazy` for a thunk.
    pub fn set_poly(&mut self, var: Var, poly: bool) {
        self.variables[var].is_poly = poly;
    }

    /// The hint on a variable's binding.
    pub fn hint(&self, var: Var) -> Option<Hint> {
        self.variables[var].hint
    }

    /// Gives a hint to the binding of a continuation or a thunk, or takes it away.
    pub fn set_hint(&mut self, var: Var, hint: Option<Hint>) {
        self.variables[var].hint = hint;
    }

    /// The signature of a member of a recursive group. All its variables are quantified.
    pub fn signature(&self, var: Var) -> Option<&Type> {
        Some(&self.signatures[self.variables[var].signature.expand()?])
    }

    /// Gives a signature to a member of a recursive group, or takes it away.
    pub fn set_signature(&mut self, var: Var, signature: Option<Type>) {
        self.variables[var].signature = signature.map(|ty| self.signatures.push(Arc::new(ty))).into();
    }

    /// Where a variable is bound, or first used if it is free.
    pub fn var_span(&self, var: Var) -> Span {
        self.variables[var].span
    }

    /// Where a command came from.
    pub fn span(&self, command: CommandId) -> Span {
        self.commands[command].span
    }

    /// The place to blame if a command fails. A binding keeps its own when a pass moves it.
    #[doc(hidden)]
    pub fn origin(&self, id: CommandId) -> Span {
        if let Command::Let(binding, _) = &self[id]
            && self.var_span(binding.var) != Span::default()
        {
            return self.var_span(binding.var);
        }
        self.span(id)
    }

    /// Changes where a command comes from in the source.
    pub fn set_span(&mut self, command: CommandId, span: Span) {
        self.commands[command].span = span;
    }

    /// Forgets the commands and variables that rewriting has left unused. All but `k` get new numbers.
    pub fn compact(&mut self) {
        let live = self.commands();
        // The next passes add to both tables, and room that is never touched costs nothing.
        let old_commands = std::mem::replace(&mut self.commands, PrimaryMap::with_capacity(2 * live.len()));
        let room_for_variables = PrimaryMap::with_capacity(2 * self.variables.len());
        let old_variables = std::mem::replace(&mut self.variables, room_for_variables);

        // Commands are numbered in the order of the text, so that every later walk reads memory in order.
        let mut new_ids = SecondaryMap::<CommandId, u32>::with_capacity(old_commands.len());
        for (new_id, &id) in (0..).zip(&live) {
            new_ids[id] = new_id;
        }

        // Variables are numbered as they are met, and `k` stays the first.
        let halt = self.halt();
        let mut new_vars = SecondaryMap::<Var, Option<Var>>::with_capacity(old_variables.len());
        let mut renumber = |var: Var| *new_vars[var].get_or_insert_with(|| self.variables.push(old_variables[var]));
        renumber(halt);

        for id in live {
            // Cloning, rather than moving, puts the command's own vectors in order too.
            let Located { mut command, span } = old_commands[id].clone();
            command.substitute(|var| renumber(var).into());
            command.for_each_binder_mut(|var| *var = renumber(*var));
            command.for_each_child_mut(|child| *child = CommandId::from_u32(new_ids[*child]));
            self.commands.push(Located { command, span });
        }
        self.root = CommandId::from_u32(0);
        self.compacted_size = self.commands.len();
    }

    /// Compacts the program if its commands have grown by half since the last compaction. This amortises the cost.
    #[doc(hidden)]
    pub fn tidy(&mut self) {
        if 2 * self.commands.len() > 3 * self.compacted_size {
            self.compact();
        }
    }

    /// Moves every command and variable to its place in another text.
    pub(crate) fn relocate(&mut self, commands: &FxHashMap<CommandId, Span>, variables: &FxHashMap<Var, Span>) {
        for (id, located) in self.commands.iter_mut() {
            located.span = commands.get(&id).copied().unwrap_or_default();
        }
        for (var, variable) in self.variables.iter_mut() {
            variable.span = variables.get(&var).copied().unwrap_or_default();
        }
    }
}

impl std::ops::Index<CommandId> for Program {
    type Output = Command;

    fn index(&self, id: CommandId) -> &Command {
        &self.commands[id].command
    }
}

impl std::ops::IndexMut<CommandId> for Program {
    fn index_mut(&mut self, id: CommandId) -> &mut Command {
        &mut self.commands[id].command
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
