//! Prints inferred types.

use crate::store::{Head, Store, Ty};
use kontra_cps::Program;
use kontra_cps::support::ensure_sufficient_stack;
use rustc_hash::FxHashMap;

/// A shared type can be exponentially longer as text, so the text is cut at this many bytes.
const MAX_TEXT: usize = 1 << 20;

const LETTERS: usize = 26;

/// Names type variables in the order in which they are printed. Types that are printed through the same `TypeNames`
/// agree on the names of the variables that they share.
#[derive(Default)]
pub(crate) struct TypeNames {
    numbers: FxHashMap<Ty, usize>,
}

impl TypeNames {
    /// The text of a type, with no quantifier.
    pub(crate) fn show(&mut self, program: &Program, store: &Store, ty: Ty) -> String {
        self.print(program, store, ty).text
    }

    /// The text of a type, after a `∀` with its quantified variables if it has any.
    pub(crate) fn show_scheme(&mut self, program: &Program, store: &Store, ty: Ty) -> String {
        let Printer { text, quantified, .. } = self.print(program, store, ty);
        if quantified.is_empty() { text } else { format!("∀{}. {text}", quantified.join(" ")) }
    }

    fn print<'a>(&'a mut self, program: &'a Program, store: &'a Store, ty: Ty) -> Printer<'a> {
        let mut printer = Printer { program, store, names: self, quantified: Vec::new(), text: String::new() };
        printer.ty(ty, Position::Alone);
        printer
    }

    /// The names are `a` to `z`, then `a1` to `z1`, and so on.
    fn name(&mut self, variable: Ty) -> String {
        let next_number = self.numbers.len();
        let number = *self.numbers.entry(variable).or_insert(next_number);
        let letter = char::from(b'a' + (number % LETTERS) as u8);
        match number / LETTERS {
            0 => letter.to_string(),
            round => format!("{letter}{round}"),
        }
    }
}

/// Where a type stands in the text.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Alone,
    /// After something that is applied to it, where a type of several words needs parentheses.
    Argument,
}

/// The printing of one type.
struct Printer<'a> {
    program: &'a Program,
    store: &'a Store,
    names: &'a mut TypeNames,
    /// The quantified variables that have been printed.
    quantified: Vec<String>,
    text: String,
}

impl Printer<'_> {
    fn ty(&mut self, ty: Ty, position: Position) {
        if self.text.len() > MAX_TEXT {
            if !self.text.ends_with('…') {
                self.text.push('…');
            }
            return;
        }

        let ty = self.store.find(ty);
        let has_several_words = matches!(self.store[ty].head, Head::Lazy | Head::Equal | Head::Apply);
        let needs_parentheses = has_several_words && position == Position::Argument;
        if needs_parentheses {
            self.text.push('(');
        }
        ensure_sufficient_stack(|| self.node(ty));
        if needs_parentheses {
            self.text.push(')');
        }
    }

    fn node(&mut self, ty: Ty) {
        let node = &self.store[ty];
        let parts = &node.parts;
        match node.head {
            Head::Var(_) | Head::Rigid => self.variable(ty),
            Head::Link(_) => unreachable!("a link is followed before its head is read"),
            Head::Int => self.text.push_str("int"),
            Head::I64 => self.text.push_str("i64"),
            Head::F64 => self.text.push_str("f64"),
            Head::World => self.text.push_str("world"),
            Head::Bytes => self.text.push_str("bytes"),
            Head::Cell => self.text.push_str("cell"),
            Head::Array => self.text.push_str("array"),
            Head::StrictCell => self.text.push_str("!cell"),
            Head::StrictArray => self.text.push_str("!array"),
            Head::Arrow => self.text.push_str("(->)"),
            Head::Data(data) => self.text.push_str(&self.program[data].name),
            Head::Not => self.negation(parts),
            Head::Lazy => {
                self.text.push_str("lazy");
                self.arguments(parts);
            }
            Head::Equal => {
                self.text.push_str("equal");
                self.arguments(parts);
            }
            Head::Apply => {
                self.ty(parts[0], Position::Alone);
                self.arguments(&parts[1..]);
            }
        }
    }

    fn variable(&mut self, variable: Ty) {
        let name = self.names.name(variable);
        self.text.push_str(&name);
        if self.store.is_generic(variable) && !self.quantified.contains(&name) {
            self.quantified.push(name);
        }
    }

    fn arguments(&mut self, arguments: &[Ty]) {
        for &argument in arguments {
            self.text.push(' ');
            self.ty(argument, Position::Argument);
        }
    }

    fn negation(&mut self, parameters: &[Ty]) {
        self.text.push('¬');
        if let [only] = *parameters {
            self.ty(only, Position::Argument);
            return;
        }
        self.text.push('(');
        for (index, &parameter) in parameters.iter().enumerate() {
            if index > 0 {
                self.text.push_str(", ");
            }
            self.ty(parameter, Position::Alone);
        }
        self.text.push(')');
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Range;

    #[test]
    fn a_scheme_lists_only_its_quantified_variables() {
        let mut store = Store::default();
        let free = store.fresh_variable(Range::AnyWord);
        let quantified = store.generic_variable();
        let thunk = store.make(Head::Lazy, &[quantified]);
        let returns = store.make(Head::Not, &[thunk]);
        let ty = store.make(Head::Not, &[free, thunk, returns]);
        let text = TypeNames::default().show_scheme(&Program::new(), &store, ty);
        assert_eq!(text, "∀b. ¬(a, lazy b, ¬(lazy b))");
    }

    #[test]
    fn the_text_of_a_type_that_doubles_is_cut() {
        let mut store = Store::default();
        let mut ty = store.constant(Head::Int);
        for _ in 0..64 {
            ty = store.make(Head::Not, &[ty, ty]);
        }
        let text = TypeNames::default().show(&Program::new(), &store, ty);
        assert!(text.contains('…'));
        assert!(text.len() < 2 * MAX_TEXT);
    }
}
