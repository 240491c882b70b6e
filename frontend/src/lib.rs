//! Kontra's front end: λ-terms, their types, and their translations into the IR.

pub mod lambda;
