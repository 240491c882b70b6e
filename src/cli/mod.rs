//! The command: reads the command line, does what it says, and turns what goes wrong into a message and a status.

// The subcommands.
mod bisect;
mod build;
mod compare;
mod fuzz;
mod inspect;
mod opt;
mod reduce;
mod report;
mod steps;
mod verify;

// What they share.
mod address_space;
mod allocator;
mod arguments;
mod c_call;
mod console;
mod decode;
mod excerpt;
mod failure;
mod files;
mod format;
mod host;
mod native;
mod open_binary;
mod package;
mod pass_command;
mod passes;
mod phase;
mod pipeline;
mod preprocess;
mod render;
mod source;
mod subprocess;
mod type_rules;

use arguments::Call;
use clap::CommandFactory;
use failure::Failure;
use format::Format;
use kontra_cps::Notation;
use pipeline::Pipeline;
use rayon::ThreadPoolBuilder;
use source::Source;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use subprocess::Errors;

pub(crate) fn main() -> ExitCode {
    let call = arguments::parse();
    phase::watch_for_panics();
    start_worker_threads();

    let outcome = catch_unwind(AssertUnwindSafe(|| stacker::grow(address_space::main_stack(), || perform(call))));
    let failure = match outcome {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        Ok(Err(failure)) => failure,
        Err(_) => Failure::Internal(phase::last_panic()),
    };
    console::write_stderr(failure.message() + "\n");
    ExitCode::from(failure.status())
}

fn start_worker_threads() {
    // The workers start with the signals held, so that a signal always goes to the thread that writes files.
    let _signals_held = kontra_backend::Uninterrupted::begin();
    let mut pool = ThreadPoolBuilder::new().stack_size(address_space::WORKER_STACK);
    match address_space::most_workers() {
        None => {}
        Some(0) => pool = pool.num_threads(1).use_current_thread(),
        Some(count) => pool = pool.num_threads(count),
    }
    // A failure matters only to the commands that use the workers, and shows there.
    _ = pool.build_global();
}

fn perform(call: Call) -> Result<(), Failure> {
    match call {
        Call::Run { input, tuning, linking, interpret, arguments } => {
            let source = Source::read(&input)?;
            if interpret {
                build::interpret(source, &tuning, linking.options(), &arguments)
            } else {
                build::run(source, &tuning, linking.options(), &arguments)
            }
        }
        Call::Build { input, tuning, linking, output, emit } => {
            build::build(Source::read(&input)?, &tuning, linking.options(), output, emit)
        }
        Call::Runtime { output } => build::runtime(&output),
        Call::Check(input) => inspect::check(Source::read(&input)?),
        Call::Cps { input, level, json: true, .. } => inspect::json(Source::read(&input)?, level),
        Call::Cps { input, level, thielecke, choice, json: false } => {
            let notation = if thielecke { Notation::Thielecke } else { Notation::Let };
            inspect::cps(Source::read(&input)?, level, notation, &choice)
        }
        Call::Explain { input, name } => inspect::explain(Source::read(&input)?, name.as_deref()),
        Call::Steps(options) => steps::steps(&options),
        Call::Verify(options) => verify::verify(&options),
        Call::Compare(options) => compare::compare(&options),
        Call::Opt(options) => opt::opt(&options),
        Call::Reduce(options) => reduce::reduce(&options),
        Call::Report { input, selection, output } => {
            report::report(Source::read(&input)?, &Pipeline::of(&selection, Errors::Shown).passes(), output)
        }
        Call::Fuzz(options) => fuzz::fuzz(&options),
        Call::Generate { seed, json } => {
            console::write_stdout(Format::chosen(json).write(&kontra_workbench::generate(seed)))
        }
        Call::Bisect(options) => bisect::bisect(&options),
        Call::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Call::command(), "kontra", &mut script);
            console::write_stdout(script)
        }
    }
}
