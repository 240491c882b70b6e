//! Why a command did not succeed, and what the user is told.

use super::{phase, render};
use std::fmt::Display;

pub(super) enum Failure {
    /// Faults in the source, already rendered with their quotations.
    Source(String),
    /// Anything else that is wrong with the input or the machine, or a verification that failed.
    Other(String),
    /// A wrong call.
    Usage(String),
    /// A fault in Kontra.
    Internal(String),
}

impl Failure {
    pub(super) fn other(reason: impl Display) -> Self {
        Failure::Other(reason.to_string())
    }

    /// The exit status, as docs/command-line.md lists them.
    pub(super) fn status(&self) -> u8 {
        match self {
            Failure::Source(_) | Failure::Other(_) => 1,
            Failure::Usage(_) => 2,
            Failure::Internal(_) => 70,
        }
    }

    /// The text for standard error.
    pub(super) fn message(&self) -> String {
        match self {
            Failure::Source(text) => text.clone(),
            Failure::Other(reason) | Failure::Usage(reason) => render::plain_error(reason),
            Failure::Internal(detail) => {
                let phase = phase::latest();
                render::plain_error(&format!(
                    "a fault in Kontra, in the phase \"{phase}\"; please report it with the input\n{detail}"
                ))
            }
        }
    }
}
