//! The printed lines of one stage, with the type of each variable in them.

use super::texts::{TextId, Texts};
use kontra_cps::{Notation, Program, Var, list};
use kontra_typeck::{Typing, infer};
use serde_json::Value as Json;
use std::collections::HashMap;

/// A type is shown in a tooltip, so it is cut at this many characters.
const MAX_TYPE_LENGTH: usize = 400;

pub(super) struct Lines {
    lines: Vec<Line>,
    variables: HashMap<Var, Variable>,
}

struct Line {
    indentation: usize,
    /// What follows the indentation.
    text: TextId,
    mentions: Vec<Mention>,
}

/// A variable in the text of a line. Its place is in UTF-16 units, which is how JavaScript counts.
struct Mention {
    offset: usize,
    length: usize,
    ty: TextId,
}

/// What the report knows of a variable.
#[derive(Clone, Copy)]
pub(super) struct Variable {
    /// The index of the line with its first mention.
    pub(super) line: usize,
    /// The name that it is printed under.
    pub(super) name: TextId,
    ty: TextId,
}

impl Lines {
    pub(super) fn of(program: &Program, texts: &mut Texts) -> Self {
        let listing = list(program, Notation::Let);
        let typing = infer(program).ok();

        let mut lines = Vec::new();
        let mut variables = HashMap::new();
        let mut remaining_mentions = listing.mentions().iter().peekable();
        let mut line_start = 0;
        for printed in listing.text().lines() {
            let text = printed.trim_start_matches(' ');
            let indentation = printed.len() - text.len();
            let text_start = line_start + indentation;
            let next_line_start = line_start + printed.len() + 1;

            let mut line = Line { indentation, text: texts.intern(text), mentions: Vec::new() };
            while let Some(&(span, var)) = remaining_mentions.next_if(|(span, _)| span.range().start < next_line_start)
            {
                let name = &listing.text()[span.range()];
                let variable = variables.entry(var).or_insert_with(|| {
                    let ty = texts.intern(&show_type(typing.as_ref(), var));
                    Variable { line: lines.len(), name: texts.intern(name), ty }
                });
                let offset = utf16_length(&listing.text()[text_start..span.range().start]);
                line.mentions.push(Mention { offset, length: utf16_length(name), ty: variable.ty });
            }
            lines.push(line);
            line_start = next_line_start;
        }
        Self { lines, variables }
    }

    /// A variable that is mentioned in some line.
    pub(super) fn variable(&self, var: Var) -> Option<Variable> {
        self.variables.get(&var).copied()
    }

    /// The text of each line. It leaves out the indentation, so that code that only moves sideways has not changed.
    pub(super) fn texts(&self) -> Vec<TextId> {
        self.lines.iter().map(|line| line.text).collect()
    }

    /// For each line, `[indentation, text]`, followed by `offset, length, type` for each mention.
    pub(super) fn to_json(&self) -> Json {
        let mut rows = Vec::with_capacity(self.lines.len());
        for line in &self.lines {
            let mut row = vec![line.indentation, line.text];
            for mention in &line.mentions {
                row.extend([mention.offset, mention.length, mention.ty]);
            }
            rows.push(row);
        }
        Json::from(rows)
    }
}

fn show_type(typing: Option<&Typing>, var: Var) -> String {
    match typing {
        Some(typing) => typing.show(var).chars().take(MAX_TYPE_LENGTH).collect(),
        None => String::new(),
    }
}

fn utf16_length(text: &str) -> usize {
    text.encode_utf16().count()
}
