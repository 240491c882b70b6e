//! The one way from the IR to a file: check, optimise, check again, generate code, link, and write.
//!
//! The library's `object` and `executable` and the `kontra` command all go through here. The module is public only
//! because the command is a crate of its own, and it is not part of the stable interface.

use kontra_backend::{Emit, LinkOptions, Options, SourceMap};
use kontra_cps::{Diagnostic, Program, check_closed};
use kontra_opt::{Level, Pass, apply};
use kontra_typeck::{check, check_runnable};
use kontra_workbench::{Failure, Symptom, Verifier, catch_panic, unfit_output};
use std::fmt;
use std::io::{self, Write};
use std::path::Path;

/// Is told of each phase of a compilation, so that it can time them or say which one panicked.
pub trait Observer {
    /// Runs `work`, which is the phase with this name.
    fn during<T>(&self, phase: &str, work: impl FnOnce() -> T) -> T;

    /// Says that something has gone wrong which the compilation can do without.
    fn warn(&self, message: &str) {
        // A warning that cannot be written is no reason to stop.
        _ = writeln!(io::stderr(), "warning: {message}");
    }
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
    /// After the last pass. If that fails, each pass that breaks the program is left out, with a warning.
    Recovering,
    /// After the last pass, where a failure is an error.
    AtEnd,
    /// After every pass, where a failure is an error.
    AfterEachPass,
}

impl Checking {
    /// That of an ordinary build. It recovers unless `KONTRA_STRICT=1` is set, as it is for all of Kontra's tests.
    pub fn ordinary() -> Self {
        let is_strict = std::env::var_os("KONTRA_STRICT").is_some_and(|value| value == "1");
        if is_strict { Checking::AtEnd } else { Checking::Recovering }
    }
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
    /// A list of the functions whose frames are on the heap.
    Frames,
}

/// What goes into native code besides the program.
#[derive(Default)]
pub struct Surroundings<'a> {
    /// What the program's spans refer to.
    pub sources: SourceMap<'a>,
    /// What it is linked with, and whether it has line tables.
    pub link: LinkOptions,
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
    fn check(self, program: &Program) -> Result<(), Diagnostic> {
        match self {
            Invariant::WellTyped => check(program),
            Invariant::Closed => check_closed(program).and_then(|()| check(program)),
            Invariant::Runnable => check_runnable(program),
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
    pub fn compile(&self, program: Program, product: Product, surroundings: &Surroundings) -> Result<Artifact, Error> {
        let optimised = self.check_and_optimise(program)?;
        self.generate(optimised, product, surroundings)
    }

    /// Checks that a program can run, and optimises it. The result is fit for the back end or the interpreter.
    pub fn check_and_optimise(&self, program: Program) -> Result<Program, Error> {
        self.observer.during("inference", || check_runnable(&program)).map_err(Error::Input)?;
        // The limits are checked before the passes, so that every level and the interpreter refuse the same programs.
        kontra_backend::check_limits(&program).map_err(Error::Limit)?;
        self.run_passes(program, &self.level.passes(), Invariant::Runnable)
    }

    /// Optimises a program that is known to be well typed, but need not be able to run.
    pub fn optimise(&self, program: Program) -> Result<Program, Error> {
        let invariant = if check_closed(&program).is_ok() { Invariant::Closed } else { Invariant::WellTyped };
        self.run_passes(program, &self.level.passes(), invariant)
    }

    /// Generates code, and links it if an executable is wanted. The back end trusts its input, so the program must have
    /// passed inference, and be able to run.
    pub fn generate(&self, program: Program, product: Product, surroundings: &Surroundings) -> Result<Artifact, Error> {
        let emit = match product {
            Product::Executable | Product::Object => Emit::Object,
            Product::Clif => Emit::Clif,
            Product::Asm => Emit::Asm,
            Product::Frames => Emit::Frames,
        };
        let Surroundings { sources, link } = surroundings;
        let options = Options { emit, optimise: self.level > Level::O0, sources, line_tables: link.line_tables };
        let code = self.observer.during("code generation", || kontra_backend::compile(program, options));
        let mut bytes = code.map_err(Error::Output)?;
        if product == Product::Executable {
            bytes = self.observer.during("link", || kontra_backend::link(&bytes, link)).map_err(Error::Output)?;
        }
        Ok(Artifact { product, bytes })
    }

    fn run_passes(&self, program: Program, passes: &[&dyn Pass], invariant: Invariant) -> Result<Program, Error> {
        if passes.is_empty() {
            return Ok(program);
        }
        if self.checking != Checking::AfterEachPass {
            let mut optimised = program.clone();
            let run = catch_panic(|| {
                for &pass in passes {
                    self.observer.during(pass.name(), || apply(&mut optimised, &[pass]));
                }
            });
            if run.is_ok() && self.observer.during("inference", || invariant.check(&optimised)).is_ok() {
                return Ok(optimised);
            }
            // Some pass broke the program. The passes are deterministic, so running them again finds the one to blame.
        }
        self.run_checking_each(program, passes, invariant)
    }

    fn run_checking_each(
        &self,
        mut program: Program,
        passes: &[&dyn Pass],
        invariant: Invariant,
    ) -> Result<Program, Error> {
        let mut reported = Vec::new();
        for &pass in passes {
            match self.observer.during(pass.name(), || checked_step(&program, pass, invariant)) {
                Ok(output) => program = output,
                Err(failure) if self.checking != Checking::Recovering => return Err(Error::Pass(failure)),
                // A pipeline has most passes several times, and one report of each is enough.
                Err(_) if reported.contains(&pass.name()) => {}
                Err(failure) => {
                    reported.push(pass.name());
                    self.observer.warn(&format!(
                        "{}\n  = note: the program is compiled without that step, so it may be slower\n  \
                         = note: this is a fault in Kontra; please report it with the input",
                        Symptom::of(&failure)
                    ));
                }
            }
        }
        Ok(program)
    }
}

/// The verifier lets a pass start to use `k` at any type, so the invariant is checked as well.
fn checked_step(program: &Program, pass: &dyn Pass, invariant: Invariant) -> Result<Program, Failure> {
    let output = Verifier::new().step(program, pass)?;
    invariant.check(&output).map_err(|error| unfit_output(pass, &error))?;
    Ok(output)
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
        driver.compile(parse("k(1)").unwrap(), Product::Object, &Surroundings::default()).unwrap();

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
        assert!(matches!(driver.compile(program, Product::Object, &Surroundings::default()), Err(Error::Input(_))));
    }

    /// Keeps the warnings.
    struct Warnings(RefCell<Vec<String>>);

    impl Observer for Warnings {
        fn during<T>(&self, _: &str, work: impl FnOnce() -> T) -> T {
            work()
        }

        fn warn(&self, message: &str) {
            self.0.borrow_mut().push(message.into());
        }
    }

    #[test]
    fn a_broken_pass_is_left_out_with_a_warning_unless_checking_is_strict() {
        let ill_typed = ("broken", |program: &mut Program| *program = parse("let f(x) = x(x) in f(f)").unwrap());
        let unfit = ("broken", |program: &mut Program| *program = parse("k(1.5)").unwrap());
        let panicking = ("broken", |_: &mut Program| panic!("on purpose"));
        let fold = kontra_opt::BuiltIn::named("fold").unwrap();
        // It does not use `k`, so no type of `k` is there to be narrowed.
        let program = parse("let x = int.add(1, 2) in raise x").unwrap();

        for broken in [&ill_typed as &dyn Pass, &unfit, &panicking] {
            for checking in [Checking::Recovering, Checking::AtEnd, Checking::AfterEachPass] {
                let driver = Driver { level: Level::O2, checking, observer: Warnings(RefCell::default()) };
                let result = driver.run_passes(program.clone(), &[broken, fold, broken], Invariant::Runnable);
                let warnings = driver.observer.0.take();
                if checking == Checking::Recovering {
                    assert_eq!(print(&result.unwrap(), Notation::Let), "raise 3\n");
                    assert!(matches!(&warnings[..], [only] if only.contains("`broken`") && only.contains("report")));
                } else {
                    assert!(matches!(result, Err(Error::Pass(failure)) if failure.pass() == "broken"));
                    assert!(warnings.is_empty());
                }
            }
        }
    }
}
