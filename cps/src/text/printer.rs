//! Prints a program, and records where each part went.

use super::declarations::show_declarations;
use super::{ANNOTATIONS, name_variables, quoted, spelling};
use crate::*;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;

/// Deeper commands are indented no further, so that the text stays linear in the size of the term.
const MAX_INDENT: usize = 32;

/// How a continuation's binding is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `let k(x) = c in b`, after Appel and Jim.
    #[default]
    Let,
    /// `b { k⟨x⟩ = c }`.
    Thielecke,
}

/// The text of a program, with the places of its parts.
#[derive(Clone, Debug, Default)]
pub struct Listing {
    text: String,
    mentions: Vec<(Span, Var)>,
    commands: FxHashMap<CommandId, Span>,
    binders: FxHashMap<Var, Span>,
}

impl Listing {
    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Each place where a variable is bound or used, in order.
    pub fn mentions(&self) -> &[(Span, Var)] {
        &self.mentions
    }

    /// Makes the spans of the program that was listed point into this text, so that diagnostics can quote it.
    pub fn relocate(&self, program: &mut Program) {
        program.relocate(&self.commands, &self.binders);
    }
}

/// The text of a program.
pub fn print(program: &Program, notation: Notation) -> String {
    list(program, notation).text
}

/// The text of a program, with the places of its parts.
pub fn list(program: &Program, notation: Notation) -> Listing {
    let listing = Listing { text: show_declarations(program), ..Listing::default() };
    let mut printer = Printer { program, notation, listing, names: name_variables(program) };
    printer.command(program.root(), 0);
    printer.put("\n");
    printer.listing
}

struct Printer<'a> {
    program: &'a Program,
    notation: Notation,
    listing: Listing,
    names: SecondaryMap<Var, String>,
}

impl Printer<'_> {
    fn put(&mut self, text: &str) {
        self.listing.text += text;
    }

    fn since(&self, start: usize) -> Span {
        Span::new(start..self.listing.text.len())
    }

    fn var(&mut self, var: Var) {
        let start = self.listing.text.len();
        self.listing.text += &self.names[var];
        let span = self.since(start);
        self.listing.mentions.push((span, var));
        self.listing.binders.entry(var).or_insert(span);
    }

    fn atom(&mut self, atom: Atom) {
        self.put(if atom.ready { "&" } else { "" });
        let text = match atom.operand {
            Operand::Var(var) => return self.var(var),
            Operand::Int(n) => n.to_string(),
            Operand::Big(big) => self.program[big].to_string(),
            Operand::I64(n) => format!("{n}i64"),
            Operand::F64(bits) if f64::from_bits(bits).is_finite() => format!("{:?}", f64::from_bits(bits)),
            Operand::F64(bits) => format!("0f{bits:016X}"),
            Operand::Bytes(bytes) => format!("\"{}\"", self.program[bytes].escape_ascii()),
            Operand::Constructor(constructor) => quoted(&self.program[constructor].name),
            Operand::Refl => "≡".into(),
        };
        self.put(&text);
    }

    fn parameter(&mut self, var: Var) {
        self.var(var);
        if let Some(annotation) = spelling(&ANNOTATIONS, &self.program.representation(var)) {
            self.put(&format!(": {annotation}"));
        }
    }

    fn items<T: Copy>(&mut self, notation: Notation, items: &[T], each: fn(&mut Self, T)) {
        self.put(if notation == Notation::Let { "(" } else { "⟨" });
        for (index, &item) in items.iter().enumerate() {
            self.put(if index > 0 { ", " } else { "" });
            each(self, item);
        }
        self.put(if notation == Notation::Let { ")" } else { "⟩" });
    }

    fn construction<T: Copy>(&mut self, constructor: ConstructorId, fields: &[T], each: fn(&mut Self, T)) {
        self.atom(Operand::Constructor(constructor).into());
        if !fields.is_empty() {
            self.items(Notation::Let, fields, each);
        }
    }

    fn line(&mut self, indent: usize, start: &str) {
        self.put("\n");
        self.listing.text.extend(std::iter::repeat_n("  ", indent.min(MAX_INDENT)));
        self.put(start);
    }

    /// Prints a spine of bindings and what ends it. Thielecke's bindings wait until that end.
    fn command(&mut self, mut id: CommandId, indent: usize) {
        let mut postponed = Vec::new();
        loop {
            match (&self.program[id], self.program[id].group()) {
                (Command::Let(binding @ Binding { value: Value::Continuation(..), .. }, body), _)
                    if self.notation == Notation::Thielecke =>
                {
                    postponed.push(binding);
                    id = *body;
                }
                (_, Some(_)) if !postponed.is_empty() => break self.parenthesised(id, indent),
                (_, Some((_, body))) => {
                    self.group(id, indent);
                    id = body;
                }
                (_, None) => break self.transfer(id, indent),
            }
        }
        for binding in postponed.into_iter().rev() {
            self.line(indent, "{ ");
            self.binding(binding, false, indent);
            self.put(" }");
        }
    }

    fn transfer(&mut self, id: CommandId, indent: usize) {
        let start = self.listing.text.len();
        let mut arms = None;
        match &self.program[id] {
            Command::Jump(target, arguments) => {
                self.var(*target);
                self.items(self.notation, arguments, Self::atom);
            }
            Command::Force(thunk, next) => {
                self.put("force ");
                self.atom(*thunk);
                self.items(self.notation, &[*next], Self::var);
            }
            Command::Raise(exception) => {
                self.put("raise ");
                self.atom(*exception);
            }
            Command::Catch([body, token, next, handler]) => {
                self.put("catch ");
                self.var(*body);
                self.items(self.notation, &[*token, *next], Self::var);
                self.put(" with ");
                self.var(*handler);
            }
            Command::Case(scrutinee, alternatives) => {
                self.put("case ");
                self.atom(*scrutinee);
                arms = Some(alternatives);
            }
            Command::Let(..) | Command::LetRec(..) => {}
        }
        self.listing.commands.insert(id, self.since(start));
        if let Some(arms) = arms {
            self.arms(arms, indent);
        }
    }

    fn parenthesised(&mut self, id: CommandId, indent: usize) {
        // Straight after a constructor's declaration, a parenthesis would read as its fields.
        self.put(if self.listing.text.ends_with("\n\n") { "in (" } else { "(" });
        ensure_sufficient_stack(|| self.command(id, indent + 1));
        self.put(")");
    }

    fn group(&mut self, id: CommandId, indent: usize) {
        let Some((first, others)) = self.program[id].bindings().split_first() else { return };
        let recursive = matches!(self.program[id], Command::LetRec(..));
        let start = self.listing.text.len();
        self.put(if recursive { "let rec " } else { "let " });
        let mut broken = self.binding(first, recursive, indent);
        let line = self.listing.text[start..].find('\n').map_or(self.listing.text.len(), |length| start + length);
        self.listing.commands.insert(id, Span::new(start..line));
        for binding in others {
            self.line(indent, "and ");
            broken = self.binding(binding, recursive, indent);
        }
        if broken {
            self.line(indent, "in");
        } else {
            self.put(" in");
        }
        self.line(indent, "");
    }

    /// Tells whether the binding took several lines.
    fn binding(&mut self, Binding { var, value }: &Binding, recursive: bool, indent: usize) -> bool {
        let program = self.program;
        if let Value::Thunk(..) = value {
            self.put(if program.is_poly(*var) { "poly lazy " } else { "lazy " });
        }
        self.var(*var);
        if let Some((parameters, _)) = value.code() {
            self.items(self.notation, parameters, Self::parameter);
        }
        if let (Some(ty), true) = (program.signature(*var), recursive) {
            let quantifier = program.show_quantifier("forall", 0, ty.variable_count());
            self.put(&format!(" : {quantifier}{}", program.show_type(ty)));
        }
        self.put(if value.code().is_some() { " =" } else { " = " });
        match value {
            Value::Continuation(_, body) | Value::Thunk(_, body) => return self.body(*body, indent),
            Value::Construct(constructor, fields) => self.construction(*constructor, fields, Self::atom),
            Value::Primitive(primitive, arguments) => self.call(primitive.name(), arguments),
            Value::Foreign(id, arguments) => self.call(&quoted(&program[*id].name), arguments),
        }
        false
    }

    fn call(&mut self, function: &str, arguments: &[Atom]) {
        self.put(function);
        self.items(Notation::Let, arguments, Self::atom);
    }

    fn arms(&mut self, arms: &[Arm], indent: usize) {
        self.put(" of {");
        for arm in arms {
            self.line(indent, "| ");
            match &arm.pattern {
                Pattern::Constructor(constructor, fields) => self.construction(*constructor, fields, Self::var),
                Pattern::Int(n) => self.atom(Operand::Int(*n).into()),
                Pattern::I64(n) => self.atom(Operand::I64(*n).into()),
                Pattern::Default => self.put("_"),
            }
            self.put(" ->");
            self.body(arm.body, indent);
        }
        self.line(indent, "}");
    }

    /// Prints a lone transfer on the current line and anything else below it, and tells whether it went below.
    fn body(&mut self, id: CommandId, indent: usize) -> bool {
        let broken = matches!(self.program[id], Command::Let(..) | Command::LetRec(..) | Command::Case(..));
        if broken {
            self.line(indent + 1, "");
        } else {
            self.put(" ");
        }
        ensure_sufficient_stack(|| self.command(id, indent + 1));
        broken
    }
}
