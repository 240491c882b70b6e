//! Reads types.

use super::cursor::Name;
use super::{Parsed, Parser, TypeRule};
use crate::ir::declaration::Position;
use crate::support::{MAX_TYPE_DEPTH, ensure_sufficient_stack};
use crate::text::lexer::Token;
use crate::text::words::base_type;
use crate::{Diagnostic, Field, Type};

/// What the names in one scheme can stand for, besides declared and built-in types.
struct TypeScope<'a> {
    /// The names of the variables, by their numbers.
    variables: Vec<&'a str>,
    /// The names of the holes that have been met, by their numbers. `None` where no hole is allowed.
    holes: Option<Vec<&'a str>>,
    unknown_names: UnknownNames,
}

/// What a name that stands for nothing is taken for.
#[derive(Clone, Copy, PartialEq)]
enum UnknownNames {
    Errors,
    /// A new data type if it starts with a capital, and otherwise an error.
    Types,
    /// A new data type if it starts with a capital, and otherwise a new variable.
    TypesAndVariables,
}

impl<'a> TypeScope<'a> {
    fn position(&self) -> Position {
        match self.holes {
            Some(_) => Position::Signature,
            None => Position::Field { variables: self.variables.len() as u32 },
        }
    }

    /// The innermost variable with this name.
    fn variable(&self, name: &str) -> Option<Type> {
        let number = self.variables.iter().rposition(|&variable| variable == name)?;
        Some(Type::Var(number as u32))
    }

    /// The hole with this name, if it is the name of one. Each bare `_` is a new hole.
    fn hole(&mut self, name: &'a str) -> Option<Type> {
        let holes = self.holes.as_mut()?;
        if !name.starts_with('_') {
            return None;
        }
        if name != "_"
            && let Some(number) = holes.iter().position(|&hole| hole == name)
        {
            return Some(Type::Hole(number as u32));
        }
        let number = holes.len();
        holes.push(name);
        Some(Type::Hole(number as u32))
    }
}

impl<'a> Parser<'a> {
    /// The variables of `keyword a b.`, or none if that is not next.
    pub(super) fn quantifier(&mut self, keyword: &str) -> Parsed<Vec<&'a str>> {
        let mut variables = Vec::new();
        if self.cursor.eat_keyword(keyword) {
            while !self.cursor.eat(".") {
                variables.push(self.cursor.name("a type variable or `.`")?.text);
            }
        }
        Ok(variables)
    }

    /// The scheme of a field, which may mention these variables of its declaration.
    pub(super) fn field(&mut self, variables: &[&'a str]) -> Parsed<Field> {
        self.scheme(TypeScope { variables: variables.to_vec(), holes: None, unknown_names: UnknownNames::Errors })
    }

    /// The scheme of a member of a recursive group, which may have holes.
    pub(super) fn signature(&mut self) -> Parsed<Type> {
        let scope = TypeScope { variables: Vec::new(), holes: Some(Vec::new()), unknown_names: UnknownNames::Errors };
        Ok(self.scheme(scope)?.ty)
    }

    /// `type = type`, where the left side brings the variables into scope.
    pub(super) fn type_rule(&mut self) -> Parsed<TypeRule> {
        let mut scope =
            TypeScope { variables: Vec::new(), holes: None, unknown_names: UnknownNames::TypesAndVariables };
        let pattern = self.ty(&mut scope, 0)?;
        self.cursor.expect("=")?;
        scope.unknown_names = UnknownNames::Types;
        let replacement = self.ty(&mut scope, 0)?;
        Ok(TypeRule { pattern, replacement })
    }

    /// `[forall α….] type`.
    fn scheme(&mut self, mut scope: TypeScope<'a>) -> Parsed<Field> {
        let start = self.cursor.span();
        let quantified = self.quantifier("forall")?;
        scope.variables.extend(&quantified);
        let ty = self.ty(&mut scope, 0)?;
        if let Some(fault) = ty.fault(scope.position()) {
            return Err(self.error_since(start, fault));
        }
        Ok(Field::polymorphic(quantified.len() as u32, ty))
    }

    /// A simple type, applied to any number of others.
    fn ty(&mut self, scope: &mut TypeScope<'a>, mut depth: usize) -> Parsed<Type> {
        let mut ty = self.simple_type(scope, depth)?;
        while matches!(self.cursor.peek(), Token::Name(_) | Token::Fixed("(" | "¬" | "!")) {
            // Each argument nests the application one deeper.
            depth += 1;
            ty = ty.apply(self.simple_type(scope, depth)?);
        }
        Ok(ty)
    }

    /// A type that is no application, unless that is in parentheses.
    fn simple_type(&mut self, scope: &mut TypeScope<'a>, depth: usize) -> Parsed<Type> {
        if depth > MAX_TYPE_DEPTH {
            let message = format!("a written type may nest at most {MAX_TYPE_DEPTH} deep");
            return Err(Diagnostic::new(self.cursor.span(), message));
        }
        let depth = depth + 1;
        ensure_sufficient_stack(|| {
            if self.cursor.eat("(") {
                self.parenthesised_type(scope, depth)
            } else if self.cursor.eat("¬") {
                self.negation(scope, depth)
            } else if self.cursor.eat("!") {
                self.strict_type()
            } else {
                self.type_from_word(scope, depth)
            }
        })
    }

    /// `type)` or `->)`, after the opening parenthesis.
    fn parenthesised_type(&mut self, scope: &mut TypeScope<'a>, depth: usize) -> Parsed<Type> {
        let ty = if self.cursor.eat("->") { Type::Arrow } else { self.ty(scope, depth)? };
        self.cursor.expect(")")?;
        Ok(ty)
    }

    /// `type` or `(type, …)`, after the `¬`.
    fn negation(&mut self, scope: &mut TypeScope<'a>, depth: usize) -> Parsed<Type> {
        let parameters = if self.cursor.at("(") {
            self.list(|parser| parser.ty(scope, depth))?
        } else {
            vec![self.simple_type(scope, depth)?]
        };
        Ok(Type::Not(parameters))
    }

    /// `cell` or `array`, after the `!`.
    fn strict_type(&mut self) -> Parsed<Type> {
        let name = self.cursor.name("`cell` or `array`")?;
        match name.text {
            "cell" => Ok(Type::StrictCell),
            "array" => Ok(Type::StrictArray),
            _ => Err(Diagnostic::new(name.span, "only `cell` or `array` can follow a `!`")),
        }
    }

    /// `lazy type`, `equal type type`, or a name alone.
    fn type_from_word(&mut self, scope: &mut TypeScope<'a>, depth: usize) -> Parsed<Type> {
        let name = self.cursor.name("a type")?;
        match name.text {
            "lazy" => Ok(self.simple_type(scope, depth)?.lazy()),
            "equal" => {
                let left = self.simple_type(scope, depth)?;
                let right = self.simple_type(scope, depth)?;
                Ok(left.equal(right))
            }
            _ => self.look_up_type(name, scope),
        }
    }

    fn look_up_type(&mut self, name: Name<'a>, scope: &mut TypeScope<'a>) -> Parsed<Type> {
        if let Some(variable) = scope.variable(name.text) {
            Ok(variable)
        } else if let Some(base) = base_type(name.text) {
            Ok(base)
        } else if let Some(&data) = self.types.get(name.text) {
            Ok(Type::Data(data))
        } else if let Some(hole) = scope.hole(name.text) {
            Ok(hole)
        } else if scope.unknown_names != UnknownNames::Errors && name.text.starts_with(char::is_uppercase) {
            let declared = self.program.data().find(|(_, data)| data.name == name.text).map(|(id, _)| id);
            Ok(Type::Data(declared.unwrap_or_else(|| self.program.declare_data(name.text, 0))))
        } else if scope.unknown_names == UnknownNames::TypesAndVariables {
            scope.variables.push(name.text);
            Ok(Type::Var(scope.variables.len() as u32 - 1))
        } else {
            Err(Diagnostic::new(name.span, format!("no type `{}` is declared", name.text)))
        }
    }
}
