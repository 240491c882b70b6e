//! The report's table of texts. Each distinct line, name and type is stored once, since most are in many stages.

use std::collections::HashMap;

/// The position of a text in the table.
pub(super) type TextId = usize;

#[derive(Default)]
pub(super) struct Texts {
    list: Vec<String>,
    ids: HashMap<String, TextId>,
}

impl Texts {
    pub(super) fn intern(&mut self, text: &str) -> TextId {
        if let Some(&id) = self.ids.get(text) {
            return id;
        }
        let id = self.list.len();
        self.list.push(text.into());
        self.ids.insert(text.into(), id);
        id
    }

    pub(super) fn into_list(self) -> Vec<String> {
        self.list
    }
}
