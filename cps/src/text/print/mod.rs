//! Prints a program, and records where each part went.

mod commands;
mod declarations;
mod names;
mod types;

pub use names::name_variables;

use crate::{CommandId, Program, Span, Type, Value, Var};
use commands::Printer;
use rustc_hash::FxHashMap;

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
    /// The place of each command, without the commands inside it.
    commands: FxHashMap<CommandId, Span>,
    /// The first of each variable's mentions.
    first_mentions: FxHashMap<Var, Span>,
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
        program.relocate(&self.commands, &self.first_mentions);
    }
}

/// The text of a program.
pub fn print(program: &Program, notation: Notation) -> String {
    list(program, notation).text
}

/// The text of a program, with the places of its parts.
pub fn list(program: &Program, notation: Notation) -> Listing {
    // A file says version 2 only if it needs it, so that an older Kontra can read the rest.
    let version = if needs_version_2(program) { "version 2\n" } else { "" };
    let text = format!("{version}{}", declarations::show_declarations(program));
    let mut listing = Listing { text, ..Listing::default() };
    Printer::new(program, notation, &mut listing).command(program.root(), 0);
    listing.text.push('\n');
    listing
}

fn needs_version_2(program: &Program) -> bool {
    for binding in program.descendants(program.root()).flat_map(|id| program[id].bindings()) {
        if program.hint(binding.var).is_some()
            || program.signature(binding.var).is_some_and(Type::needs_version_2)
            || matches!(binding.value, Value::Primitive(primitive, _) if primitive.needs_version_2())
        {
            return true;
        }
    }
    let constructors = program.data().flat_map(|(_, data)| &data.constructors);
    let mut fields = constructors.flat_map(|&constructor| &program[constructor].fields);
    program.coercion_type().is_some() || fields.any(|field| field.ty.needs_version_2())
}
