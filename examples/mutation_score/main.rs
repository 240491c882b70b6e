//! Measures the generator of terms by how many wrong passes it catches, and how soon.
//!
//!     cargo run --release --example mutation_score -- [TERMS [FIRST-SEED [FILTER]]]
//!
//! A wrong pass is called a mutant. Those in `derived` are made by rule from the IR's primitives and commands. Those in
//! `written` are plausible optimisations that each lack one side condition. FILTER keeps those with it in their names.

mod derived;
mod edit;
mod likeness;
mod literal;
mod mutant;
mod query;
mod report;
mod score;
mod site;
mod written;

use std::ops::Range;
use std::process::ExitCode;

const USAGE: &str = "usage: mutation_score [TERMS [FIRST-SEED [FILTER]]]";

/// As many terms as a user would try in a unit test of a pass.
const DEFAULT_TERMS: u64 = 1000;

struct Options {
    seeds: Range<u64>,
    filter: String,
}

fn parse_number(argument: Option<&String>, default: u64) -> Result<u64, String> {
    match argument {
        Some(text) => text.parse().map_err(|_| format!("`{text}` is not a whole number")),
        None => Ok(default),
    }
}

fn parse_options(arguments: &[String]) -> Result<Options, String> {
    if let Some(extra) = arguments.get(3) {
        return Err(format!("`{extra}` is one argument too many"));
    }
    let terms = parse_number(arguments.first(), DEFAULT_TERMS)?;
    let first_seed = parse_number(arguments.get(1), 0)?;
    let end = first_seed.checked_add(terms).ok_or("the last seed does not fit 64 bits")?;
    Ok(Options { seeds: first_seed..end, filter: arguments.get(2).cloned().unwrap_or_default() })
}

fn run(arguments: &[String]) -> Result<(), String> {
    let Options { seeds, filter } = parse_options(arguments)?;
    let mut mutants = derived::mutants();
    mutants.extend(written::mutants());
    mutants.retain(|mutant| mutant.name.contains(&filter));
    if mutants.is_empty() {
        return Err(format!("no mutant has `{filter}` in its name"));
    }

    println!("{} mutants, on {} terms from seed {}", mutants.len(), seeds.end - seeds.start, seeds.start);
    let scores = score::measure(&mutants, seeds);
    for group in [mutant::Group::Derived, mutant::Group::Written] {
        report::print_group(group, &scores);
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let Err(message) = run(&arguments) {
        eprintln!("error: {message}\n{USAGE}");
        return ExitCode::from(2);
    }
    ExitCode::SUCCESS
}
