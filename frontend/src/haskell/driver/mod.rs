//! Runs the phases, and is the only part of the front end that knows them all.
//!
//! Each module that is imported is parsed and *declared*: its names, types, classes and instances are entered. A user's
//! module is then checked whole. A definition of the library, derived or written, is resolved and checked only
//! when conversion asks for it.

mod check;
mod declare;
mod demand;
mod library;
mod load;

pub(super) use declare::declare_module;
pub(super) use load::Loader;

use super::convert::{self, Translation};
use super::core::{BASE, Checked, Database, Entity, MAIN_MODULE, ModuleId, Namespace, Origin, VarId, prefix_form};
use super::infer::{self, ClassEnv, Context, Trace};
use super::syntax::ast::{self, Name};
use super::{Outcome, Translated};
use crate::{Explanation, Sources};
use bumpalo::Bump;
use demand::Definitions;
use kontra_cps::{Diagnostic, Program, Span};

pub(super) struct Driver<'a> {
    db: Database<'a>,
    classes: ClassEnv,
    trace: Option<Trace>,
}

impl<'a> Driver<'a> {
    pub(super) fn new(arena: &'a Bump) -> Self {
        Self { db: Database::new(arena), classes: ClassEnv::default(), trace: None }
    }

    /// Records from now on how the type of one top-level binding of the main file is inferred, or of each.
    pub(super) fn start_explaining(&mut self, only: Option<&str>) {
        self.trace = Some(Trace::new(only));
    }

    pub(super) fn take_explanations(&mut self) -> Vec<Explanation> {
        self.trace.take().map_or_else(Vec::new, |trace| trace.into_explanations(&self.db))
    }

    /// Declares a module whose imports are entered, and checks it if it is a user's.
    fn add_module(&mut self, id: ModuleId, module: &ast::Module<'a>) {
        let declared = declare_module(&mut self.db, &mut self.classes, id, module);
        if !self.db.tables[id].is_library && !self.db.tables.has_errors() {
            let trace = if self.db.tables[id].is_explained { self.trace.as_mut() } else { None };
            check::check_module(&mut self.db, &mut self.classes, trace, &declared, &module.declarations);
            // An export list says which `main` is meant, or has an error of its own.
            if self.db.tables[id].name == MAIN_MODULE && module.exports.is_none() {
                let main = self.main_in_scope(id);
                self.db.tables.report(main);
            }
        }
    }

    /// `name :: type` for each top-level binding of a checked module.
    pub(super) fn signatures(&mut self, module: ModuleId) -> Checked<Vec<String>> {
        let tables = &self.db.tables;
        let mut bindings = self.bindings(module);
        bindings.retain(|&var| tables.synonyms.matched_by(var).is_none() && !ast::is_generated(tables[var].name.text));
        bindings.into_iter().map(|var| self.signature(var)).collect()
    }

    /// The program that runs a checked module's `main`, with only what that reaches.
    pub(super) fn executable(&mut self, sources: &Sources, module: ModuleId) -> Checked<Program> {
        let Some(main) = self.find_main(module)? else {
            return Err(Diagnostic::new(Span::default(), "a program that runs must define `main`"));
        };
        let (program, _) = self.convert(sources, Some(main), &[])?;
        Ok(program)
    }

    /// The program that defines every top-level binding of a checked module, and runs `main` if there is one.
    pub(super) fn whole(&mut self, sources: &Sources, module: ModuleId) -> Checked<(Program, Vec<Translated>)> {
        let main = match self.find_main(module) {
            // Outside `Main`, the name may be used for anything.
            Err(_) if self.db.tables[module].name != MAIN_MODULE => None,
            found => found?,
        };
        let (program, translations) = self.convert(sources, main, &self.bindings(module))?;
        let mut translated = Vec::new();
        for Translation { root, var, ty } in translations {
            translated.push(Translated { declaration: self.signature(root)?, var, ty });
        }
        Ok((program, translated))
    }

    /// Ends the compilation. `result` is absent if loading has already reported errors.
    pub(super) fn finish<T>(mut self, result: Option<Checked<T>>) -> Outcome<T> {
        let value = result.and_then(|result| self.db.tables.report(result));
        let errors = in_text_order(self.db.tables.errors);
        let result = match value {
            Some(value) if errors.is_empty() => Ok(value),
            _ => Err(errors),
        };
        Outcome { result, warnings: in_text_order(self.db.tables.warnings) }
    }

    fn convert(
        &mut self,
        sources: &Sources,
        main: Option<VarId>,
        roots: &[VarId],
    ) -> Checked<(Program, Vec<Translation>)> {
        convert::convert(&mut self.db, &mut Definitions::new(&mut self.classes), sources, main, roots)
    }

    /// The values that a module binds, imports from C or overloads, in the order of the text.
    fn bindings(&self, module: ModuleId) -> Vec<VarId> {
        let tables = &self.db.tables;
        let mut found = Vec::new();
        for entity in tables[module].own.values() {
            let Entity::Var(var) = *entity else { continue };
            match tables[var].origin {
                Origin::TopLevel | Origin::Foreign(_) => found.push(var),
                Origin::Method(class, _) if tables.is_overloaded(class) => found.push(var),
                _ => {}
            }
        }
        found.sort_unstable();
        found
    }

    /// `name :: type` for one of [`Driver::bindings`].
    fn signature(&mut self, var: VarId) -> Checked<String> {
        self.db.types.reset_steps();
        let origin = self.db.tables[var].origin;
        let mut cx = Context::new(&mut self.db, BASE);
        let scheme = match origin {
            Origin::Method(class, _) => self.classes.overloaded_type(&mut cx, class),
            _ => infer::scheme_of(&mut cx, var)?,
        };
        Ok(format!("{} :: {}", prefix_form(self.db.tables[var].name.text), self.db.printer().show_scheme(scheme)))
    }

    /// The `main` that a module defines or imports, checked to be an action.
    fn find_main(&mut self, module: ModuleId) -> Checked<Option<VarId>> {
        let exported = self.db.tables[module].exports.get(&(Namespace::Value, "main")).copied();
        let found = match exported {
            Some(entity) => Some(entity),
            None => self.main_in_scope(module)?,
        };
        let Some(Entity::Var(main)) = found else { return Ok(None) };
        let tables = &self.db.tables;
        if tables[module].name == MAIN_MODULE && exported.is_none() {
            return Err(Diagnostic::new(tables[main].name.span, "the module `Main` must export `main`"));
        }
        infer::check_main(&mut Context::new(&mut self.db, module), main)?;
        Ok(Some(main))
    }

    /// What `main` means in a module. It is an error if it means several things.
    fn main_in_scope(&mut self, module: ModuleId) -> Checked<Option<Entity>> {
        let tables = &mut self.db.tables;
        let key = (Namespace::Value, "main");
        let mut imports = tables[module].imports.iter();
        let import = imports.rfind(|import| !import.syntax.is_qualified && import.names.contains_key(&key));
        let span = match (tables.own_variable(module, "main"), import) {
            (Some(own), _) => tables[own].name.span,
            (None, Some(import)) => import.syntax.module.span,
            (None, None) => return Ok(None),
        };
        tables.lookup(module, Namespace::Value, Name::plain("main", span), std::iter::empty()).map(Some)
    }
}

/// Sorts diagnostics by their places, and drops one that follows another at the same place.
fn in_text_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.range().start);
    diagnostics.dedup_by_key(|diagnostic| diagnostic.span);
    diagnostics
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::convert::OnDemand;
    use crate::haskell::{Files, Home, ModuleFile};

    struct NoFiles;

    impl Files for NoFiles {
        fn find(&mut self, _: &str, _: Home) -> Option<Result<ModuleFile, String>> {
            None
        }

        fn preprocess(&mut self, _: &str, text: &str, _: Home) -> Result<String, String> {
            Ok(text.into())
        }

        fn extensions(&self, _: Home) -> &[String] {
            &[]
        }
    }

    fn assert_no_faults(sources: &Sources, faults: &[Diagnostic]) {
        let describe = |fault: &Diagnostic| format!("{}: {fault} {:?}", sources.place(fault.span), fault.notes);
        let lines: Vec<_> = faults.iter().map(describe).collect();
        assert!(lines.is_empty(), "{}", lines.join("\n"));
    }

    #[test]
    fn a_definition_of_the_library_is_checked_only_when_conversion_reaches_it() {
        let arena = Bump::new();
        let mut second_arena = Bump::new();
        let mut sources = Sources::new("test", "main = putStr (reverse \"ab\")\nunused = words".into());
        let mut driver = Driver::new(&arena);
        let module = Loader::new(&mut driver, &mut second_arena, &mut sources, &mut NoFiles).load_main(false).unwrap();
        let is_checked =
            |driver: &Driver, name| driver.db.tables[driver.db.tables.known_var(name)].definition.is_some();

        assert!(!is_checked(&driver, "reverse"));
        driver.executable(&sources, module).unwrap();
        assert!(is_checked(&driver, "reverse"));
        assert!(!is_checked(&driver, "words"));
    }

    /// Compilation checks only what it reaches, so this is what checks the rest.
    #[test]
    fn the_whole_library_is_well_typed_in_haskell_and_in_the_ir() {
        let arena = Bump::new();
        let mut second_arena = Bump::new();
        let mut sources = Sources::new("test", String::new());
        let mut driver = Driver::new(&arena);
        Loader::new(&mut driver, &mut second_arena, &mut sources, &mut NoFiles).load_whole_library();
        assert_no_faults(&sources, &driver.db.tables.errors);

        let db = &mut driver.db;
        let mut definitions = Definitions::new(&mut driver.classes);
        let mut roots = Vec::new();
        for var in (0..db.tables.next_variable().0).map(VarId) {
            let checked = definitions.definition(db, var);
            if let Some(Some(_)) = db.tables.report(checked) {
                roots.push(var);
            }
            if let Origin::InstanceMethod(instance, ..) = db.tables[var].origin {
                let checked = definitions.superclasses(db, instance);
                db.tables.report(checked);
            }
        }
        assert_no_faults(&sources, &db.tables.errors);
        assert!(roots.len() > 1000);

        let (program, translations) = driver.convert(&sources, None, &roots).unwrap();
        match kontra_typeck::infer(&program) {
            Ok(typing) => assert!(translations.iter().all(|root| typing.covers(root.var, &root.ty))),
            Err(fault) => assert_no_faults(&sources, &[fault]),
        }
    }
}
