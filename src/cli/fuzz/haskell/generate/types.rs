//! The types of generated programs, and what is in scope at a place in one.

use std::fmt;

/// Every type is an instance of `Value`.
#[derive(Clone, PartialEq)]
pub(super) enum Type {
    Int,
    Bool,
    Variable(String),
    List(Box<Type>),
    /// `Maybe` or a declared type, each of which has one parameter.
    Data(String, Box<Type>),
    Pair(Box<Type>, Box<Type>),
    Function(Box<Type>, Box<Type>),
}

impl Type {
    pub(super) fn list(element: &Type) -> Type {
        Type::List(Box::new(element.clone()))
    }

    pub(super) fn data(name: &str, argument: &Type) -> Type {
        Type::Data(name.into(), Box::new(argument.clone()))
    }

    pub(super) fn pair(first: &Type, second: &Type) -> Type {
        Type::Pair(Box::new(first.clone()), Box::new(second.clone()))
    }

    pub(super) fn function(parameter: &Type, result: &Type) -> Type {
        Type::Function(Box::new(parameter.clone()), Box::new(result.clone()))
    }

    pub(super) fn substitute(&self, variable: &str, by: &Type) -> Type {
        let inside = |part: &Type| part.substitute(variable, by);
        match self {
            Type::Variable(name) if name == variable => by.clone(),
            Type::Int | Type::Bool | Type::Variable(_) => self.clone(),
            Type::List(element) => Type::list(&inside(element)),
            Type::Data(name, argument) => Type::data(name, &inside(argument)),
            Type::Pair(first, second) => Type::pair(&inside(first), &inside(second)),
            Type::Function(parameter, result) => Type::function(&inside(parameter), &inside(result)),
        }
    }

    /// This type, and all those inside it.
    pub(super) fn parts(&self) -> Vec<&Type> {
        let mut parts = vec![self];
        match self {
            Type::Int | Type::Bool | Type::Variable(_) => {}
            Type::List(inner) | Type::Data(_, inner) => parts.extend(inner.parts()),
            Type::Pair(left, right) | Type::Function(left, right) => {
                parts.extend(left.parts());
                parts.extend(right.parts());
            }
        }
        parts
    }

    /// What a variable must be for this type to be `wanted`, if some part of `wanted` will do.
    pub(super) fn solve(&self, variable: &str, wanted: &Type) -> Option<Type> {
        wanted.parts().into_iter().find(|part| self.substitute(variable, part) == *wanted).cloned()
    }
}

/// The text needs no further parentheses in any place.
impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Int => f.write_str("Int"),
            Type::Bool => f.write_str("Bool"),
            Type::Variable(name) => f.write_str(name),
            Type::List(element) => write!(f, "[{element}]"),
            Type::Data(name, argument) => write!(f, "({name} {argument})"),
            Type::Pair(first, second) => write!(f, "({first}, {second})"),
            Type::Function(parameter, result) => write!(f, "({parameter} -> {result})"),
        }
    }
}

/// A class's position among the generator's classes.
pub(super) type ClassId = usize;
/// The class `Value`, which all others are below.
pub(super) const VALUE: ClassId = 0;

/// A type variable, and the class that it is known or required to be in.
#[derive(Clone)]
pub(super) struct Bound {
    pub(super) name: String,
    pub(super) class: ClassId,
}

impl Bound {
    pub(super) fn ty(&self) -> Type {
        Type::Variable(self.name.clone())
    }
}

/// A variable, or an expression in parentheses, whose type needs no annotation.
#[derive(Clone)]
pub(super) struct Atom {
    pub(super) text: String,
    pub(super) ty: Type,
}

/// Something that ends when it is applied to any arguments of these types.
#[derive(Clone)]
pub(super) struct Function {
    /// The text before the arguments. For a recursive function it includes the fuel.
    pub(super) head: String,
    pub(super) quantified: Option<Bound>,
    pub(super) parameters: Vec<Type>,
    pub(super) result: Type,
}

impl Function {
    /// The function at one type for its variable.
    pub(super) fn at(&self, ty: &Type) -> Function {
        let Some(Bound { name, .. }) = &self.quantified else { return self.clone() };
        let parameters = self.parameters.iter().map(|parameter| parameter.substitute(name, ty)).collect();
        Function { head: self.head.clone(), quantified: None, parameters, result: self.result.substitute(name, ty) }
    }

    /// Its type, without the quantifier.
    pub(super) fn ty(&self) -> Type {
        self.parameters.iter().rfold(self.result.clone(), |result, parameter| Type::function(parameter, &result))
    }
}

#[derive(Clone, Default)]
pub(super) struct Scope {
    pub(super) atoms: Vec<Atom>,
    pub(super) functions: Vec<Function>,
    pub(super) variables: Vec<Bound>,
    /// How many more levels of expressions may be nested here.
    pub(super) depth: usize,
}

impl Scope {
    pub(super) fn deeper(&self) -> Scope {
        Scope { depth: self.depth.saturating_sub(1), ..self.clone() }
    }

    pub(super) fn with(&self, text: &str, ty: &Type) -> Scope {
        let mut scope = self.clone();
        scope.atoms.push(Atom { text: text.into(), ty: ty.clone() });
        scope
    }

    pub(super) fn with_variable(&self, variable: &Bound) -> Scope {
        let mut scope = self.clone();
        scope.variables.push(variable.clone());
        scope
    }
}
