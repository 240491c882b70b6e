//! Runs a program in the interpreter and writes down, a line at a time, all that the outside sees of it.

use crate::behaviour::Recorder;
use crate::compare::Both;
use kontra_cps::{CType, Foreign, ForeignId, Host, Profile, Program, Scalar, Stop};
use std::cell::Cell;

/// This is several times what the game allows, so the interpreter gets at least as far.
const MAX_STEPS: u64 = 1_000_000;
/// A run is cut short once its calls to C have shown this many bytes.
const MAX_BYTES: usize = 16 << 20;
/// A report has this many of the terms' own lines from before the difference, and this many from it on.
const LINES_BEFORE: usize = 10;
const LINES_AFTER: usize = 4;
/// A report has this many characters of a line, on each side of the first that differs.
const CHARACTERS_SHOWN: usize = 200;

/// The start of each line in which the context tells what it does. Those lines are the inputs.
pub(super) const CONTEXT: &str = "the context ";

/// The C functions that only a witness calls.
#[derive(Clone, Copy)]
pub(super) struct Narration {
    /// It adds some bytes to the transcript.
    pub(super) say: ForeignId,
    pub(super) say_i64: ForeignId,
    pub(super) say_f64: ForeignId,
    /// `f64.to_bits`, with one result for every NaN.
    pub(super) bits: ForeignId,
}

impl Narration {
    pub(super) fn declare(program: &mut Program) -> Self {
        let mut declare_output = |ty| program.declare_foreign("say", vec![CType::World, ty], CType::Void);
        Self {
            say: declare_output(CType::Bytes),
            say_i64: declare_output(CType::I64),
            say_f64: declare_output(CType::F64),
            bits: program.declare_foreign("bits", vec![CType::F64], CType::I64),
        }
    }
}

/// What the world outside the program gives it.
#[derive(Default)]
pub(super) struct Outside {
    pub(super) argument_count: Option<i64>,
    /// The result of each call to a C function with an effect, for use where the function is not known.
    pub(super) results: Vec<Scalar<'static>>,
}

#[derive(PartialEq)]
enum End {
    Halts,
    /// All failures count as one, since each exits with the same status. This is the line that tells of it.
    Fails(String),
    /// Nothing is known of what would have come next.
    Open,
}

pub(super) struct Transcript {
    lines: Vec<String>,
    end: End,
    pub(super) profile: Profile,
}

impl Transcript {
    /// `diverges` says that the program is known to loop, which the interpreter alone could not tell.
    pub(super) fn of(program: &Program, narration: Narration, outside: &Outside, diverges: bool) -> Self {
        let mut host = Scribe {
            program,
            narration,
            results: outside.results.iter(),
            arguments: vec![b"program".into(); outside.argument_count.unwrap_or(1) as usize],
            library: Recorder::new(),
            text: String::new(),
        };
        if let Some(count) = outside.argument_count {
            host.text += &format!("{CONTEXT}makes `argument.count` give {count}\n");
        }

        let profile = Profile::of(program, &mut host, MAX_STEPS);
        let end = match &profile.end {
            Ok(()) => End::Halts,
            Err(Stop::StepLimit) if diverges => End::Fails("the term loops for ever".into()),
            Err(Stop::StepLimit | Stop::Foreign(_)) => End::Open,
            Err(stop) => End::Fails(format!("the program stops: {stop}")),
        };
        // A line that the step limit cut in two is left out.
        let whole_lines = host.text.split_inclusive('\n').filter_map(|line| line.strip_suffix('\n'));
        Self { lines: whole_lines.map(String::from).collect(), end, profile }
    }

    /// An index is trusted to be in range, so a program that has broken that promise may go on in any way.
    pub(super) fn up_to_a_bad_index(mut self) -> Self {
        if self.profile.end == Err(Stop::OutOfRange) {
            self.end = End::Open;
        }
        self
    }

    pub(super) fn stops(&self) -> bool {
        matches!(self.end, End::Fails(_))
    }

    /// The lines from `start` on, as far as a report shows them.
    fn outcome(&self, start: usize) -> Vec<&str> {
        let mut lines: Vec<&str> = self.lines[start..].iter().take(LINES_AFTER).map(String::as_str).collect();
        match &self.end {
            _ if self.lines.len() > start + LINES_AFTER => lines.push("…"),
            End::Fails(line) => lines.push(line),
            End::Halts if lines.is_empty() => lines.push("the program ends"),
            End::Halts | End::Open => {}
        }
        lines
    }
}

/// The lines that two runs share, and then how each goes on. It is `None` if they agree as far as they are known.
pub(super) fn show_difference(transcripts: &Both<Transcript>) -> Option<Vec<String>> {
    let Both { before, after } = transcripts;
    let shared = before.lines.iter().zip(&after.lines).take_while(|(before, after)| before == after).count();
    let differs = match (before.lines.len() > shared, after.lines.len() > shared) {
        (true, true) => true,
        (true, false) => after.end != End::Open,
        (false, true) => before.end != End::Open,
        (false, false) => {
            matches!((&before.end, &after.end), (End::Halts, End::Fails(_)) | (End::Fails(_), End::Halts))
        }
    };
    if !differs {
        return None;
    }

    let mut report: Vec<String> = Vec::new();
    for (position, line) in before.lines[..shared].iter().enumerate() {
        if line.starts_with(CONTEXT) {
            report.push(line.clone());
        } else if position + LINES_BEFORE >= shared {
            report.push(excerpt(line, 0));
        } else if report.last().is_none_or(|last| last != "…") {
            report.push("…".into());
        }
    }

    let outcomes = transcripts.map(|transcript| transcript.outcome(shared));
    let first_lines = outcomes.map(|lines| lines[0].chars());
    let column = first_lines.before.zip(first_lines.after).take_while(|(before, after)| before == after).count();
    for (label, lines) in [("before:", outcomes.before), ("after:", outcomes.after)] {
        report.push(format!("{label:7} {}", excerpt(lines[0], column)));
        for line in &lines[1..] {
            report.push(format!("{:7} {}", "", excerpt(line, 0)));
        }
    }
    Some(report)
}

/// The part of a line around a column.
fn excerpt(line: &str, column: usize) -> String {
    let start = column.saturating_sub(CHARACTERS_SHOWN);
    let end = column + CHARACTERS_SHOWN;
    let opening = if start > 0 { "…" } else { "" };
    let closing = if line.chars().count() > end { "…" } else { "" };
    let part: String = line.chars().take(end).skip(start).collect();
    format!("{opening}{part}{closing}")
}

/// The host of a witness.
struct Scribe<'a> {
    program: &'a Program,
    narration: Narration,
    results: std::slice::Iter<'a, Scalar<'static>>,
    arguments: Vec<Vec<u8>>,
    /// It stands in for the C functions that are known.
    library: Recorder,
    text: String,
}

impl Scribe<'_> {
    fn call_with_effect(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String> {
        if self.text.len() > MAX_BYTES {
            return Err("the transcript is too long".into());
        }
        let shown: Vec<String> = arguments.iter().map(show).collect();
        self.text += &format!("the term calls the C function {}({})\n", function.symbol, shown.join(", "));

        let chosen = self.results.next();
        match (self.library.call(function, arguments), chosen) {
            (Err(_), Some(result)) if !never_returns(function) => {
                if function.result != CType::Void {
                    self.text += &format!("{CONTEXT}makes it give {}\n", show(result));
                }
                Ok(*result)
            }
            (known, _) => known,
        }
    }
}

fn never_returns(function: &Foreign) -> bool {
    matches!(function.symbol.as_str(), "exit" | "_exit" | "_Exit" | "abort")
}

impl Host for Scribe<'_> {
    fn print(&mut self, line: &str) {
        self.text += &format!("the term prints {line}\n");
    }

    fn call(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String> {
        let is = |id: ForeignId| self.program[id].name == function.name;
        let text = match arguments {
            [Scalar::Bytes(bytes)] if is(self.narration.say) => String::from_utf8_lossy(&contents(bytes)).into_owned(),
            [number] if is(self.narration.say_i64) || is(self.narration.say_f64) => show(number),
            [Scalar::F64(number)] if is(self.narration.bits) => {
                let usual = if number.is_nan() { f64::NAN } else { *number };
                return Ok(Scalar::I64(usual.to_bits().cast_signed()));
            }
            _ if function.has_effect() => return self.call_with_effect(function, arguments),
            _ => return self.library.call(function, arguments),
        };
        self.text += &text;
        Ok(Scalar::I64(0))
    }

    fn arguments(&self) -> &[Vec<u8>] {
        &self.arguments
    }
}

/// Some bytes without the zeros at their end.
fn contents(bytes: &[Cell<u8>]) -> Vec<u8> {
    let length = bytes.iter().rposition(|byte| byte.get() != 0).map_or(0, |last| last + 1);
    bytes[..length].iter().map(Cell::get).collect()
}

/// Every NaN is shown alike.
pub(super) fn show(scalar: &Scalar) -> String {
    match scalar {
        Scalar::I64(number) => format!("{number}i64"),
        Scalar::F64(number) => format!("{number:?}"),
        Scalar::Bytes(bytes) => format!("\"{}\"", contents(bytes).escape_ascii()),
        _ => kontra_cps::support::unknown_variant(scalar),
    }
}
