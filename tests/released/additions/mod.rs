//! Uses every public item that `kontra` 0.1.1 added, in the ways that `interface` does. Never edit these files.

mod functions;
pub mod types;
