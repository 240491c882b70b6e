//! Derived instances. Each method is written out as Haskell, in the scope of the library, and then checked like any
//! other.

use super::show::prefix_form;
use super::{Checked, Checker, Ty};
use crate::haskell::names::Resolver;
use crate::haskell::syntax::ast::{Decl, Fixity};
use crate::haskell::syntax::{Extension, Extensions, Parser};
use crate::haskell::tables::*;
use crate::haskell::term::Term;
use kontra_cps::{Diagnostic, Span};

/// Whether stock deriving defines a method, rather than leaving it to its default.
pub(super) fn is_derived(method: &str, class: &str) -> bool {
    matches!(
        method,
        "==" | "compare" | "showsPrec" | "readsPrec" | "minBound" | "maxBound" | "fmap" | "foldr" | "traverse"
    ) || matches!(method, "range" | "unsafeIndex" | "inRange")
        || class == "Enum" && !method.ends_with("To")
}

/// `C'tag x0 x1 …`.
pub(super) fn construction(tag: usize, arity: usize, prefix: &str) -> String {
    format!("(C'{tag}{})", String::from_iter((0..arity).flat_map(|at| [format!(" {prefix}"), at.to_string()])))
}

fn join(parts: impl IntoIterator<Item = String>, separator: &str, otherwise: &str) -> String {
    Some(Vec::from_iter(parts).join(separator)).filter(|text| !text.is_empty()).unwrap_or(otherwise.into())
}

/// A Haskell literal for some text.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\"))
}

impl<'a> Checker<'a> {
    pub(super) fn derivation(&self, class: TypeId, data: TypeId, span: Span) -> Checked<Derivation> {
        let (constructors, is_newtype) = (&self.tables[data].constructors, self.tables.is_newtype(data));
        let is_enumeration =
            !constructors.is_empty() && constructors.iter().all(|&con| self.tables[con].is_strict.is_empty());
        let by_newtype = is_newtype && self.has(Extension::GeneralizedNewtypeDeriving);
        let name = self.tables[class].name;
        let refuse = |why: &str| {
            Err(Diagnostic::new(span, format!("`{name}` cannot be derived for `{}`: {why}", self.tables[data].name)))
        };
        match self.tables.known_name(class) {
            "Show" | "Read" => {}
            "Traversable" => self.require(Extension::DeriveTraversable, "deriving `Traversable`", span)?,
            "Functor" | "Foldable" if by_newtype => {}
            _ if by_newtype => return Ok(Derivation::Newtype(data)),
            "Functor" => self.require(Extension::DeriveFunctor, "deriving `Functor`", span)?,
            "Foldable" => self.require(Extension::DeriveFoldable, "deriving `Foldable`", span)?,
            "Eq" | "Ord" => {}
            "Enum" | "Bounded" | "Ix" if is_enumeration => {}
            "Bounded" | "Ix" if constructors.len() == 1 => {}
            _ if is_newtype => {
                self.require(Extension::GeneralizedNewtypeDeriving, &format!("deriving `{name}`"), span)?
            }
            "Enum" => return refuse("its constructors must have no fields"),
            "Bounded" | "Ix" => return refuse("it must have one constructor, or only constructors without fields"),
            _ => return refuse("only Eq, Ord, Show, Read, Enum, Bounded, Ix, Functor, Foldable and Traversable can"),
        }
        Ok(Derivation::Stock(data))
    }

    /// The types of each constructor's fields in an instance, and the variables for the parameters that it leaves off.
    pub(super) fn derived_fields(&mut self, id: InstanceId, data: TypeId) -> (Vec<Vec<Ty>>, Vec<Ty>) {
        let subject =
            self.store.spine(self.tables[id].scheme.ty).1.pop().expect("the type is the class's last argument");
        let mut arguments = self.store.spine(subject).1;
        let dropped: Vec<_> = (arguments.len()..self.parameter_count(data)).map(|_| self.store.rigid("", 1)).collect();
        arguments.extend(&dropped);
        let constructors = self.tables[data].constructors.clone();
        (constructors.into_iter().map(|con| self.fields_at(con, &arguments)).collect(), dropped)
    }

    /// The types of a constructor's fields, when its type has these arguments.
    pub(super) fn fields_at(&mut self, con: ConId, arguments: &[Ty]) -> Vec<Ty> {
        let typing = self.constructor_typing(con);
        let substitution: Vec<_> = typing.universals.iter().copied().zip(arguments.iter().copied()).collect();
        typing.fields.iter().map(|&field| self.store.substitute(field, &substitution)).collect()
    }

    /// The constraints that the methods of a derived instance need.
    pub(super) fn derived_needs(&mut self, id: InstanceId) -> Checked<Vec<Ty>> {
        let Instance { scheme, span, derivation, .. } = self.tables[id];
        let (Some(Derivation::Stock(data) | Derivation::Newtype(data)), super::Node::App(class, _)) =
            (derivation, self.store.find(scheme.ty).1)
        else {
            return Ok(Vec::new());
        };
        let (fields, dropped) = self.derived_fields(id, data);
        let subjects = match (derivation, &dropped[..]) {
            (_, []) => fields.concat(),
            (Some(Derivation::Newtype(_)), _) => {
                let representation =
                    dropped.iter().try_rfold(fields[0][0], |ty, &variable| match self.store.find(ty).1 {
                        super::Node::App(head, last)
                            if self.store.same(last, variable) && !self.store.mentions(head, &[variable]) =>
                        {
                            Some(head)
                        }
                        _ => None,
                    });
                let fault =
                    || Diagnostic::new(span, "to derive this, the newtype's field must end with its last parameter");
                vec![representation.ok_or_else(fault)?]
            }
            _ => fields.concat().into_iter().flat_map(|field| self.containers(field, dropped[0])).collect(),
        };
        let mut needs: Vec<_> = subjects.into_iter().map(|subject| self.store.apply(class, &[subject])).collect();
        needs.extend(self.superclasses_of(scheme.ty));
        Ok(needs)
    }

    pub(super) fn derived_method(&mut self, id: InstanceId, index: usize) -> Checked<Term<'a>> {
        let Instance { class, span, derivation, .. } = self.tables[id];
        let method = self.tables[class].members[index];
        let (data, text) = match derivation.expect("the instance is derived") {
            Derivation::Newtype(data) => (data, self.coerced_method(id, method)),
            Derivation::Stock(data) => match self.tables[method].name.text {
                name @ ("fmap" | "foldr" | "traverse") => (data, self.traversal(id, data, name)),
                name => (data, Some(self.stock_method(data, name))),
            },
        };
        let text = text.ok_or_else(|| {
            Diagnostic::new(span, format!("`{}` cannot be derived for a type of this shape", self.tables[method].name))
        })?;
        let mut parser = Parser::new(
            self.tables.text(&format!("{{{text}}}")),
            0,
            Extensions::of_library(),
            true,
            self.tables.arena,
        )?;
        parser.relocate(span);
        let &[Decl::Function(name, clauses)] = parser.local_declarations()? else {
            unreachable!("the text defines `f`")
        };
        let name = crate::haskell::syntax::ast::Name { text: self.tables[method].name.text, ..name };
        Ok(Resolver::new(&mut self.tables, BASE, Some((data, method))).definition(name, clauses))
    }

    fn stock_method(&self, data: TypeId, method: &str) -> String {
        let constructors: Vec<_> = self.tables[data].constructors.iter().map(|&con| &self.tables[con]).collect();
        let Some(last) = constructors.len().checked_sub(1) else {
            return format!(
                "f _ _ = {}",
                [("==", "True"), ("compare", "EQ"), ("readsPrec", "[]")]
                    .iter()
                    .find(|(name, _)| *name == method)
                    .map_or("id", |(_, result)| result)
            );
        };
        let each = |row: &dyn Fn(&Constructor) -> String| join(constructors.iter().map(|&con| row(con)), "; ", "");
        let with = |con: &Constructor, prefix| construction(con.tag, con.is_strict.len(), prefix);
        let fields =
            |con: &Constructor, field: &dyn Fn(usize) -> String| Vec::from_iter((0..con.is_strict.len()).map(field));
        let (name, only) = (quoted(self.tables[data].name.text), constructors[0]);
        let tag = format!("tag x = case x of {{{}}} :: Int", each(&|con| format!("C'{0} {{}} -> {0}", con.tag)));
        let beyond = |method: &str, end: &str| match self.tables[self.tables[data].module].is_library {
            true => format!("badEnum {name} {method:?}"),
            false => format!("pastTheEnd {name} {method:?} {end:?}"),
        };
        let otherwise = |result: &str| if last > 0 { format!("; f x y = {result}") } else { String::new() };
        let is_enumeration = constructors.iter().all(|con| con.is_strict.is_empty());
        let (bounds, untag) = (
            format!("({}, {})", with(only, "l"), with(only, "u")),
            format!("untag n = case n :: Int of {{{}}}", each(&|con| format!("{0} -> C'{0}", con.tag))),
        );
        match method {
            "==" if is_enumeration && last > 2 => format!("f x y = tag x == tag y where {{{tag}}}"),
            "==" => {
                each(&|con| {
                    format!(
                        "f {} {} = {}",
                        with(con, "a"),
                        with(con, "b"),
                        join(fields(con, &|at| format!("a{at} == b{at}")), " && ", "True")
                    )
                }) + &otherwise("False")
            }
            "compare" if is_enumeration => format!("f x y = compare (tag x) (tag y) where {{{tag}}}"),
            "compare" => {
                each(&|con| {
                    format!(
                        "f {} {} = {}",
                        with(con, "a"),
                        with(con, "b"),
                        join(fields(con, &|at| format!("compare a{at} b{at}")), " `thenCompare` ", "EQ")
                    )
                }) + &otherwise(&format!("compare (tag x) (tag y) where {{{tag}}}"))
            }
            "showsPrec" => each(&|con| format!("f d {} = {}", with(con, "a"), self.shown(con))),
            "readsPrec" => format!("f d s = {}", join(constructors.iter().map(|con| self.read(con)), " ++ ", "")),
            "minBound" | "maxBound" => {
                format!(
                    "f = C'{} {}",
                    if method == "minBound" { 0 } else { last },
                    fields(only, &|_| method.into()).join(" ")
                )
            }
            "fromEnum" => format!("f = tag where {{{tag}}}"),
            "toEnum" => {
                format!("f n = if n >= 0 && n <= {last} then untag n else badToEnum {name} n {last} where {{{untag}}}")
            }
            "succ" => format!("f C'{last} = {}; f x = toEnum (fromEnum x + 1)", beyond("succ", "last")),
            "pred" => format!("f C'0 = {}; f x = toEnum (fromEnum x - 1)", beyond("pred", "first")),
            "enumFrom" => format!("f x = enumFromTo x C'{last}"),
            "enumFromThen" => {
                format!("f x y = enumFromThenTo x y (if fromEnum y >= fromEnum x then C'{last} else C'0)")
            }
            "range" if is_enumeration => format!("f (l, u) = map untag [tag l .. tag u] where {{{tag}; {untag}}}"),
            "unsafeIndex" if is_enumeration => format!("f (l, _) i = tag i - tag l where {{{tag}}}"),
            "inRange" if is_enumeration => format!("f (l, u) i = tag l <= tag i && tag i <= tag u where {{{tag}}}"),
            "range" => format!(
                "f {bounds} = [{} | {}]",
                with(only, "i"),
                fields(only, &|at| format!("i{at} <- range (l{at}, u{at})")).join(", ")
            ),
            "inRange" => format!(
                "f {bounds} {} = {}",
                with(only, "i"),
                fields(only, &|at| format!("inRange (l{at}, u{at}) i{at}")).join(" && ")
            ),
            _ => {
                let step = |sum, at| format!("({sum} * rangeSize (l{at}, u{at}) + unsafeIndex (l{at}, u{at}) i{at})");
                format!(
                    "f {bounds} {} = {}",
                    with(only, "i"),
                    (1..only.is_strict.len()).fold("unsafeIndex (l0, u0) i0".to_owned(), step)
                )
            }
        }
    }

    /// How a constructor is written: the highest precedence that needs no parentheses, that of its fields, and the text
    /// before each field and after the last.
    fn layout(&self, con: &Constructor) -> (u8, u8, Vec<String>) {
        let (name, arity, Fixity(_, level)) = (con.name.text, con.is_strict.len(), con.fixity);
        let around = |first: String, between: &dyn Fn(usize) -> String, last: &str| {
            [first].into_iter().chain((1..arity).map(between)).chain([last.into()]).collect()
        };
        let label = |at: usize| prefix_form(self.tables[con.labels[at]].name.text) + " = ";
        match arity {
            0 => (11, 0, vec![prefix_form(name)]),
            _ if name.starts_with('(') => (11, 0, around("(".into(), &|_| ",".into(), ")")),
            _ if con.is_infix => (
                level,
                level + 1,
                around(
                    String::new(),
                    &|_| if prefix_form(name) == name { format!(" `{name}` ") } else { format!(" {name} ") },
                    "",
                ),
            ),
            _ if con.labels.is_empty() => (10, 11, around(prefix_form(name) + " ", &|_| " ".into(), "")),
            _ => {
                (10, 0, around(format!("{} {{{}", prefix_form(name), label(0)), &|at| format!(", {}", label(at)), "}"))
            }
        }
    }

    fn shown(&self, con: &Constructor) -> String {
        let (level, inner, texts) = self.layout(con);
        let pieces = texts.iter().enumerate().flat_map(|(at, text)| {
            (!text.is_empty())
                .then(|| format!("showString {}", quoted(text)))
                .into_iter()
                .chain((at + 1 < texts.len()).then(|| format!("showsPrec {inner} a{at}")))
        });
        let body = join(pieces, " . ", "id");
        if level > 10 { body } else { format!("showParen (d > {level}) ({body})") }
    }

    fn read(&self, con: &Constructor) -> String {
        let (level, inner, texts) = self.layout(con);
        let steps = texts.iter().enumerate().map(|(at, text)| {
            let field =
                if at + 1 < texts.len() { format!(", (a{at}, s) <- readsPrec {inner} s") } else { String::new() };
            format!("s <- readText {} s{field}", quoted(text))
        });
        let level = if con.labels.is_empty() { level } else { 11 };
        format!(
            "readParen (d > {level}) (\\s -> [({}, s) | {}]) s",
            construction(con.tag, con.is_strict.len(), "a"),
            join(steps, ", ", "")
        )
    }
}
