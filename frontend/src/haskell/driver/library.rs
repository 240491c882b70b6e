//! The text of the Haskell library, and how a module of it is parsed.

use crate::haskell::core::Checked;
use crate::haskell::syntax::{Extensions, Owner, Parser, ast};
use bumpalo::Bump;
use std::{panic, thread};

/// Each file of the library, as the name of its module, its path and its text. See build.rs.
pub(super) const LIBRARY: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

pub(super) fn library_modules() -> impl Iterator<Item = &'static str> {
    LIBRARY.iter().map(|&(module, ..)| module)
}

pub(super) struct LibraryFile {
    pub(super) text: &'static str,
    /// Its position among the sources.
    pub(super) start: usize,
}

/// A module of the library may be in several files. The last has its header and its imports.
pub(super) fn parse_library_files<'a>(files: &[LibraryFile], arena: &'a Bump) -> Checked<ast::Module<'a>> {
    let mut module = ast::Module { name: None, exports: None, imports: Vec::new(), declarations: Vec::new() };
    for file in files {
        module = append(
            module,
            Parser::new(file.text, file.start, Extensions::of_library(), Owner::Library, arena)?.module()?,
        );
    }
    Ok(module)
}

/// The same for the base, whose parsing is a tenth of a small build.
pub(super) fn parse_on_two_cores<'a>(
    files: &[LibraryFile],
    arena: &'a Bump,
    second_arena: &'a mut Bump,
) -> Checked<ast::Module<'a>> {
    let (first, second) = files.split_at(files.len() / 2);
    thread::scope(|scope| {
        let helper = thread::Builder::new().spawn_scoped(scope, move || {
            // Moving the reference here lets the tree outlive the closure.
            let arena: &'a mut Bump = second_arena;
            parse_library_files(second, arena)
        });
        let start = parse_library_files(first, arena)?;
        let rest = match helper {
            Ok(thread) => thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
            Err(_) => parse_library_files(second, arena),
        };
        Ok(append(start, rest?))
    })
}

fn append<'a>(mut start: ast::Module<'a>, rest: ast::Module<'a>) -> ast::Module<'a> {
    start.declarations.extend(rest.declarations);
    ast::Module { declarations: start.declarations, ..rest }
}
