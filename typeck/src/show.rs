//! Prints types, naming variables in the order in which they appear.

use crate::store::{Head, Store, Ty};
use kontra_cps::{Program, Type, deeper};
use rustc_hash::FxHashMap;

/// A shared type can be exponentially longer as text, so the text is cut at this many bytes.
const MAX_TEXT: usize = 1 << 20;

/// The text of a written type.
pub fn show_type(program: &Program, ty: &Type) -> String {
    let mut store = Store::default();
    let mut vars = FxHashMap::default();
    let ty = store.written(ty, &mut |store, n| *vars.entry(n).or_insert_with(|| store.make(Head::Var(false), &[])));
    Names::new(program, &store).show(ty)
}

pub(crate) struct Names<'a> {
    program: &'a Program,
    store: &'a Store,
    numbers: FxHashMap<Ty, usize>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(program: &'a Program, store: &'a Store) -> Self {
        Self { program, store, numbers: FxHashMap::default() }
    }

    pub(crate) fn show(&mut self, ty: Ty) -> String {
        let mut text = String::new();
        self.write(ty, false, &mut text);
        text
    }

    fn write(&mut self, ty: Ty, argument: bool, text: &mut String) {
        if text.len() > MAX_TEXT {
            return text.push('…');
        }
        let ty = self.store.find(ty);
        let parts = &self.store.nodes[ty].parts;
        let (open, separator, close) = match self.store.nodes[ty].head {
            Head::Var(_) | Head::Link(_) => {
                let count = self.numbers.len();
                let n = *self.numbers.entry(ty).or_insert(count);
                text.push(char::from(b'a' + (n % 26) as u8));
                return text.extend((n >= 26).then(|| (n / 26).to_string()));
            }
            Head::Int => ("int", "", ""),
            Head::I64 => ("i64", "", ""),
            Head::F64 => ("f64", "", ""),
            Head::World => ("world", "", ""),
            Head::Not if parts.len() == 1 => ("¬", "", ""),
            Head::Not => ("¬(", ", ", ")"),
            Head::Lazy => ("lazy", " ", ""),
            Head::Data(data) => (&*self.program[data].name, " ", ""),
        };
        let parenthesised = argument && separator == " " && !parts.is_empty();
        text.extend(parenthesised.then_some('('));
        text.push_str(open);
        for (index, &part) in parts.iter().enumerate() {
            text.extend((index > 0 || separator == " ").then_some(separator));
            deeper(|| self.write(part, close.is_empty(), text));
        }
        text.push_str(close);
        text.extend(parenthesised.then_some(')'));
    }
}
