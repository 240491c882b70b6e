//! The record of one inference, laid out as in Villaret, "Inferència de Tipus a Haskell": a labelled tree, numbered
//! equations, and the steps that solve them.

mod worksheet;

pub(crate) use worksheet::{Entry, Form, Node, NodeId, Worksheet};

use crate::Sources;
use kontra_cps::Span;

/// How many characters of a node's source are quoted, so that its line fits a terminal.
const MAX_EXCERPT: usize = 48;
/// Deeper nodes are indented no further, or the text would grow with the square of the term.
const MAX_INDENT: usize = 40;

/// How the type of a term or a definition was inferred.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    subject: String,
    /// The nodes in the order that inference reached them.
    tree: Vec<TreeNode>,
    /// How many nodes have been entered and not yet left.
    depth: usize,
    equations: Vec<Equation>,
    /// If there is one, it is shown in place of `tree` and `equations`.
    worksheet: Option<Worksheet>,
    /// What a search for a type found, if one was needed.
    remarks: Vec<String>,
    /// The types that were inferred, or the clash.
    outcome: Option<Result<String, String>>,
}

#[derive(Clone, Debug)]
struct TreeNode {
    depth: usize,
    span: Span,
    label: String,
}

#[derive(Clone, Debug)]
struct Equation {
    text: String,
    /// The unknowns that it solved, each with its solution.
    steps: Vec<String>,
}

impl Explanation {
    pub(crate) fn new(subject: String) -> Self {
        Self { subject, ..Self::default() }
    }

    pub(crate) fn of_worksheet(subject: String, worksheet: Worksheet) -> Self {
        Self { subject, worksheet: Some(worksheet), ..Self::default() }
    }

    /// Adds a node. Those that follow are its children, until [`Explanation::leave`].
    pub(crate) fn enter(&mut self, span: Span, label: String) {
        self.leaf(span, label);
        self.depth += 1;
    }

    pub(crate) fn leave(&mut self) {
        debug_assert!(self.depth > 0, "a node was entered");
        self.depth -= 1;
    }

    pub(crate) fn leaf(&mut self, span: Span, label: String) {
        self.tree.push(TreeNode { depth: self.depth, span, label });
    }

    pub(crate) fn equation(&mut self, left: &str, right: &str) {
        self.equations.push(Equation { text: format!("{left}  =  {right}"), steps: Vec::new() });
    }

    /// Adds a step to the latest equation.
    pub(crate) fn solution(&mut self, unknown: &str, ty: &str) {
        if let Some(equation) = self.equations.last_mut() {
            equation.steps.push(format!("{unknown} := {ty}"));
        }
    }

    pub(crate) fn remark(&mut self, text: String) {
        self.remarks.push(text);
    }

    pub(crate) fn conclude(&mut self, outcome: Result<String, String>) {
        self.outcome = Some(outcome);
    }

    /// The text, with excerpts from the sources.
    pub fn render(&self, sources: &Sources) -> String {
        let mut text = format!("== {}\n", self.subject);

        if !self.remarks.is_empty() {
            text += "\nEquations alone are not enough here, so a type is proposed and then checked.\n";
            text += &self.remarks.join("\n");
            text += "\n";
        }

        text += &match &self.worksheet {
            Some(worksheet) => worksheet.render(sources),
            None => self.render_steps(sources),
        };
        match &self.outcome {
            Some(Ok(result)) => text += &format!("\nThe result:\n{result}\n"),
            Some(Err(clash)) => text += &format!("\nThe clash:\n{clash}\n"),
            None => {}
        }
        text
    }

    /// The tree, and each equation as it was when it was solved.
    fn render_steps(&self, sources: &Sources) -> String {
        let mut text = String::new();
        text += "\nThe tree, each node with the type expected of it when it is reached:\n";
        for node in &self.tree {
            let indent = "  ".repeat(node.depth.min(MAX_INDENT));
            text += &format!("  {indent}{}  :  {}\n", excerpt(sources.text(node.span)), node.label);
        }

        text += "\nThe equations, each with what was known by then, and the steps that solve it:\n";
        for (number, equation) in (1..).zip(&self.equations) {
            text += &format!("{number:4}) {}\n", equation.text);
            for step in &equation.steps {
                text += &format!("        {step}\n");
            }
        }
        text
    }
}

/// The start of some source, on one line.
fn excerpt(source: &str) -> String {
    let spaced = source.split_whitespace().flat_map(|word| word.chars().chain([' ']));
    let start: String = spaced.take(MAX_EXCERPT + 1).collect();
    let ellipsis = if start.chars().count() > MAX_EXCERPT { "…" } else { "" };
    format!("{}{ellipsis}", start.trim_end())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn children_are_indented_and_steps_follow_their_equation() {
        let sources = Sources::new("test", "f\n  x".into());
        let mut explanation = Explanation::new("it".into());
        explanation.enter(Span::new(0..5), "t1".into());
        explanation.leaf(Span::new(4..5), "t2".into());
        explanation.leave();
        explanation.equation("t1", "Int");
        explanation.solution("t1", "Int");
        let text = explanation.render(&sources);
        assert!(text.contains("\n  f x  :  t1\n    x  :  t2\n"), "{text}");
        assert!(text.ends_with("\n   1) t1  =  Int\n        t1 := Int\n"), "{text}");
    }

    #[test]
    fn a_long_excerpt_is_cut() {
        assert_eq!(excerpt(&"x".repeat(100)), "x".repeat(MAX_EXCERPT + 1) + "…");
    }
}
