//! Finds, parses and checks a module and those that it imports.

use super::syntax::ast::{self, Import, Name};
use super::syntax::{Extension, Extensions, Parser, unlit};
use super::tables::*;
use super::types::{Checked, Checker};
use super::{Files, names::suggestion};
use crate::Sources;
use bumpalo::Bump;
use kontra_cps::{Diagnostic, Span};
use rustc_hash::FxHashMap;

/// The library: each module's name, with the path and the text of each of its files. See build.rs.
pub(super) const LIBRARY: &[(&str, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The module that is in several files, which only the library can import.
const BASE_NAME: &str = "Base";

pub(super) struct Loader<'a, 's> {
    pub(super) checker: Checker<'a>,
    pub(super) sources: &'s mut Sources,
    files: &'s mut dyn Files,
    /// By name and whether it is the library's. A module that is still being loaded has no number yet.
    loaded: FxHashMap<(&'a str, bool), Option<ModuleId>>,
}

fn new_module<'a>(tables: &mut Tables<'a>, name: &'a str, is_library: bool, extensions: Extensions) -> ModuleId {
    Module { name, is_library, extensions, own: Names::default(), imports: Vec::new(), exports: Default::default() }
        .add_to(tables)
}

impl<'a, 's> Loader<'a, 's> {
    pub(super) fn new(arena: &'a Bump, sources: &'s mut Sources, files: &'s mut dyn Files) -> Self {
        let mut tables = Tables::new(arena);
        new_module(&mut tables, BASE_NAME, true, Extensions::of_library());
        tables.declare_built_ins();
        let mut loader = Self { checker: Checker::new(tables), sources, files, loaded: FxHashMap::default() };
        let base = loader.parse_library(BASE_NAME).map(|base| loader.declare(BASE, &base, false));
        loader.checker.tables.report(base);
        loader.loaded.insert((BASE_NAME, true), Some(BASE));
        loader
    }

    fn parse_library(&mut self, name: &str) -> Checked<ast::Module<'a>> {
        let mut whole = ast::Module { name: None, exports: None, imports: Vec::new(), declarations: Vec::new() };
        for &(_, path, text) in LIBRARY.iter().filter(|(module, ..)| *module == name) {
            let start = self.sources.add(path, text.into());
            let mut part =
                Parser::new(text, start, Extensions::of_library(), true, self.checker.tables.arena)?.module()?;
            part.declarations.splice(..0, whole.declarations);
            whole = part;
        }
        Ok(whole)
    }

    /// The text starts at `start` among the sources.
    fn parse(
        &mut self,
        path: &str,
        text: &str,
        mut start: usize,
        is_literate: bool,
    ) -> Checked<(ast::Module<'a>, Extensions)> {
        let (arena, mut extensions) = (
            self.checker.tables.arena,
            self.files.extensions().iter().map(String::as_str).fold(Extensions::default(), Extensions::with),
        );
        let mut code = if is_literate { unlit(text) } else { text.to_owned() };
        extensions.read_pragmas(&code, start)?;
        if extensions.has(Extension::Cpp) {
            code = self
                .files
                .preprocess(path, &code)
                .map_err(|reason| Diagnostic::new(Span::new(start..start), reason))?;
            start = self.sources.add(path, code.clone().into());
            extensions.read_pragmas(&code, start)?;
        }
        Ok((Parser::new(arena.alloc_str(&code), start, extensions, false, arena)?.module()?, extensions))
    }

    /// Gives nothing if there are errors, which are in the tables.
    pub(super) fn main_module(&mut self, is_literate: bool) -> Option<ModuleId> {
        let main = self.sources.main().clone();
        let loaded = self.parse(main.name(), main.text(), 0, is_literate).and_then(|(module, extensions)| {
            let name = module.name.map_or("Main", |name| name.text);
            self.loaded.insert((name, false), None);
            self.module(name, module, extensions, false)
        });
        self.checker.tables.report(loaded).filter(|_| self.checker.tables.errors.is_empty())
    }

    /// A user's own module hides one of the library with the same name, but only from the user.
    pub(super) fn import(&mut self, name: Name<'a>, from_library: bool) -> Checked<ModuleId> {
        match self.loaded.get(&(name.text, from_library)) {
            Some(Some(id)) => return Ok(*id),
            Some(None) => return Err(Diagnostic::new(name.span, format!("the imports form a cycle through {name}"))),
            None => self.loaded.insert((name.text, from_library), None),
        };
        let in_library = LIBRARY.iter().any(|(module, ..)| *module == name.text && *module != BASE_NAME);
        let found = if from_library {
            None
        } else {
            self.files.find(name.text).transpose().map_err(|reason| Diagnostic::new(name.span, reason))?
        };
        let id = match found {
            Some((path, text)) => {
                let start = self.sources.add(&path, text.clone().into());
                let (module, extensions) = self.parse(&path, &text, start, path.ends_with(".lhs"))?;
                if module.name.is_none_or(|own| own.text != name.text) {
                    return Err(Diagnostic::new(name.span, format!("{path} does not start with `module {name}`")));
                }
                kontra_cps::support::ensure_sufficient_stack(|| self.module(name.text, module, extensions, false))?
            }
            None if from_library => self
                .parse_library(name.text)
                .and_then(|module| self.module(name.text, module, Extensions::of_library(), true))?,
            None if in_library => self.import(name, true)?,
            None => {
                let fault = Diagnostic::new(
                    name.span,
                    format!("the module `{name}` is not supported by the library, and no file has it"),
                );
                let fault = fault.note(format!(
                    "a module of your own goes in {}.hs, beside the main file or under a folder given with -i",
                    name.text.replace('.', "/")
                ));
                return Err(suggestion(fault, name.text, LIBRARY.iter().map(|(module, ..)| *module)));
            }
        };
        self.loaded.insert((name.text, from_library), Some(id));
        Ok(id)
    }

    fn module(
        &mut self,
        name: &'a str,
        mut module: ast::Module<'a>,
        extensions: Extensions,
        is_library: bool,
    ) -> Checked<ModuleId> {
        if !extensions.has(Extension::NoImplicitPrelude)
            && module.imports.iter().all(|import| import.module.text != "Prelude")
        {
            let module_name = Name::plain("Prelude", Span::default());
            module.imports.push(Import {
                module: module_name,
                alias: "Prelude",
                is_qualified: false,
                is_hiding: false,
                entries: None,
            });
        }
        let id = new_module(&mut self.checker.tables, name, is_library, extensions);
        let sources =
            module.imports.iter().map(|import| self.import(import.module, is_library)).collect::<Checked<Vec<_>>>()?;
        if self.checker.tables.errors.is_empty() {
            module
                .imports
                .iter()
                .zip(sources)
                .for_each(|(&import, source)| self.checker.tables.import(id, import, source));
            self.declare(id, &module, !is_library);
        }
        Ok(id)
    }

    fn declare(&mut self, id: ModuleId, module: &ast::Module<'a>, checks_all: bool) {
        let tables = &mut self.checker.tables;
        let first = tables.types.len() as u32;
        tables.declare(id, &module.declarations);
        let types: Vec<_> = (first..tables.types.len() as u32).map(TypeId).collect();
        tables.export(id, module.exports);
        let instances = self.checker.declare(id, &types, &module.declarations);
        if checks_all && self.checker.tables.errors.is_empty() {
            self.checker.check_module(
                id,
                &types,
                &instances,
                &module.declarations,
                self.checker.tables[id].name == "Main",
            );
        }
    }
}
