//! The analyses that only the optimiser needs. Those that any user of the IR might are in `kontra_cps::analysis`.

pub(crate) mod demand;
pub(crate) mod effects;
pub(crate) mod failure;
pub(crate) mod flow;
pub(crate) mod forcing;
pub(crate) mod memory;
pub(crate) mod once;
pub(crate) mod returns;
