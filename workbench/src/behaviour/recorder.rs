//! A stand-in for the C library and the runtime's services that touches nothing. Standard input is given, and
//! standard output is recorded.

use super::blocks;
use super::streams::{self, NO_CHARACTER};
use kontra_cps::Scalar::{Bytes, F64, I64};
use kontra_cps::{Foreign, Host, Scalar};
use std::cell::Cell;
use std::collections::VecDeque;

/// A host can end a run only by refusing a call, so `exit` is refused with a reason that starts with this.
const EXIT_REASON: &str = "it exits with status ";

const STANDARD_INPUT: i64 = 0;
const STANDARD_OUTPUT: i64 = 1;
const END_OF_FILE: i64 = -1;
const NOT_A_TERMINAL: i64 = -25;

/// The name that a program under test is given, in the interpreter and in native code.
pub const PROGRAM_NAME: &str = "program";

/// What a program under test is given from outside.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// Its standard input.
    pub stdin: Vec<u8>,
    /// Its arguments, after its name.
    pub arguments: Vec<Vec<u8>>,
}

/// The status with which a program asked to exit, if that is the reason for which a call was refused.
pub(super) fn exit_status(reason: &str) -> Option<i64> {
    reason.strip_prefix(EXIT_REASON)?.parse().ok()
}

pub(crate) struct Recorder {
    /// What is left of standard input.
    input: VecDeque<u8>,
    output: Vec<u8>,
    /// The program's name and arguments.
    arguments: Vec<Vec<u8>>,
}

impl Recorder {
    /// One that gives the program no input and no arguments.
    pub(crate) fn new() -> Self {
        Self::given(&Inputs::default())
    }

    pub(super) fn given(inputs: &Inputs) -> Self {
        let mut arguments = vec![PROGRAM_NAME.into()];
        arguments.extend_from_slice(&inputs.arguments);
        Self { input: inputs.stdin.clone().into(), output: Vec::new(), arguments }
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
            ("kontra_stream_write", &[Bytes(key), Bytes(codes), I64(count), I64(encoding), _]) => {
                let is_recorded = streams::descriptor(key) == Some(STANDARD_OUTPUT);
                let output = if is_recorded { &mut self.output } else { &mut Vec::new() };
                I64(streams::write(output, streams::words(codes).take(count as usize), encoding))
            }
            ("kontra_stream_read", &[Bytes(key), I64(encoding), I64(reading)]) => {
                let is_given = streams::descriptor(key) == Some(STANDARD_INPUT);
                I64(if is_given { streams::read(&mut self.input, encoding, reading) } else { NO_CHARACTER })
            }
            ("kontra_stream_put", &[Bytes(key), Bytes(contents), I64(start), I64(count), _])
                if let Some(bytes) = blocks::copy_of(contents, start, count) =>
            {
                if streams::descriptor(key) == Some(STANDARD_OUTPUT) {
                    self.output.extend(bytes);
                }
                I64(0)
            }
            ("kontra_stream_measure", &[Bytes(key), I64(encoding), I64(extent)]) => {
                let is_given = streams::descriptor(key) == Some(STANDARD_INPUT);
                I64(if is_given { streams::measure(self.input.make_contiguous(), encoding, extent) } else { 0 })
            }
            ("kontra_stream_take", &[_, Bytes(target), I64(at), I64(count)])
                if let Some(room) = blocks::slice(target, at, count)
                    && room.len() <= self.input.len() =>
            {
                blocks::fill(room, self.input.drain(..room.len()));
                I64(0)
            }
            (name, _) if let Some(result) = blocks::call(name, arguments) => I64(result),
            ("kontra_decode_name", &[Bytes(name), I64(position), _])
                if let Some(decoded) = streams::decode_name(name, position as usize) =>
            {
                I64(decoded)
            }
            ("kontra_terminal_modes", _) => I64(NOT_A_TERMINAL),
            ("kontra_stream_flush" | "kontra_stream_close" | "kontra_flush_streams", _) => I64(0),
            // No interrupt ever comes, so masking makes no difference.
            ("kontra_catch_interrupts" | "kontra_set_masking", _) => I64(0),
            // A small negative status stands for a signal, and cuts the run short below.
            ("kontra_exit", &[I64(status)]) if !(-127..0).contains(&status) => {
                return Err(format!("{EXIT_REASON}{}", u8::try_from(status).unwrap_or(u8::MAX)));
            }
            // Haskell that the first release printed as IR uses C's streams.
            ("fdopen", &[I64(descriptor), _]) => I64(stream_of(descriptor)),
            ("fwrite_unlocked", &[Bytes(contents), I64(1), I64(count), I64(stream)]) => {
                if stream == stream_of(STANDARD_OUTPUT) {
                    self.output.extend(contents.iter().take(count as usize).map(Cell::get));
                }
                I64(count)
            }
            // Zero means success, no error, no terminal and no such variable.
            ("fflush" | "fclose" | "ferror" | "isatty" | "getenv", _) => I64(0),
            ("getc_unlocked", &[I64(stream)]) if stream == stream_of(STANDARD_INPUT) => {
                I64(self.input.pop_front().map_or(END_OF_FILE, i64::from))
            }
            ("getc_unlocked", _) => I64(END_OF_FILE),
            ("ungetc", &[I64(byte @ 0..=255), I64(stream)]) if stream == stream_of(STANDARD_INPUT) => {
                self.input.push_front(byte as u8);
                I64(byte)
            }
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
    descriptor.wrapping_add(1)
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
