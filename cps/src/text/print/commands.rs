//! Prints commands.

use super::types::show_quantifier;
use super::{Listing, Notation, name_variables};
use crate::support::ensure_sufficient_stack;
use crate::text::words::{annotation, quoted};
use crate::{
    Arm, Atom, Binding, Catch, Command, CommandId, ConstructorId, Operand, Pattern, Program, Representation, Span,
    Value, Var,
};
use cranelift_entity::SecondaryMap;

/// Deeper commands are indented no further, so that the text stays linear in the size of the term.
const MAX_INDENT: usize = 32;

/// Adds the commands of a program to a listing. An `indent` is the level of the line that is being written.
pub(super) struct Printer<'a> {
    program: &'a Program,
    notation: Notation,
    listing: &'a mut Listing,
    names: SecondaryMap<Var, String>,
}

impl<'a> Printer<'a> {
    pub(super) fn new(program: &'a Program, notation: Notation, listing: &'a mut Listing) -> Self {
        Self { program, notation, listing, names: name_variables(program) }
    }

    /// Prints a chain of bindings, and the command that ends it.
    pub(super) fn command(&mut self, mut id: CommandId, indent: usize) {
        let program = self.program;

        // Thielecke's notation writes a continuation after its scope, so its binding waits for the end of the chain.
        let mut postponed = Vec::new();
        while let Some((bindings, body)) = program[id].group() {
            if self.is_postponed(&program[id]) {
                postponed.push(&bindings[0]);
            } else if postponed.is_empty() {
                self.group(id, indent);
            } else {
                break;
            }
            id = body;
        }

        // A `let` reaches as far right as it can. Parentheses keep it from enclosing the postponed bindings.
        if program[id].group().is_some() {
            self.parenthesised(id, indent);
        } else {
            self.transfer(id, indent);
        }

        for binding in postponed.into_iter().rev() {
            self.new_line(indent);
            self.write("{ ");
            self.binding_head(binding);
            self.definition(&binding.value, indent);
            self.write(" }");
        }
    }

    fn is_postponed(&self, command: &Command) -> bool {
        self.notation == Notation::Thielecke
            && matches!(command, Command::Let(Binding { value: Value::Continuation(..), .. }, _))
    }

    fn parenthesised(&mut self, id: CommandId, indent: usize) {
        // Straight after a constructor's declaration, a parenthesis would read as its fields.
        let follows_declarations = self.listing.text.ends_with("\n\n");
        if follows_declarations {
            self.write("in ");
        }
        self.write("(");
        ensure_sufficient_stack(|| self.command(id, indent + 1));
        self.write(")");
    }

    /// Prints a command that is not a `let`.
    fn transfer(&mut self, id: CommandId, indent: usize) {
        let start = self.offset();
        let command = &self.program[id];
        match command {
            Command::Jump(target, arguments) => {
                self.variable(*target);
                self.list(self.notation, arguments, Self::atom);
            }
            Command::Force(thunk, continuation) => {
                self.write("force ");
                self.atom(*thunk);
                self.list(self.notation, &[*continuation], Self::variable);
            }
            Command::Raise(exception) => {
                self.write("raise ");
                self.atom(*exception);
            }
            Command::Catch(variables) => {
                let catch = Catch::from(*variables);
                self.write("catch ");
                self.variable(catch.body);
                self.list(self.notation, &[catch.token, catch.continuation], Self::variable);
                self.write(" with ");
                self.variable(catch.handler);
            }
            Command::Case(scrutinee, _) => {
                self.write("case ");
                self.atom(*scrutinee);
            }
            Command::Let(..) | Command::LetRec(..) => unreachable!("a `let` is printed as a group"),
        }

        // The place of a `case` leaves out its arms.
        self.listing.commands.insert(id, Span::new(start..self.offset()));
        if let Command::Case(_, arms) = command {
            self.arms(arms, indent);
        }
    }

    fn arms(&mut self, arms: &[Arm], indent: usize) {
        self.write(" of {");
        for arm in arms {
            self.new_line(indent);
            self.write("| ");
            match &arm.pattern {
                Pattern::Constructor(constructor, fields) => self.construction(*constructor, fields, Self::variable),
                Pattern::Int(value) => self.operand(Operand::Int(*value)),
                Pattern::I64(value) => self.operand(Operand::I64(*value)),
                Pattern::Default => self.write("_"),
            }
            self.write(" ->");
            self.body(arm.body, indent);
        }
        self.new_line(indent);
        self.write("}");
    }

    /// Prints `let … in`, and starts the line for its body. A `let rec` with no members is left out.
    fn group(&mut self, id: CommandId, indent: usize) {
        let command = &self.program[id];
        let bindings = command.bindings();
        let Some(last) = bindings.last() else { return };
        let is_recursive = matches!(command, Command::LetRec(..));

        let start = self.offset();
        for (index, binding) in bindings.iter().enumerate() {
            if index == 0 {
                self.write(if is_recursive { "let rec " } else { "let " });
            } else {
                self.new_line(indent);
                self.write("and ");
            }
            self.binding_head(binding);
            if is_recursive {
                self.signature(binding.var);
            }
            self.definition(&binding.value, indent);
        }

        // The command's place is its first line.
        let printed = &self.listing.text[start..];
        let first_line = printed.find('\n').unwrap_or(printed.len());
        self.listing.commands.insert(id, Span::new(start..start + first_line));

        if last.value.code().is_some_and(|(_, body)| self.needs_own_lines(body)) {
            self.new_line(indent);
            self.write("in");
        } else {
            self.write(" in");
        }
        self.new_line(indent);
    }

    /// Prints what comes before a binding's signature or its `=`.
    fn binding_head(&mut self, binding: &Binding) {
        if let Some(hint) = self.program.hint(binding.var)
            && binding.value.code().is_some()
        {
            self.write(hint.name());
            self.write(" ");
        }
        if let Value::Thunk(..) = binding.value {
            self.write(if self.program.is_poly(binding.var) { "poly lazy " } else { "lazy " });
        }
        self.variable(binding.var);
        if let Some((parameters, _)) = binding.value.code() {
            self.list(self.notation, parameters, Self::parameter);
        }
    }

    fn signature(&mut self, var: Var) {
        if let Some(ty) = self.program.signature(var) {
            let quantifier = show_quantifier(self.program, "forall", 0..ty.variable_count());
            self.write(&format!(" : {quantifier}{}", self.program.show_type(&ty.with_holes_in_order())));
        }
    }

    /// Prints a binding from its `=` on.
    fn definition(&mut self, value: &Value, indent: usize) {
        match value {
            Value::Continuation(_, body) | Value::Thunk(_, body) => {
                self.write(" =");
                self.body(*body, indent);
            }
            Value::Construct(constructor, fields) => {
                self.write(" = ");
                self.construction(*constructor, fields, Self::atom);
            }
            Value::Primitive(primitive, arguments) => self.call(primitive.name(), arguments),
            Value::Foreign(function, arguments) => self.call(&quoted(&self.program[*function].name), arguments),
        }
    }

    /// Prints ` = function(a, …)`.
    fn call(&mut self, function: &str, arguments: &[Atom]) {
        self.write(" = ");
        self.write(function);
        self.list(Notation::Let, arguments, Self::atom);
    }

    /// Prints the body of a binding or of an arm, on the current line or below it.
    fn body(&mut self, id: CommandId, indent: usize) {
        if self.needs_own_lines(id) {
            self.new_line(indent + 1);
        } else {
            self.write(" ");
        }
        ensure_sufficient_stack(|| self.command(id, indent + 1));
    }

    fn needs_own_lines(&self, body: CommandId) -> bool {
        let mut spine = self.program.spine(body).map(|id| &self.program[id]);
        spine.any(|command| !command.bindings().is_empty() || matches!(command, Command::Case(..)))
    }

    /// Prints `C` or `C(field, …)`, in a pattern or in a binding.
    fn construction<T: Copy>(&mut self, constructor: ConstructorId, fields: &[T], print_field: fn(&mut Self, T)) {
        self.operand(Operand::Constructor(constructor));
        if !fields.is_empty() {
            self.list(Notation::Let, fields, print_field);
        }
    }

    /// Prints items with commas between, in the brackets of a notation.
    fn list<T: Copy>(&mut self, brackets: Notation, items: &[T], print_item: fn(&mut Self, T)) {
        let (open, close) = match brackets {
            Notation::Let => ("(", ")"),
            Notation::Thielecke => ("⟨", "⟩"),
        };
        self.write(open);
        for (index, &item) in items.iter().enumerate() {
            if index > 0 {
                self.write(", ");
            }
            print_item(self, item);
        }
        self.write(close);
    }

    fn parameter(&mut self, var: Var) {
        self.variable(var);
        let representation = self.program.representation(var);
        if representation != Representation::Word {
            self.write(": ");
            self.write(annotation(representation));
        }
    }

    fn atom(&mut self, atom: Atom) {
        if atom.ready {
            self.write("&");
        }
        self.operand(atom.operand);
    }

    fn operand(&mut self, operand: Operand) {
        let program = self.program;
        match operand {
            Operand::Var(var) => self.variable(var),
            Operand::Int(value) => self.write(&value.to_string()),
            Operand::Big(big) => self.write(&program[big].to_string()),
            Operand::I64(value) => self.write(&format!("{value}i64")),
            Operand::F64(bits) => self.write(&show_double(bits)),
            Operand::Bytes(bytes) => self.write(&format!("\"{}\"", program[bytes].escape_ascii())),
            Operand::Constructor(constructor) => self.write(&quoted(&program[constructor].name)),
            Operand::Refl => self.write("≡"),
        }
    }

    fn variable(&mut self, var: Var) {
        let start = self.offset();
        self.listing.text.push_str(&self.names[var]);
        let span = Span::new(start..self.offset());
        self.listing.mentions.push((span, var));
        self.listing.first_mentions.entry(var).or_insert(span);
    }

    fn new_line(&mut self, indent: usize) {
        self.write("\n");
        for _ in 0..indent.min(MAX_INDENT) {
            self.write("  ");
        }
    }

    fn write(&mut self, text: &str) {
        self.listing.text.push_str(text);
    }

    /// The length of the text so far.
    fn offset(&self) -> usize {
        self.listing.text.len()
    }
}

/// The shortest decimal that reads back as the same double, or its bits if it is an infinity or a NaN.
fn show_double(bits: u64) -> String {
    let value = f64::from_bits(bits);
    if value.is_finite() { format!("{value:?}") } else { format!("0f{bits:016X}") }
}
