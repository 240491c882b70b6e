//! Shares the list of each string literal in a thunk at the top level.
//!
//! The list is then unpacked once, and data that holds it can be static. It stays alive for as long as code that
//! mentions it may run, so only short literals are shared.

use super::Converter;
use super::builder::Next;
use super::callees::{Argument, Head};
use super::literals::is_short_string;
use crate::haskell::LIBRARY_PREFIX;
use crate::haskell::core::Checked;
use kontra_cps::{Atom, Binding, Program, Span, Var};
use rustc_hash::FxHashMap;

/// The longest literal that is shared, in bytes. Its list takes 24 times as many, and a longer one is seldom reused.
const MAX_SHARED: usize = 120;
/// How many of its letters are in the name of its thunk.
const MAX_NAME: usize = 16;

#[derive(Default)]
pub(super) struct SharedStrings<'a> {
    thunks: FxHashMap<&'a [u8], Var>,
    bindings: Vec<Binding>,
    /// The function of the library that they all call.
    unpack: Option<Var>,
}

/// A name such as `lib.text.Hello`. The thunk only calls the library, so it is not counted as the user's code.
fn thunk_name(bytes: &[u8]) -> String {
    let letters = bytes.iter().filter(|byte| byte.is_ascii_alphabetic()).take(MAX_NAME);
    let start: String = letters.map(|&byte| char::from(byte)).collect();
    if start.is_empty() { format!("{LIBRARY_PREFIX}text") } else { format!("{LIBRARY_PREFIX}text.{start}") }
}

impl<'a> Converter<'a, '_> {
    /// The library's literals are mostly messages that never run, and a thunk for each would slow every build.
    pub(super) fn can_be_shared(&self, bytes: &[u8], place: Span) -> bool {
        !is_short_string(bytes) && bytes.len() <= MAX_SHARED && bytes.is_ascii() && !self.sources.is_in_library(place)
    }

    /// The thunk for a literal that can be shared.
    pub(super) fn shared_string(&mut self, bytes: &'a [u8]) -> Checked<Atom> {
        // Each user asks for the function, and so is bound after it.
        let mut callee = self.library_call("unpackAscii", Vec::new(), [])?;
        if let Some(&thunk) = self.shared_strings.thunks.get(bytes) {
            return Ok(thunk.into());
        }
        let Head::Function(unpack) = callee.head else { unreachable!("the library defines it as a function") };

        let packed = self.builder.program_mut().bytes(bytes);
        callee.arguments.push(Argument::Lazy(Atom::ready(packed)));
        let thunk = self.builder.fresh(&thunk_name(bytes));
        let value = self.thunk_value(|this, result| this.apply(callee, Next::To(result)))?;
        self.shared_strings.thunks.insert(bytes, thunk);
        self.shared_strings.bindings.push(Binding::new(thunk, value));
        self.shared_strings.unpack = Some(unpack);
        Ok(thunk.into())
    }
}

impl SharedStrings<'_> {
    /// Binds the thunks in a finished program, just after the function that they call. That uses no literal itself.
    pub(super) fn bind(self, program: &mut Program) {
        let Some(unpack) = self.unpack else { return };
        let mut groups = program.spine(program.root()).filter_map(|id| program[id].group());
        let found = groups.find(|(bindings, _)| bindings.iter().any(|binding| binding.var == unpack));
        let (_, mut scope) = found.expect("a global is bound at the top level");
        drop(groups);
        for binding in self.bindings {
            scope = program.bind_before(scope, binding);
        }
    }
}
