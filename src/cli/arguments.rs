//! The command line. The doc comments on these types are the text of `--help`.

use super::failure::Failure;
use super::files::read_bytes;
use super::format::Format;
use super::passes::NamedPass;
use super::type_rules::parse_rule;
use clap::{Args, Parser, ValueEnum};
use kontra_backend::LinkOptions;
use kontra_opt::{Level, Pass};
use kontra_workbench::{Inputs, Running};
use std::ffi::OsString;
use std::os::unix::ffi::OsStrExt;
use std::path::PathBuf;
use std::time::Duration;

/// How far the interpreter follows a user's program, which may never end.
pub(super) const DEFAULT_STEPS: u64 = 5_000_000;

/// Long enough for a script to rewrite a large program, and short enough to wait for when it hangs.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(10);

const EXAMPLES: &str = "\
Examples:
  kontra run hello.hs -- one two       compile a program and run it with two arguments
  kontra build hello.hs -o hello       write an executable
  kontra check term.lam                print inferred types
  kontra cps -O hello.hs               print the optimised IR
  kontra cps --mine hello.hs           print the IR of your code, without the library
  kontra verify --run hello.hs         check that each pass preserves typing and behaviour
  kontra opt loop.cps --passes shrink  run one pass
  kontra explain term.lam              show how a type is inferred
  kontra fuzz --count 1000             test the passes on generated terms";

/// Compiles Haskell, λ-terms and continuation-passing IR to native code, checked by type inference.
#[derive(Parser)]
#[command(name = "kontra", version, after_help = EXAMPLES)]
pub(super) enum Call {
    /// Compile to native code and run it
    Run {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        tuning: Tuning,
        #[command(flatten)]
        linking: Linking,
        /// Use the reference interpreter
        #[arg(long)]
        interpret: bool,
        /// The program's arguments
        #[arg(last = true)]
        arguments: Vec<OsString>,
    },
    /// Write an executable
    Build {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        tuning: Tuning,
        #[command(flatten)]
        linking: Linking,
        /// Where to write [default: the source's name without its extension; standard output for a listing]
        #[arg(short)]
        output: Option<PathBuf>,
        /// Stop earlier
        #[arg(long)]
        emit: Option<Stage>,
    },
    /// Write the runtime as a static library, to link with an object from `build --emit obj`
    Runtime {
        /// Where to write
        #[arg(short, default_value = "libkontra.a")]
        output: PathBuf,
    },
    /// Print inferred types
    Check(Input),
    /// Print the converted IR
    Cps {
        #[command(flatten)]
        input: Input,
        /// Optimise first, at this level; -O alone is -O2
        #[arg(short = 'O', value_name = "LEVEL", default_value = "0", value_parser = parse_level)]
        level: Level,
        /// Use Thielecke's notation
        #[arg(long)]
        thielecke: bool,
        #[command(flatten)]
        choice: Choice,
        /// Print JSON
        #[arg(long, conflicts_with = "thielecke")]
        json: bool,
    },
    /// Evaluate a small term by rewriting, and print each step
    Steps(Steps),
    /// Show that conversion and each pass preserve typing
    Verify(Verify),
    /// Prove that one term can stand for another, or show where it cannot
    Compare(Compare),
    /// Run passes and print the IR
    Opt(Opt),
    /// Show how a type is inferred
    Explain {
        #[command(flatten)]
        input: Input,
        /// A top-level binding of a Haskell module [default: each of them]
        name: Option<String>,
    },
    /// Write a web page that shows the IR after each pass
    Report {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        selection: Selection,
        /// Where to write [default: the source's name with .html]
        #[arg(short)]
        output: Option<PathBuf>,
    },
    /// Test the passes and the back end on generated terms
    Fuzz(Fuzz),
    /// Print a generated term
    Generate {
        /// Which term; the low seeds give small ones
        #[arg(long, default_value_t = 0)]
        seed: u64,
        /// Print JSON
        #[arg(long)]
        json: bool,
    },
    /// Find the first pass that changes a program's result
    Bisect(Bisect),
    /// Shrink a term while it fails verification, or a command of yours
    Reduce(Reduce),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args, Clone)]
pub(super) struct Input {
    /// A .hs, .lhs, .lam, .in, .cps or .json file, or - for standard input
    pub(super) file: PathBuf,
    /// The language, when the extension does not tell
    #[arg(long)]
    pub(super) lang: Option<Language>,
    /// Look for Haskell modules in this folder too
    #[arg(short = 'i', value_name = "DIR")]
    pub(super) folders: Vec<PathBuf>,
    /// Compile the library of the Cabal package in this folder too
    #[arg(long = "package", value_name = "DIR")]
    pub(super) packages: Vec<PathBuf>,
    /// Turn on a Haskell extension in every file that is not a package's
    #[arg(short = 'X', value_name = "EXTENSION", value_parser = parse_extension)]
    pub(super) extensions: Vec<String>,
    /// Print no warnings
    #[arg(short = 'w', long = "no-warnings")]
    pub(super) is_quiet: bool,
    /// How a λ-term is translated [default: value; all three for verify]
    #[arg(long)]
    pub(super) strategy: Option<Strategy>,
    /// By value, translate `let` as the thesis does, which loses polymorphism
    #[arg(long)]
    pub(super) textbook_let: bool,
    /// Translate a λ-term in one pass, which leaves no administrative redexes
    #[arg(long, conflicts_with = "textbook_let")]
    pub(super) one_pass: bool,
    /// Generalise every `let` of a λ-term that uses `callcc`, which is unsound by value
    #[arg(long)]
    pub(super) unrestricted_let: bool,
}

#[derive(Args)]
pub(super) struct Tuning {
    /// The optimisation level: 0, 1 or 2
    #[arg(short = 'O', value_name = "LEVEL", default_value = "2", value_parser = parse_level)]
    pub(super) level: Level,
    /// Infer types after every pass, as well as before the back end
    #[arg(long)]
    pub(super) verify_each: bool,
    /// Print the time of each phase to standard error
    #[arg(long)]
    pub(super) timings: bool,
}

#[derive(Args)]
pub(super) struct Linking {
    /// C files, objects and libraries to link with
    #[arg(value_name = "C-FILE", value_parser = parse_linked_file)]
    files: Vec<PathBuf>,
    /// Link with this library
    #[arg(short = 'l', value_name = "NAME")]
    libraries: Vec<OsString>,
    /// Look for libraries in this folder too
    #[arg(short = 'L', value_name = "DIR")]
    library_folders: Vec<PathBuf>,
    /// Add line tables, for debuggers and profilers
    #[arg(short = 'g')]
    line_tables: bool,
}

impl Linking {
    pub(super) fn options(self) -> LinkOptions {
        let Self { files, libraries, library_folders, line_tables } = self;
        LinkOptions { files, libraries, folders: library_folders, line_tables }
    }
}

fn parse_linked_file(path: &str) -> Result<PathBuf, &'static str> {
    if LinkOptions::can_link(path.as_ref()) {
        Ok(path.into())
    } else {
        Err("it is not a .c, .s, .o, .a or .so file; a program's arguments go after `--`")
    }
}

#[derive(Args)]
pub(super) struct Selection {
    /// The passes to run, with commas between [default: those of the level]
    #[arg(long, value_delimiter = ',', value_parser = parse_pass, conflicts_with = "level")]
    passes: Vec<NamedPass>,
    /// The optimisation level: 0, 1 or 2 [default: 2, or no built-in pass with --pass-command]
    #[arg(short = 'O', value_name = "LEVEL", value_parser = parse_level)]
    level: Option<Level>,
    #[command(flatten)]
    pub(super) external: External,
}

impl Selection {
    pub(super) fn level(&self) -> Level {
        self.level.unwrap_or_default()
    }

    /// The passes to run before the user's command, if there is one.
    pub(super) fn built_in_passes(&self) -> Vec<&'static dyn Pass> {
        let wants_pipeline = self.level.is_some() || self.external.pass_command.is_none();
        if self.passes.is_empty() && wants_pipeline {
            self.level().passes()
        } else {
            self.passes.iter().map(|named| named.pass).collect()
        }
    }
}

#[derive(Args, Clone)]
pub(super) struct External {
    /// A pass of your own: a shell command that reads a program and writes one
    #[arg(long, value_name = "CMD")]
    pub(super) pass_command: Option<String>,
    /// How that command changes types, as in '¬a = Closure a'; it may be given several times
    #[arg(long, value_name = "RULE", value_parser = parse_rule, requires = "pass_command")]
    pub(super) translate: Vec<String>,
    /// Give that command JSON, and take JSON from it; `opt` prints JSON too
    #[arg(long)]
    pub(super) json: bool,
    /// How long one run of that command, or of native code, may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub(super) time_limit: Option<Duration>,
}

impl External {
    pub(super) fn time_limit(&self) -> Duration {
        self.time_limit.unwrap_or(DEFAULT_TIME_LIMIT)
    }

    /// What the command reads and writes.
    pub(super) fn format(&self) -> Format {
        Format::chosen(self.json)
    }
}

#[derive(Args)]
pub(super) struct Proving {
    /// After each pass, look for a proof or a difference on all inputs, as `compare` does
    #[arg(long)]
    compare: bool,
}

impl Proving {
    pub(super) fn options(&self) -> Option<kontra_workbench::CompareOptions> {
        self.compare.then(kontra_workbench::CompareOptions::new)
    }
}

#[derive(Args)]
pub(super) struct Growth {
    /// Fail a pass that multiplies the steps or the allocations of a run by more than this
    #[arg(long, value_name = "FACTOR", value_parser = parse_positive)]
    pub(super) max_growth: Option<f64>,
}

#[derive(Args)]
pub(super) struct Runs {
    /// A file for the program's standard input [default: none]
    #[arg(long, value_name = "FILE")]
    stdin: Option<PathBuf>,
    /// How many steps the interpreter follows it for [default: 5000000]
    #[arg(long, value_name = "N")]
    steps: Option<u64>,
    /// The program's arguments
    #[arg(last = true)]
    arguments: Vec<OsString>,
}

impl Runs {
    pub(super) fn is_given(&self) -> bool {
        self.stdin.is_some() || self.steps.is_some() || !self.arguments.is_empty()
    }

    /// How the program is to be run. This reads its input.
    pub(super) fn running(&self) -> Result<Running, Failure> {
        let stdin = match &self.stdin {
            Some(path) => read_bytes(path).map_err(Failure::Other)?,
            None => Vec::new(),
        };
        let arguments = self.arguments.iter().map(|argument| argument.as_bytes().to_vec()).collect();
        Ok(Running { inputs: Inputs { stdin, arguments }, ..Running::for_steps(self.steps.unwrap_or(DEFAULT_STEPS)) })
    }
}

#[derive(Args)]
pub(super) struct Choice {
    /// Print only these functions, with commas between
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = parse_function, conflicts_with = "json")]
    pub(super) only: Vec<String>,
    /// Print only the functions that have your code in them
    #[arg(long, conflicts_with = "json")]
    pub(super) mine: bool,
}

impl Choice {
    pub(super) fn is_everything(&self) -> bool {
        self.only.is_empty() && !self.mine
    }
}

#[derive(Args)]
pub(super) struct Verify {
    #[command(flatten)]
    pub(super) input: Input,
    #[command(flatten)]
    pub(super) selection: Selection,
    /// Also compare behaviour in the interpreter; the flags below imply it
    #[arg(long)]
    pub(super) run: bool,
    #[command(flatten)]
    pub(super) proving: Proving,
    #[command(flatten)]
    pub(super) growth: Growth,
    #[command(flatten)]
    pub(super) runs: Runs,
}

#[derive(Args)]
pub(super) struct Steps {
    #[command(flatten)]
    pub(super) input: Input,
    /// Use Thielecke's notation
    #[arg(long)]
    pub(super) thielecke: bool,
    /// Lay each term out on several lines, as `cps` does
    #[arg(long)]
    pub(super) indent: bool,
    /// The most steps to take
    #[arg(long, value_name = "N", default_value_t = 1000)]
    pub(super) steps: u64,
}

#[derive(Args)]
pub(super) struct Bisect {
    #[command(flatten)]
    pub(super) input: Input,
    #[command(flatten)]
    pub(super) selection: Selection,
    /// Run native code in place of the interpreter, and test the back end too
    #[arg(long)]
    pub(super) native: bool,
    /// Test only the back end, at the level of -O
    #[arg(long, requires = "native", conflicts_with_all = ["passes", "pass_command"])]
    pub(super) no_passes: bool,
    /// Write the IR that the faulty step was given
    #[arg(short)]
    pub(super) output: Option<PathBuf>,
    #[command(flatten)]
    pub(super) runs: Runs,
}

#[derive(Args)]
#[command(mut_arg("file", |file| file.index(1).value_name("BEFORE")))]
pub(super) struct Compare {
    #[command(flatten)]
    pub(super) before: Input,
    /// The term that is to stand for it
    #[arg(index = 2)]
    pub(super) after: PathBuf,
    /// Do not start z3, and try only boundary and random values
    #[arg(long)]
    pub(super) no_solver: bool,
    /// How long z3 may take in all [default: 20]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub(super) time_limit: Option<Duration>,
}

#[derive(Args)]
pub(super) struct Opt {
    #[command(flatten)]
    pub(super) input: Option<Input>,
    #[command(flatten)]
    pub(super) selection: Selection,
    #[command(flatten)]
    pub(super) choice: Choice,
    /// List the passes and the pipelines
    #[arg(long, exclusive = true)]
    pub(super) list: bool,
    /// Print the IR to standard error after each run of these passes
    #[arg(long, value_name = "PASSES", value_delimiter = ',', value_parser = parse_pass)]
    pub(super) print_after: Vec<NamedPass>,
    /// Print the size and time of each pass to standard error
    #[arg(long)]
    pub(super) stats: bool,
}

#[derive(Args)]
pub(super) struct Fuzz {
    /// The seed of the first term; each later one has the next
    #[arg(long, default_value_t = 0)]
    pub(super) seed: u64,
    /// How many terms
    #[arg(long, default_value_t = 1000)]
    pub(super) count: u64,
    /// Test just these passes, with commas between
    #[arg(long, value_delimiter = ',', value_parser = parse_pass, conflicts_with = "pass_command")]
    pub(super) passes: Vec<NamedPass>,
    #[command(flatten)]
    pub(super) external: External,
    #[command(flatten)]
    pub(super) growth: Growth,
    #[command(flatten)]
    pub(super) proving: Proving,
    /// Derive the terms from this program, or from those in this folder, in place of generating them
    #[arg(long, value_name = "PATH", conflicts_with = "native_every")]
    pub(super) corpus: Vec<PathBuf>,
    /// Compile one term in this many to native code; 0 for none [default: 10, or 0 when passes are chosen]
    #[arg(long, value_name = "N")]
    pub(super) native_every: Option<u64>,
    /// The folder for the terms that fail
    #[arg(short, default_value = "fuzz-failures")]
    pub(super) output: PathBuf,
    /// Generate programs in this language, in place of terms of the IR
    #[arg(long, conflicts_with_all = ["passes", "pass_command", "json", "max_growth", "corpus"])]
    pub(super) lang: Option<Generated>,
    /// Compare one program in this many with runghc [default: 0, for none]
    #[arg(long, value_name = "N", requires = "lang")]
    pub(super) ghc_every: Option<u64>,
    /// Print the program for the seed, and test nothing
    #[arg(long, requires = "lang", conflicts_with = "count")]
    pub(super) print: bool,
}

/// A source language in which `fuzz` can generate programs.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Generated {
    Hs,
}

#[derive(Args)]
pub(super) struct Reduce {
    #[command(flatten)]
    pub(super) input: Input,
    #[command(flatten)]
    pub(super) selection: Selection,
    #[command(flatten)]
    pub(super) growth: Growth,
    /// Where to write [default: standard output]
    #[arg(short)]
    pub(super) output: Option<PathBuf>,
    /// A command that must keep failing with the same status. It is given a .cps file in place of {}, or last
    #[arg(last = true, conflicts_with_all = ["pass_command", "max_growth"])]
    pub(super) command: Vec<OsString>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Language {
    Hs,
    Lhs,
    Lam,
    Cps,
    Json,
}

impl Language {
    pub(super) fn is_haskell(self) -> bool {
        matches!(self, Language::Hs | Language::Lhs)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Strategy {
    Value,
    Name,
    Need,
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Stage {
    Obj,
    Clif,
    Asm,
    Frames,
}

fn parse_level(text: &str) -> Result<Level, &'static str> {
    match text {
        "0" => Ok(Level::O0),
        "1" => Ok(Level::O1),
        "2" => Ok(Level::O2),
        _ => Err("the levels are 0, 1 and 2"),
    }
}

fn parse_pass(name: &str) -> Result<NamedPass, &'static str> {
    NamedPass::find(name).ok_or("there is no such pass; `kontra opt --list` shows them")
}

/// The IR has backquotes around some names, and they may be left out.
fn parse_function(text: &str) -> Result<String, &'static str> {
    let name = text.trim().trim_matches('`');
    if name.is_empty() {
        return Err("a name cannot be empty");
    }
    Ok(name.into())
}

fn parse_positive(text: &str) -> Result<f64, &'static str> {
    match text.parse::<f64>() {
        Ok(number) if number > 0.0 && number.is_finite() => Ok(number),
        _ => Err("it must be a number above zero"),
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    Duration::try_from_secs_f64(parse_positive(text)?).map_err(|_| "it is too large")
}

fn parse_extension(name: &str) -> Result<String, &'static str> {
    if !kontra_frontend::haskell::is_extension(name) {
        return Err("this extension is not supported");
    }
    Ok(name.into())
}

/// Reads the command line. After a wrong call, `--help` or `--version`, it ends the process.
pub(super) fn parse() -> Call {
    // A bare `-O` means `-O2`. As an optional value it would swallow the file's name.
    let mut words: Vec<OsString> = std::env::args_os().collect();
    for word in &mut words {
        if word == "--" {
            break;
        }
        if word == "-O" {
            word.push("2");
        }
    }
    Call::parse_from(words)
}
