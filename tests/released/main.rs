//! What the first release exported and printed must keep working. README.md says which files here are never to be
//! edited.

mod format;
mod interface;
