//! `report`: one page that needs nothing else. This gathers the data, and report.html shows it.

use super::source::{Output, Source};
use super::{Done, Failure, phase};
use kontra_cps::{Brackets, Command, Notation, Program, Var, list};
use kontra_opt::Pass;
use kontra_typeck::infer;
use kontra_workbench::Verifier;
use serde_json::{Value as Json, json};
use similar::{Algorithm, DiffOp};
use std::collections::HashMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};

const PAGE: &str = include_str!("report.html");
const MAX_TYPE: usize = 400;
const DIFF_TIME: Duration = Duration::from_secs(2);

/// Each distinct line and type is stored once, since most are in many stages.
#[derive(Default)]
struct Texts {
    all: Vec<String>,
    numbers: HashMap<String, usize>,
}

impl Texts {
    fn number(&mut self, text: &str) -> usize {
        self.numbers.get(text).copied().unwrap_or_else(|| {
            self.all.push(text.into());
            *self.numbers.entry(text.into()).or_insert(self.all.len() - 1)
        })
    }
}

pub(super) fn report(mut source: Source, passes: &[&dyn Pass], output: Option<PathBuf>) -> Done {
    let (mut program, mut texts, mut before) = (source.well_typed()?, Texts::default(), Vec::new());
    let mut stages = vec![phase::during("report", || stage("converted", &program, &mut texts, &mut before))];
    for &pass in passes {
        program = phase::during(pass.name(), || Verifier::new().step(&program, pass))
            .map_err(|failure| Failure::Internal(failure.to_string()))?;
        stages.push(phase::during("report", || stage(pass.name(), &program, &mut texts, &mut before)));
    }
    let name = source.input.file.file_name().unwrap_or_default().to_string_lossy();
    let data = json!({ "name": name, "source": source.text(), "texts": texts.all, "stages": stages });
    // With no `<` in it, the data cannot end the element that holds it.
    let page = PAGE.replacen("/* DATA */", &data.to_string().replace('<', "\\u003c"), 1);
    source.write(&output.unwrap_or(source.stem().with_added_extension("html")), page.as_bytes(), Output::Other)
}

/// `before` holds the lines of the stage before, and is left holding this one's.
fn stage(name: &str, program: &Program, texts: &mut Texts, before: &mut Vec<usize>) -> Json {
    let (listing, typing) = (list(program, Notation::Let), infer(program).ok());
    let (mut mentions, mut types) = (listing.mentions().iter().peekable(), HashMap::<Var, usize>::new());
    let (mut lines, mut bare, mut start, mut places) = (Vec::new(), Vec::new(), 0, HashMap::new());
    for line in listing.text().lines() {
        // The indentation, the text, and for each variable its offset in UTF-16, its length and its type.
        let text = line.trim_start_matches(' ');
        let (mut row, first) = (vec![line.len() - text.len(), texts.number(text)], start + line.len() - text.len());
        start += line.len() + 1;
        while let Some(&(span, var)) = mentions.next_if(|(span, _)| span.range().start < start) {
            let shown =
                || typing.as_ref().map_or(String::new(), |typing| typing.show(var).chars().take(MAX_TYPE).collect());
            row.extend(
                [first..span.range().start, span.range()].map(|bytes| listing.text()[bytes].encode_utf16().count()),
            );
            row.push(*types.entry(var).or_insert_with(|| texts.number(&shown())));
            places.entry(var).or_insert((lines.len(), texts.number(&listing.text()[span.range()])));
        }
        bare.push(row[1]);
        lines.push(row);
    }
    let differences = similar::capture_diff_slices_deadline(
        Algorithm::Patience,
        if before.is_empty() { &bare } else { before },
        &bare,
        Some(Instant::now() + DIFF_TIME),
    );
    let changed = differences.iter().filter(|difference| !matches!(difference, DiffOp::Equal { .. }));
    let changes: Vec<_> = changed
        .map(|change| {
            json!([
                change.new_range().start,
                change.new_range().len(),
                change.old_range().start,
                change.old_range().len()
            ])
        })
        .collect();
    *before = bare;
    let functions = graphs(program, &places);
    json!({ "name": name, "size": program.size(), "lines": lines, "changes": changes, "functions": functions })
}

/// For each function, its name, its line and its jumps: from and to, as names, and whether the jump is a return from a
/// call.
fn graphs(program: &Program, places: &HashMap<Var, (usize, usize)>) -> Vec<Json> {
    let (brackets, top) = (Brackets::of(program), program.halt());
    let is_local = |var: Var| brackets.as_ref().is_some_and(|brackets| brackets.is_local(var));
    // Two variables may be printed alike, so a name goes with its line.
    let name = |var: Var| places.get(&var).map(|(line, name)| format!("{name} {line}"));
    let (mut functions, mut edges) = (vec![top], HashMap::<Var, Vec<Json>>::new());
    let mut pending = vec![(program.root(), top, None)];
    while let Some((id, function, block)) = pending.pop() {
        let (target, next) = match &program[id] {
            Command::Jump(target, arguments) => {
                (Some(*target), arguments.last().and_then(|last| last.var()).filter(|&last| is_local(last)))
            }
            Command::Force(_, next) | Command::Catch([_, _, next, _]) => (None, Some(*next)),
            _ => (None, None),
        };
        let own = [(target, false), (next, true)]
            .into_iter()
            .filter_map(|(to, is_return)| Some(json!([block.and_then(name), name(to?), is_return])));
        edges.entry(function).or_default().extend(own);
        let mut definitions = program[id].bindings().iter().filter(|binding| binding.value.code().is_some());
        for child in program[id].children() {
            pending.push(match definitions.next().map(|binding| binding.var) {
                Some(label) if is_local(label) => (child, function, Some(label)),
                Some(inner) => {
                    functions.push(inner);
                    (child, inner, None)
                }
                None => (child, function, block),
            });
        }
    }
    functions[1..].sort_by_key(|var| places.get(var));
    let line = |var| places.get(&var).filter(|_| var != top).map_or(0, |&(line, _)| line);
    functions
        .into_iter()
        .map(|var| json!([name(var).filter(|_| var != top), line(var), edges.remove(&var).unwrap_or_default()]))
        .collect()
}
