//! Haskell 2010 with some extensions. docs/haskell.md says which.
//!
//! | module | its job | what it may use |
//! |---|---|---|
//! | `syntax` | from text to a syntax tree | nothing |
//! | `core` | the data that the phases share | `syntax` |
//! | `resolve` | from the syntax tree to core terms | `syntax`, `core` |
//! | `derive` | the text of derived methods | `syntax`, `core` |
//! | `infer` | types, dictionaries and casts | `syntax`, `core` |
//! | `convert` | from checked terms to the IR | `syntax`, `core` |
//! | `driver` | loading modules, and running each phase when it is needed | all of them |

mod convert;
mod core;
mod derive;
mod driver;
#[cfg(test)]
mod fixture;
mod infer;
mod resolve;
mod syntax;

// λ-terms write characters as Haskell does.
pub(crate) use syntax::{CONTROL_NAMES, scan_character};

use self::core::{Checked, ModuleId};
use crate::{Explanation, Sources};
use bumpalo::Bump;
use driver::{Driver, Loader};
use kontra_cps::{Diagnostic, Program, Type, Var};

/// What the names of the library's definitions start with, in the IR.
pub const LIBRARY_PREFIX: &str = "lib.";

/// Whose source a module is in. Each has its own settings, and its own meaning for the names of modules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Home {
    /// The program's.
    Program,
    /// That of the package with this number.
    Package(usize),
}

/// A file that holds a module.
pub struct ModuleFile {
    /// What messages call it.
    pub path: String,
    /// Its contents.
    pub text: String,
    /// Whose it is.
    pub home: Home,
}

/// What the front end needs from the file system, which it never touches itself.
pub trait Files {
    /// The file with the module that a name means to an importer, if there is one.
    fn find(&mut self, module: &str, importer: Home) -> Option<Result<ModuleFile, String>>;
    /// A file's text after the C preprocessor, with its lines where they were.
    fn preprocess(&mut self, path: &str, text: &str, home: Home) -> Result<String, String>;
    /// The extensions that are on in every file of a home.
    fn extensions(&self, home: Home) -> &[String];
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

impl Compilation<'_> {
    /// `name :: type` for each top-level binding.
    pub fn check(self) -> Outcome<Vec<String>> {
        self.check_then(|driver, _, module| driver.signatures(module))
    }

    /// The program that runs `main`, with only what that reaches.
    pub fn executable(self) -> Outcome<Program> {
        self.check_then(|driver, sources, module| driver.executable(sources, module))
    }

    /// The program that defines every top-level binding, and runs `main` if there is one.
    pub fn whole(self) -> Outcome<(Program, Vec<Translated>)> {
        self.check_then(|driver, sources, module| driver.whole(sources, module))
    }

    /// How the type of one top-level binding is inferred, or of each. They are given even if there are errors.
    pub fn explain(self, name: Option<&str>, explanations: &mut Vec<Explanation>) -> Outcome<()> {
        let arena = Bump::new();
        let mut second_arena = Bump::new();
        let mut driver = Driver::new(&arena);
        driver.start_explaining(name);
        let module = Loader::new(&mut driver, &mut second_arena, self.sources, self.files).load_main(self.is_literate);
        explanations.extend(driver.take_explanations());
        driver.finish(module.map(|_| Ok(())))
    }

    /// Checks the main module, and goes on with it if it has no errors.
    fn check_then<T>(self, next: impl FnOnce(&mut Driver, &Sources, ModuleId) -> Checked<T>) -> Outcome<T> {
        let arena = Bump::new();
        let mut second_arena = Bump::new();
        let mut driver = Driver::new(&arena);
        let module = Loader::new(&mut driver, &mut second_arena, self.sources, self.files).load_main(self.is_literate);
        let result = module.map(|module| next(&mut driver, self.sources, module));
        driver.finish(result)
    }
}
