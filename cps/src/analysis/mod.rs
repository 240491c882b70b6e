//! Facts that can be read off a program without inferring its types.

mod brackets;
mod components;
pub(crate) mod scope;

pub use brackets::Brackets;
pub use components::strongly_connected_components;
