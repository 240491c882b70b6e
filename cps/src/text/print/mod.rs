//! Prints a program, and records where each part went.

mod commands;
mod declarations;
mod names;
mod types;

pub use names::name_variables;

use crate::{CommandId, Program, Span, Var};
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
    let mut bindings = program.descendants(program.root()).flat_map(|id| program[id].bindings());
    let has_hint = bindings.any(|binding| program.hint(binding.var).is_some());
    let version = if has_hint || program.coercion_type().is_some() { "version 2\n" } else { "" };
    let text = format!("{version}{}", declarations::show_declarations(program));
    let mut listing = Listing { text, ..Listing::default() };
    Printer::new(program, notation, &mut listing).command(program.root(), 0);
    listing.text.push('\n');
    listing
}
