//! Derived methods that follow the shape of a type: those of Functor, Foldable and Traversable, and those that a
//! newtype takes from its field. The IR has no coercion, so the latter wrap and unwrap, which costs nothing at run
//! time.

use super::derive::construction;
use super::{Checker, Node, Ty};
use crate::haskell::tables::{InstanceId, TypeId, VarId};

/// What to do at each occurrence of a variable.
struct Mapping<'m> {
    variable: Ty,
    /// For a result, and for an argument if that is possible.
    forth: &'m str,
    back: Option<&'m str>,
}

impl<'a> Checker<'a> {
    fn as_tuple(&self, ty: Ty) -> Option<Vec<Ty>> {
        let (Node::Con(id), parts) = self.store.spine(ty) else { return None };
        (self.tables.known_name(id).len() == parts.len() + 1 && self.tables.known_name(id).starts_with("(,"))
            .then_some(parts)
    }

    /// The type constructors that lie around a variable in a type.
    pub(super) fn containers(&self, ty: Ty, variable: Ty) -> Vec<Ty> {
        match (
            self.store.find(ty).1,
            self.as_tuple(ty).or(self.as_function(ty).map(|(parameter, result)| vec![parameter, result])),
        ) {
            _ if !self.store.mentions(ty, &[variable]) => Vec::new(),
            (_, Some(parts)) => parts.into_iter().flat_map(|part| self.containers(part, variable)).collect(),
            (Node::App(head, last), _) => [vec![head], self.containers(last, variable)].concat(),
            _ => Vec::new(),
        }
    }

    /// Whether a type is a variable, applied to nothing that mentions it.
    fn is_applied(&self, ty: Ty, variable: Ty) -> bool {
        match self.store.find(ty).1 {
            Node::App(head, last) => !self.store.mentions(last, &[variable]) && self.is_applied(head, variable),
            _ => self.store.same(ty, variable),
        }
    }

    /// A function that applies a mapping all through a value of a type.
    fn mapped(&self, ty: Ty, mapping: &Mapping, is_result: bool) -> Option<String> {
        let inside = |part, is_result| kontra_cps::support::deeper(|| self.mapped(part, mapping, is_result));
        let at_variable = || Some(if is_result { mapping.forth } else { mapping.back? }.to_owned());
        Some(match self.store.find(ty) {
            _ if !self.store.mentions(ty, &[mapping.variable]) => "id".into(),
            _ if let Some((parameter, result)) = self.as_function(ty) => {
                format!("(\\g x -> {} (g ({} x)))", inside(result, is_result)?, inside(parameter, !is_result)?)
            }
            _ if let Some(parts) = self.as_tuple(ty) => {
                let results =
                    parts.iter().enumerate().map(|(at, &part)| Some(format!("{} x{at}", inside(part, is_result)?)));
                format!(
                    "(\\({}) -> ({}))",
                    Vec::from_iter((0..parts.len()).map(|at| format!("x{at}"))).join(", "),
                    results.collect::<Option<Vec<_>>>()?.join(", ")
                )
            }
            _ if let (Node::Con(id), parts) = self.store.spine(ty)
                && let ("Either", &[left, right], Some(_)) = (self.tables.known_name(id), &parts[..], mapping.back) =>
            {
                format!("(either (Left . {}) (Right . {}))", inside(left, is_result)?, inside(right, is_result)?)
            }
            _ if self.is_applied(ty, mapping.variable) => at_variable()?,
            (_, Node::App(head, last)) if !self.store.mentions(head, &[mapping.variable]) => {
                format!("(fmap {})", inside(last, is_result)?)
            }
            _ => return None,
        })
    }

    /// The function that turns the field's method into the newtype's.
    pub(super) fn coerced_method(&mut self, id: InstanceId, method: VarId) -> Option<String> {
        let variable = *self.tables[self.tables[id].class].class.parameters.last()?;
        self.mapped(
            self.tables[method].scheme?.ty,
            &Mapping { variable, forth: "C'0", back: Some("(\\(C'0 x) -> x)") },
            true,
        )
    }

    /// `foldr` or `traverse` with `h`, for one field. The first takes the field and what follows it.
    fn visited(&self, ty: Ty, variable: Ty, method: &str) -> Option<String> {
        let is_fold = method == "foldr";
        Some(match self.store.find(ty) {
            _ if !self.store.mentions(ty, &[variable]) => if is_fold { "(\\_ z -> z)" } else { "pure" }.into(),
            _ if let Some(parts) = self.as_tuple(ty) => {
                let pattern = Vec::from_iter((0..parts.len()).map(|at| format!("a{at}"))).join(", ");
                let body = self.visit_all(&parts, variable, method, &format!("({})", ",".repeat(parts.len() - 1)))?;
                format!("(\\({pattern}) {} -> {body})", if is_fold { "z" } else { "" })
            }
            (_, Node::App(head, last)) if !self.store.mentions(head, &[variable]) => {
                match self.visited(last, variable, method)? {
                    inner if is_fold => format!("(\\x z -> foldr {inner} z x)"),
                    inner => format!("(traverse {inner})"),
                }
            }
            (_, Node::App(..)) => return None,
            _ => "h".into(),
        })
    }

    fn visit_all(&self, fields: &[Ty], variable: Ty, method: &str, constructor: &str) -> Option<String> {
        let visits = fields
            .iter()
            .enumerate()
            .map(|(at, &field)| Some(format!("{} a{at}", self.visited(field, variable, method)?)));
        let visits: Vec<_> = visits.collect::<Option<_>>()?;
        Some(match method {
            "foldr" => visits.iter().rfold("z".to_owned(), |rest, visit| format!("{visit} ({rest})")),
            _ => visits.iter().fold(format!("pure {constructor}"), |before, visit| format!("{before} <*> {visit}")),
        })
    }

    pub(super) fn traversal(&mut self, id: InstanceId, data: TypeId, method: &str) -> Option<String> {
        let (constructors, dropped) = self.derived_fields(id, data);
        let (variable, start) = (*dropped.first()?, if method == "foldr" { "f h z" } else { "f h" });
        let clause = |(tag, fields): (usize, &Vec<Ty>)| {
            let body = if method == "fmap" {
                let mapped = |(at, &field)| {
                    Some(format!(
                        " ({} a{at})",
                        self.mapped(field, &Mapping { variable, forth: "h", back: None }, true)?
                    ))
                };
                format!(
                    "C'{tag}{}",
                    fields.iter().enumerate().map(mapped).collect::<Option<String>>()?.replace("(id ", "(")
                )
            } else {
                self.visit_all(fields, variable, method, &format!("C'{tag}"))?
            };
            Some(format!("{} -> {body}", construction(tag, fields.len(), "a")))
        };
        Some(format!(
            "{start} x = case x of {{{}}}",
            constructors.iter().enumerate().map(clause).collect::<Option<Vec<_>>>()?.join("; ")
        ))
    }
}
