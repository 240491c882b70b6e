//! What each release exported and printed must keep working. README.md says which files here are never to be edited.

mod additions;
mod format;
mod interface;
