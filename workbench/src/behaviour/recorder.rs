//! A stand-in for the C library that touches nothing. Standard input is empty, and standard output is recorded.

use kontra_cps::Scalar::{Bytes, F64, I64};
use kontra_cps::{Foreign, Host, Scalar};
use std::cell::Cell;

/// A host can end a run only by refusing a call, so `exit` is refused with a reason that starts with this.
const EXIT_REASON: &str = "it exits with status ";

const STANDARD_OUTPUT: i64 = 1;
const END_OF_FILE: i64 = -1;

/// Whether the reason for which a call was refused is that the program asked to exit.
pub(super) fn is_exit(reason: &str) -> bool {
    reason.starts_with(EXIT_REASON)
}

pub(crate) struct Recorder {
    output: Vec<u8>,
    /// The program is given its name and no arguments.
    arguments: [Vec<u8>; 1],
}

impl Recorder {
    pub(crate) fn new() -> Self {
        Self { output: Vec::new(), arguments: [b"program".into()] }
    }

    pub(super) fn into_output(self) -> Vec<u8> {
        self.output
    }
}

impl Host for Recorder {
    fn print(&mut self, line: &str) {
        self.output.extend(line.as_bytes());
        self.output.push(b'\n');
    }

    fn call(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String> {
        let result = match (function.symbol.as_str(), arguments) {
            ("putchar", &[I64(character)]) => {
                let byte = character as u8;
                self.output.push(byte);
                I64(byte.into())
            }
            ("fdopen", &[I64(descriptor), _]) => I64(stream_of(descriptor)),
            ("fwrite_unlocked", &[Bytes(contents), I64(1), I64(count), I64(stream)]) => {
                if stream == stream_of(STANDARD_OUTPUT) {
                    self.output.extend(contents.iter().take(count as usize).map(Cell::get));
                }
                I64(count)
            }
            // Zero means success, no error, no terminal and no such variable.
            ("fflush" | "fclose" | "ferror" | "isatty" | "getenv", _) => I64(0),
            ("getc_unlocked", _) => I64(END_OF_FILE),
            ("exit", &[I64(status)]) => return Err(format!("{EXIT_REASON}{status}")),
            ("labs", &[I64(number)]) => I64(number.wrapping_abs()),
            ("pow", &[F64(base), F64(exponent)]) => F64(base.powf(exponent)),
            ("atan2", &[F64(y), F64(x)]) => F64(y.atan2(x)),
            ("ldexp", &[F64(fraction), I64(exponent)]) => F64(ldexp(fraction, exponent as i32)),
            (name, &[F64(x)]) if let Some(function) = function_of_one_double(name) => F64(function(x)),
            (name, _) => return Err(format!("it calls `{name}`, which is not run while verifying")),
        };
        Ok(result)
    }

    fn arguments(&self) -> &[Vec<u8>] {
        &self.arguments
    }
}

/// The number that stands for a `FILE *`. It is not the descriptor itself, because a null stream means failure.
fn stream_of(descriptor: i64) -> i64 {
    descriptor + 1
}

/// Scales in two steps, because the whole power of two may be out of range when the result is not.
fn ldexp(fraction: f64, exponent: i32) -> f64 {
    let half = exponent / 2;
    fraction * f64::from(half).exp2() * f64::from(exponent - half).exp2()
}

fn function_of_one_double(name: &str) -> Option<fn(f64) -> f64> {
    let function = match name {
        "floor" => f64::floor,
        "ceil" => f64::ceil,
        "rint" => f64::round_ties_even,
        "sqrt" => f64::sqrt,
        "exp" => f64::exp,
        "log" => f64::ln,
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        _ => return None,
    };
    Some(function)
}
