//! The edits that the reducer tries on one command. They ignore types and scopes, and most are refused.

use kontra_cps::support::unknown_variant;
use kontra_cps::{Arm, Atom, Binding, Command, CommandId, Operand, Program, Representation, Var};

/// Only this many of the last commands inside the edited one are searched for continuations to jump to. Its return
/// continuation is nearly always used among them.
const LAST_COMMANDS: usize = 8;

/// How many constructors are tried in place of a variable. Each costs a run of inference.
const MAX_CONSTANTS: usize = 4;

/// How many words of a literal are tried in place of a load from it.
const MAX_WORDS: usize = 32;

/// A command to take the place of another, and atoms to take the place of some variables inside it.
pub(super) struct Edit {
    command: Command,
    replacements: Vec<(Var, Atom)>,
}

impl Edit {
    /// A copy of the program with this edit made at `id`.
    pub(super) fn apply(self, program: &Program, id: CommandId) -> Program {
        let mut edited = program.clone();
        edited[id] = self.command;
        for (var, atom) in self.replacements {
            edited.replace(id, var, atom);
        }
        edited
    }
}

/// The edits of one command, the boldest first.
pub(super) fn edits_of(program: &Program, id: CommandId) -> Vec<Edit> {
    let mut edits = Edits { program, found: Vec::new() };
    edits.end_at_once(id);

    let command = &program[id];
    match command {
        Command::Let(binding, body) => edits.keep_one_part_of_group(std::slice::from_ref(binding), *body),
        Command::LetRec(bindings, body) => {
            edits.keep_one_part_of_group(bindings, *body);
            for index in 0..bindings.len() {
                edits.push(Command::LetRec(without(bindings, index), *body));
            }
        }
        Command::Case(scrutinee, arms) => {
            edits.keep_one_arm(arms);
            for index in 0..arms.len() {
                edits.push(Command::Case(*scrutinee, without(arms, index)));
            }
        }
        Command::Jump(..) | Command::Force(..) | Command::Raise(_) | Command::Catch(_) => {}
        _ => unknown_variant(command),
    }

    edits.replace_uses_with_literals(command);
    edits.found
}

struct Edits<'a> {
    program: &'a Program,
    found: Vec<Edit>,
}

impl Edits<'_> {
    fn push(&mut self, command: Command) {
        self.found.push(Edit { command, replacements: Vec::new() });
    }

    /// Replaces a command, and all inside it, with one that ends the program or passes on a zero.
    fn end_at_once(&mut self, id: CommandId) {
        let program = self.program;
        self.push(Command::Jump(program.halt(), vec![Operand::Int(0).into()]));
        self.push(Command::unreachable());

        let inside: Vec<CommandId> = program.descendants(id).collect();
        for &inner in inside.iter().rev().take(LAST_COMMANDS) {
            for target in uses(&program[inner]) {
                self.push(Command::Jump(target, vec![Operand::Int(0).into()]));
                self.push(Command::Jump(target, vec![Operand::I64(0).into()]));
            }
        }
    }

    /// Replaces a `let` with its body, or with the body of one of its members.
    fn keep_one_part_of_group(&mut self, bindings: &[Binding], body: CommandId) {
        // The result of an operation may have the type of one of its operands.
        let bound: Vec<Var> = bindings.iter().map(|binding| binding.var).collect();
        let operands = bindings.first().map_or(&[][..], |binding| binding.value.atoms());
        self.keep_only(body, &bound, &[operands, &self.words_in_literals(operands)].concat());

        // The group's body is often a call of the member, so its variables may suit the parameters.
        let mut arguments: Vec<Atom> = uses(&self.program[body]).into_iter().map(Atom::from).collect();
        arguments.push(self.program.halt().into());
        for binding in bindings {
            if let Some((parameters, definition)) = binding.value.code() {
                self.keep_only(definition, parameters, &arguments);
            }
        }
    }

    /// The numbers that a load from a literal could give. One of them may be all that a loop over a table is needed for.
    fn words_in_literals(&self, operands: &[Atom]) -> Vec<Atom> {
        let mut words = Vec::new();
        for operand in operands {
            let Operand::Bytes(literal) = operand.operand else { continue };
            let (chunks, _) = self.program[literal].as_chunks();
            words.extend(
                chunks.iter().take(MAX_WORDS).map(|&chunk| Atom::from(Operand::I64(i64::from_le_bytes(chunk)))),
            );
        }
        words
    }

    /// Replaces a `case` with the body of one of its arms.
    fn keep_one_arm(&mut self, arms: &[Arm]) {
        for arm in arms {
            self.keep_only(arm.body, arm.pattern.fields(), &[]);
        }
    }

    /// Replaces the command with one that is inside it. The variables that lose their binders are replaced with
    /// literals or with the `suggested` atoms.
    fn keep_only(&mut self, inner: CommandId, unbound: &[Var], suggested: &[Atom]) {
        let mut choices = Vec::new();
        for &var in unbound {
            let mut own_choices = literals_for(self.program, var);
            own_choices.extend(suggested);
            choices.push(own_choices);
        }

        // There are too many combinations, so the variables step through their choices together.
        let most_choices = choices.iter().map(Vec::len).max().unwrap_or(0);
        for turn in 0..most_choices.max(1) {
            let mut replacements = Vec::new();
            for (&var, own_choices) in unbound.iter().zip(&choices) {
                if !own_choices.is_empty() {
                    replacements.push((var, own_choices[turn % own_choices.len()]));
                }
            }
            self.found.push(Edit { command: self.program[inner].clone(), replacements });
        }
    }

    /// Replaces one of the variables that a command itself uses, which may leave its binding dead.
    fn replace_uses_with_literals(&mut self, command: &Command) {
        for var in uses(command) {
            for literal in literals_for(self.program, var) {
                let mut edited = command.clone();
                edited.substitute(|used| if used == var { literal } else { used.into() });
                self.push(edited);
            }
        }
    }
}

/// The variables that a command uses outside its children.
fn uses(command: &Command) -> Vec<Var> {
    let mut vars = Vec::new();
    command.for_each_use(|var| vars.push(var));
    vars
}

fn without<T: Clone>(items: &[T], index: usize) -> Vec<T> {
    let mut others = items.to_vec();
    others.remove(index);
    others
}

/// Literals that might stand for a variable.
fn literals_for(program: &Program, var: Var) -> Vec<Atom> {
    let representation = program.representation(var);
    match representation {
        Representation::Word => word_literals(program),
        Representation::I64 => vec![Operand::I64(0).into(), Operand::I64(1).into()],
        Representation::F64 => vec![Operand::F64(0).into()],
        Representation::Proof => vec![Operand::Refl.into()],
        Representation::World => Vec::new(),
        _ => unknown_variant(representation),
    }
}

/// Small integers and the first constructors without fields, each as itself and as an evaluated thunk.
fn word_literals(program: &Program) -> Vec<Atom> {
    let constructors = program.data().flat_map(|(_, data)| &data.constructors);
    let constants = constructors.filter(|&&constructor| program[constructor].fields.is_empty());

    let mut words = vec![Operand::Int(0), Operand::Int(1)];
    for &constant in constants.take(MAX_CONSTANTS) {
        words.push(Operand::Constructor(constant));
    }

    let mut literals = Vec::new();
    for word in words {
        literals.push(Atom::from(word));
        literals.push(Atom::ready(word));
    }
    literals
}
