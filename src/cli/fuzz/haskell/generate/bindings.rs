//! Definitions of values and functions, for `let`, `where` and the top level.

use super::Generator;
use super::expressions::convert;
use super::types::{Atom, Function, Scope, Type, VALUE};

/// Calls nest, so the depth of each recursion multiplies the time of a run.
const MAX_FUEL: usize = 3;

pub(super) struct Definition {
    /// Declarations, with semicolons between.
    pub(super) text: String,
    pub(super) function: Function,
    pub(super) has_signature: bool,
}

/// Where a definition stands. Under `GADTs`, GHC may not generalise a local one that has no signature.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    TopLevel,
    Local,
}

impl Generator {
    pub(super) fn let_value(&mut self, scope: &Scope, ty: &Type) -> String {
        let atom = Atom { text: self.name("x"), ty: self.any_type(scope) };
        let binding = self.value_binding(scope, &atom);
        format!("(let {{ {binding} }} in {})", self.using(&scope.with(&atom.text, &atom.ty), &atom, ty))
    }

    pub(super) fn value_binding(&mut self, scope: &Scope, Atom { text: name, ty }: &Atom) -> String {
        match self.random.usize(..4) {
            0 => format!("{name} :: {ty}; {name} = {}", self.expression(scope, ty)),
            1 => format!("!{name} = {}", self.annotated(scope, ty)),
            _ => format!("{name} = {}", self.annotated(scope, ty)),
        }
    }

    pub(super) fn let_function(&mut self, scope: &Scope, ty: &Type) -> String {
        let Definition { text, mut function, has_signature } = self.function_definition(scope, Place::Local);
        if !has_signature {
            // It may not be generalised, so it is used at one type.
            function = function.at(&self.any_type(scope));
        }
        let first_call = Atom { text: format!("({} :: Int)", self.call(scope, &function, &Type::Int)), ty: Type::Int };
        let mut inner = scope.clone();
        inner.functions.push(function);
        format!("(let {{ {text} }} in {})", self.using(&inner, &first_call, ty))
    }

    pub(super) fn function_definition(&mut self, scope: &Scope, place: Place) -> Definition {
        match self.random.usize(..7) {
            0 => self.unsigned_function(scope),
            1 => self.overloaded_stream(scope),
            2 | 3 => self.recursive_function(scope, place),
            _ => {
                let function = self.any_signature(scope);
                let text = self.signed_equation(scope, &function);
                Definition { text, function, has_signature: true }
            }
        }
    }

    fn any_signature(&mut self, scope: &Scope) -> Function {
        let mut inner = scope.clone();
        let mut parameters = Vec::new();
        let mut quantified = None;
        if !self.one_in(3) {
            let variable = self.variable_in_any_class();
            inner = inner.with_variable(&variable);
            parameters.push(variable.ty());
            quantified = Some(variable);
        }
        for _ in 0..self.random.usize(1..=2) {
            parameters.push(self.any_type(&inner));
        }
        Function { head: self.name("f"), quantified, parameters, result: self.any_type(&inner) }
    }

    pub(super) fn signed_equation(&mut self, scope: &Scope, function: &Function) -> String {
        let mut inner = scope.clone();
        inner.variables.extend(function.quantified.clone());
        format!("{} :: {}; {}", function.head, self.scheme(function), self.equation(&inner, function))
    }

    /// An equation, perhaps with guards and `where`. The function's type variable must be in scope.
    pub(super) fn equation(&mut self, scope: &Scope, function: &Function) -> String {
        let mut inner = scope.clone();
        let left = format!("{} {}", function.head, self.bind_all(&mut inner, &function.parameters).join(" "));
        let result = &function.result;
        match self.random.usize(..4) {
            0 => {
                let atom = Atom { text: self.name("x"), ty: self.any_type(&inner) };
                let binding = self.value_binding(&inner, &atom);
                let inner = inner.with(&atom.text, &atom.ty).deeper();
                let guard = self.expression(&inner, &Type::Bool);
                let guarded = self.expression(&inner, result);
                let otherwise = self.using(&inner, &atom, result);
                format!("{left} | {guard} = {guarded} | otherwise = {otherwise} where {{ {binding} }}")
            }
            1 => {
                let pipeline = self.pipeline(&inner.deeper(), result);
                format!("{left} = {} where {{ {} }}", pipeline.body, pipeline.bindings)
            }
            _ => format!("{left} = {}", self.expression(&inner, result)),
        }
    }

    /// A function that recurses on fuel, at any type of its class, and perhaps through an unsigned partner.
    fn recursive_function(&mut self, scope: &Scope, place: Place) -> Definition {
        let mut function = self.any_signature(scope);
        let name = function.head.clone();
        let fuel = self.name("n");
        let mut inner = scope.deeper().with(&fuel, &Type::Int);
        inner.variables.extend(function.quantified.clone());
        let parameters = self.bind_all(&mut inner, &function.parameters).join(" ");

        let mut with_fuel = function.clone();
        with_fuel.parameters.insert(0, Type::Int);
        let mut text = format!("{name} :: {}; ", self.scheme(&with_fuel));
        let mut callee = name.clone();
        let can_have_partner = place == Place::TopLevel || function.quantified.is_none();
        if can_have_partner && self.random.bool() {
            callee = self.name("f");
            text = format!("{callee} fuel = {name} fuel; {text}");
        }

        let mut recursion = Function { head: format!("{callee} ({fuel} - 1)"), ..function.clone() };
        if let Some(variable) = &function.quantified {
            recursion = recursion.at(&self.instance_type(&inner, variable.class));
        }
        let base = self.expression(&inner, &function.result);
        let call = self.application(&inner, &recursion);
        let step = if self.random.bool() {
            convert(&call, &function.result)
        } else {
            let result = Atom { text: self.name("x"), ty: call.ty };
            let body = self.using(&inner.with(&result.text, &result.ty), &result, &function.result);
            format!("let {{ {} = {} }} in {body}", result.text, call.text)
        };
        text.push_str(&format!("{name} {fuel} {parameters} = if {fuel} <= 0 then {base} else {step}"));

        function.head = format!("{name} {}", self.random.usize(1..=MAX_FUEL));
        Definition { text, function, has_signature: true }
    }

    /// Two functions that call each other, and whose overloading is inferred.
    fn unsigned_function(&mut self, scope: &Scope) -> Definition {
        let name = self.name("f");
        let partner = self.name("f");
        let fuel = self.name("n");
        let value = self.name("x");
        // The type of the value has no name, so only its digest is in scope.
        let inner = scope.deeper().with(&fuel, &Type::Int).with(&format!("(digest {value})"), &Type::Int);
        let base = self.expression(&inner, &Type::Int);
        let step = self.expression(&inner, &Type::Int);
        let text = format!(
            "{name} {fuel} {value} = if {fuel} <= (0 :: Int) then mix (digest {value}) {base} \
             else {partner} {value} ({fuel} - 1); \
             {partner} {value} {fuel} = mix ({name} {fuel} {value}) {step}"
        );

        let variable = self.variable_in(VALUE);
        let head = format!("{name} {}", self.random.usize(1..=MAX_FUEL));
        let function =
            Function { head, parameters: vec![variable.ty()], quantified: Some(variable), result: Type::Int };
        Definition { text, function, has_signature: false }
    }

    /// An infinite list that is overloaded, and defined by itself.
    fn overloaded_stream(&mut self, scope: &Scope) -> Definition {
        let name = self.name("s");
        let variable = self.variable_in_any_class();
        let element = variable.ty();
        let inner = scope.deeper().with_variable(&variable);
        let first = self.expression(&inner, &element);
        let next = self.lambda(&inner, &[&element], &element);

        let head = format!("take {MAX_FUEL} {name}");
        let result = Type::list(&element);
        let function = Function { head, quantified: Some(variable), parameters: Vec::new(), result };
        let scheme = self.scheme(&function);
        let text = format!("{name} :: {scheme}; {name} = {first} : map {next} ({name} :: [{element}])");
        Definition { text, function, has_signature: true }
    }
}
