//! The lines of one function at one stage, in a form that does not depend on what its variables are called.

use super::origins::OriginId;
use super::places::PlaceId;
use super::texts::TextId;
use serde_json::{Value as Json, json};

/// What stands for each variable in a template. No line can have it otherwise.
pub(super) const HOLE: char = '\n';

#[derive(Default, PartialEq)]
pub(super) struct Code {
    pub(super) lines: Vec<Line>,
    /// In the order of their first mentions.
    pub(super) variables: Vec<Variable>,
    /// The graph of jumps of each function and thunk in the lines.
    pub(super) graphs: Vec<Json>,
}

#[derive(PartialEq)]
pub(super) struct Line {
    pub(super) indentation: usize,
    /// What follows the indentation, with a [`HOLE`] for each variable.
    pub(super) template: TextId,
    /// For each hole, an index into the variables.
    pub(super) mentions: Vec<usize>,
    pub(super) place: Option<PlaceId>,
}

#[derive(PartialEq)]
pub(super) struct Variable {
    /// The name to show. It starts as the printed name, and [`follow`](super::diff::follow) makes it unique.
    pub(super) name: String,
    /// The name without the suffix that tells it from its namesakes.
    pub(super) stem: String,
    pub(super) origin: OriginId,
    pub(super) ty: TextId,
    /// The line that binds it, if that is one of these.
    pub(super) binder: Option<usize>,
    /// Whether it names one of the functions that the report lists.
    pub(super) is_function: bool,
}

impl Variable {
    /// Whether it means something outside these lines, so that to put another in its place is more than a renaming.
    pub(super) fn is_shared(&self) -> bool {
        self.is_function || self.binder.is_none()
    }

    /// `[name, type, binder, function]`.
    pub(super) fn to_json(&self, name: TextId) -> Json {
        let function = if self.is_function { Some(self.origin) } else { None };
        json!([name, self.ty, self.binder, function])
    }
}

impl Line {
    /// `[indentation, template, place, mentions…]`.
    pub(super) fn to_json(&self) -> Json {
        let mut row = vec![json!(self.indentation), json!(self.template), json!(self.place)];
        row.extend(self.mentions.iter().map(|&mention| json!(mention)));
        Json::Array(row)
    }
}
