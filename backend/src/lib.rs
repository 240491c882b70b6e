//! Kontra's back end: closure conversion, Cranelift lowering, linking and the runtime, for x86-64 Linux.

mod cache;
mod erase;
#[path = "../runtime/layout.rs"]
mod layout;
mod link;
mod lower;
mod output;
mod plan;
mod references;
mod shape;
mod statics;
mod unit;

pub use link::link;
pub use output::{Uninterrupted, write_whole};
pub use unit::{Emit, compile};

/// Why there is no output.
#[derive(Debug)]
pub struct Error(String);

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

fn failed(reason: impl std::fmt::Display) -> Error {
    Error(format!("cannot generate code: {reason}"))
}
