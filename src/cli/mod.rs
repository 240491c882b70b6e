//! The driver: reads the command line, does what it says, and turns what goes wrong into a message and a status.

mod allocator;
mod arguments;
mod build;
mod decode;
mod files;
mod fuzz;
mod host;
mod inspect;
mod phase;
mod render;
mod report;
mod source;
mod workbench;

use arguments::Call;
use clap::CommandFactory;
use source::Source;
use std::io::Write;
use std::process::ExitCode;

/// Why a command did not succeed.
enum Failure {
    /// Faults in the source, rendered.
    Source(String),
    Other(String),
    Usage(String),
    /// A fault in Kontra.
    Internal(String),
}

type Done<T = ()> = Result<T, Failure>;

fn other(reason: impl std::fmt::Display) -> Failure {
    Failure::Other(reason.to_string())
}

/// Writes to standard output. A closed pipe is no error.
fn say(text: impl AsRef<[u8]>) -> Done {
    match std::io::stdout().write_all(text.as_ref()).and_then(|()| std::io::stdout().flush()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(other(format!("cannot write: {error}"))),
        _ => Ok(()),
    }
}

/// Writes to standard error, where a failure has nowhere to be reported.
fn tell(text: impl AsRef<str>) {
    _ = std::io::stderr().write_all(text.as_ref().as_bytes());
}

fn perform(call: Call) -> Done<ExitCode> {
    match call {
        Call::Run { input, tuning, interpret, arguments } => {
            return build::run(Source::read(&input)?, &tuning, interpret, &arguments);
        }
        Call::Build { input, tuning, output, emit } => build::build(Source::read(&input)?, &tuning, output, emit),
        Call::Check(input) => inspect::check(Source::read(&input)?),
        Call::Cps { input, level, thielecke } => inspect::cps(Source::read(&input)?, level, thielecke),
        Call::Explain { input, name } => inspect::explain(Source::read(&input)?, name.as_deref()),
        Call::Verify { input, selection, run } => workbench::verify(Source::read(&input)?, &selection.passes(), run),
        Call::Opt(options) => workbench::opt(&options),
        Call::Reduce(options) => workbench::reduce(&options),
        Call::Report { input, selection, output } => report::report(Source::read(&input)?, &selection.passes(), output),
        Call::Fuzz(options) => fuzz::fuzz(&options),
        Call::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Call::command(), "kontra", &mut script);
            say(script)
        }
    }
    .map(|()| ExitCode::SUCCESS)
}

/// The deep recursions grow their own stacks. This is room for dropping what they built.
const STACK: usize = 256 << 20;

pub(crate) fn main() -> ExitCode {
    let call = arguments::parse();
    phase::watch_for_panics();
    // The other cores start with the signals held, so that a signal always goes to the thread that writes files.
    let guard = kontra_backend::Uninterrupted::begin();
    _ = rayon::ThreadPoolBuilder::new().stack_size(STACK / 8).build_global();
    drop(guard);
    let (status, message) =
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| stacker::grow(STACK, || perform(call)))) {
            Ok(Ok(status)) => return status,
            Ok(Err(Failure::Source(text))) => (1, text),
            Ok(Err(Failure::Other(reason))) => (1, render::plain(&reason)),
            Ok(Err(Failure::Usage(reason))) => (2, render::plain(&reason)),
            Ok(Err(Failure::Internal(reason))) => (70, render::plain(&phase::internal_fault(&reason))),
            Err(_) => (70, render::plain(&phase::internal_fault(&phase::last_panic()))),
        };
    tell(message + "\n");
    ExitCode::from(status)
}
