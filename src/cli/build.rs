//! `run` and `build`.

use super::arguments::{Stage, Tuning};
use super::source::{Output, Source};
use super::{Done, Failure, host::System, other, phase, say, tell};
use kontra_backend::{Emit, compile, link};
use kontra_cps::{Program, check_closed};
use kontra_opt::{Level, Pass, apply};
use kontra_typeck::infer;
use kontra_workbench::Verifier;
use std::ffi::OsString;
use std::io::Write;
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::{ffi::OsStrExt, process::CommandExt};
use std::path::PathBuf;
use std::process::{Command, ExitCode};

/// Runs passes on a well-typed program. What comes out has passed inference too.
pub(super) fn optimise(mut program: Program, passes: &[&dyn Pass], verify_each: bool) -> Done<Program> {
    let original = (!passes.is_empty() && !verify_each).then(|| (program.clone(), check_closed(&program).is_ok()));
    for &pass in passes {
        phase::during(pass.name(), || {
            match verify_each {
                true => {
                    program = Verifier::new()
                        .step(&program, pass)
                        .map_err(|failure| Failure::Internal(failure.to_string()))?
                }
                false => apply(&mut program, &[pass]),
            }
            Ok(())
        })?;
    }
    match original {
        // Running them again, one by one, finds the pass to blame.
        Some((original, was_closed))
            if phase::during("inference", || {
                infer(&program).is_err() || was_closed && check_closed(&program).is_err()
            }) =>
        {
            optimise(original, passes, true)
        }
        _ => Ok(program),
    }
}

fn prepare(source: &mut Source, tuning: &Tuning) -> Done<Program> {
    optimise(source.runnable()?, &tuning.level.passes(), tuning.verify_each)
}

fn generate(program: Program, emit: Emit, level: Level) -> Done<Vec<u8>> {
    phase::during("code generation", || compile(program, emit, level > Level::O0)).map_err(other)
}

pub(super) fn executable(program: Program, level: Level) -> Done<Vec<u8>> {
    let object = generate(program, Emit::Object, level)?;
    phase::during("link", || link(&object)).map_err(other)
}

fn report_timings(tuning: &Tuning) {
    if tuning.timings {
        tell(phase::timings());
    }
}

/// An executable that is in no folder, so that nothing is left to remove. The command is valid while the file is open.
pub(super) fn in_memory(bytes: &[u8]) -> Done<(std::fs::File, Command)> {
    // SAFETY: the name is a C string, and a descriptor that is not -1 is new and ours alone.
    let mut file = match unsafe { libc::memfd_create(c"kontra".as_ptr(), libc::MFD_CLOEXEC) } {
        -1 => return Err(other(format!("cannot hold the program in memory: {}", std::io::Error::last_os_error()))),
        // SAFETY: as above.
        descriptor => unsafe { std::fs::File::from_raw_fd(descriptor) },
    };
    file.write_all(bytes).map_err(other)?;
    let command = Command::new(format!("/proc/self/fd/{}", file.as_raw_fd()));
    Ok((file, command))
}

pub(super) fn run(mut source: Source, tuning: &Tuning, interpret: bool, arguments: &[OsString]) -> Done<ExitCode> {
    let (program, name) = (prepare(&mut source, tuning)?, source.stem());
    if interpret {
        report_timings(tuning);
        let arguments = std::iter::once(name.as_os_str())
            .chain(arguments.iter().map(OsString::as_os_str))
            .map(|word| word.as_bytes().into());
        let end = phase::during("interpreter", || {
            kontra_cps::interpret(&program, &mut System::new(arguments.collect()), None)
        });
        System::flush();
        return end.map(|()| ExitCode::SUCCESS).map_err(other);
    }
    let (_file, mut command) = in_memory(&executable(program, tuning.level)?)?;
    report_timings(tuning);
    Err(other(format!("cannot start the program: {}", command.arg0(name).args(arguments).exec())))
}

pub(super) fn build(mut source: Source, tuning: &Tuning, output: Option<PathBuf>, stage: Option<Stage>) -> Done {
    let (program, stem) = (prepare(&mut source, tuning)?, source.stem());
    let (bytes, default, kind) = match stage {
        None => (executable(program, tuning.level)?, Some(stem), Output::Executable),
        Some(Stage::Obj) => {
            (generate(program, Emit::Object, tuning.level)?, Some(stem.with_added_extension("o")), Output::Other)
        }
        Some(Stage::Clif) => (generate(program, Emit::Clif, tuning.level)?, None, Output::Other),
        Some(Stage::Asm) => (generate(program, Emit::Asm, tuning.level)?, None, Output::Other),
    };
    report_timings(tuning);
    output.or(default).map_or_else(|| say(&bytes), |path| source.write(&path, &bytes, kind))
}
