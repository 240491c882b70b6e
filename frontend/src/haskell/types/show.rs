//! Prints types.

use super::{Checker, Node, Scheme, Ty};
use crate::haskell::syntax::is_symbol;
use crate::haskell::tables::TypeDefinition;
use kontra_cps::support::ensure_sufficient_stack;

const MAX_TEXT: usize = 1 << 16;

/// The names given to variables so far.
#[derive(Default)]
pub(super) struct Names {
    given: Vec<(Ty, String)>,
    /// Whether unknowns are numbered, as `t1`, rather than lettered.
    pub(super) is_numbered: bool,
}

impl Names {
    fn name(&mut self, variable: Ty, hint: &str) -> &str {
        let at = self.given.iter().position(|(named, _)| *named == variable).unwrap_or(self.given.len());
        if at == self.given.len() {
            let candidate = |n: usize| match (hint, n) {
                ("", _) if self.is_numbered => format!("t{}", at + 1 + n),
                ("", 0..26) => char::from(b'a' + n as u8).into(),
                ("", _) => format!("t{}", at + n),
                (_, 0) => hint.into(),
                _ => format!("{hint}{n}"),
            };
            let name = (0..).map(candidate).find(|name| self.given.iter().all(|(_, taken)| taken != name));
            self.given.push((variable, name.unwrap_or_default()));
        }
        &self.given[at].1
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Position {
    Anywhere,
    LeftOfArrow,
    Argument,
}

/// A name as it is written in front of its arguments.
pub(crate) fn prefix_form(name: &str) -> String {
    if name.starts_with(is_symbol) { format!("({name})") } else { name.into() }
}

impl<'a> Checker<'a> {
    /// Names in which the variables that the source names keep those names.
    pub(super) fn names_for(&self, types: &[Ty]) -> Names {
        let mut names = Names::default();
        for &ty in types {
            self.store.for_each_variable(ty, &mut |variable, node| {
                _ = matches!(node, Node::Rigid(hint, _) if !hint.is_empty() && !names.name(variable, hint).is_empty())
            });
        }
        names
    }

    pub(super) fn show(&self, ty: Ty, names: &mut Names) -> String {
        let mut text = String::new();
        self.write(ty, &[], Position::Anywhere, names, &mut text);
        text
    }

    pub(super) fn show_alone(&self, ty: Ty) -> String {
        self.show(ty, &mut self.names_for(&[ty]))
    }

    pub(crate) fn show_scheme(&self, scheme: Scheme) -> String {
        let mut names = self.names_for(&[scheme.ty]);
        let ty = self.show(scheme.ty, &mut names);
        self.show_context(scheme.context, &[], &mut names) + &ty
    }

    fn show_context(&self, context: &[Ty], arguments: &[(Ty, Ty)], names: &mut Names) -> String {
        let is_overloaded = |&constraint: &Ty| {
            self.store
                .head(constraint)
                .is_some_and(|id| matches!(self.tables[id].definition, TypeDefinition::Overloaded))
        };
        let mut constraints = vec![String::new(); context.len()];
        context
            .iter()
            .zip(&mut constraints)
            .for_each(|(&constraint, text)| self.write(constraint, arguments, Position::Anywhere, names, text));
        match &constraints[..] {
            [] => String::new(),
            _ if context.iter().any(is_overloaded) => format!("{{{}}} => ", constraints.join(", ")),
            [only] => format!("{only} => "),
            _ => format!("({}) => ", constraints.join(", ")),
        }
    }

    /// `bound` gives the meaning of the parameters of the `forall`s around this type.
    fn write(&self, ty: Ty, bound: &[(Ty, Ty)], position: Position, names: &mut Names, text: &mut String) {
        if text.len() > MAX_TEXT {
            return text.extend((!text.ends_with('…')).then_some('…'));
        }
        let (mut head, mut arguments) = (ty, Vec::new());
        let node = loop {
            match self.store.find(head) {
                (_, Node::App(function, last)) => (head, arguments) = (function, [&[last], &arguments[..]].concat()),
                (variable, node) => {
                    match bound.iter().find(|&&(parameter, meaning)| parameter == variable && meaning != variable) {
                        Some(&(_, meaning)) => head = meaning,
                        None => break (head = variable, node).1,
                    }
                }
            }
        };
        let (name, definition) = match node {
            Node::Con(id) => (self.tables[id].name.text.to_owned(), Some(self.tables[id].definition)),
            Node::Rigid(hint, _) => (names.name(head, hint).into(), None),
            _ => (names.name(head, "").into(), None),
        };
        let mut parts = |open: &str, separator: &str, close: &str, positions: [Position; 2]| {
            text.push_str(open);
            for (index, &argument) in arguments.iter().enumerate() {
                text.push_str(if index > 0 { separator } else { "" });
                ensure_sufficient_stack(|| self.write(argument, bound, positions[index.min(1)], names, text));
            }
            text.push_str(close);
        };
        let [open, close] = [("(", position > Position::Anywhere), (")", position > Position::Anywhere)]
            .map(|(mark, needed)| if needed { mark } else { "" });
        match (&*name, &arguments[..], definition) {
            ("[]", &[element], _) if self.store.head(element) == Some(self.tables.known_type("Char")) => {
                text.push_str("String")
            }
            ("[]", [_], _) => parts("[", "", "]", [Position::Anywhere; 2]),
            ("->", [_, _], _) => parts(open, " -> ", close, [Position::LeftOfArrow, Position::Anywhere]),
            (_, _, Some(TypeDefinition::BuiltIn(size))) if name.starts_with("(,") && size == arguments.len() => {
                parts("(", ", ", ")", [Position::Anywhere; 2])
            }
            (_, _, Some(TypeDefinition::Overloaded)) => {
                parts(&format!("{} :: ", prefix_form(&name)), "", "", [Position::Anywhere; 2])
            }
            (_, _, Some(TypeDefinition::Forall(parameters, scheme))) => {
                let bound: Vec<_> = parameters.iter().copied().zip(arguments).chain(bound.iter().copied()).collect();
                let variables: String =
                    scheme.variables.iter().flat_map(|&variable| [" ".into(), self.show(variable, names)]).collect();
                *text += &format!("{open}forall{variables}. {}", self.show_context(scheme.context, &bound, names));
                ensure_sufficient_stack(|| self.write(scheme.ty, &bound, Position::Anywhere, names, text));
                text.push_str(close);
            }
            (_, [], _) => text.push_str(&if name == "*" { name } else { prefix_form(&name) }),
            _ if position == Position::Argument => {
                parts(&format!("({} ", prefix_form(&name)), " ", ")", [Position::Argument; 2])
            }
            _ => parts(&format!("{} ", prefix_form(&name)), " ", "", [Position::Argument; 2]),
        }
    }
}
