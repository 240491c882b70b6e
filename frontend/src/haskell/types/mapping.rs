//! Derived methods that follow the shape of a type: those of Functor, Foldable and Traversable, and those that a
//! newtype takes from its field. The IR has no coercion, so the latter wrap and unwrap, and rebuild the data
//! that lies around the type.

use super::derive::construction;
use super::{Checker, Node, Ty};
use crate::haskell::tables::{ConId, InstanceId, TypeId, VarId};
use kontra_cps::support::ensure_sufficient_stack;

/// At how many arguments one data type is followed. For a type that grows as it recurs, there is no end to them.
const MAX_FOLLOWED: usize = 10;

/// What to do at each occurrence of a variable.
struct Mapping {
    variable: Ty,
    /// For a result, and for an argument if that is possible. Only then are data types taken apart.
    forth: &'static str,
    back: Option<&'static str>,
    /// The local functions for those: each one's type, whether it is for a result, and its alternatives.
    followed: Vec<(Ty, bool, String)>,
}

impl Mapping {
    fn new(variable: Ty, forth: &'static str, back: Option<&'static str>) -> Self {
        Self { variable, forth, back, followed: Vec::new() }
    }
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
    fn mapped(&mut self, ty: Ty, mapping: &mut Mapping, is_result: bool) -> Option<String> {
        let variable = mapping.variable;
        ensure_sufficient_stack(|| {
            Some(match self.store.find(ty) {
                _ if !self.store.mentions(ty, &[variable]) => "id".into(),
                _ if let Some((parameter, result)) = self.as_function(ty) => {
                    let before = self.mapped(parameter, mapping, !is_result)?;
                    format!("(\\g x -> {} (g ({before} x)))", self.mapped(result, mapping, is_result)?)
                }
                _ if let Some(parts) = self.as_tuple(ty) => {
                    let constructor = format!("({})", ",".repeat(parts.len() - 1));
                    format!("(\\{})", self.rebuilt(&constructor, &parts, mapping, is_result)?)
                }
                _ if self.is_applied(ty, variable) => if is_result { mapping.forth } else { mapping.back? }.into(),
                (_, Node::App(head, last))
                    if !self.store.mentions(head, &[variable])
                        && (mapping.back.is_none() || self.may_be_functor(head)) =>
                {
                    format!("(fmap {})", self.mapped(last, mapping, is_result)?)
                }
                _ if mapping.back.is_some() => format!("to{}", self.follow(ty, mapping, is_result)?),
                _ => return None,
            })
        })
    }

    fn may_be_functor(&self, ty: Ty) -> bool {
        let subject = |&id: &InstanceId| self.store.head(*self.store.spine(self.tables[id].scheme.ty).1.last()?);
        let instances = &self.tables[self.tables.known_type("Functor")].class.instances;
        self.store.head(ty).is_none_or(|head| instances.iter().any(|id| subject(id) == Some(head)))
    }

    /// The alternative that maps each field of a constructor.
    fn rebuilt(&mut self, constructor: &str, fields: &[Ty], mapping: &mut Mapping, is_result: bool) -> Option<String> {
        let (mut pattern, mut result) = (constructor.to_owned(), constructor.to_owned());
        for (at, &field) in fields.iter().enumerate() {
            pattern += &format!(" a{at}");
            result += &format!(" ({} a{at})", self.mapped(field, mapping, is_result)?).replace("(id ", "(");
        }
        Some(format!("({pattern}) -> {result}"))
    }

    /// The number of the local function that maps a data type by its constructors, if all their fields can be mapped.
    fn follow(&mut self, ty: Ty, mapping: &mut Mapping, is_result: bool) -> Option<usize> {
        let is_known = |&(other, way, _): &(Ty, bool, String)| way == is_result && self.store.same(other, ty);
        if let Some(at) = mapping.followed.iter().position(is_known) {
            return Some(at);
        }
        let (Node::Con(data), arguments) = self.store.spine(ty) else { return None };
        let (constructors, at) = (self.tables[data].constructors.clone(), mapping.followed.len());
        let earlier = mapping.followed.iter().filter(|&&(other, ..)| self.store.head(other) == Some(data)).count();
        if constructors.is_empty() || earlier == MAX_FOLLOWED {
            return None;
        }
        mapping.followed.push((ty, is_result, String::new()));
        let alternative = |con: ConId| {
            let fields = self.fields_at(con, &arguments);
            self.tables[con].typing.equalities.is_empty().then_some(())?;
            self.rebuilt(&format!("K'{}", con.0), &fields, mapping, is_result)
        };
        let alternatives = constructors.into_iter().map(alternative).collect::<Option<Vec<_>>>()?;
        mapping.followed[at].2 = alternatives.join("; ");
        Some(at)
    }

    /// The definition of a newtype's method, from that of its field.
    pub(super) fn coerced_method(&mut self, id: InstanceId, method: VarId) -> Option<String> {
        let variable = *self.tables[self.tables[id].class].class.parameters.last()?;
        let mut mapping = Mapping::new(variable, "C'0", Some("(\\(C'0 x) -> x)"));
        let body = self.mapped(self.tables[method].scheme?.ty, &mut mapping, true)?;
        let locals =
            mapping.followed.iter().enumerate().map(|(at, (.., arms))| format!("to{at} x = case x of {{{arms}}}; "));
        Some(format!("f = {body} m' where {{{}}}", String::from_iter(locals)))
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
            if method == "fmap" {
                return self.rebuilt(&format!("C'{tag}"), fields, &mut Mapping::new(variable, "h", None), true);
            }
            let body = self.visit_all(fields, variable, method, &format!("C'{tag}"))?;
            Some(format!("{} -> {body}", construction(tag, fields.len(), "a")))
        };
        Some(format!(
            "{start} x = case x of {{{}}}",
            constructors.iter().enumerate().map(clause).collect::<Option<Vec<_>>>()?.join("; ")
        ))
    }
}
