//! Cuts the program at one stage into the functions that the report shows.

use super::code::{Code, HOLE, Line, Variable};
use super::graph::{self, Graph};
use super::origins::{OriginId, Origins};
use super::places::{PlaceId, Places};
use super::texts::Texts;
use crate::cli::excerpt::authorship::Authorship;
use crate::cli::excerpt::outline::{self, Depth, Outline, definitions, detach};
use kontra_cps::analysis::Brackets;
use kontra_cps::{Binding, Notation, Program, Span, Var, check_scope};
use kontra_typeck::{Typing, infer};
use serde_json::{Value as Json, json};
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// A type is shown in a tooltip, so it is cut at this many characters.
const MAX_TYPE_LENGTH: usize = 400;

/// What all the stages share.
pub(super) struct Tables<'a> {
    pub(super) authorship: Authorship,
    pub(super) origins: Origins,
    pub(super) texts: Texts,
    pub(super) places: Places<'a>,
    /// The top-level functions of the converted program. They are followed wherever a pass moves them.
    pub(super) followed: HashSet<OriginId>,
}

impl Tables<'_> {
    /// The place for a span, if it has one in the source.
    pub(super) fn place(&mut self, span: Span) -> Option<PlaceId> {
        if span == Span::default() || self.authorship.is_foreign(span) {
            return None;
        }
        Some(self.places.intern(span))
    }
}

/// One definition of a function. A function has several if passes have made workers or copies of it.
pub(super) struct Part<'a> {
    pub(super) binding: &'a Binding,
    pub(super) origin: OriginId,
    pub(super) depth: Depth,
    lines: Range<usize>,
}

pub(super) struct Stage<'a> {
    program: &'a Program,
    outline: Outline,
    typing: Option<Typing<'a>>,
    brackets: Option<Brackets>,
    origins: HashMap<Var, OriginId>,
    free_variables: HashSet<Var>,
    /// Where each line came from.
    line_spans: Vec<Span>,
    /// In the order of the text.
    pub(super) parts: Vec<Part<'a>>,
    /// The variables that the parts bind.
    functions: HashSet<Var>,
}

impl<'a> Stage<'a> {
    pub(super) fn of(program: &'a Program, tables: &mut Tables) -> Self {
        let outline = Outline::of(program, Notation::Let);
        let origins = tables.origins.identify(program, &outline, &tables.authorship);

        let mut parts = Vec::new();
        for outline::Definition { binding, depth } in definitions(program) {
            let origin = origins[&binding.var];
            if binding.value.code().is_some() && (depth == Depth::TopLevel || tables.followed.contains(&origin)) {
                parts.push(Part { binding, origin, depth, lines: outline.binding_lines(binding) });
            }
        }
        parts.sort_by_key(|part| part.lines.start);

        Self {
            program,
            typing: infer(program).ok(),
            brackets: Brackets::of(program),
            free_variables: check_scope(program).unwrap_or_default().into_iter().collect(),
            line_spans: line_spans(program, &outline, &tables.authorship),
            functions: parts.iter().map(|part| part.binding.var).collect(),
            outline,
            origins,
            parts,
        }
    }

    pub(super) fn line_count(&self) -> usize {
        self.outline.line_count()
    }

    /// The code of the parts of one function.
    pub(super) fn function(&self, parts: &[&Part], tables: &mut Tables) -> Code {
        let mut builder = Builder::new(self, tables);
        let mut graphs = Vec::new();
        let mut shown_up_to = 0;
        for part in parts {
            // A worker may be inside its wrapper.
            if part.lines.start < shown_up_to {
                continue;
            }
            shown_up_to = part.lines.end;
            let margin = self.outline.line(part.lines.start).indentation;
            for number in part.lines.clone() {
                let template = detach(&self.template(number), number, &part.lines);
                builder.add_line(number, margin, &template);
            }
            graphs.extend(graph::of_binding(self.program, self.brackets.as_ref(), part.binding));
        }
        builder.finish(&graphs)
    }

    /// The code of the whole program, with only the first line of each of some top-level parts.
    pub(super) fn top_level(&self, folded: &[&Part], tables: &mut Tables) -> Code {
        let mut builder = Builder::new(self, tables);
        let mut hidden = HashSet::new();
        let mut remaining = folded.iter().filter(|part| part.lines.len() > 1).peekable();
        let mut number = 0;
        while number < self.line_count() {
            let Some(part) = remaining.next_if(|part| part.lines.start == number) else {
                builder.add_line(number, 0, &self.template(number));
                number += 1;
                continue;
            };
            let ends_group = self.outline.line(part.lines.end).text == "in";
            let ending = if ends_group { " … in" } else { " …" };
            builder.add_line(number, 0, &(self.template(number) + ending));
            hidden.insert(part.binding.var);
            number = part.lines.end + usize::from(ends_group);
        }
        builder.finish(&graph::of_top_level(self.program, self.brackets.as_ref(), &hidden))
    }

    fn template(&self, number: usize) -> String {
        let line = self.outline.line(number);
        let mut template = String::new();
        let mut copied = 0;
        for (span, _) in line.mentions {
            template.push_str(&line.text[copied..span.range().start - line.start]);
            template.push(HOLE);
            copied = span.range().end - line.start;
        }
        template + &line.text[copied..]
    }

    fn show_type(&self, var: Var) -> String {
        match &self.typing {
            Some(typing) => typing.show(var).chars().take(MAX_TYPE_LENGTH).collect(),
            None => String::new(),
        }
    }
}

fn line_spans(program: &Program, outline: &Outline, authorship: &Authorship) -> Vec<Span> {
    let mut spans = vec![Span::default(); outline.line_count()];
    if !authorship.has_source_spans(program) {
        return spans;
    }
    for id in program.descendants(program.root()) {
        if let Some(number) = outline.command_line(id)
            && spans[number] == Span::default()
        {
            spans[number] = program.span(id);
        }
        // A binding that moves takes the span of the command that it lands on, but its variable keeps its own.
        for binding in program[id].bindings() {
            if program.var_span(binding.var) != Span::default() {
                spans[outline.binder_line(binding.var)] = program.var_span(binding.var);
            }
        }
    }
    spans
}

/// Collects some lines of a stage, and numbers them and their variables anew.
struct Builder<'a, 'source> {
    stage: &'a Stage<'a>,
    tables: &'a mut Tables<'source>,
    lines: Vec<Line>,
    /// The index of each collected line, by its number in the whole text.
    line_indices: HashMap<usize, usize>,
    variables: Vec<Var>,
    variable_indices: HashMap<Var, usize>,
}

impl<'a, 'source> Builder<'a, 'source> {
    fn new(stage: &'a Stage<'a>, tables: &'a mut Tables<'source>) -> Self {
        Self {
            stage,
            tables,
            lines: Vec::new(),
            line_indices: HashMap::new(),
            variables: Vec::new(),
            variable_indices: HashMap::new(),
        }
    }

    fn add_line(&mut self, number: usize, margin: usize, template: &str) {
        let printed = self.stage.outline.line(number);
        let mut mentions = Vec::new();
        for &(_, var) in printed.mentions {
            let index = *self.variable_indices.entry(var).or_insert(self.variables.len());
            if index == self.variables.len() {
                self.variables.push(var);
            }
            mentions.push(index);
        }
        self.line_indices.insert(number, self.lines.len());
        self.lines.push(Line {
            indentation: printed.indentation.saturating_sub(margin),
            template: self.tables.texts.intern(template),
            mentions,
            place: self.tables.place(self.stage.line_spans[number]),
        });
    }

    fn finish(self, graphs: &[Graph]) -> Code {
        let stage = self.stage;
        let graphs = graphs.iter().map(|graph| self.graph_to_json(graph)).collect();
        let mut variables = Vec::with_capacity(self.variables.len());
        for &var in &self.variables {
            let is_free = stage.free_variables.contains(&var);
            variables.push(Variable {
                name: stage.outline.name(var).into(),
                stem: stem(stage.program.name(var)).into(),
                origin: stage.origins[&var],
                ty: self.tables.texts.intern(&stage.show_type(var)),
                binder: if is_free { None } else { self.line_indices.get(&stage.outline.binder_line(var)).copied() },
                is_function: stage.functions.contains(&var),
            });
        }
        Code { lines: self.lines, variables, graphs }
    }

    /// `[entry, labels, jumps]`, where each jump is `[from, to, line, is a return]`. Null stands for the top level.
    fn graph_to_json(&self, graph: &Graph) -> Json {
        let index = |var: Var| self.variable_indices[&var];
        let mut jumps = Vec::new();
        for jump in &graph.jumps {
            let number = self.stage.outline.command_line(jump.command).expect("every jump is printed");
            jumps.push(json!([jump.from.map(index), index(jump.to), self.line_indices[&number], jump.is_return]));
        }
        let labels: Vec<usize> = graph.labels.iter().map(|&label| index(label)).collect();
        json!([graph.entry.map(index), labels, jumps])
    }
}

/// A name without a suffix such as `_2`, which is part of it if the IR was read from text.
fn stem(name: &str) -> &str {
    match name.rsplit_once('_') {
        Some((stem, suffix)) if !stem.is_empty() && suffix.parse::<u32>().is_ok() => stem,
        _ => name,
    }
}
