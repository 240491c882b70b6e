//! Reads and writes types.

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::{BASE_TYPES, commas, meaning, quoted, spelling};
use crate::ir::declaration::Position;
use crate::{Diagnostic, Field, Program, Type, ensure_sufficient_stack};

const MAX_TYPE_DEPTH: usize = 2000;

/// The type variables in scope, and the holes met so far if holes are allowed.
pub(super) struct TypeScope<'a> {
    pub(super) variables: Vec<&'a str>,
    pub(super) holes: Option<Vec<&'a str>>,
}

impl<'a> Parser<'a> {
    /// The variables of `keyword a b.`, if it is there.
    pub(super) fn quantifier(&mut self, keyword: &str) -> Parsed<Vec<&'a str>> {
        let mut variables = Vec::new();
        if self.tokens.eat_keyword(keyword) {
            while !self.tokens.eat(".") {
                variables.push(self.tokens.name("a type variable or `.`")?.0);
            }
        }
        Ok(variables)
    }

    pub(super) fn scheme(&mut self, outer: &[&'a str], holes: bool) -> Parsed<Field> {
        let start = self.tokens.span();
        let own = self.quantifier("forall")?;
        let mut scope = TypeScope { variables: [outer, &own].concat(), holes: holes.then(Vec::new) };
        let ty = self.ty(&mut scope, 0)?;
        let position =
            if holes { Position::Signature } else { Position::Field { variables: scope.variables.len() as u32 } };
        match ty.fault(position) {
            Some(fault) => Err(Diagnostic::new(self.tokens.since(start), fault)),
            None => Ok(Field::polymorphic(own.len() as u32, ty)),
        }
    }

    fn ty(&mut self, scope: &mut TypeScope<'a>, depth: usize) -> Parsed<Type> {
        let mut ty = self.simple_type(scope, depth)?;
        let mut depth = depth;
        while matches!(self.tokens.peek(0), Token::Name(_) | Token::Fixed("(" | "¬")) {
            depth += 1;
            ty = ty.apply(self.simple_type(scope, depth)?);
        }
        Ok(ty)
    }

    fn simple_type(&mut self, scope: &mut TypeScope<'a>, depth: usize) -> Parsed<Type> {
        let start = self.tokens.span();
        if depth > MAX_TYPE_DEPTH {
            return Err(Diagnostic::new(start, format!("a written type may nest at most {MAX_TYPE_DEPTH} deep")));
        }
        if self.tokens.eat("(") {
            let inner = if self.tokens.eat("->") {
                Type::Arrow
            } else {
                ensure_sufficient_stack(|| self.ty(scope, depth + 1))?
            };
            self.tokens.expect(")")?;
            return Ok(inner);
        }
        let mut part = |parser: &mut Self| ensure_sufficient_stack(|| parser.simple_type(scope, depth + 1));
        if self.tokens.eat("¬") {
            return Ok(Type::Not(match self.tokens.at("(") {
                true => self.list(|parser| ensure_sufficient_stack(|| parser.ty(scope, depth + 1)))?,
                false => vec![part(self)?],
            }));
        }
        let (name, _) = self.tokens.name("a type")?;
        if name == "lazy" {
            Ok(part(self)?.lazy())
        } else if name == "equal" {
            Ok(part(self)?.equal(part(self)?))
        } else if let Some(index) = scope.variables.iter().rposition(|&variable| variable == name) {
            Ok(Type::Var(index as u32))
        } else if let Some(ty) = meaning(&BASE_TYPES, name).or(self.types.get(name).map(|&data| Type::Data(data))) {
            Ok(ty)
        } else if let (Some(holes), true) = (&mut scope.holes, name.starts_with('_')) {
            let known = holes.iter().position(|&hole| hole == name && name != "_");
            holes.extend(known.is_none().then_some(name));
            Ok(Type::Hole(known.unwrap_or(holes.len() - 1) as u32))
        } else {
            Err(Diagnostic::new(start, format!("no type `{name}` is declared")))
        }
    }
}

impl Program {
    fn type_variable(&self, n: u32) -> String {
        let mut name = if n < 26 { char::from(b'a' + n as u8).to_string() } else { format!("t{n}") };
        while self.data().any(|(_, data)| data.name == name) {
            name.push('\'');
        }
        name
    }

    /// The variables with these numbers, each after a space.
    pub(super) fn show_variables(&self, numbers: std::ops::Range<u32>) -> String {
        numbers.flat_map(|n| [" ".into(), self.type_variable(n)]).collect()
    }

    pub(super) fn show_quantifier(&self, keyword: &str, first: u32, count: u32) -> String {
        if count == 0 { String::new() } else { format!("{keyword}{}. ", self.show_variables(first..first + count)) }
    }

    /// The text of a written type.
    pub fn show_type(&self, ty: &Type) -> String {
        let show = |ty: &Type| ensure_sufficient_stack(|| self.show_type(ty));
        let argument = |ty: &Type| match ty {
            Type::Lazy(_) | Type::Apply(..) | Type::Equal(..) => format!("({})", show(ty)),
            _ => show(ty),
        };
        match ty {
            Type::Var(n) => self.type_variable(*n),
            Type::Hole(n) => format!("_{}", n + 1),
            Type::Arrow => "(->)".into(),
            Type::Not(parts) if parts.len() == 1 => format!("¬{}", argument(&parts[0])),
            Type::Not(parts) => format!("¬({})", commas(parts.iter().map(show))),
            Type::Lazy(inner) => format!("lazy {}", argument(inner)),
            Type::Equal(left, right) => format!("equal {} {}", argument(left), argument(right)),
            Type::Data(data) => quoted(&self[*data].name),
            Type::Apply(head, last) => format!("{} {}", show(head), argument(last)),
            base => spelling(&BASE_TYPES, base).unwrap_or_default().into(),
        }
    }
}
