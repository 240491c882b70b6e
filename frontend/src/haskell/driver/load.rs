//! Finds and parses a module and those that it imports, and hands each to the driver after its imports.

use super::library::{LIBRARY, LibraryFile, library_modules, parse_library_files, parse_on_two_cores};
use super::{Driver, MAIN_MODULE};
use crate::Sources;
use crate::haskell::core::{BASE, Checked, ModuleId, suggestion};
use crate::haskell::resolve;
use crate::haskell::syntax::ast::{self, Import, ImportList, Name};
use crate::haskell::syntax::{Extension, Extensions, Owner, Parser, unlit};
use crate::haskell::{Files, Home, ModuleFile};
use bumpalo::Bump;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
enum Status {
    /// Its imports are being loaded, or loading it has failed.
    Loading,
    Loaded(ModuleId),
}

/// Where the name of a module is looked up from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Importer {
    Library,
    User(Home),
}

/// A module that has been parsed.
struct Source<'a> {
    name: &'a str,
    owner: Importer,
    extensions: Extensions,
    syntax: ast::Module<'a>,
    is_explained: bool,
}

pub(crate) struct Loader<'l, 'a> {
    driver: &'l mut Driver<'a>,
    sources: &'l mut Sources,
    files: &'l mut dyn Files,
    /// What each name means to each importer. A user's module hides one of the library, but only from the user.
    modules: FxHashMap<(&'a str, Importer), Status>,
}

impl<'l, 'a> Loader<'l, 'a> {
    /// Also loads the library's base, which every module needs. Half of it is parsed by another thread, in `second_arena`.
    pub(crate) fn new(
        driver: &'l mut Driver<'a>,
        second_arena: &'a mut Bump,
        sources: &'l mut Sources,
        files: &'l mut dyn Files,
    ) -> Self {
        let mut loader = Self { driver, sources, files, modules: FxHashMap::default() };
        let name = loader.driver.db.tables[BASE].name;
        let files = loader.add_library_files(name);
        match parse_on_two_cores(&files, loader.driver.db.tables.arena, second_arena) {
            Ok(base) => loader.driver.add_module(BASE, &base),
            Err(fault) => loader.driver.db.tables.errors.push(fault),
        }
        loader.modules.insert((name, Importer::Library), Status::Loaded(BASE));
        loader
    }

    /// Loads and checks the main file. Gives nothing if there are errors, which are in the tables.
    pub(crate) fn load_main(mut self, is_literate: bool) -> Option<ModuleId> {
        let main = self.sources.main().clone();
        let loaded = self.parse_file(main.name(), main.text(), 0, is_literate, Home::Program).and_then(|source| {
            self.modules.insert((source.name, source.owner), Status::Loading);
            let is_explained = self.driver.trace.is_some();
            self.load(Source { is_explained, ..source })
        });
        let tables = &mut self.driver.db.tables;
        let id = tables.report(loaded)?;
        if tables.has_errors() { None } else { Some(id) }
    }

    #[cfg(test)]
    pub(super) fn load_whole_library(mut self) {
        for module in library_modules() {
            let loaded = self.import(Name::plain(module, Span::default()), Importer::Library);
            self.driver.db.tables.report(loaded);
        }
    }

    /// Loads a module's imports, and then the module itself unless there are errors by then.
    fn load(&mut self, source: Source<'a>) -> Checked<ModuleId> {
        let Source { name, owner, extensions, mut syntax, is_explained } = source;
        let imports_prelude = syntax.imports.iter().any(|import| import.module.text == "Prelude");
        if !imports_prelude && extensions.has(Extension::ImplicitPrelude) {
            let module = Name::plain("Prelude", Span::default());
            let implicit = Import { module, alias: module.text, is_qualified: false, list: ImportList::All };
            syntax.imports.push(implicit);
        }

        if extensions.has(Extension::RecursiveDo) {
            syntax.imports.extend(resolve::imports_for_recursive_do());
        }

        let id = self.driver.db.tables.module(name, owner == Importer::Library, extensions);
        self.driver.db.tables[id].is_explained = is_explained;
        let mut imported = Vec::new();
        for import in &syntax.imports {
            imported.push(ensure_sufficient_stack(|| self.import(import.module, owner))?);
        }
        if !self.driver.db.tables.has_errors() {
            for (&import, exporter) in syntax.imports.iter().zip(imported) {
                resolve::import(&mut self.driver.db.tables, id, import, exporter);
            }
            self.driver.add_module(id, &syntax);
        }
        Ok(id)
    }

    /// The module that a name means to an importer. It is loaded if this is the first import of it.
    fn import(&mut self, name: Name<'a>, importer: Importer) -> Checked<ModuleId> {
        let key = (name.text, importer);
        match self.modules.get(&key) {
            Some(&Status::Loaded(id)) => return Ok(id),
            Some(Status::Loading) => {
                return Err(Diagnostic::new(name.span, format!("the imports form a cycle through {name}")));
            }
            None => {}
        }
        self.modules.insert(key, Status::Loading);
        let id = match importer {
            Importer::User(home) => self.import_for_user(name, home)?,
            Importer::Library => {
                let source = self.parse_library_module(name.text)?;
                self.load(source)?
            }
        };
        self.modules.insert(key, Status::Loaded(id));
        Ok(id)
    }

    fn import_for_user(&mut self, name: Name<'a>, importer: Home) -> Checked<ModuleId> {
        if let Some(found) = self.files.find(name.text, importer) {
            let ModuleFile { path, text, home } = found.map_err(|reason| Diagnostic::new(name.span, reason))?;
            if home != importer {
                return self.import(name, Importer::User(home));
            }
            let start = self.sources.add(&path, text.clone().into());
            let source = self.parse_file(&path, &text, start, path.ends_with(".lhs"), home)?;
            if source.syntax.name.is_none() || source.name != name.text {
                return Err(Diagnostic::new(name.span, format!("{path} does not start with `module {name}`")));
            }

            // A package's warnings are its author's business.
            let warnings = self.driver.db.tables.warnings.len();
            let loaded = self.load(source);
            if home != Home::Program {
                self.driver.db.tables.warnings.truncate(warnings);
            }
            return loaded;
        }

        // Only the library can import its base, and the insides of packed strings, which check no index.
        let is_private = name.text == self.driver.db.tables[BASE].name || name.text.starts_with("Packed.");
        if !is_private && library_modules().any(|module| module == name.text) {
            let id = self.import(name, Importer::Library)?;
            self.load_instances()?;
            return Ok(id);
        }

        let message = format!("the module `{name}` is not supported by the library, and no file has it");
        let path = name.text.replace('.', "/");
        let advice = format!(
            "a module of your own goes in {path}.hs, beside the main file or under a folder given with -i; \
             for one from a package, such as parsec, give the folder of its source with --package"
        );
        Err(suggestion(Diagnostic::new(name.span, message).note(advice), name.text, library_modules()))
    }

    /// Loads each module under `Instances` whose imports have all been loaded. These hold the instances whose class and
    /// type are in modules that do not import each other, so that a program with only one of them pays for no more.
    fn load_instances(&mut self) -> Checked<()> {
        for &(module, _, text) in LIBRARY {
            if !module.starts_with("Instances.") {
                continue;
            }
            let mut imports = text.lines().filter_map(|line| line.strip_prefix("import "));
            if imports.all(|import| self.modules.contains_key(&(import, Importer::Library))) {
                self.import(Name::plain(module, Span::default()), Importer::Library)?;
            }
        }
        Ok(())
    }

    fn parse_library_module(&mut self, name: &'a str) -> Checked<Source<'a>> {
        let syntax = parse_library_files(&self.add_library_files(name), self.driver.db.tables.arena)?;
        Ok(Source { name, owner: Importer::Library, extensions: Extensions::of_library(), syntax, is_explained: false })
    }

    /// Adds the files of a module of the library to the sources.
    fn add_library_files(&mut self, name: &str) -> Vec<LibraryFile> {
        let own = LIBRARY.iter().filter(|&&(module, ..)| module == name);
        own.map(|&(_, path, text)| LibraryFile { text, start: self.sources.add(path, text.into()) }).collect()
    }

    /// Parses a user's file, whose text starts at `start` among the sources.
    fn parse_file(
        &mut self,
        path: &str,
        text: &str,
        mut start: usize,
        is_literate: bool,
        home: Home,
    ) -> Checked<Source<'a>> {
        let mut code = if is_literate { unlit(text) } else { text.to_owned() };
        let mut extensions = Extensions::default();
        for name in self.files.extensions(home) {
            extensions = extensions.with(name);
        }
        extensions.read_pragmas(&code, start)?;

        // The preprocessor's output is a source of its own, and may uncover more pragmas.
        if extensions.has(Extension::Cpp) {
            let preprocessed = self.files.preprocess(path, &code, home);
            code = preprocessed.map_err(|reason| Diagnostic::new(Span::new(start..start), reason))?;
            start = self.sources.add(path, code.clone().into());
            extensions.read_pragmas(&code, start)?;
        }

        let arena = self.driver.db.tables.arena;
        let syntax = Parser::new(arena.alloc_str(&code), start, extensions, Owner::User, arena)?.module()?;
        let name = syntax.name.map_or(MAIN_MODULE, |name| name.text);
        Ok(Source { name, owner: Importer::User(home), extensions, syntax, is_explained: false })
    }
}
