//! The report's table of places in the source, and the files that they are in.

use crate::cli::source::Source;
use kontra_cps::Span;
use kontra_frontend::File;
use serde_json::{Value as Json, json};
use std::collections::HashMap;

/// The position of a place in the table.
pub(super) type PlaceId = usize;

pub(super) struct Places<'a> {
    source: &'a Source,
    /// The main file, and then each other that has a place.
    files: Vec<&'a File>,
    /// For each place, `[file, first byte, end]`.
    list: Vec<Json>,
    ids: HashMap<Span, PlaceId>,
}

impl<'a> Places<'a> {
    pub(super) fn new(source: &'a Source) -> Self {
        Self { source, files: vec![source.sources.main()], list: Vec::new(), ids: HashMap::new() }
    }

    pub(super) fn intern(&mut self, span: Span) -> PlaceId {
        if let Some(&id) = self.ids.get(&span) {
            return id;
        }
        let file = self.source.sources.file(span);
        let file_index = self.files.iter().position(|&known| std::ptr::eq(known, file)).unwrap_or(self.files.len());
        if file_index == self.files.len() {
            self.files.push(file);
        }

        let id = self.list.len();
        let bytes = file.range(span);
        self.list.push(json!([file_index, bytes.start, bytes.end]));
        self.ids.insert(span, id);
        id
    }

    pub(super) fn files_to_json(&self) -> Json {
        let mut files = Vec::new();
        for file in &self.files {
            // A page may be passed around, so it leaves out the user's folders.
            let is_own = self.source.is_own_file(file);
            let name = if is_own { file.name().rsplit('/').next().unwrap_or_default() } else { file.name() };
            files.push(json!({ "name": name, "text": file.text(), "isOwn": is_own }));
        }
        Json::Array(files)
    }

    pub(super) fn into_list(self) -> Vec<Json> {
        self.list
    }
}
