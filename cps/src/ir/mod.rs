//! The IR: its terms and declarations, the tables that hold them, and the ways to walk and edit them.

mod coercion;
pub(crate) mod declaration;
pub(crate) mod edit;
pub(crate) mod primitive;
pub(crate) mod program;
pub(crate) mod term;
mod traverse;
