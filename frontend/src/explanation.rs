//! The record of one inference, laid out as in Villaret, "Inferència de Tipus a Haskell": a labelled tree, numbered
//! equations, and the steps that solve them.

use crate::Sources;
use kontra_cps::Span;

const MAX_EXCERPT: usize = 48;

/// How the type of a term or a definition was inferred.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    subject: String,
    tree: Vec<(usize, Span, String)>,
    depth: usize,
    /// Each with the unknowns that it solved.
    equations: Vec<(String, Vec<String>)>,
    remarks: Vec<String>,
    outcome: Option<Result<String, String>>,
}

impl Explanation {
    pub(crate) fn new(subject: String) -> Self {
        Self { subject, ..Self::default() }
    }

    pub(crate) fn enter(&mut self, span: Span, label: String) {
        self.tree.push((self.depth, span, label));
        self.depth += 1;
    }

    pub(crate) fn leave(&mut self) {
        self.depth = self.depth.saturating_sub(1);
    }

    pub(crate) fn equation(&mut self, left: String, right: String) {
        self.equations.push((format!("{left}  =  {right}"), Vec::new()));
    }

    pub(crate) fn solution(&mut self, unknown: String, ty: String) {
        self.equations.last_mut().into_iter().for_each(|(_, steps)| steps.push(format!("{unknown} := {ty}")));
    }

    pub(crate) fn remark(&mut self, lines: &[String]) {
        self.remarks.extend_from_slice(lines);
    }

    pub(crate) fn is_open(&self) -> bool {
        self.outcome.is_none()
    }

    pub(crate) fn conclude(&mut self, outcome: Result<String, String>) {
        self.outcome = Some(outcome);
    }

    /// The text, with excerpts from the sources.
    pub fn render(&self, sources: &Sources) -> String {
        let mut text =
            format!("== {}\n\nThe tree, each node with the type expected of it when it is reached:\n", self.subject);
        for (depth, span, label) in &self.tree {
            let words = sources.text(*span).split_whitespace().flat_map(|word| word.chars().chain([' ']));
            let excerpt: String = words.take(MAX_EXCERPT + 1).collect();
            let cut = if excerpt.chars().count() > MAX_EXCERPT { "…" } else { "" };
            text += &format!("  {}{}{cut}  :  {label}\n", "  ".repeat((*depth).min(40)), excerpt.trim_end());
        }
        text += "\nThe equations, each with what was known by then, and the steps that solve it:\n";
        for (number, (equation, steps)) in (1..).zip(&self.equations) {
            text += &format!("{number:4}) {equation}\n");
            text.extend(steps.iter().flat_map(|step| ["        ", step, "\n"]));
        }
        if !self.remarks.is_empty() {
            text += &format!(
                "\nThat is not enough here, so a type is proposed and then checked.\n{}\n",
                self.remarks.join("\n")
            );
        }
        match &self.outcome {
            Some(Ok(result)) => text + &format!("\nThe result:\n{result}\n"),
            Some(Err(clash)) => text + &format!("\nThe clash:\n{clash}\n"),
            None => text,
        }
    }
}
