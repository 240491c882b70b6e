//! `report`: one web page that needs nothing else. This module gathers the data, and page.html shows it.
//!
//! The data is JSON. Its long lists hold arrays rather than objects, which keeps the page small.

mod graph;
mod lines;
mod texts;

use super::failure::Failure;
use super::phase;
use super::source::{Output, Source};
use kontra_cps::Program;
use kontra_opt::Pass;
use kontra_workbench::Verifier;
use lines::Lines;
use serde_json::{Value as Json, json};
use similar::{Algorithm, DiffOp};
use std::path::PathBuf;
use std::time::{Duration, Instant};
use texts::{TextId, Texts};

const PAGE: &str = include_str!("page.html");
/// What the data takes the place of in the page.
const DATA_PLACEHOLDER: &str = "/* DATA */";

/// After this long, the comparison of two stages settles for a coarser list of changes.
const DIFF_TIME_LIMIT: Duration = Duration::from_secs(2);

pub(super) fn report(mut source: Source, passes: &[&dyn Pass], output: Option<PathBuf>) -> Result<(), Failure> {
    let mut program = source.convert_and_check()?;
    let mut report = Report::default();
    phase::during("report", || report.add_stage("converted", &program));
    for &pass in passes {
        let step = phase::during(pass.name(), || Verifier::new().step(&program, pass));
        program = step.map_err(|failure| Failure::Internal(failure.to_string()))?;
        phase::during("report", || report.add_stage(pass.name(), &program));
    }

    let path = output.unwrap_or_else(|| source.stem().with_added_extension("html"));
    source.write_output(&path, &report.into_page(&source), Output::Other)
}

#[derive(Default)]
struct Report {
    texts: Texts,
    /// The IR after conversion, and after each pass.
    stages: Vec<Json>,
    /// The text of each line of the last stage, without its indentation.
    previous_lines: Option<Vec<TextId>>,
}

impl Report {
    fn add_stage(&mut self, name: &str, program: &Program) {
        let lines = Lines::of(program, &mut self.texts);
        let line_texts = lines.texts();
        let changes = match &self.previous_lines {
            Some(previous) => changes(previous, &line_texts),
            None => Vec::new(),
        };
        self.previous_lines = Some(line_texts);
        self.stages.push(json!({
            "name": name,
            "size": program.size(),
            "lines": lines.to_json(),
            "changes": changes,
            "functions": graph::function_graphs(program, &lines),
        }));
    }

    fn into_page(self, source: &Source) -> String {
        let name = source.input.file.file_name().unwrap_or_default().to_string_lossy();
        let texts = self.texts.into_list();
        let data = json!({ "name": name, "source": source.text(), "texts": texts, "stages": self.stages });
        // With no `<` in it, the data cannot end the element that holds it.
        let escaped = data.to_string().replace('<', "\\u003c");
        PAGE.replacen(DATA_PLACEHOLDER, &escaped, 1)
    }
}

/// For each run of lines that changed, `[start, count, old start, old count]`.
fn changes(old_lines: &[TextId], new_lines: &[TextId]) -> Vec<Json> {
    let deadline = Some(Instant::now() + DIFF_TIME_LIMIT);
    let mut changes = Vec::new();
    for operation in similar::capture_diff_slices_deadline(Algorithm::Patience, old_lines, new_lines, deadline) {
        if !matches!(operation, DiffOp::Equal { .. }) {
            let old = operation.old_range();
            let new = operation.new_range();
            changes.push(json!([new.start, new.len(), old.start, old.len()]));
        }
    }
    changes
}
