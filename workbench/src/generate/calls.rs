//! Defines functions, calls them, and uses other values in the way that their types allow.

use super::Generator;
use super::data::Keyword;
use super::emit::{int, variable};
use super::scope::{Exit, Token, Typed};
use super::theme::Discipline;
use super::types::{Signature, Ty};
use kontra_cps::{Atom, Operand, Primitive, Representation, Value, Var};

impl Generator {
    /// Adjusts the place for the body of a function or a thunk. Only an impure term lets those reach outside.
    pub(super) fn enter_code(&mut self, token: Option<Var>) {
        if self.theme.discipline != Discipline::Unbracketed {
            self.place.exits.clear();
        }
        let token = match token {
            Some(token) => Some(token),
            None if self.theme.is_pure() => None,
            None if self.chance(20) => Some(self.new_token(Primitive::World)),
            None if self.chance(60) => self.real_token(),
            None => None,
        };
        // A function may outlive the `world.assume` that it is made under, so it leaves that state alone.
        if matches!(self.place.token, Some(Token::Assumed(_))) {
            self.place.first_touchable = self.scope.len();
        }
        self.place.token = token.map(Token::Real);
        self.place.is_top_level = false;
    }

    /// A function whose body `body` makes. That is given the position of the parameters in the scope.
    pub(super) fn function(&mut self, signature: &Signature, body: impl FnOnce(&mut Self, usize, &Exit)) -> Value {
        let values = self.fresh_all("p", &signature.parameters);
        let token = signature.takes_token.then(|| self.fresh("w", Representation::World));
        let exit = Exit { var: self.program.var("r"), types: signature.results.clone() };
        let parameters = values.iter().map(|value| variable(value.atom)).chain(token).chain([exit.var]).collect();
        let start = self.nested(|this| {
            this.enter_code(token);
            let start = this.scope.len();
            this.push_all(values);
            body(this, start, &exit);
        });
        Value::Continuation(parameters, start)
    }

    /// A statement that defines a function. It may give another, perhaps in a newtype, as a monadic function does.
    pub(super) fn introduce_function(&mut self) {
        let mut signature = self.signature();
        if self.chance(30) {
            let mut inner = Ty::from(self.signature());
            if self.is_closed(&inner) && self.chance(50) {
                let wrapper = self.declare_wrapper(Vec::new(), inner, Keyword::Newtype);
                inner = self.type_built_by(&wrapper);
            }
            signature.results = vec![inner];
        }
        self.introduce(&signature.into());
    }

    /// Whether a type mentions no variable that is in scope, so that a declaration may mention it.
    pub(super) fn is_closed(&self, ty: &Ty) -> bool {
        !self.scope.iter().any(|entry| matches!(entry.ty, Ty::Variable(variable) if ty.mentions(variable)))
    }

    /// A return point that two calls share at two types. It applies each result to something polymorphic that it makes.
    pub(super) fn polymorphic_label(&mut self) {
        let is_lazy = self.chance(70);
        let mut callees = Vec::new();
        for _ in 0..2 {
            let ty = self.plain_type();
            let identity = Ty::function(vec![ty.clone()], ty);
            let parameter = if is_lazy { identity.lazy() } else { identity };
            callees.push(self.new_value(&Ty::function(vec![Ty::Int], Ty::function(vec![parameter], Ty::Int))));
            self.scope.pop();
        }
        let test = self.comparison();
        let result = self.join_one(&Ty::Int, |this, exit| {
            let applied = this.join_one(&Ty::Int, |this, point| {
                let call = |this: &mut Self, callee| this.jump(variable(callee), &[int(1), point.var.into()]);
                this.if_zero(test, |this| call(this, callees[0]), |this| call(this, callees[1]));
            });
            let argument = if is_lazy {
                // The thunk's type is not looked at, and there is none that would describe it.
                let definition = this.thunk(&Ty::Int, |this, _, inner| {
                    let identity = this.identity();
                    let identity = this.call_with(identity, &[identity], &[Ty::Int])[0].atom;
                    this.jump(inner.var, &[identity]);
                });
                this.bind_word("t", definition)
            } else {
                let identity = this.identity();
                this.primitive(Primitive::Cast, &[identity, Operand::Refl.into()])
            };
            this.jump(variable(applied), &[argument, exit.var.into()]);
        });
        self.push(result, Ty::Int);
    }

    pub(super) fn identity(&mut self) -> Atom {
        let parameter = self.program.var("p");
        let result = self.program.var("r");
        let body = self.nested(|this| this.jump(result, &[parameter.into()]));
        self.bind_word("identity", Value::Continuation(vec![parameter, result], body))
    }

    fn can_call(&self, signature: &Signature) -> bool {
        !signature.takes_token || self.real_token().is_some()
    }

    /// The arguments of a call, but for its return point.
    pub(super) fn arguments(&mut self, signature: &Signature) -> Vec<Atom> {
        self.place.depth += 1;
        let mut arguments = self.values(&signature.parameters);
        self.place.depth -= 1;
        if signature.takes_token {
            arguments.push(self.real_token().expect("the call has been found possible").into());
        }
        arguments
    }

    /// Gives the results, unless the function needs a token and there is none.
    pub(super) fn call(&mut self, function: Atom, signature: &Signature) -> Option<Vec<Typed>> {
        if !self.can_call(signature) {
            return None;
        }
        let arguments = self.arguments(signature);
        Some(self.call_with(function, &arguments, &signature.results))
    }

    pub(super) fn call_with(&mut self, function: Atom, arguments: &[Atom], results: &[Ty]) -> Vec<Typed> {
        self.join(results, |this, exit| this.jump(variable(function), &[arguments, &[exit.var.into()]].concat()))
    }

    /// A function in scope that could be called in place of a jump to an exit. It then counts as observed.
    pub(super) fn tail_callee(&mut self, exit: &Exit) -> Option<Typed> {
        let has_token = self.real_token().is_some();
        let index = self.recent(|entry| {
            let Ty::Function(signature) = &entry.ty else { return false };
            // The callee's arguments are all that is left to take the carry.
            let takes_carry = signature.parameters.iter().any(|ty| matches!(ty, Ty::Int | Ty::I64 | Ty::Lazy(_)));
            signature.results == exit.types && takes_carry && (has_token || !signature.takes_token)
        })?;
        self.scope[index].is_observed = true;
        Some(self.typed(index))
    }

    pub(super) fn tail_call(&mut self, callee: &Typed, exit: &Exit) {
        let Ty::Function(signature) = &callee.ty else { unreachable!("a callee is a function") };
        let mut arguments = self.arguments(signature);
        arguments.push(exit.var.into());
        self.jump(variable(callee.atom), &arguments);
    }

    /// A statement that calls, forces or matches something in scope, which may have been used before.
    pub(super) fn use_something(&mut self) {
        match self.recent(|entry| matches!(entry.ty, Ty::Function(_) | Ty::Lazy(_) | Ty::Data(..) | Ty::Forall(..))) {
            Some(index) => {
                self.scope[index].is_observed |= !self.needs_token(&self.scope[index].ty);
                self.use_value(&self.typed(index));
            }
            None => self.introduce_function(),
        }
    }

    /// Uses the last value in the scope, which then leaves it, so that the use is its only one.
    pub(super) fn use_latest(&mut self) {
        let Some(index) = self.scope.len().checked_sub(1) else { return };
        let value = self.typed(index);
        if matches!(value.ty, Ty::Function(_) | Ty::Lazy(_) | Ty::Data(..)) && !self.needs_token(&value.ty) {
            self.scope.pop();
            self.use_value(&value);
        }
    }

    /// Takes one step into a value. What that gives is left in the scope, and may be used at once in turn.
    fn use_value(&mut self, value: &Typed) {
        let start = self.scope.len();
        let ty = self.instantiate(&value.ty);
        if let Ty::Function(signature) = &ty {
            if !self.can_call(signature) {
                return;
            }
            // To make the same call twice tempts a pass to make it once.
            let arguments = self.arguments(signature);
            for _ in 0..self.pick(&[1, 1, 1, 2]) {
                let results = self.call_with(value.atom, &arguments, &signature.results);
                self.push_all(results);
            }
        } else if let Ty::Lazy(inner) = &ty {
            let forced = self.force(value.atom, inner);
            self.push(forced, Ty::clone(inner));
        } else if let Ty::Data(data, arguments) = &ty {
            self.match_data(value.atom, &self.variants(*data, arguments));
        }
        // The parts of a hidden type must stay in scope together.
        let is_hidden = self.scope[start..].iter().any(|entry| matches!(entry.ty, Ty::Variable(_)));
        if self.scope.len() > start && !is_hidden && !self.is_crowded() && self.chance(60) {
            self.use_latest();
        }
    }
}
