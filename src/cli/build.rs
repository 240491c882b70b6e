//! `run` and `build`.

use super::arguments::{Stage, Tuning};
use super::console::{write_stderr, write_stdout};
use super::failure::Failure;
use super::host::{SystemHost, flush_output};
use super::in_memory::InMemoryExecutable;
use super::phase::{self, Recorded};
use super::source::{Output, Source};
use kontra::driver::{Artifact, Checking, Driver, Product};
use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::CommandExt;
use std::path::PathBuf;

/// `build`.
pub(super) fn build(
    mut source: Source,
    tuning: &Tuning,
    output: Option<PathBuf>,
    stage: Option<Stage>,
) -> Result<(), Failure> {
    let product = match stage {
        None => Product::Executable,
        Some(Stage::Obj) => Product::Object,
        Some(Stage::Clif) => Product::Clif,
        Some(Stage::Asm) => Product::Asm,
    };
    let artifact = compile(&mut source, tuning, product)?;
    report_timings(tuning);

    let default_output = match product {
        Product::Executable => Some(source.stem()),
        Product::Object => Some(source.stem().with_added_extension("o")),
        Product::Clif | Product::Asm => None,
    };
    let Some(path) = output.or(default_output) else { return write_stdout(artifact.into_bytes()) };
    source.check_can_overwrite(&path, Output::Other)?;
    artifact.write(&path).map_err(|error| source.driver_failure(error))
}

/// `run`. The program takes the place of this process, so this returns only if it fails.
pub(super) fn run(mut source: Source, tuning: &Tuning, arguments: &[OsString]) -> Result<(), Failure> {
    let artifact = compile(&mut source, tuning, Product::Executable)?;
    let executable = InMemoryExecutable::new(&artifact.into_bytes())?;
    report_timings(tuning);
    let error = executable.command().arg0(source.stem()).args(arguments).exec();
    Err(Failure::Other(format!("cannot start the program: {error}")))
}

/// `run --interpret`.
pub(super) fn interpret(mut source: Source, tuning: &Tuning, arguments: &[OsString]) -> Result<(), Failure> {
    let program = source.convert_for_running()?;
    let program = driver(tuning).check_and_optimise(program).map_err(|error| source.driver_failure(error))?;
    report_timings(tuning);

    let mut words = vec![source.stem().as_os_str().as_bytes().to_vec()];
    for argument in arguments {
        words.push(argument.as_bytes().to_vec());
    }
    let mut host = SystemHost::new(words);
    let end = phase::during("interpreter", || kontra_cps::interpret(&program, &mut host, None));
    flush_output();
    end.map_err(Failure::other)
}

fn driver(tuning: &Tuning) -> Driver<Recorded> {
    let checking = if tuning.verify_each { Checking::AfterEachPass } else { Checking::ordinary() };
    Driver { level: tuning.level, checking, observer: Recorded }
}

fn compile(source: &mut Source, tuning: &Tuning, product: Product) -> Result<Artifact, Failure> {
    let program = source.convert_for_running()?;
    driver(tuning).compile(program, product).map_err(|error| source.driver_failure(error))
}

fn report_timings(tuning: &Tuning) {
    if tuning.timings {
        write_stderr(phase::timings());
    }
}
