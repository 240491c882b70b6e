//! Expressions of a wanted type. Each is atomic or in parentheses, and its context must determine its type.

use super::Generator;
use super::types::{Atom, Function, Scope, Type};
use crate::cli::fuzz::haskell::sample::replaceable;

/// Numbers at the edges of the representations of an `Int`.
const EDGES: [&str; 5] = ["(-1)", "255", "4294967296", "4611686018427387904", "9223372036854775807"];

/// An expression of the wanted type that depends on all of an atom.
pub(super) fn convert(atom: &Atom, wanted: &Type) -> String {
    if atom.ty == *wanted {
        atom.text.clone()
    } else if *wanted == Type::Int {
        format!("(digest {})", atom.text)
    } else {
        format!("(make (digest {}))", atom.text)
    }
}

impl Generator {
    pub(super) fn expression(&mut self, scope: &Scope, ty: &Type) -> String {
        if scope.depth == 0 {
            return replaceable(&self.leaf(scope, ty));
        }
        let scope = &scope.deeper();
        let text = match self.random.usize(..20) {
            0 => self.leaf(scope, ty),
            1 => {
                let condition = self.expression(scope, &Type::Bool);
                format!("(if {condition} then {} else {})", self.expression(scope, ty), self.expression(scope, ty))
            }
            2 | 3 => self.let_value(scope, ty),
            4 => self.let_function(scope, ty),
            5..=7 => self.elimination(scope, ty),
            8 | 9 if !scope.functions.is_empty() => {
                let function = self.pick_recent(&scope.functions);
                self.call(scope, &function, ty)
            }
            10 => self.consumed_list(scope, ty),
            11 => self.fold(scope, ty),
            12 => self.state_thread(scope, ty),
            13 => self.laziness(scope, ty),
            14 if !scope.atoms.is_empty() => {
                let atom = self.pick_recent(&scope.atoms);
                self.dead_use(scope, &atom, ty)
            }
            _ => self.introduction(scope, ty),
        };
        replaceable(&text)
    }

    /// An expression for a context that does not determine its type.
    pub(super) fn annotated(&mut self, scope: &Scope, ty: &Type) -> String {
        format!("({} :: {ty})", self.expression(scope, ty))
    }

    /// An expression that is sure to use an atom, and may use anything else in scope.
    pub(super) fn using(&mut self, scope: &Scope, atom: &Atom, ty: &Type) -> String {
        let rest = self.expression(scope, ty);
        let number = convert(atom, &Type::Int);
        if *ty == Type::Int {
            return format!("(mix {number} {rest})");
        }
        format!("(if even {number} then {rest} else {})", convert(atom, ty))
    }

    /// A loop that uses an atom only under a condition that was ruled out before it. The optimiser learns that late, so
    /// the passes that follow meet a binding which has just lost a use.
    pub(super) fn dead_use(&mut self, scope: &Scope, atom: &Atom, ty: &Type) -> String {
        let flag = self.name("x");
        let again = self.name("f");
        let condition = self.annotated(scope, &Type::Bool);
        let live = self.expression(scope, ty);
        let dead = convert(atom, ty);
        let other = self.expression(scope, ty);
        format!(
            "(let {{ {flag} = {condition}; {again} :: Int -> {ty}; \
             {again} i = if {flag} then (if i == 0 then {live} else {again} (i - 1)) else {dead} }} \
             in if {flag} then {again} 3 else {other})"
        )
    }

    fn leaf(&mut self, scope: &Scope, ty: &Type) -> String {
        let fitting: Vec<&Atom> = scope.atoms.iter().filter(|atom| atom.ty == *ty).collect();
        if !fitting.is_empty() && !self.one_in(3) {
            return self.pick_recent(&fitting).text.clone();
        }
        if !scope.atoms.is_empty() && !self.one_in(4) {
            return convert(&self.pick_recent(&scope.atoms), ty);
        }
        let number = if self.one_in(8) { self.pick(&EDGES).into() } else { self.random.usize(..10).to_string() };
        if *ty == Type::Int { number } else { format!("(make {number})") }
    }

    /// Builds a value by the form of its type.
    pub(super) fn introduction(&mut self, scope: &Scope, ty: &Type) -> String {
        match ty {
            Type::Int => self.arithmetic(scope),
            Type::Bool => self.condition(scope),
            Type::Variable(_) => self.leaf(scope, ty),
            Type::List(element) => self.list(scope, element),
            Type::Data(name, argument) => self.construction(scope, name, argument),
            Type::Pair(first, second) => {
                format!("({}, {})", self.expression(scope, first), self.expression(scope, second))
            }
            Type::Function(parameter, result) => self.lambda(scope, &[parameter], result),
        }
    }

    pub(super) fn lambda(&mut self, scope: &Scope, parameters: &[&Type], result: &Type) -> String {
        let mut inner = scope.clone();
        let names = self.bind_all(&mut inner, parameters.iter().copied());
        format!("(\\{} -> {})", names.join(" "), self.expression(&inner, result))
    }

    /// Brings a new variable of each type into scope, and gives their names.
    pub(super) fn bind_all<'t>(&mut self, scope: &mut Scope, types: impl IntoIterator<Item = &'t Type>) -> Vec<String> {
        let mut names = Vec::new();
        for ty in types {
            let name = self.name("x");
            scope.atoms.push(Atom { text: name.clone(), ty: ty.clone() });
            names.push(name);
        }
        names
    }

    fn arithmetic(&mut self, scope: &Scope) -> String {
        let left = self.expression(scope, &Type::Int);
        if self.one_in(4) {
            let operator = self.pick(&["div", "mod", "quot", "rem"]);
            return format!("({operator} {left} {})", self.random.usize(1..10));
        }
        let operator = self.pick(&["+", "-", "*", "`mix`", "`max`"]);
        format!("({left} {operator} {})", self.expression(scope, &Type::Int))
    }

    fn condition(&mut self, scope: &Scope) -> String {
        if self.one_in(3) {
            let operator = self.pick(&["&&", "||"]);
            return format!("({} {operator} {})", self.expression(scope, &Type::Bool), self.condition(scope));
        }
        let ty = self.pick(&[Type::Int, Type::Int, Type::list(&Type::Int), Type::pair(&Type::Bool, &Type::Int)]);
        let operator = self.pick(&["==", "/=", "<", ">="]);
        format!("({} {operator} {})", self.annotated(scope, &ty), self.expression(scope, &ty))
    }

    /// Takes a value apart by the form of its type.
    fn elimination(&mut self, scope: &Scope, ty: &Type) -> String {
        let subject = if scope.atoms.is_empty() || self.random.bool() {
            let ty = self.any_type(scope);
            Atom { text: self.annotated(scope, &ty), ty }
        } else {
            self.pick_recent(&scope.atoms)
        };
        let mut inner = scope.clone();
        let alternatives = match &subject.ty {
            Type::Int => format!("0 -> {}; _ -> {}", self.expression(scope, ty), self.expression(scope, ty)),
            Type::List(element) => {
                let pattern = self.bind_all(&mut inner, [&subject.ty, element]);
                let empty = self.expression(scope, ty);
                format!("[] -> {empty}; {} : {} -> {}", pattern[1], pattern[0], self.expression(&inner, ty))
            }
            Type::Pair(first, second) => {
                let laziness = self.pick(&["", "~"]);
                let pattern = self.bind_all(&mut inner, [&**first, second]).join(", ");
                format!(" {laziness}({pattern}) -> {}", self.expression(&inner, ty))
            }
            Type::Function(parameter, result) => {
                let text = format!("({} {})", subject.text, self.annotated(scope, parameter));
                return convert(&Atom { text: format!("({text} :: {result})"), ty: (**result).clone() }, ty);
            }
            Type::Data(name, argument) if !self.data_type(name).is_gadt => self.alternatives(scope, name, argument, ty),
            Type::Bool | Type::Variable(_) | Type::Data(..) => return self.using(scope, &subject, ty),
        };
        format!("((case {} of {{ {alternatives} }}) :: {ty})", subject.text)
    }

    /// Calls a function, at the wanted type if it can have that, and otherwise converts its result.
    pub(super) fn call(&mut self, scope: &Scope, function: &Function, wanted: &Type) -> String {
        let mut function = function.clone();
        if let Some(variable) = &function.quantified {
            let instance = match function.result.solve(&variable.name, wanted) {
                Some(ty) if self.is_instance(scope, variable.class, &ty) && self.random.bool() => ty,
                _ => self.instance_type(scope, variable.class),
            };
            function = function.at(&instance);
        }
        convert(&self.application(scope, &function), wanted)
    }

    /// Applies a function that is at one type.
    pub(super) fn application(&mut self, scope: &Scope, function: &Function) -> Atom {
        let mut text = function.head.clone();
        for parameter in &function.parameters {
            text.push_str(&format!(" {}", self.annotated(scope, parameter)));
        }
        Atom { text: format!("({text} :: {})", function.result), ty: function.result.clone() }
    }

    /// An expression whose meaning depends on what is evaluated.
    fn laziness(&mut self, scope: &Scope, ty: &Type) -> String {
        let value = self.expression(scope, ty);
        let other = self.any_type(scope);
        match self.random.usize(..4) {
            0 => format!("(fst ({value}, undefined))"),
            1 => format!("(head ({value} : error \"tail\"))"),
            2 => format!("(seq {} {value})", self.annotated(scope, &other)),
            _ => {
                // The second half of the pair is defined by the first.
                let first = self.name("x");
                let second = self.name("x");
                let dependent = self.annotated(&scope.with(&first, ty), &other);
                let body = self.using(&scope.with(&first, ty), &Atom { text: second.clone(), ty: other }, ty);
                format!("(let {{ ({first}, {second}) = ({value} :: {ty}, {dependent}) }} in {body})")
            }
        }
    }
}
