//! Haskell 2010 with some extensions. docs/haskell.md says which.

mod convert;
mod load;
mod names;
mod syntax;
mod tables;
mod term;
mod types;

use crate::{Explanation, Sources};
use bumpalo::Bump;
use kontra_cps::{Diagnostic, Program, Span, Type, Var};
use load::Loader;
use tables::{Entity, ModuleId, Namespace, Origin, VarId};
use types::{Checker, prefix_form};

/// What the names of the library's definitions start with, in the IR.
pub const LIBRARY_PREFIX: &str = "lib.";

/// What the front end needs from the file system, which it never touches itself.
pub trait Files {
    /// The path and the text of the module with this name, if some file holds it.
    fn find(&mut self, module: &str) -> Option<Result<(String, String), String>>;
    /// A file's text after the C preprocessor, with its lines where they were.
    fn preprocess(&mut self, path: &str, text: &str) -> Result<String, String>;
    /// The extensions that are on in every file.
    fn extensions(&self) -> &[String];
}

/// A result or the errors, with the warnings, each in the order of the text.
pub struct Outcome<T> {
    /// What was asked for.
    pub result: Result<T, Vec<Diagnostic>>,
    /// What is suspicious.
    pub warnings: Vec<Diagnostic>,
}

/// A top-level binding of the main module, as it is in the IR.
pub struct Translated {
    /// Its name and type in Haskell.
    pub declaration: String,
    /// Its variable.
    pub var: Var,
    /// The translation of its type.
    pub ty: Type,
}

/// One compilation of the main file of some sources.
pub struct Compilation<'s> {
    /// The files that are imported are added here.
    pub sources: &'s mut Sources,
    /// Where they are found.
    pub files: &'s mut dyn Files,
    /// Whether the main file is literate.
    pub is_literate: bool,
}

/// Whether an extension can be turned on.
pub fn is_extension(name: &str) -> bool {
    syntax::Extensions::default().enable_named(name)
}

fn top_level(checker: &Checker, module: ModuleId) -> Vec<VarId> {
    let variables = checker.tables[module]
        .own
        .values()
        .filter_map(|entity| if let Entity::Var(var) = entity { Some(*var) } else { None });
    let is_binding = |&var: &VarId| {
        matches!(checker.tables[var].origin, Origin::TopLevel | Origin::Foreign(_))
            || checker.tables.overloaded(module, checker.tables[var].name.text).is_some()
    };
    let mut found: Vec<_> = variables.filter(is_binding).collect();
    found.sort_unstable();
    found
}

fn declaration(checker: &mut Checker, var: VarId) -> types::Checked<String> {
    checker.store.reset_steps();
    let scheme = match checker.tables[var].origin {
        Origin::Method(class, _) => checker.generalised_definitions(class),
        _ => checker.scheme_of(var)?,
    };
    Ok(format!("{} :: {}", prefix_form(checker.tables[var].name.text), checker.show_scheme(scheme)))
}

fn find_main(checker: &mut Checker, module: ModuleId) -> types::Checked<Option<VarId>> {
    let found = checker.tables.lookup(
        module,
        Namespace::Value,
        syntax::ast::Name::plain("main", Span::default()),
        std::iter::empty(),
    );
    let Ok(Entity::Var(main)) = found else { return Ok(None) };
    let tables::Module { name, exports, .. } = &checker.tables[module];
    if *name == "Main" && !exports.contains_key(&(Namespace::Value, "main")) {
        return Err(Diagnostic::new(checker.tables[main].name.span, "the module `Main` must export `main`"));
    }
    checker.check_main(main).map(|()| Some(main))
}

impl Compilation<'_> {
    fn run<T>(
        self,
        prepare: impl FnOnce(&mut Checker),
        finish: impl FnOnce(&mut Loader, Option<ModuleId>) -> types::Checked<Option<T>>,
    ) -> Outcome<T> {
        let arena = Bump::new();
        let mut loader = Loader::new(&arena, self.sources, self.files);
        prepare(&mut loader.checker);
        let module = loader.main_module(self.is_literate);
        let result = finish(&mut loader, module);
        let result = loader.checker.tables.report(result).flatten();
        let [errors, warnings] =
            [&mut loader.checker.tables.errors, &mut loader.checker.tables.warnings].map(|faults| {
                faults.sort_by_key(|fault| fault.span.range().start);
                faults.dedup_by_key(|fault| fault.span);
                std::mem::take(faults)
            });
        Outcome { result: result.filter(|_| errors.is_empty()).ok_or(errors), warnings }
    }

    fn when_checked<T>(self, finish: impl FnOnce(&mut Loader, ModuleId) -> types::Checked<T>) -> Outcome<T> {
        self.run(|_| {}, |loader, module| module.map(|module| finish(loader, module)).transpose())
    }

    /// `name :: type` for each top-level binding.
    pub fn check(self) -> Outcome<Vec<String>> {
        self.when_checked(|Loader { checker, .. }, module| {
            top_level(checker, module).into_iter().map(|var| declaration(checker, var)).collect()
        })
    }

    /// The program that runs `main`, with only what that reaches.
    pub fn executable(self) -> Outcome<Program> {
        self.when_checked(|Loader { checker, sources, .. }, module| {
            let main = find_main(checker, module)?
                .ok_or_else(|| Diagnostic::new(Span::default(), "a program that runs must define `main`"))?;
            Ok(convert::convert(checker, sources, Some(main), &[])?.0)
        })
    }

    /// The program that defines every top-level binding, and runs `main` if there is one.
    pub fn whole(self) -> Outcome<(Program, Vec<Translated>)> {
        self.when_checked(|Loader { checker, sources, .. }, module| {
            // Outside `Main`, the name may be used for anything.
            let is_program = checker.tables[module].name == "Main";
            let main = find_main(checker, module).or_else(|fault| if is_program { Err(fault) } else { Ok(None) })?;
            let roots = top_level(checker, module);
            let (program, translations) = convert::convert(checker, sources, main, &roots)?;
            let translated = translations
                .into_iter()
                .map(|(root, var, ty)| Ok(Translated { declaration: declaration(checker, root)?, var, ty }));
            Ok((program, translated.collect::<types::Checked<_>>()?))
        })
    }

    /// How the type of one top-level binding is inferred, or of each. They are given even if there are errors.
    pub fn explain(self, name: Option<&str>, explanations: &mut Vec<Explanation>) -> Outcome<()> {
        self.run(
            |checker| checker.explain(name),
            |loader, module| {
                explanations.extend(loader.checker.trace.take().into_iter().flat_map(|trace| trace.explanations));
                Ok(module.map(drop))
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct NoFiles;

    impl Files for NoFiles {
        fn find(&mut self, _: &str) -> Option<Result<(String, String), String>> {
            None
        }

        fn preprocess(&mut self, _: &str, text: &str) -> Result<String, String> {
            Ok(text.into())
        }

        fn extensions(&self) -> &[String] {
            &[]
        }
    }

    /// Compilation checks only what it reaches, so this is what checks the rest.
    #[test]
    fn the_whole_library_is_well_typed_in_haskell_and_in_the_ir() {
        let (arena, mut sources, mut files) = (Bump::new(), Sources::new("test", String::new()), NoFiles);
        let mut loader = Loader::new(&arena, &mut sources, &mut files);
        for (module, ..) in load::LIBRARY {
            let loaded = loader.import(syntax::ast::Name::plain(module, Span::default()), true);
            loader.checker.tables.report(loaded);
        }
        let (checker, mut roots) = (&mut loader.checker, Vec::new());
        for var in (0..checker.tables.variables.len() as u32)
            .map(VarId)
            .filter(|_| checker.tables.errors.is_empty())
            .collect::<Vec<_>>()
        {
            let checked = checker.definition(var);
            roots.extend(checker.tables.report(checked).flatten().map(|_| var));
            if let Origin::InstanceMethod(instance, ..) = checker.tables[var].origin {
                let checked = checker.superclasses(instance);
                checker.tables.report(checked);
            }
        }
        let mut faults = std::mem::take(&mut checker.tables.errors);
        if faults.is_empty() {
            let (program, translations) = convert::convert(checker, loader.sources, None, &roots).unwrap();
            match kontra_typeck::infer(&program) {
                Ok(typing) => assert!(translations.iter().all(|(_, var, ty)| typing.covers(*var, ty))),
                Err(fault) => faults.push(fault),
            }
        }
        faults.dedup();
        let lines: Vec<_> = faults
            .iter()
            .map(|fault| format!("{}: {fault} {:?}", loader.sources.place(fault.span), fault.notes))
            .collect();
        assert!(lines.is_empty() && roots.len() > 1000, "{}", lines.join("\n"));
    }
}
