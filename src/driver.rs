//! The one way from the IR to a file: check, optimise, check again, generate code, link, and write.
//!
//! The library's `object` and `executable` and the `kontra` command all go through here. The module is public only
//! because the command is a crate of its own, and it is not part of the stable interface.

use kontra_backend::Emit;
use kontra_cps::{Diagnostic, Program, check_closed};
use kontra_opt::{Level, Pass, apply};
use kontra_typeck::{check_runnable, infer};
use kontra_workbench::{Failure, Verifier};
use std::fmt;
use std::path::Path;

/// Is told of each phase of a compilation, so that it can time them or say which one panicked.
pub trait Observer {
    /// Runs `work`, which is the phase with this name.
    fn during<T>(&self, phase: &str, work: impl FnOnce() -> T) -> T;
}

/// The observer that takes no note of anything.
pub struct Unobserved;

impl Observer for Unobserved {
    fn during<T>(&self, _: &str, work: impl FnOnce() -> T) -> T {
        work()
    }
}

/// Why the driver stopped.
#[derive(Debug)]
pub enum Error {
    /// The program that it was given cannot run.
    Input(Diagnostic),
    /// The program is well typed, but past one of the back end's limits.
    Limit(Diagnostic),
    /// One of Kontra's passes broke the program.
    Pass(Failure),
    /// Code could not be generated, linked or written.
    Output(kontra_backend::Error),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Input(error) | Error::Limit(error) => error.fmt(f),
            Error::Pass(failure) => failure.fmt(f),
            Error::Output(reason) => reason.fmt(f),
        }
    }
}

/// When the output of the passes is checked.
#[derive(Clone, Copy, PartialEq)]
pub enum Checking {
    /// Once, after the last pass.
    AtEnd,
    /// After every pass.
    AfterEachPass,
}

/// What to make of a program.
#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    /// An executable, linked with the runtime.
    Executable,
    /// An ELF object.
    Object,
    /// Cranelift's IR, as text.
    Clif,
    /// A listing of the machine code.
    Asm,
}

/// What was made of a program.
pub struct Artifact {
    product: Product,
    bytes: Vec<u8>,
}

impl Artifact {
    /// The contents of the file.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// Writes the file, which appears whole or not at all.
    pub fn write(&self, path: &Path) -> Result<(), Error> {
        let is_executable = self.product == Product::Executable;
        kontra_backend::write_whole(path, &self.bytes, is_executable).map_err(Error::Output)
    }
}

/// What is known of a program before the passes, and so must hold after them. Each implies those before it.
#[derive(Clone, Copy)]
enum Invariant {
    WellTyped,
    Closed,
    Runnable,
}

impl Invariant {
    fn holds_of(self, program: &Program) -> bool {
        match self {
            Invariant::WellTyped => infer(program).is_ok(),
            Invariant::Closed => check_closed(program).is_ok() && infer(program).is_ok(),
            Invariant::Runnable => check_runnable(program).is_ok(),
        }
    }
}

/// The settings of a compilation.
pub struct Driver<O> {
    /// How hard to optimise.
    pub level: Level,
    /// When the output of the passes is checked.
    pub checking: Checking,
    /// Who is told of each phase.
    pub observer: O,
}

impl<O: Observer> Driver<O> {
    /// Takes a program through all the phases.
    pub fn compile(&self, program: Program, product: Product) -> Result<Artifact, Error> {
        let optimised = self.check_and_optimise(program)?;
        self.generate(optimised, product)
    }

    /// Checks that a program can run, and optimises it. The result is fit for the back end or the interpreter.
    pub fn check_and_optimise(&self, program: Program) -> Result<Program, Error> {
        self.observer.during("inference", || check_runnable(&program)).map_err(Error::Input)?;
        // The limits are checked before the passes, so that every level and the interpreter refuse the same programs.
        kontra_backend::check_limits(&program).map_err(Error::Limit)?;
        self.run_pipeline(program, Invariant::Runnable)
    }

    /// Optimises a program that is known to be well typed, but need not be able to run.
    pub fn optimise(&self, program: Program) -> Result<Program, Error> {
        let invariant = if check_closed(&program).is_ok() { Invariant::Closed } else { Invariant::WellTyped };
        self.run_pipeline(program, invariant)
    }

    /// Generates code, and links it if an executable is wanted. The back end trusts its input, so the program must have
    /// passed inference, and be able to run.
    pub fn generate(&self, program: Program, product: Product) -> Result<Artifact, Error> {
        let emit = match product {
            Product::Executable | Product::Object => Emit::Object,
            Product::Clif => Emit::Clif,
            Product::Asm => Emit::Asm,
        };
        let optimise = self.level > Level::O0;
        let code = self.observer.during("code generation", || kontra_backend::compile(program, emit, optimise));
        let mut bytes = code.map_err(Error::Output)?;
        if product == Product::Executable {
            bytes = self.observer.during("link", || kontra_backend::link(&bytes)).map_err(Error::Output)?;
        }
        Ok(Artifact { product, bytes })
    }

    fn run_pipeline(&self, mut program: Program, invariant: Invariant) -> Result<Program, Error> {
        let passes = self.level.passes();
        if passes.is_empty() {
            return Ok(program);
        }
        if self.checking == Checking::AfterEachPass {
            return self.run_checking_each(program, &passes);
        }

        let input = program.clone();
        for &pass in &passes {
            self.observer.during(pass.name(), || apply(&mut program, &[pass]));
        }
        if self.observer.during("inference", || invariant.holds_of(&program)) {
            return Ok(program);
        }

        // Some pass broke the program. The passes are deterministic, so running them again finds the one to blame.
        self.run_checking_each(input, &passes)
    }

    fn run_checking_each(&self, mut program: Program, passes: &[&dyn Pass]) -> Result<Program, Error> {
        for &pass in passes {
            let step = self.observer.during(pass.name(), || Verifier::new().step(&program, pass));
            program = step.map_err(Error::Pass)?;
        }
        Ok(program)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use kontra_cps::{Notation, parse, print};
    use std::cell::RefCell;

    /// Lists the phases in order.
    impl Observer for &RefCell<Vec<String>> {
        fn during<T>(&self, phase: &str, work: impl FnOnce() -> T) -> T {
            self.borrow_mut().push(phase.into());
            work()
        }
    }

    #[test]
    fn inference_comes_before_the_passes_and_again_before_the_back_end() {
        let phases = RefCell::new(Vec::new());
        let driver = Driver { level: Level::O1, checking: Checking::AtEnd, observer: &phases };
        driver.compile(parse("k(1)").unwrap(), Product::Object).unwrap();

        let mut expected = vec!["inference"];
        expected.extend(Level::O1.passes().into_iter().map(Pass::name));
        expected.extend(["inference", "code generation"]);
        assert_eq!(*phases.borrow(), expected);
    }

    #[test]
    fn an_open_program_can_be_optimised_but_not_compiled() {
        let driver = Driver { level: Level::O1, checking: Checking::AtEnd, observer: Unobserved };
        let program = parse("let x = int.add(1, 2) in f(x)").unwrap();
        assert_eq!(print(&driver.optimise(program.clone()).unwrap(), Notation::Let), "f(3)\n");
        assert!(matches!(driver.compile(program, Product::Object), Err(Error::Input(_))));
    }
}
