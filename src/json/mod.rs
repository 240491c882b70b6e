//! The IR as JSON, so that a pass in another language needs no parser. docs/json.md describes the format.
//!
//! ```
//! use kontra::ir::{Notation, parse, print};
//! use kontra::json::{from_json, to_json};
//!
//! let json = to_json(&parse("k(41)")?);
//! assert!(json.contains(r#"{"kind": "jump", "target": "k", "arguments": [{"int": "41"}]}"#));
//! let program = from_json(&json.replace("41", "42"))?;
//! assert_eq!(print(&program, Notation::Let), "k(42)\n");
//! # Ok::<(), kontra::ir::Diagnostic>(())
//! ```

mod document;
mod read;
mod write;

use document::Node;
use kontra_cps::{Diagnostic, Program, Representation};

/// The version of the format for a program without hints, coercions or strict memory, which an older reader can still take.
const PLAIN_VERSION: u64 = 1;
/// The version that adds them.
const EXTENDED_VERSION: u64 = 2;

/// What divides a variable's name from the number that makes it unique, as in `x#2`.
const SUFFIX_MARK: char = '#';

const REPRESENTATIONS: [(&str, Representation); 5] = [
    ("word", Representation::Word),
    ("i64", Representation::I64),
    ("f64", Representation::F64),
    ("world", Representation::World),
    ("proof", Representation::Proof),
];

/// The JSON text of a program. It nests only a few levels deep, however deep the program is.
pub fn to_json(program: &Program) -> String {
    write::write(program)
}

/// Reads a program, and checks its scopes but not its types.
///
/// The spans of the program point into `text`, and so does that of an error. The message of an error also has the path
/// to its place, such as `blocks[2].end.target`.
pub fn from_json(text: &str) -> Result<Program, Diagnostic> {
    let document = Node::parse(text)?;
    read::read(&document).map_err(|mut error| {
        let path = document.path_to(error.span);
        if !path.is_empty() {
            error.message = format!("at {path}: {}", error.message);
        }
        error
    })
}
