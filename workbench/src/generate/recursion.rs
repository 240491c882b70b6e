//! Recursive groups: functions with and without signatures, and the thunks and constructors among them.

use super::Generator;
use super::data::Keyword;
use super::emit::{raw, variable};
use super::scope::{Exit, Typed};
use super::types::{Signature, Ty, TypeVariable};
use kontra_cps::{Atom, Binding, Command, Primitive, Value, Var};

/// A function of a group. Its first parameter is its fuel.
struct Member {
    var: Var,
    signature: Signature,
    /// The variable in the signature that is quantified, if it is polymorphic.
    quantified: Option<TypeVariable>,
    /// What the group's own code calls it through: itself, or another member that leads to it.
    handle: Typed,
}

impl Member {
    fn scheme(&self) -> Ty {
        generalise(self.quantified, self.signature.clone().into())
    }
}

fn generalise(quantified: Option<TypeVariable>, ty: Ty) -> Ty {
    match quantified {
        Some(variable) => Ty::Forall(variable, ty.into()),
        None => ty,
    }
}

impl Generator {
    pub(super) fn recursive_group(&mut self) {
        // Members that share a signature can call each other last.
        let shared = self.recursive_signature();
        let mut members = Vec::new();
        let mut bindings = Vec::new();
        for _ in 0..if self.is_crowded() { 1 } else { self.pick(&[1, 1, 1, 2, 2, 3]) } {
            let mut member = self.declare_member(&shared);
            bindings.extend(self.declare_handle(&mut member));
            members.push(member);
        }
        for (index, member) in members.iter().enumerate() {
            let next = &members[(index + 1) % members.len()];
            let definition = self.function(&member.signature, |this, start, exit| {
                this.recursive_body(start, exit, &members, next);
            });
            bindings.push(Binding::new(member.var, definition));
        }
        self.rng.shuffle(&mut bindings);
        self.bind_group(bindings);

        let entry = self.rng.usize(..members.len());
        for (index, member) in members.iter().enumerate() {
            let value = if self.chance(50) {
                member.handle.clone()
            } else {
                Typed { atom: member.var.into(), ty: member.scheme() }
            };
            self.push(value.atom, value.ty).is_observed = index != entry && self.rng.bool();
        }
    }

    fn recursive_signature(&mut self) -> Signature {
        let mut signature = self.signature();
        // A function that is passed round is what `specialise` looks for, and one that is returned is for `uncurry`.
        match self.rng.u8(..5) {
            0 => signature.parameters.push(Ty::function(vec![Ty::Int], Ty::Int)),
            1 => signature.results = vec![Ty::function(vec![self.pure_type()], Ty::Int)],
            _ => {}
        }
        signature.parameters.insert(0, Ty::Fuel);
        signature
    }

    fn declare_member(&mut self, shared: &Signature) -> Member {
        let var = self.program.var("go");
        let mut quantified = None;
        let signature = if self.chance(35) {
            let variable = self.new_type_variable();
            quantified = Some(variable);
            let mut signature = self.polymorphic_signature(variable);
            signature.parameters.insert(0, Ty::Fuel);
            signature.takes_token = shared.takes_token;
            if self.chance(30) {
                signature.results = vec![Ty::function(vec![Ty::Variable(variable)], Ty::Int)];
            }
            signature
        } else {
            shared.clone()
        };
        let handle = Typed { atom: var.into(), ty: generalise(quantified, signature.clone().into()) };
        Member { var, signature, quantified, handle }
    }

    /// Chooses how the group reaches a member, and where the signatures go. A polymorphic member needs one on the way.
    fn declare_handle(&mut self, member: &mut Member) -> Option<Binding> {
        let scheme = member.scheme();
        let is_polymorphic = member.quantified.is_some();
        let var = self.program.var("via");
        let mut handle_scheme = scheme.clone();
        let definition = match self.rng.u8(..if is_polymorphic { 5 } else { 9 }) {
            0 => Some(self.forwarder(member)),
            1 if self.is_closed(&scheme) => {
                let dictionary = self.declare_wrapper(Vec::new(), scheme.clone(), Keyword::Data);
                handle_scheme = self.type_built_by(&dictionary);
                Some(Value::Construct(dictionary.id, vec![member.var.into()]))
            }
            2 if !is_polymorphic || self.theme.is_pure() => {
                let function = Ty::from(member.signature.clone());
                handle_scheme = generalise(member.quantified, function.clone().lazy());
                self.program.set_poly(var, is_polymorphic);
                Some(self.thunk(&function, |this, _, exit| this.give_member(member, exit)))
            }
            _ => None,
        };

        let handle_is_signed = definition.is_some() && self.chance(if is_polymorphic { 65 } else { 30 });
        if (is_polymorphic && !handle_is_signed) || self.chance(20) {
            self.program.set_signature(member.var, Some(scheme.written(&[])));
        }
        if handle_is_signed {
            self.program.set_signature(var, Some(handle_scheme.written(&[])));
        }
        let definition = definition?;
        member.handle = Typed { atom: var.into(), ty: handle_scheme };
        Some(Binding::new(var, definition))
    }

    /// Returns a member, perhaps as a partial application does: from a call that only puts a function together.
    fn give_member(&mut self, member: &Member, exit: &Exit) {
        if self.chance(40) {
            return self.jump(exit.var, &[member.var.into()]);
        }
        let result = self.program.var("r");
        let body = self.nested(|this| {
            let forwarder = this.forwarder(member);
            let forwarder = this.bind_word("f", forwarder);
            this.jump(result, &[forwarder]);
        });
        let maker = self.bind_word("make", Value::Continuation(vec![result], body));
        self.jump(variable(maker), &[exit.var.into()]);
    }

    /// A function that only passes its parameters on to a member.
    fn forwarder(&mut self, member: &Member) -> Value {
        let end = self.new_hole();
        let mut types = member.signature.parameters.clone();
        types.extend(member.signature.takes_token.then_some(Ty::World));
        let mut arguments: Vec<Atom> = self.fresh_all("p", &types).into_iter().map(|value| value.atom).collect();
        arguments.push(self.program.var("r").into());
        self.program[end] = Command::Jump(member.var, arguments.clone());
        Value::Continuation(arguments.into_iter().map(variable).collect(), end)
    }

    /// Without fuel it is any block. With fuel it also calls the next member, so that the group is one cycle.
    fn recursive_body(&mut self, start: usize, exit: &Exit, members: &[Member], next: &Member) {
        let fuel = self.scope[start].atom;
        let parameters = self.scope[start..].to_vec();
        let is_base_small = self.chance(50);
        self.unless_zero(fuel, |this| if is_base_small { this.leave(exit) } else { this.end_block(start, exit) });

        // The parameters are observed in this arm too.
        self.scope.truncate(start);
        self.scope.extend(parameters);
        self.place.fuel = Some(self.primitive(Primitive::I64Sub, &[fuel, raw(1)]));
        for member in members {
            self.push(member.handle.atom, member.handle.ty.clone()).is_observed = member.var != next.var;
        }
        self.block(start, exit);
    }

    /// A list that leads back to itself, through a thunk or directly.
    pub(super) fn cyclic_data(&mut self) {
        let [_, cons] = self.declare_list(Ty::Int);
        let ty = self.type_built_by(&cons);
        let cells = [self.program.var("d"), self.program.var("d")];
        let thunk = self.program.var("t");
        let elements = self.values(&[Ty::Int, Ty::Int]);
        let definition = self.thunk(&ty, |this, start, exit| {
            this.some_statements();
            let element = this.observe_since(start).unwrap_or(elements[1]);
            let cell = this.bind_word("d", Value::Construct(cons.id, vec![element, Atom::ready(cells[0])]));
            this.jump(exit.var, &[cell]);
        });
        let last_rest = if self.chance(70) { thunk.into() } else { Atom::ready(cells[0]) };
        let mut bindings = vec![
            Binding::new(cells[0], Value::Construct(cons.id, vec![elements[0], Atom::ready(cells[1])])),
            Binding::new(cells[1], Value::Construct(cons.id, vec![elements[1], last_rest])),
            Binding::new(thunk, definition),
        ];
        self.rng.shuffle(&mut bindings);
        self.bind_group(bindings);
        self.push(cells[1], ty);
    }
}
