//! Prints types.

use super::{Scheme, Tables, TypeDefinition, TypeId, TypeTable};
use crate::haskell::syntax::is_symbol;
use crate::unify::{Node, Ty};
use kontra_cps::support::ensure_sufficient_stack;

/// A type can be exponentially large, so its text is cut after this many bytes.
const MAX_TEXT: usize = 1 << 16;

/// A name as it is written in front of its arguments.
pub(crate) fn prefix_form(name: &str) -> String {
    if let Some(constructor) = name.strip_prefix('\'') {
        return format!("'{}", prefix_form(constructor));
    }
    if name.starts_with(is_symbol) { format!("({name})") } else { name.into() }
}

/// The names given to variables so far, so that several types can be shown consistently.
#[derive(Default)]
pub(crate) struct VariableNames {
    given: Vec<(Ty, String)>,
    style: Style,
}

/// How a variable is named when the source does not name it.
#[derive(Clone, Copy, Default)]
enum Style {
    #[default]
    Letters,
    /// `t1`, `t2` and so on.
    Numbers,
}

impl VariableNames {
    pub(crate) fn numbered() -> Self {
        Self { given: Vec::new(), style: Style::Numbers }
    }

    /// The name of a variable. `written` is what the source calls it, or is empty.
    fn name(&mut self, variable: Ty, written: &str) -> &str {
        if let Some(position) = self.given.iter().position(|&(named, _)| named == variable) {
            return &self.given[position].1;
        }
        let mut candidates = (0..).map(|attempt| self.candidate(written, attempt));
        let unused = candidates.find(|name| self.given.iter().all(|(_, taken)| taken != name));
        self.given.push((variable, unused.expect("the candidates never end")));
        &self.given[self.given.len() - 1].1
    }

    fn candidate(&self, written: &str, attempt: usize) -> String {
        if !written.is_empty() {
            return if attempt == 0 { written.into() } else { format!("{written}{attempt}") };
        }
        match self.style {
            Style::Letters if attempt < 26 => char::from(b'a' + attempt as u8).into(),
            Style::Letters => format!("t{}", self.given.len() + attempt),
            Style::Numbers => format!("t{}", self.given.len() + attempt + 1),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Printer<'p, 'a> {
    tables: &'p Tables<'a>,
    types: &'p TypeTable<'a>,
}

impl<'p, 'a> Printer<'p, 'a> {
    pub(crate) fn new(tables: &'p Tables<'a>, types: &'p TypeTable<'a>) -> Self {
        Self { tables, types }
    }

    /// Reserves the names that the source gives to the variables of some types, so that no unknown takes one.
    pub(crate) fn names_for(self, types: &[Ty]) -> VariableNames {
        let mut names = VariableNames::default();
        for &ty in types {
            self.types.visit_variables(ty, |variable, _| {
                let written = self.types.name(variable);
                if !written.is_empty() {
                    names.name(variable, written);
                }
            });
        }
        names
    }

    pub(crate) fn show_with(self, ty: Ty, names: &mut VariableNames) -> String {
        self.show_under(ty, &[], names)
    }

    /// The text of a type whose variables need not agree with those of any other.
    pub(crate) fn show(self, ty: Ty) -> String {
        self.show_with(ty, &mut self.names_for(&[ty]))
    }

    pub(crate) fn show_scheme(self, scheme: Scheme) -> String {
        // The type is shown first, so that its variables get the first letters.
        let mut names = self.names_for(&[scheme.ty]);
        let ty = self.show_with(scheme.ty, &mut names);
        self.show_context(scheme.context, &[], &mut names) + &ty
    }

    fn show_under(self, ty: Ty, free_parts: &[(Ty, Ty)], names: &mut VariableNames) -> String {
        let mut writer = Writer { printer: self, names, text: String::new() };
        writer.write(ty, free_parts, Position::Anywhere);
        writer.text
    }

    /// Some constraints and their `=>`, or nothing if there are none. As in System CT, they are in braces if one is on
    /// an overloaded name.
    fn show_context(self, context: &[Ty], free_parts: &[(Ty, Ty)], names: &mut VariableNames) -> String {
        let shown: Vec<_> = context.iter().map(|&constraint| self.show_under(constraint, free_parts, names)).collect();
        let mut classes = context.iter().filter_map(|&constraint| self.types.head(constraint));
        let has_overloaded_name = classes.any(|class| self.tables.is_overloaded(class));
        match &shown[..] {
            [] => String::new(),
            _ if has_overloaded_name => format!("{{{}}} => ", shown.join(", ")),
            [only] => format!("{only} => "),
            _ => format!("({}) => ", shown.join(", ")),
        }
    }
}

/// Where a type stands, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Anywhere,
    LeftOfArrow,
    Operand,
    Argument,
}

/// Writes one type. In its methods, `free_parts` gives the meaning of the parameters of the enclosing `forall`s.
struct Writer<'w, 'a> {
    printer: Printer<'w, 'a>,
    names: &'w mut VariableNames,
    text: String,
}

impl Writer<'_, '_> {
    fn write(&mut self, ty: Ty, free_parts: &[(Ty, Ty)], position: Position) {
        if self.text.len() > MAX_TEXT {
            if !self.text.ends_with('…') {
                self.text.push('…');
            }
            return;
        }
        let types = self.printer.types;
        if let Some(elements) = self.promoted_elements(ty, free_parts) {
            return ensure_sufficient_stack(|| self.write_promoted("'[", &elements, "]", free_parts));
        }
        let (head, arguments) = self.spine(ty, free_parts);
        ensure_sufficient_stack(|| match types.node(head) {
            Node::Con(id) => self.write_constructor(id, &arguments, free_parts, position),
            _ => {
                let name = self.names.name(head, types.name(head)).to_owned();
                self.write_prefix(&name, &arguments, free_parts, position);
            }
        });
    }

    /// The head and the arguments of a type, seen through the parameters of the enclosing `forall`s.
    fn spine(&self, mut ty: Ty, free_parts: &[(Ty, Ty)]) -> (Ty, Vec<Ty>) {
        let mut arguments = Vec::new();
        loop {
            let (head, node) = self.printer.types.find(ty);
            if let Node::App(function, argument) = node {
                arguments.push(argument);
                ty = function;
            } else if let Some(&(_, part)) = free_parts.iter().find(|&&(own, part)| own == head && part != head) {
                ty = part;
            } else {
                arguments.reverse();
                return (head, arguments);
            }
        }
    }

    fn write_constructor(&mut self, id: TypeId, arguments: &[Ty], free_parts: &[(Ty, Ty)], position: Position) {
        let Printer { tables, types } = self.printer;
        let name = tables[id].name.text;
        match (tables[id].definition, name, arguments) {
            (TypeDefinition::Overloaded, ..) => {
                self.text += &format!("{} :: ", prefix_form(name));
                self.write_separated(arguments, "", free_parts, Position::Anywhere);
            }
            (TypeDefinition::Forall(parameters, scheme), ..) => {
                let mut inner: Vec<_> = parameters.iter().copied().zip(arguments.iter().copied()).collect();
                inner.extend(free_parts);
                self.parenthesise_if(position != Position::Anywhere, |writer| writer.write_forall(scheme, &inner));
            }
            (_, "[]", &[element]) if types.head(element) == Some(tables.known_type("Char")) => self.text += "String",
            (_, "[]", &[element]) => {
                self.text += "[";
                self.write(element, free_parts, Position::Anywhere);
                self.text += "]";
            }
            (_, "->", &[parameter, result]) => self.parenthesise_if(position != Position::Anywhere, |writer| {
                writer.write(parameter, free_parts, Position::LeftOfArrow);
                writer.text += " -> ";
                writer.write(result, free_parts, Position::Anywhere);
            }),
            (_, "*", []) => self.text += "*",
            _ if tables.tuple_size(id) == Some(arguments.len()) => {
                self.text += "(";
                self.write_separated(arguments, ", ", free_parts, Position::Anywhere);
                self.text += ")";
            }
            (TypeDefinition::Promoted(con), ..) if tables.tuple_size(tables[con].data) == Some(arguments.len()) => {
                self.write_promoted("'(", arguments, ")", free_parts);
            }
            (_, _, &[_, _]) if name.trim_start_matches('\'').starts_with(is_symbol) => {
                self.parenthesise_if(matches!(position, Position::Operand | Position::Argument), |writer| {
                    writer.write_separated(arguments, &format!(" {name} "), free_parts, Position::Operand);
                });
            }
            _ => self.write_prefix(&prefix_form(name), arguments, free_parts, position),
        }
    }

    /// The elements of a promoted list, if all of them are known.
    fn promoted_elements(&self, mut list: Ty, free_parts: &[(Ty, Ty)]) -> Option<Vec<Ty>> {
        let mut elements = Vec::new();
        loop {
            let (head, arguments) = self.spine(list, free_parts);
            match (self.printer.tables.known_name(self.printer.types.head(head)?), &arguments[..]) {
                ("'[]", []) => return Some(elements),
                ("':", &[first, rest]) => {
                    elements.push(first);
                    list = rest;
                }
                _ => return None,
            }
        }
    }

    /// Writes a promoted list or tuple. A space keeps a tick inside it from making a character of the bracket.
    fn write_promoted(&mut self, open: &str, parts: &[Ty], close: &str, free_parts: &[(Ty, Ty)]) {
        self.text += open;
        let start = self.text.len();
        self.write_separated(parts, ", ", free_parts, Position::Anywhere);
        if self.text[start..].starts_with('\'') {
            self.text.insert(start, ' ');
        }
        self.text += close;
    }

    fn write_forall(&mut self, scheme: Scheme, free_parts: &[(Ty, Ty)]) {
        self.text += "forall";
        for &variable in scheme.variables {
            self.text += " ";
            self.text += &self.printer.show_with(variable, self.names);
        }
        self.text += ". ";
        self.text += &self.printer.show_context(scheme.context, free_parts, self.names);
        self.write(scheme.ty, free_parts, Position::Anywhere);
    }

    fn write_prefix(&mut self, name: &str, arguments: &[Ty], free_parts: &[(Ty, Ty)], position: Position) {
        if arguments.is_empty() {
            self.text += name;
            return;
        }
        self.parenthesise_if(position == Position::Argument, |writer| {
            writer.text += name;
            writer.text += " ";
            writer.write_separated(arguments, " ", free_parts, Position::Argument);
        });
    }

    fn write_separated(&mut self, types: &[Ty], separator: &str, free_parts: &[(Ty, Ty)], position: Position) {
        for (index, &ty) in types.iter().enumerate() {
            if index > 0 {
                self.text += separator;
            }
            self.write(ty, free_parts, position);
        }
    }

    fn parenthesise_if(&mut self, is_needed: bool, write: impl FnOnce(&mut Self)) {
        if is_needed {
            self.text += "(";
        }
        write(self);
        if is_needed {
            self.text += ")";
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::haskell::fixture::Fixture;
    use bumpalo::Bump;

    #[test]
    fn a_scheme_is_shown_as_it_is_written() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, "class C a; data T a");
        for text in [
            "(a -> b) -> T (T a) -> [(a, Int)]",
            "(C a, C b) => a -> b -> String",
            "(forall a. C a => a -> b) -> T ((,) b)",
        ] {
            let scheme = fixture.scheme(text);
            assert_eq!(fixture.db.printer().show_scheme(scheme), text);
        }
    }

    #[test]
    fn distinct_variables_get_distinct_names() {
        let arena = Bump::new();
        let mut db = Fixture::new(&arena, "").db;
        let unknown = db.types.fresh_unknown();
        let first = db.types.fresh_rigid("a", 1);
        let second = db.types.fresh_rigid("a", 1);
        let ty = db.types.function(&[unknown, first], second);
        assert_eq!(db.printer().show(ty), "b -> a -> a1");
    }
}
