//! What the passes do to one function.

use super::code::{Code, Line};
use super::diff;
use super::places::PlaceId;
use super::texts::Texts;
use serde_json::{Value as Json, json};

pub(super) struct History {
    name: String,
    place: Option<PlaceId>,
    /// The first stage at which it has some of the user's code.
    own_since: Option<usize>,
    /// Its code at the last stage so far. It has no lines while the function does not exist.
    latest: Code,
    versions: Vec<Json>,
}

impl History {
    pub(super) fn new(name: &str, place: Option<PlaceId>) -> Self {
        Self { name: name.into(), place, own_since: None, latest: Code::default(), versions: Vec::new() }
    }

    pub(super) fn mark_own(&mut self, stage: usize) {
        self.own_since.get_or_insert(stage);
    }

    /// Adds a version if anything is different. One whose types alone differ has no changes.
    pub(super) fn record(&mut self, stage: usize, mut code: Code, texts: &mut Texts) {
        let changes = diff::follow(&self.latest, &mut code);
        if code == self.latest {
            return;
        }

        let changes: Json = changes
            .iter()
            .map(|change| json!([change.old.start, change.old.end, change.new.start, change.new.end]))
            .collect();
        let lines: Json = code.lines.iter().map(Line::to_json).collect();
        let variables: Json =
            code.variables.iter().map(|variable| variable.to_json(texts.intern(&variable.name))).collect();
        self.versions.push(json!({
            "stage": stage,
            "changes": changes,
            "lines": lines,
            "variables": variables,
            "graphs": code.graphs,
        }));
        self.latest = code;
    }

    /// The `id` is what variables call this function by.
    pub(super) fn into_json(self, id: Option<usize>) -> Json {
        let mut json = json!({ "id": id, "name": self.name, "place": self.place, "ownSince": self.own_since });
        json["versions"] = Json::Array(self.versions);
        json
    }
}
