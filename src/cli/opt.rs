//! `opt`: runs chosen passes, and shows what each did.

use super::arguments::Opt;
use super::console::{write_lines, write_stderr, write_stdout};
use super::excerpt::View;
use super::failure::Failure;
use super::phase;
use super::source::Source;
use kontra::json::to_json;
use kontra_cps::{Notation, Program};
use kontra_opt::{BuiltIn, Level, Pass, apply};
use kontra_typeck::infer;
use kontra_workbench::Verifier;
use std::time::Instant;

pub(super) fn opt(options: &Opt) -> Result<(), Failure> {
    let input = match &options.input {
        Some(input) if !options.list => input,
        _ => return list_passes(),
    };

    let mut source = Source::read(input)?;
    let mut program = source.convert_and_check()?;
    let view = View::new(&options.choice, &source, &program);
    if options.stats {
        write_stats("input", &program, "");
    }
    for pass in options.selection.passes() {
        program = run_pass(&program, pass, options, &view)?;
    }
    if options.json {
        return write_stdout(to_json(&program));
    }
    write_stdout(view.print_result(&program, Notation::Let)?)
}

fn run_pass(input: &Program, pass: &dyn Pass, options: &Opt, view: &View) -> Result<Program, Failure> {
    let start = Instant::now();
    let mut output = input.clone();
    phase::during(pass.name(), || apply(&mut output, &[pass]));
    if options.stats {
        let time = format!("{:8.2} ms", phase::milliseconds(start.elapsed()));
        write_stats(pass.name(), &output, &time);
    }

    if infer(&output).is_err() {
        // The verifier runs the pass again, and shows the error inside the IR.
        let failure = Verifier::new().step(input, pass).err();
        return Err(Failure::Internal(failure.map(|failure| failure.to_string()).unwrap_or_default()));
    }

    if options.print_after.iter().any(|wanted| wanted.name() == pass.name()) {
        write_stderr(format!("-- after {}\n{}\n", pass.name(), view.print_stage(&output, Notation::Let)));
    }
    Ok(output)
}

fn write_stats(stage: &str, program: &Program, time: &str) {
    write_stderr(format!("{stage:16} {:8} commands {time}\n", program.size()));
}

/// `opt --list`.
fn list_passes() -> Result<(), Failure> {
    let mut lines = Vec::new();
    for pass in BuiltIn::all() {
        lines.push(format!("{:16} {}", pass.name(), pass.summary()));
    }
    for (flag, level) in [("-O1", Level::O1), ("-O2", Level::O2)] {
        let names: Vec<&str> = level.passes().into_iter().map(Pass::name).collect();
        lines.push(format!("\n{flag}: {}", names.join(",")));
    }
    write_lines(lines)
}
