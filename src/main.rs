//! The `kontra` command.

mod commands;
mod host;
mod source;

use clap::{Args, Parser, ValueEnum};
use std::{path::PathBuf, process::ExitCode};

/// Compiles λ-terms and continuation-passing IR to native code, checked by type inference.
#[derive(Parser)]
#[command(version)]
enum Call {
    /// Compile to native code and run it
    Run {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        tuning: Tuning,
        /// Use the reference interpreter
        #[arg(long)]
        interpret: bool,
        /// The program's arguments
        #[arg(last = true)]
        arguments: Vec<std::ffi::OsString>,
    },
    /// Write an executable
    Build {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        tuning: Tuning,
        /// Where to write [default: the source's name without its extension; standard output for a listing]
        #[arg(short)]
        output: Option<PathBuf>,
        /// Stop earlier
        #[arg(long)]
        emit: Option<Stage>,
    },
    /// Print inferred types
    Check(Input),
    /// Print the converted IR
    Cps {
        #[command(flatten)]
        input: Input,
        /// Optimise first. No pass exists yet, so the IR is the same
        #[arg(short = 'O', value_parser = clap::value_parser!(u8).range(..=2))]
        level: Option<u8>,
        /// Use Thielecke's notation
        #[arg(long)]
        thielecke: bool,
    },
    /// Show that each translation of a λ-term preserves its type
    Verify(Input),
}

#[derive(Args)]
struct Input {
    /// A .lam, .in or .cps file, or - for standard input
    file: PathBuf,
    /// The language, when the extension does not tell
    #[arg(long)]
    lang: Option<Language>,
    /// How a λ-term is translated [default: value; all three for verify]
    #[arg(long)]
    strategy: Option<Strategy>,
    /// By value, translate `let` as the thesis does, which loses polymorphism
    #[arg(long)]
    textbook_let: bool,
}

#[derive(Args)]
struct Tuning {
    /// The optimisation level
    #[arg(short = 'O', default_value_t = 2, value_parser = clap::value_parser!(u8).range(..=2))]
    level: u8,
    /// Infer types after every pass, as well as before the back end
    #[arg(long)]
    verify_each: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Language {
    Lam,
    Cps,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Strategy {
    Value,
    Name,
    Need,
}

#[derive(Clone, Copy, ValueEnum)]
enum Stage {
    Obj,
    Clif,
    Asm,
}

/// Why a command did not succeed.
enum Failure {
    /// A fault in the source, rendered.
    Source(String),
    Other(String),
    Usage(String),
}

fn other(reason: impl std::fmt::Display) -> Failure {
    Failure::Other(reason.to_string())
}

fn main() -> ExitCode {
    // A bare `-O` means `-O2`. As an optional value it would swallow the file's name.
    let mut arguments: Vec<_> = std::env::args_os().collect();
    if let Some(bare) = arguments.iter_mut().take_while(|word| *word != "--").find(|word| *word == "-O") {
        bare.push("2");
    }
    let call = Call::parse_from(arguments);
    let (status, message) = match std::panic::catch_unwind(|| commands::perform(call)) {
        Ok(Ok(status)) => return status,
        Ok(Err(Failure::Source(text))) => (1, text),
        Ok(Err(Failure::Other(reason))) => (1, format!("error: {reason}")),
        Ok(Err(Failure::Usage(reason))) => (2, format!("error: {reason}")),
        Err(_) => (70, "error: this is a fault in Kontra; please report it with the input".into()),
    };
    eprintln!("{message}");
    ExitCode::from(status)
}
