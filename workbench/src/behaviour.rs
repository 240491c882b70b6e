//! What a program does that a pass must keep.

use kontra_cps::{Foreign, Host, Program, Scalar, Stop, interpret};
use std::cell::Cell;

/// What a program printed, and how it ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Behaviour {
    /// Its standard output.
    pub output: Vec<u8>,
    /// Whether it reached `k`.
    pub end: Result<(), Stop>,
}

/// A C library that touches nothing. Standard input is empty, and standard output is recorded.
struct Recorder {
    output: Vec<u8>,
    arguments: [Vec<u8>; 1],
}

const EXIT: &str = "it exits with status ";

impl Host for Recorder {
    fn print(&mut self, line: &str) {
        self.output.extend(line.bytes().chain([b'\n']));
    }

    fn call(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String> {
        use Scalar::{Bytes, F64, I64};
        Ok(match (&*function.symbol, arguments) {
            ("putchar", &[I64(byte)]) => {
                self.output.push(byte as u8);
                I64(byte & 0xff)
            }
            // A stream is its descriptor, plus one.
            ("fdopen", &[I64(descriptor), _]) => I64(descriptor + 1),
            ("fwrite_unlocked", &[Bytes(contents), I64(1), I64(count), I64(stream)]) => {
                self.output.extend(contents.iter().take(if stream == 2 { count as usize } else { 0 }).map(Cell::get));
                I64(count)
            }
            ("fflush" | "fclose" | "ferror" | "isatty" | "getenv", _) => I64(0),
            ("getc_unlocked", _) => I64(-1),
            ("exit", &[I64(status)]) => return Err(format!("{EXIT}{status}")),
            ("labs", &[I64(n)]) => I64(n.wrapping_abs()),
            ("pow", &[F64(x), F64(y)]) => F64(x.powf(y)),
            ("atan2", &[F64(y), F64(x)]) => F64(y.atan2(x)),
            ("ldexp", &[F64(x), I64(n)]) => {
                F64(x * f64::from(n as i32 / 2).exp2() * f64::from(n as i32 - n as i32 / 2).exp2())
            }
            (name, &[F64(x)]) if let Some((_, function)) = MATHEMATICS.iter().find(|(known, _)| *known == name) => {
                F64(function(x))
            }
            (name, _) => return Err(format!("it calls `{name}`, which is not run while verifying")),
        })
    }

    fn arguments(&self) -> &[Vec<u8>] {
        &self.arguments
    }
}

type Function = fn(f64) -> f64;

const MATHEMATICS: [(&str, Function); 15] = [
    ("floor", f64::floor),
    ("ceil", f64::ceil),
    ("rint", f64::round_ties_even),
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("log", f64::ln),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
];

impl Behaviour {
    /// Interprets a program for at most so many steps, with no input and no way to touch the machine.
    pub fn of(program: &Program, steps: u64) -> Self {
        let mut recorder = Recorder { output: Vec::new(), arguments: [b"program".into()] };
        let end = interpret(program, &mut recorder, Some(steps));
        Self { output: recorder.output, end }
    }

    /// Whether the run ended because the program did, and not because it was cut short.
    pub fn is_complete(&self) -> bool {
        match &self.end {
            Err(Stop::Foreign(reason)) => reason.starts_with(EXIT),
            end => *end != Err(Stop::StepLimit),
        }
    }

    /// Whether a pass may turn this into `after`. One failure is as good as another.
    pub(crate) fn allows(&self, after: &Self) -> bool {
        match (&self.end, &after.end) {
            (_, Err(Stop::IllTyped)) => false,
            _ if !self.is_complete() => {
                self.output.starts_with(&after.output) && !after.is_complete() || after.output.starts_with(&self.output)
            }
            (Ok(()) | Err(Stop::Foreign(_)), _) | (_, Ok(()) | Err(Stop::Foreign(_))) => self == after,
            _ => self.output == after.output,
        }
    }
}

impl std::fmt::Display for Behaviour {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let tail = &self.output[self.output.len().saturating_sub(200)..];
        write!(
            f,
            "prints {}{:?}",
            if tail.len() < self.output.len() { "…" } else { "" },
            String::from_utf8_lossy(tail)
        )?;
        self.end.as_ref().err().map_or(Ok(()), |stop| write!(f, " and stops: {stop}"))
    }
}
