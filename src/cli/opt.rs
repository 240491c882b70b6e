//! `opt`: runs chosen passes, and shows what each did.

use super::arguments::Opt;
use super::console::{write_lines, write_stderr, write_stdout};
use super::excerpt::View;
use super::failure::Failure;
use super::passes::NamedPass;
use super::phase;
use super::pipeline::{Pipeline, blame};
use super::source::Source;
use super::subprocess::Errors;
use kontra::json::to_json;
use kontra_cps::{Notation, Program};
use kontra_opt::{Level, Pass};
use kontra_workbench::{Checked, Checker, run_pass};
use std::time::Instant;

pub(super) fn opt(options: &Opt) -> Result<(), Failure> {
    let input = match &options.input {
        Some(input) if !options.list => input,
        _ => return list_passes(),
    };

    let mut source = Source::read(input)?;
    let program = source.convert()?;
    let checker = Checker::default();
    let mut current =
        phase::during("inference", || checker.admit(program)).map_err(|error| source.ill_typed_ir(error))?;
    let view = View::new(&options.choice, &source, current.program());
    if options.stats {
        write_stats("input", current.program(), "");
    }
    for pass in Pipeline::of(&options.selection, Errors::Shown).passes() {
        let output = phase::during(pass.name(), || step(&checker, &current, pass, options, &view));
        current = output.map_err(|failure| blame(&source, failure))?;
    }
    if options.selection.external.json {
        return write_stdout(to_json(current.program()));
    }
    write_stdout(view.print_result(current.program(), Notation::Let)?)
}

fn step(
    checker: &Checker,
    input: &Checked,
    pass: &dyn Pass,
    options: &Opt,
    view: &View,
) -> Result<Checked, kontra_workbench::Failure> {
    let start = Instant::now();
    let output = run_pass(input.program(), pass)?;
    let time = format!("{:8.2} ms", phase::milliseconds(start.elapsed()));
    let output = checker.judge(pass.name(), input, output)?.output;

    if options.stats {
        write_stats(pass.name(), output.program(), &time);
    }
    if options.print_after.iter().any(|wanted| wanted.name() == pass.name()) {
        write_stderr(format!("-- after {}\n{}\n", pass.name(), view.print_stage(output.program(), Notation::Let)));
    }
    Ok(output)
}

fn write_stats(stage: &str, program: &Program, time: &str) {
    write_stderr(format!("{stage:16} {:8} commands {time}\n", program.size()));
}

/// `opt --list`.
fn list_passes() -> Result<(), Failure> {
    let mut lines = Vec::new();
    for pass in NamedPass::all() {
        lines.push(format!("{:16} {}", pass.name(), pass.summary));
    }
    for (flag, level) in [("-O1", Level::O1), ("-O2", Level::O2)] {
        let names: Vec<&str> = level.passes().into_iter().map(Pass::name).collect();
        lines.push(format!("\n{flag}: {}", names.join(",")));
    }
    write_lines(lines)
}
