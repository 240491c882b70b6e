//! The forms in which the IR is handed to another program, and taken back.

use kontra::json::{from_json, to_json};
use kontra_cps::{Diagnostic, Notation, Program, parse, print};

#[derive(Clone, Copy)]
pub(super) enum Format {
    /// A `.cps` file.
    Text,
    Json,
}

impl Format {
    /// The format, given whether `--json` was.
    pub(super) fn chosen(is_json: bool) -> Self {
        if is_json { Format::Json } else { Format::Text }
    }

    pub(super) fn write(self, program: &Program) -> String {
        match self {
            Format::Text => print(program, Notation::Let),
            Format::Json => to_json(program),
        }
    }

    pub(super) fn read(self, text: &str) -> Result<Program, Diagnostic> {
        match self {
            Format::Text => parse(text),
            Format::Json => from_json(text),
        }
    }
}
