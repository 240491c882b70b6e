//! The layout of an inference in three parts: labelled trees, the equations that they give, and the solving of those.

use super::{MAX_INDENT, excerpt};
use crate::Sources;
use kontra_cps::Span;

/// A column is padded to at most this many characters, so that one long entry does not push all the others aside.
const MAX_COLUMN: usize = 56;

/// A position in [`Worksheet::nodes`].
pub(crate) type NodeId = usize;

#[derive(Clone, Debug, Default)]
pub(crate) struct Worksheet {
    /// Each node comes before its children.
    pub(crate) nodes: Vec<Node>,
    /// The nodes of the top-level definitions.
    pub(crate) definitions: Vec<NodeId>,
    pub(crate) equations: Vec<Entry>,
    pub(crate) constraints: Vec<Entry>,
    /// The lines that tell how the equations are solved.
    pub(crate) solving: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) form: Form,
    pub(crate) span: Span,
    /// It is empty for a node that only groups others.
    pub(crate) label: String,
    pub(crate) children: Vec<NodeId>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    /// A variable or a constructor.
    Name(String),
    /// A node that its source describes well enough, such as a literal or an `if`.
    Source,
    /// Its children are the function and the argument.
    Application,
    /// Its children are the parameter and the body.
    Abstraction,
    /// Its children are the pattern and the body.
    Alternative,
    /// Its children are the scrutinee and the alternatives.
    Case,
    /// Its one child is what the name is bound to.
    Definition(String),
    /// A node that these words describe.
    Described(&'static str),
    /// A function with a child for each of its equations.
    Equations,
    /// Inference failed before it came here.
    Unreached,
}

/// An equation or a class constraint, with where it comes from.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub(crate) text: String,
    pub(crate) node: NodeId,
    /// Why the node gives it, unless the node's form says so.
    pub(crate) reason: &'static str,
}

/// A line with two columns.
struct Row {
    left: String,
    right: String,
}

impl Worksheet {
    pub(super) fn render(&self, sources: &Sources) -> String {
        let captions = self.captions(sources);
        let mut text = String::new();
        for &definition in &self.definitions {
            let name = &captions[definition];
            for &body in &self.nodes[definition].children {
                if self.nodes[body].form != Form::Equations {
                    text += &format!("\nThe tree of {name}:\n{}", self.tree(body, &captions));
                    continue;
                }
                for (number, &root) in (1..).zip(&self.nodes[body].children) {
                    text += &format!("\nThe tree of equation {number} of {name}:\n{}", self.tree(root, &captions));
                }
            }
        }

        if !self.equations.is_empty() {
            let mut rows = Vec::new();
            for (number, entry) in (1..).zip(&self.equations) {
                rows.push(Row { left: format!("{number:4}) {}", entry.text), right: self.origin(entry, &captions) });
            }
            text += &format!("\nThe equations, each with its node:\n{}", columns(&rows));
        }
        if !self.constraints.is_empty() {
            let mut rows = Vec::new();
            for entry in &self.constraints {
                rows.push(Row { left: format!("  {}", entry.text), right: self.origin(entry, &captions) });
            }
            text += &format!("\nThe class constraints, each with the node where it enters:\n{}", columns(&rows));
        }
        if !self.solving.is_empty() {
            text += &format!("\nSolving, with what is known so far put into each:\n{}\n", self.solving.join("\n"));
        }
        text
    }

    /// A short text for each node. Most are made from those of the children, because a partial application and the
    /// parts of a desugared term have no source of their own.
    fn captions(&self, sources: &Sources) -> Vec<String> {
        let mut captions = vec![String::new(); self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate().rev() {
            debug_assert!(node.children.iter().all(|&child| child > id), "a node comes before its children");
            let caption = match (&node.form, &node.children[..]) {
                (Form::Name(name) | Form::Definition(name), _) if !name.is_empty() => name.clone(),
                (Form::Described(words), _) => (*words).into(),
                (Form::Unreached, _) if node.span == Span::default() => "…".into(),
                (Form::Application, &[function, argument]) => {
                    let is_spine = self.nodes[function].form == Form::Application;
                    let function = if is_spine { captions[function].clone() } else { atom(&captions[function]) };
                    format!("{function} {}", atom(&captions[argument]))
                }
                (Form::Abstraction, &[pattern, body]) => format!("λ{}. {}", atom(&captions[pattern]), captions[body]),
                (Form::Alternative, &[pattern, body]) => format!("{} -> {}", captions[pattern], captions[body]),
                (Form::Case, &[scrutinee, ..]) => format!("case {} of …", captions[scrutinee]),
                (Form::Equations, &[first, ..]) => format!("{}; …", captions[first]),
                _ => sources.text(node.span).into(),
            };
            captions[id] = excerpt(&caption);
        }
        captions
    }

    /// The caption of a node, after the sign of its form if it has one.
    fn title(&self, id: NodeId, captions: &[String]) -> String {
        let caption = &captions[id];
        match self.nodes[id].form {
            Form::Application => format!("@ {caption}"),
            Form::Definition(_) => format!("let {caption}"),
            Form::Unreached => format!("{caption} (not reached)"),
            _ => caption.clone(),
        }
    }

    fn origin(&self, entry: &Entry, captions: &[String]) -> String {
        let title = self.title(entry.node, captions);
        if entry.reason.is_empty() { title } else { format!("{title}  ({})", entry.reason) }
    }

    fn tree(&self, root: NodeId, captions: &[String]) -> String {
        /// A node to draw, with what goes in front of it and in front of the lines below it.
        struct Branch {
            node: NodeId,
            lead: String,
            indent: String,
        }

        let mut rows = Vec::new();
        let mut worklist = vec![Branch { node: root, lead: "  ".into(), indent: "  ".into() }];
        while let Some(Branch { node, lead, indent }) = worklist.pop() {
            let Node { label, children, .. } = &self.nodes[node];
            let right = if label.is_empty() { String::new() } else { format!(": {label}") };
            rows.push(Row { left: lead + &self.title(node, captions), right });

            let is_too_deep = indent.chars().count() > 2 * MAX_INDENT;
            for (position, &child) in children.iter().enumerate().rev() {
                let is_last = position + 1 == children.len();
                let fork = if is_last { "└ " } else { "├ " };
                let trunk = if is_last { "  " } else { "│ " };
                let below = if is_too_deep { indent.clone() } else { format!("{indent}{trunk}") };
                worklist.push(Branch { node: child, lead: format!("{indent}{fork}"), indent: below });
            }
        }
        columns(&rows)
    }
}

/// A caption, in parentheses unless it is one word or is in brackets already.
fn atom(caption: &str) -> String {
    let is_bracketed = caption.starts_with(['[', '"', '\'']) && caption.ends_with([']', '"', '\'']);
    if caption.contains(' ') && !is_bracketed { format!("({caption})") } else { caption.into() }
}

fn columns(rows: &[Row]) -> String {
    let widths = rows.iter().map(|row| row.left.chars().count());
    let width = widths.max().unwrap_or(0).min(MAX_COLUMN);
    let mut text = String::new();
    for Row { left, right } in rows {
        text += format!("{left:width$}   {right}").trim_end();
        text += "\n";
    }
    text
}
