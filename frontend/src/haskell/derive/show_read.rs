//! Derives `Show` and `Read`, from one account of how each constructor is written.

use super::{construction, quoted};
use crate::haskell::core::{Constructor, Tables, prefix_form};

/// The precedence of function application.
const APPLICATION: u8 = 10;
/// The precedence of something that never needs parentheses.
const ATOM: u8 = 11;

/// How a constructor is written with its fields.
struct Layout {
    /// The highest precedence around it at which it needs no parentheses.
    precedence: u8,
    field_precedence: u8,
    /// The text before each field.
    before_fields: Vec<String>,
    after_fields: String,
}

impl Layout {
    fn of(tables: &Tables, constructor: &Constructor) -> Self {
        let name = constructor.name.text;
        let prefix = prefix_form(name);
        if constructor.arity() == 0 {
            return Self { precedence: ATOM, field_precedence: 0, before_fields: Vec::new(), after_fields: prefix };
        }
        let separated = |first: &str, separator: &str| {
            let mut texts = vec![separator.to_owned(); constructor.arity()];
            texts[0] = first.to_owned();
            texts
        };

        if name.starts_with('(') {
            Self { precedence: ATOM, field_precedence: 0, before_fields: separated("(", ","), after_fields: ")".into() }
        } else if constructor.is_infix {
            let precedence = constructor.fixity.precedence;
            let operator = if prefix == name { format!(" `{name}` ") } else { format!(" {name} ") };
            let before_fields = separated("", &operator);
            Self { precedence, field_precedence: precedence + 1, before_fields, after_fields: String::new() }
        } else if constructor.labels.is_empty() {
            let before_fields = separated(&format!("{prefix} "), " ");
            Self { precedence: APPLICATION, field_precedence: ATOM, before_fields, after_fields: String::new() }
        } else {
            let mut before_fields = separated(&format!("{prefix} {{"), ", ");
            for (text, &label) in before_fields.iter_mut().zip(constructor.labels) {
                *text += &format!("{} = ", prefix_form(tables[label].name.text));
            }
            Self { precedence: APPLICATION, field_precedence: 0, before_fields, after_fields: "}".into() }
        }
    }
}

pub(super) fn shows_prec(tables: &Tables, constructors: &[&Constructor]) -> String {
    let clauses: Vec<_> = constructors.iter().map(|constructor| show_clause(tables, constructor)).collect();
    clauses.join("; ")
}

fn show_clause(tables: &Tables, constructor: &Constructor) -> String {
    let layout = Layout::of(tables, constructor);
    let mut pieces = Vec::new();
    for (field, text) in layout.before_fields.iter().enumerate() {
        if !text.is_empty() {
            pieces.push(format!("showString {}", quoted(text)));
        }
        pieces.push(format!("showsPrec {} a{field}", layout.field_precedence));
    }
    if !layout.after_fields.is_empty() {
        pieces.push(format!("showString {}", quoted(&layout.after_fields)));
    }

    let mut body = pieces.join(" . ");
    if layout.precedence < ATOM {
        body = format!("showParen (d > {}) ({body})", layout.precedence);
    }
    format!("f d {} = {body}", construction(constructor.tag, constructor.arity(), "a"))
}

pub(super) fn reads_prec(tables: &Tables, constructors: &[&Constructor]) -> String {
    let parses: Vec<_> = constructors.iter().map(|constructor| parses_of(tables, constructor)).collect();
    format!("f d s = {}", parses.join(" ++ "))
}

/// The list of the ways to read one constructor from `s`.
fn parses_of(tables: &Tables, constructor: &Constructor) -> String {
    let layout = Layout::of(tables, constructor);
    let mut steps = Vec::new();
    for (field, text) in layout.before_fields.iter().enumerate() {
        steps.push(format!("s <- readText {} s", quoted(text)));
        steps.push(format!("(a{field}, s) <- readsPrec {} s", layout.field_precedence));
    }
    steps.push(format!("s <- readText {} s", quoted(&layout.after_fields)));

    // A record is shown in parentheses as an argument, but it is read without them too.
    let precedence = if constructor.labels.is_empty() { layout.precedence } else { ATOM };
    let value = construction(constructor.tag, constructor.arity(), "a");
    format!("readParen (d > {precedence}) (\\s -> [({value}, s) | {}]) s", steps.join(", "))
}
