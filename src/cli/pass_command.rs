//! `--pass-command`: a pass that is a shell command, which reads a program and writes one.

use super::arguments::External;
use super::decode::decode;
use super::format::Format;
use super::subprocess::{self, End, Errors, Finished};
use super::type_rules;
use kontra_cps::{Diagnostic, Program};
use kontra_opt::{Abort, Pass, Translation};
use std::process::Command;
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// What reports call the pass. No built-in pass has this name.
pub(super) const NAME: &str = "command";

/// During reduction, a run is taken to hang once it has lasted this many times as long as any that ended.
const HANG_FACTOR: u32 = 4;
/// It always gets this long, since a busy machine can delay any process.
const MIN_HANG_TIME: Duration = Duration::from_millis(100);

/// A message quotes at most this many characters on each side of the place where the output stops making sense.
const QUOTED_CHARACTERS: usize = 60;

pub(super) struct PassCommand {
    script: String,
    format: Format,
    type_rules: Vec<String>,
    errors: Errors,
    time_limit: Duration,
    /// The time of the longest run that ended.
    longest_run: Mutex<Option<Duration>>,
}

impl PassCommand {
    /// The command that the options name, if they do.
    pub(super) fn of(options: &External, errors: Errors) -> Option<Self> {
        let script = options.pass_command.clone()?;
        let format = options.format();
        let type_rules = options.translate.clone();
        Some(Self {
            script,
            format,
            type_rules,
            errors,
            time_limit: options.time_limit(),
            longest_run: Mutex::new(None),
        })
    }

    /// This pass as reduction runs it. Once the deadline has passed, it changes nothing, and so reduction ends.
    pub(super) fn hurried(&self, deadline: Option<Instant>) -> Hurried<'_> {
        // A run on the smallest program shows how long the command takes to start.
        if self.longest_run().is_none() {
            _ = self.run_or_abort(&mut Program::new());
        }
        Hurried { command: self, deadline }
    }

    fn longest_run(&self) -> Option<Duration> {
        *self.longest_run.lock().expect("nothing panics under the lock")
    }

    fn run_within(&self, program: &mut Program, time_limit: Duration) -> Result<Translation, Abort> {
        let input = self.format.write(program);
        let finished = self.run_script(&input, time_limit)?;
        let errors = quote_errors(&finished.errors);
        match finished.end {
            End::Exited(status) if status.success() => {}
            End::Exited(_) => {
                return Err(Abort { reason: format!("fails: it {}", finished.end.text()), detail: errors });
            }
            End::OutOfTime => {
                let seconds = time_limit.as_secs_f64();
                let detail = format!(": it was killed after {seconds} s, which --time-limit can change{errors}");
                return Err(Abort { reason: "hangs".into(), detail });
            }
            End::TooMuchOutput => return Err(Abort { reason: finished.end.text(), detail: errors }),
        }

        let output = decode(finished.output);
        if output.trim().is_empty() {
            return Err(Abort { reason: "prints nothing".into(), detail: errors });
        }
        if output != input {
            *program = self.format.read(&output).map_err(|error| Abort {
                reason: "prints something that is not a program".into(),
                detail: format!(": {}{errors}", quote_place(&output, &error)),
            })?;
        }
        Ok(type_rules::translation(&self.type_rules, program))
    }

    fn run_script(&self, input: &str, time_limit: Duration) -> Result<Finished, Abort> {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", &self.script]);
        let start = Instant::now();
        let finished = subprocess::run(shell, input.as_bytes(), self.errors, time_limit)
            .map_err(|error| Abort { reason: "cannot be started".into(), detail: format!(": {error}") })?;
        if let End::Exited(_) = finished.end {
            let mut longest = self.longest_run.lock().expect("nothing panics under the lock");
            *longest = longest.max(Some(start.elapsed()));
        }
        Ok(finished)
    }
}

impl Pass for PassCommand {
    fn name(&self) -> &str {
        NAME
    }

    fn run(&self, program: &mut Program) {
        run_or_panic(self, program);
    }

    fn run_or_abort(&self, program: &mut Program) -> Result<Result<Translation, Diagnostic>, Abort> {
        self.run_within(program, self.time_limit).map(Ok)
    }
}

/// A command that is not waited for long. Reducing a hang would otherwise cost the whole time limit at each step.
pub(super) struct Hurried<'a> {
    command: &'a PassCommand,
    deadline: Option<Instant>,
}

impl Pass for Hurried<'_> {
    fn name(&self) -> &str {
        NAME
    }

    fn run(&self, program: &mut Program) {
        run_or_panic(self, program);
    }

    fn run_or_abort(&self, program: &mut Program) -> Result<Result<Translation, Diagnostic>, Abort> {
        if self.deadline.is_some_and(|deadline| Instant::now() > deadline) {
            return Ok(Ok(Translation::identity()));
        }
        let hang_time = MIN_HANG_TIME.max(HANG_FACTOR * self.command.longest_run().unwrap_or_default());
        self.command.run_within(program, hang_time.min(self.command.time_limit)).map(Ok)
    }
}

/// [`Pass::run`] has no other way to fail. The commands all go through the verifier, which does not call it.
fn run_or_panic(pass: &dyn Pass, program: &mut Program) {
    if let Err(Abort { reason, detail }) = pass.run_or_abort(program) {
        panic!("the command {reason}{detail}");
    }
}

/// Further lines for a message, with what the command wrote to standard error.
fn quote_errors(errors: &str) -> String {
    let mut quotation = String::new();
    for line in errors.trim_end().lines() {
        quotation.push_str(&format!("\n  {line}"));
    }
    quotation
}

/// An error in the command's output, and the part of the line around it.
fn quote_place(output: &str, error: &Diagnostic) -> String {
    let (before, after) = output.split_at(output.floor_char_boundary(error.span.range().start));
    let number = 1 + before.matches('\n').count();
    let line_start = before.rsplit('\n').next().unwrap_or_default();
    let hidden = line_start.chars().count().saturating_sub(QUOTED_CHARACTERS);
    let left: String = line_start.chars().skip(hidden).collect();
    let right: String = after.chars().take_while(|&character| character != '\n').take(QUOTED_CHARACTERS).collect();
    let indent = " ".repeat(left.chars().count());
    format!("{error}\n{number:6} | {left}{right}\n       | {indent}^")
}
