//! The rewrites that several passes share.

pub(crate) mod reshape;
pub(crate) mod signatures;
pub(crate) mod worker;
