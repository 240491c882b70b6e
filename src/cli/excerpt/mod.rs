//! Prints the parts of a program that `--only` and `--mine` choose. They are cut from the text of the whole program, so
//! their variables have the same names as there.

pub(super) mod authorship;
mod lookup;
pub(super) mod outline;

use super::arguments::Choice;
use super::failure::Failure;
use super::source::Source;
use authorship::Authorship;
use kontra_cps::{Notation, Program, print};
use kontra_frontend::haskell::LIBRARY_PREFIX;
use lookup::Lookup;
use outline::{Definition, Depth, Outline, detach, last_command, top_level_bindings};
use std::ops::Range;

/// What to print of a program, at any stage of its optimisation.
pub(super) enum View<'a> {
    Whole,
    Chosen(Box<Chosen<'a>>),
}

pub(super) struct Chosen<'a> {
    choice: &'a Choice,
    converted: Program,
    authorship: Authorship,
}

/// A run of lines to print.
struct Part {
    lines: Range<usize>,
    depth: Depth,
}

impl<'a> View<'a> {
    pub(super) fn new(choice: &'a Choice, source: &Source, converted: &Program) -> Self {
        if choice.is_everything() {
            return View::Whole;
        }
        let authorship = Authorship::of(converted, source);
        View::Chosen(Box::new(Chosen { choice, converted: converted.clone(), authorship }))
    }

    /// The text of a program on its way through the passes. A chosen function may be one that a later pass makes.
    pub(super) fn print_stage(&self, program: &Program, notation: Notation) -> String {
        match self {
            View::Whole => print(program, notation),
            View::Chosen(chosen) => chosen.print(&chosen.lookup(program, &Outline::of(program, notation))),
        }
    }

    /// The text of a program after the last pass. Each chosen name must be in it, or in the converted program.
    pub(super) fn print_result(&self, program: &Program, notation: Notation) -> Result<String, Failure> {
        let View::Chosen(chosen) = self else { return Ok(print(program, notation)) };
        let outline = Outline::of(program, notation);
        let lookup = chosen.lookup(program, &outline);
        for name in &chosen.choice.only {
            lookup.check(name)?;
        }
        Ok(chosen.print(&lookup))
    }
}

impl Chosen<'_> {
    fn lookup<'a>(&'a self, program: &'a Program, outline: &'a Outline) -> Lookup<'a> {
        Lookup { converted: &self.converted, authorship: &self.authorship, program, outline }
    }

    fn print(&self, lookup: &Lookup) -> String {
        let outline = lookup.outline;
        let mut paragraphs = Vec::new();
        let mut parts = Vec::new();
        for name in &self.choice.only {
            let found = lookup.find(name);
            if found.is_empty() {
                paragraphs.push(lookup.explain_absence(name));
            }
            parts.extend(outermost_parts(outline, found));
        }
        if self.choice.mine {
            for lines in own_lines(lookup.program, outline, &self.authorship) {
                parts.push(Part { lines, depth: Depth::TopLevel });
            }
            if parts.is_empty() {
                paragraphs.push("-- None of your own code is left.\n".into());
            }
        }

        // A part that was chosen twice, or is inside another, is printed once.
        parts.sort_by_key(|part| part.lines.start);
        let mut printed_up_to = 0;
        for part in parts {
            if part.lines.start >= printed_up_to {
                printed_up_to = part.lines.end;
                paragraphs.push(print_part(outline, &part));
            }
        }
        paragraphs.join("\n")
    }
}

/// The lines of some definitions. Those inside another are not measured, since that would take quadratic time.
fn outermost_parts(outline: &Outline, mut definitions: Vec<Definition>) -> Vec<Part> {
    definitions.sort_by_key(|definition| outline.binder_line(definition.binding.var));
    let mut parts: Vec<Part> = Vec::new();
    for Definition { binding, depth } in definitions {
        if parts.last().is_none_or(|last| last.lines.end <= outline.binder_line(binding.var)) {
            parts.push(Part { lines: outline.binding_lines(binding), depth });
        }
    }
    parts
}

fn print_part(outline: &Outline, part: &Part) -> String {
    let mut text = match part.depth {
        Depth::TopLevel => String::new(),
        Depth::Inside(outer) => format!("-- inside {}\n", outline.name(outer)),
        Depth::InLastCommand => "-- inside the last command\n".to_owned(),
    };
    let margin = outline.line(part.lines.start).indentation;
    for number in part.lines.clone() {
        let line = outline.line(number);
        text.push_str(&" ".repeat(line.indentation.saturating_sub(margin)));
        text.push_str(&detach(line.text, number, &part.lines));
        text.push('\n');
    }
    text
}

/// The lines of each top-level binding that has some of the user's code in it, and likewise of the last command.
fn own_lines(program: &Program, outline: &Outline, authorship: &Authorship) -> Vec<Range<usize>> {
    let mut lines = Vec::new();
    for binding in top_level_bindings(program) {
        if authorship.has_own_code(program, binding) {
            lines.push(outline.binding_lines(binding));
        }
    }
    if program.descendants(last_command(program)).any(|id| authorship.is_own(program.span(id))) {
        lines.push(outline.last_command_lines());
    }
    lines
}

/// The text of a whole program, under a comment that says where the user's code starts.
pub(super) fn print_with_signpost(program: &Program, authorship: &Authorship, notation: Notation) -> String {
    let outline = Outline::of(program, notation);
    let first = own_lines(program, &outline, authorship).into_iter().map(|lines| lines.start).min();
    let direction = match first {
        // An editor counts lines from one, and the comment comes before them.
        Some(number) => format!("Your own code starts at line {}.", number + 2),
        None => "None of your own code is left.".to_owned(),
    };
    format!("-- Names that start with `{LIBRARY_PREFIX}` are the library's. {direction}\n{}", outline.text())
}
