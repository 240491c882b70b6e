//! Prints types, naming variables in the order in which they appear.

use crate::store::{Head, Store, Ty};
use kontra_cps::Program;
use kontra_cps::support::ensure_sufficient_stack;
use rustc_hash::FxHashMap;

/// A shared type can be exponentially longer as text, so the text is cut at this many bytes.
const MAX_TEXT: usize = 1 << 20;

#[derive(Default)]
pub(crate) struct Names {
    numbers: FxHashMap<Ty, usize>,
    /// The quantified variables of the type being printed.
    quantified: Vec<String>,
}

impl Names {
    pub(crate) fn show(&mut self, program: &Program, store: &Store, ty: Ty) -> String {
        let mut text = String::new();
        self.write(program, store, ty, false, &mut text);
        text
    }

    pub(crate) fn scheme(&mut self, program: &Program, store: &Store, ty: Ty) -> String {
        self.quantified.clear();
        let text = self.show(program, store, ty);
        if self.quantified.is_empty() { text } else { format!("∀{}. {text}", self.quantified.join(" ")) }
    }

    fn variable(&mut self, store: &Store, ty: Ty) -> String {
        let count = self.numbers.len();
        let n = *self.numbers.entry(ty).or_insert(count);
        let mut name = char::from(b'a' + (n % 26) as u8).to_string();
        name.extend((n >= 26).then(|| (n / 26).to_string()));
        if store.is_generic(ty) && !self.quantified.contains(&name) {
            self.quantified.push(name.clone());
        }
        name
    }

    fn write(&mut self, program: &Program, store: &Store, ty: Ty, argument: bool, text: &mut String) {
        if text.len() > MAX_TEXT {
            return text.extend((!text.ends_with('…')).then_some('…'));
        }
        let ty = store.find(ty);
        let (head, parts) = (store[ty].head, &store[ty].parts);
        let (open, separator, close) = match head {
            Head::Var(_) | Head::Rigid | Head::Link(_) => return text.push_str(&self.variable(store, ty)),
            Head::Int => ("int", "", ""),
            Head::I64 => ("i64", "", ""),
            Head::F64 => ("f64", "", ""),
            Head::World => ("world", "", ""),
            Head::Bytes => ("bytes", "", ""),
            Head::Cell => ("cell", "", ""),
            Head::Array => ("array", "", ""),
            Head::Arrow => ("(->)", "", ""),
            Head::Data(data) => (&*program[data].name, "", ""),
            Head::Not if parts.len() == 1 => ("¬", "", ""),
            Head::Not => ("¬(", ", ", ")"),
            Head::Lazy => ("lazy ", " ", ""),
            Head::Equal => ("equal ", " ", ""),
            Head::Apply => ("", " ", ""),
        };
        let parenthesised = argument && separator == " ";
        text.extend(parenthesised.then_some('('));
        text.push_str(open);
        for (index, &part) in parts.iter().enumerate() {
            text.extend((index > 0).then_some(separator));
            ensure_sufficient_stack(|| {
                self.write(program, store, part, close.is_empty() && (head != Head::Apply || index > 0), text)
            });
        }
        text.push_str(close);
        text.extend(parenthesised.then_some(')'));
    }
}
