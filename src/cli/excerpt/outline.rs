//! Finds the definitions of a program, and the lines that each takes in its printed text.

use kontra_cps::{Binding, Command, CommandId, Listing, Notation, Program, Span, Var, list};
use std::collections::HashMap;
use std::ops::Range;

/// A binding at the top level, or a continuation or a thunk at any depth.
#[derive(Clone, Copy)]
pub(in crate::cli) struct Definition<'a> {
    pub(in crate::cli) binding: &'a Binding,
    pub(in crate::cli) depth: Depth,
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::cli) enum Depth {
    TopLevel,
    /// Somewhere inside this top-level binding.
    Inside(Var),
    /// In an arm of the `case` that ends the top level.
    InLastCommand,
}

pub(in crate::cli) fn definitions(program: &Program) -> Vec<Definition<'_>> {
    let mut definitions = Vec::new();
    for binding in top_level_bindings(program) {
        definitions.push(Definition { binding, depth: Depth::TopLevel });
        if let Some((_, body)) = binding.value.code() {
            definitions.extend(nested_definitions(program, body, Depth::Inside(binding.var)));
        }
    }
    definitions.extend(nested_definitions(program, last_command(program), Depth::InLastCommand));
    definitions
}

fn nested_definitions(program: &Program, within: CommandId, depth: Depth) -> impl Iterator<Item = Definition<'_>> {
    let bindings = program.descendants(within).flat_map(|id| program[id].bindings());
    bindings.filter(|binding| binding.value.code().is_some()).map(move |binding| Definition { binding, depth })
}

pub(super) fn top_level_bindings(program: &Program) -> impl Iterator<Item = &Binding> {
    program.spine(program.root()).flat_map(|id| program[id].bindings())
}

/// The command that the top-level bindings lead up to.
pub(super) fn last_command(program: &Program) -> CommandId {
    program.spine(program.root()).last().expect("a spine has at least its first command")
}

/// All the commands inside a binding.
fn commands_of(program: &Program, binding: &Binding) -> impl Iterator<Item = CommandId> {
    binding.value.code().into_iter().flat_map(|(_, body)| program.descendants(body))
}

/// Where a binding and the commands inside it came from.
pub(super) fn spans_of(program: &Program, binding: &Binding) -> impl Iterator<Item = Span> {
    let commands = commands_of(program, binding).map(|id| program.span(id));
    std::iter::once(program.var_span(binding.var)).chain(commands)
}

/// One printed line.
#[derive(Clone, Copy)]
pub(in crate::cli) struct Line<'a> {
    pub(in crate::cli) indentation: usize,
    /// What follows the indentation.
    pub(in crate::cli) text: &'a str,
    /// The offset of `text` in the listing.
    pub(in crate::cli) start: usize,
    /// The variables in it, with their places in the listing.
    pub(in crate::cli) mentions: &'a [(Span, Var)],
}

/// The text of a program, by lines. They are numbered from zero.
pub(in crate::cli) struct Outline {
    listing: Listing,
    /// A copy of the program whose spans point into the listing.
    relocated: Program,
    /// The offset of each line, and then the length of the text.
    line_starts: Vec<usize>,
    /// The line that binds each variable, or that first uses a free one.
    binder_lines: HashMap<Var, usize>,
}

impl Outline {
    pub(in crate::cli) fn of(program: &Program, notation: Notation) -> Self {
        let listing = list(program, notation);
        let mut relocated = program.clone();
        listing.relocate(&mut relocated);
        let mut line_starts = vec![0];
        line_starts.extend(listing.text().match_indices('\n').map(|(offset, _)| offset + 1));

        let mut outline = Self { listing, relocated, line_starts, binder_lines: HashMap::new() };
        outline.binder_lines = outline.find_binder_lines();
        outline
    }

    fn find_binder_lines(&self) -> HashMap<Var, usize> {
        let mut binder_lines = HashMap::new();
        for number in 0..self.line_count() {
            let line = self.line(number);
            for &(_, var) in line.mentions {
                binder_lines.entry(var).or_insert(number);
            }
            // Only a later member of a recursive group, or a continuation in Thielecke's notation, can be used above
            // its binding.
            if (line.text.starts_with("and ") || line.text.starts_with("{ "))
                && let Some(&(_, var)) = line.mentions.first()
            {
                binder_lines.insert(var, number);
            }
        }
        binder_lines
    }

    pub(super) fn text(&self) -> &str {
        self.listing.text()
    }

    pub(in crate::cli) fn line_count(&self) -> usize {
        self.line_starts.len() - 1
    }

    pub(in crate::cli) fn line(&self, number: usize) -> Line<'_> {
        let end = self.line_starts[number + 1] - 1;
        let printed = &self.text()[self.line_starts[number]..end];
        let text = printed.trim_start_matches(' ');
        let start = end - text.len();

        let mentions = self.listing.mentions();
        let first = mentions.partition_point(|(span, _)| span.range().start < start);
        let count = mentions[first..].partition_point(|(span, _)| span.range().start < end);
        Line { indentation: printed.len() - text.len(), text, start, mentions: &mentions[first..first + count] }
    }

    /// The name that a variable is printed under.
    pub(in crate::cli) fn name(&self, var: Var) -> &str {
        &self.text()[self.relocated.var_span(var).range()]
    }

    pub(in crate::cli) fn binder_line(&self, var: Var) -> usize {
        self.binder_lines[&var]
    }

    /// The line on which a command starts. A no-op is not printed, and in Thielecke's notation nor is the `let` of a
    /// continuation.
    pub(in crate::cli) fn command_line(&self, id: CommandId) -> Option<usize> {
        let span = self.relocated.span(id);
        if span == Span::default() {
            return None;
        }
        Some(self.line_starts.partition_point(|&start| start <= span.range().start) - 1)
    }

    /// The lines of a binding, without an `in` that has a line to itself.
    pub(in crate::cli) fn binding_lines(&self, binding: &Binding) -> Range<usize> {
        self.extent(self.binder_line(binding.var), commands_of(&self.relocated, binding))
    }

    /// The lines of the command that ends the top level.
    pub(super) fn last_command_lines(&self) -> Range<usize> {
        let id = last_command(&self.relocated);
        let first = self.command_line(id).expect("only a `let` can be left out of the text");
        self.extent(first, self.relocated.descendants(id))
    }

    /// The lines from `first` to the end of some commands. Indentation cannot tell, since the printer limits it.
    fn extent(&self, first: usize, commands: impl Iterator<Item = CommandId>) -> Range<usize> {
        let mut last = first;
        let mut cases = 0;
        for id in commands {
            last = last.max(self.command_line(id).unwrap_or(first));
            cases += usize::from(matches!(self.relocated[id], Command::Case(..)));
        }
        // Each `case` that is still open after the last command takes one more line, for its brace.
        let closed = (first..=last).filter(|&number| self.line(number).text.starts_with('}')).count();
        first..last + 1 + (cases - closed)
    }
}

/// Rewords one line of a definition so that the definition reads the same wherever it is in its group.
pub(in crate::cli) fn detach(text: &str, number: usize, definition: &Range<usize>) -> String {
    let mut text = text;
    if number + 1 == definition.end {
        text = text.strip_suffix(" in").unwrap_or(text);
    }
    match text.strip_prefix("and ") {
        Some(rest) if number == definition.start => format!("let rec {rest}"),
        _ => text.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use kontra_cps::parse;

    fn lines_of(text: &str, name: &str, notation: Notation) -> Vec<String> {
        let program = parse(text).unwrap();
        let outline = Outline::of(&program, notation);
        let is_wanted = |definition: &Definition| program.name(definition.binding.var) == name;
        let definition = definitions(&program).into_iter().find(is_wanted).unwrap();
        let lines = outline.binding_lines(definition.binding);
        lines.clone().map(|number| detach(outline.line(number).text, number, &lines)).collect()
    }

    #[test]
    fn a_definition_may_be_used_above_its_binding() {
        let group = "let rec f() = g() and g() = f() in f()";
        assert_eq!(lines_of(group, "g", Notation::Let), ["let rec g() = f()"]);
        assert_eq!(lines_of("let f(x) = k(x) in f(1)", "f", Notation::Thielecke), ["{ f⟨x⟩ = k⟨x⟩ }"]);
    }

    #[test]
    fn a_definition_ends_at_its_own_brace_however_deep_it_is() {
        let depth = 40;
        let inner = "let f(x) = case x of { | _ -> k() } in f(1)";
        let text = format!("{}{inner}{}", "case 0 of { | _ -> ".repeat(depth), "}".repeat(depth));
        assert_eq!(lines_of(&text, "f", Notation::Let), ["let f(x) =", "case x of {", "| _ -> k()", "}"]);
        assert_eq!(lines_of(&text, "f", Notation::Thielecke), ["{ f⟨x⟩ =", "case x of {", "| _ -> k⟨⟩", "} }"]);
    }
}
