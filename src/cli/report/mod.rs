//! `report`: one web page that needs nothing else. This module gathers the data, and the files in `page` show it.
//!
//! The data is JSON, which page/data.js describes. It has the history of each function, with a new version only where
//! a pass made a difference. Its long lists hold arrays rather than objects, which keeps the page small.

mod code;
mod diff;
mod graph;
mod history;
mod origins;
mod places;
mod stage;
mod texts;

use super::excerpt::authorship::Authorship;
use super::excerpt::outline::Depth;
use super::failure::Failure;
use super::phase;
use super::pipeline::blame;
use super::source::{Output, Source};
use history::History;
use kontra_cps::{Program, Span};
use kontra_opt::Pass;
use kontra_workbench::Verifier;
use origins::{OriginId, Origins};
use places::Places;
use serde_json::{Value as Json, json};
use stage::{Part, Stage, Tables};
use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;
use texts::Texts;

const PAGE: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/style.css");
/// The files share one scope. Each uses only those before it, apart from `go` in main.js.
const SCRIPT: &str = concat!(
    include_str!("page/elements.js"),
    include_str!("page/data.js"),
    include_str!("page/functions.js"),
    include_str!("page/passes.js"),
    include_str!("page/code.js"),
    include_str!("page/source.js"),
    include_str!("page/graph.js"),
    include_str!("page/main.js"),
);

/// A program of up to this many lines can be read whole. In a longer one, the top level has its functions folded.
const MAX_UNFOLDED_LINES: usize = 200;

pub(super) fn report(mut source: Source, passes: &[&dyn Pass], output: Option<PathBuf>) -> Result<(), Failure> {
    let mut program = source.convert_and_check()?;
    let mut report = phase::during("report", || Report::new(&source, &program));
    for &pass in passes {
        let step = phase::during(pass.name(), || Verifier::new().step(&program, pass));
        program = step.map_err(|failure| blame(&source, failure))?;
        phase::during("report", || report.add_pass(pass.name(), &program));
    }

    let path = output.unwrap_or_else(|| source.stem().with_added_extension("html"));
    source.write_output(&path, &report.into_page(), Output::Other)
}

struct Report<'a> {
    tables: Tables<'a>,
    /// The name and the size of the IR after conversion, and after each pass.
    stages: Vec<Json>,
    is_folded: bool,
    top_level: History,
    functions: BTreeMap<OriginId, History>,
}

impl<'a> Report<'a> {
    fn new(source: &'a Source, converted: &Program) -> Self {
        let mut tables = Tables {
            authorship: Authorship::of(converted, source),
            origins: Origins::default(),
            texts: Texts::default(),
            places: Places::new(source),
            followed: HashSet::new(),
        };
        let stage = Stage::of(converted, &mut tables);
        for part in &stage.parts {
            // Without a span, a function cannot be told from the continuations that passes make under its name.
            if converted.var_span(part.binding.var) != Span::default() {
                tables.followed.insert(part.origin);
            }
        }

        let is_folded = stage.line_count() > MAX_UNFOLDED_LINES;
        let top_level = History::new(if is_folded { "the top level" } else { "the whole program" }, None);
        let mut report = Self { tables, stages: Vec::new(), is_folded, top_level, functions: BTreeMap::new() };
        report.add_stage("converted", converted, &stage);
        report
    }

    fn add_pass(&mut self, name: &str, program: &Program) {
        let stage = Stage::of(program, &mut self.tables);
        self.add_stage(name, program, &stage);
    }

    fn add_stage(&mut self, name: &str, program: &Program, stage: &Stage) {
        let tables = &mut self.tables;
        let number = self.stages.len();
        self.stages.push(json!({ "name": name, "size": program.size() }));

        // Sort the definitions by function, and start a history for each function that is new.
        let mut parts_by_origin: BTreeMap<OriginId, Vec<&Part>> = BTreeMap::new();
        let mut folded = Vec::new();
        for part in &stage.parts {
            parts_by_origin.entry(part.origin).or_default().push(part);
            if self.is_folded && part.depth == Depth::TopLevel {
                folded.push(part);
            }
            let var = part.binding.var;
            let start = || History::new(program.name(var), tables.place(program.var_span(var)));
            let history = self.functions.entry(part.origin).or_insert_with(start);
            // A function of the library that moves into the user's takes some spans from its surroundings.
            if part.depth == Depth::TopLevel && tables.authorship.has_own_code(program, part.binding) {
                history.mark_own(number);
            }
        }

        // A function that has no parts left gets a version with no lines.
        for (origin, history) in &mut self.functions {
            let parts = parts_by_origin.remove(origin).unwrap_or_default();
            history.record(number, stage.function(&parts, tables), &mut tables.texts);
        }
        self.top_level.record(number, stage.top_level(&folded, tables), &mut tables.texts);
    }

    fn into_page(self) -> String {
        let mut functions = vec![self.top_level.into_json(None)];
        for (origin, history) in self.functions {
            functions.push(history.into_json(Some(origin)));
        }
        let mut data = json!({
            "isFolded": self.is_folded,
            "stages": self.stages,
            "files": self.tables.places.files_to_json(),
            "places": self.tables.places.into_list(),
            "texts": self.tables.texts.into_list(),
        });
        data["functions"] = Json::Array(functions);

        // With no `<` in it, the data cannot end the element that holds it. It goes in last, since it may have any
        // other text, the placeholders included.
        let escaped = data.to_string().replace('<', "\\u003c");
        PAGE.replacen("/* STYLE */", STYLE, 1).replacen("/* SCRIPT */", SCRIPT, 1).replacen("/* DATA */", &escaped, 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cli::arguments::Input;
    use clap::Parser;
    use kontra_cps::{Notation, parse, print};

    #[derive(Parser)]
    struct Arguments {
        #[command(flatten)]
        input: Input,
    }

    #[test]
    fn printing_the_ir_and_reading_it_back_changes_no_function() {
        let arguments = Arguments::parse_from(["kontra", "examples/primes.hs"]);
        let Ok(mut source) = Source::read(&arguments.input) else { panic!("the example cannot be read") };
        let Ok(program) = source.convert() else { panic!("the example has an error") };
        let mut report = Report::new(&source, &program);
        report.add_pass("reread", &parse(&print(&program, Notation::Let)).unwrap());

        assert!(report.functions.len() > 100);
        for history in report.functions.into_values().chain([report.top_level]) {
            let function = history.into_json(None);
            let versions = function["versions"].as_array().unwrap();
            assert_eq!(versions[0]["stage"], 0, "{}", function["name"]);
            for later in &versions[1..] {
                assert_eq!(later["changes"], json!([]), "{}", function["name"]);
                assert_eq!(later["lines"], versions[0]["lines"], "{}", function["name"]);
            }
        }
    }
}
