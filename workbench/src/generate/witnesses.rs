//! Casts, and the primitives that derive one witness from others.

use super::Generator;
use super::data::Keyword;
use super::scope::Typed;
use super::types::{Signature, Ty};
use kontra_cps::{Atom, Binding, Operand, Primitive as P, Value};

impl Generator {
    /// A statement that casts by a witness from the scope, by `≡`, by a polymorphic field or by a coercion.
    pub(super) fn witnesses(&mut self) {
        if self.chance(30) {
            return self.coerce_something();
        }
        if self.chance(30) {
            return self.chain_of_witnesses();
        }
        if self.chance(40) {
            let variable = self.new_type_variable();
            let unknown = Ty::Variable(variable);
            let ty = Ty::Forall(variable, Ty::Proof(unknown.clone().into(), unknown.into()).into());
            let wrapper = self.declare_wrapper(Vec::new(), ty, Keyword::Data);
            let built = self.bind_word("d", Value::Construct(wrapper.id, vec![Operand::Refl.into()]));
            let hidden = self.hide(built, &self.type_built_by(&wrapper));
            let fields = self.open(hidden, &wrapper);
            if self.chance(60) {
                self.introduce_polymorphic();
            }
            return self.push_all(fields);
        }
        let witness = match self.recent(|entry| matches!(entry.ty, Ty::Proof(..))) {
            Some(index) => self.typed(index),
            None => {
                let ty = self.plain_type();
                Typed { atom: Operand::Refl.into(), ty: Ty::Proof(ty.clone().into(), ty.into()) }
            }
        };
        if let Some(cast) = self.cast_something(&witness) {
            self.push(cast.atom, cast.ty);
        }
    }

    /// A function that casts between three types, which only its signature keeps apart.
    fn chain_of_witnesses(&mut self) {
        let variables = [self.new_type_variable(), self.new_type_variable()];
        let [first, second] = variables.map(Ty::Variable);
        let proof = |left: &Ty, right: &Ty| Ty::Proof(left.clone().into(), right.clone().into());
        let parameters = vec![proof(&first, &second), proof(&second, &Ty::Int), first, Ty::Variable(variables[1])];
        let mut signature = Signature { parameters, takes_token: false, results: vec![Ty::Int] };
        let other = self.new_type_variable();
        signature.parameters.push(Ty::Variable(other));
        let definition = self.function(&signature, |this, start, exit| {
            let parameters: Vec<_> = this.scope.drain(start..).map(|entry| entry.atom).collect();
            let both = this.primitive(P::EqualTrans, &parameters[..2]);
            let cast = this.primitive(P::Cast, &[parameters[2], both]);
            this.jump(exit.var, &[cast]);
        });
        let function = self.program.var("f");
        self.program.set_signature(function, Some(Ty::from(signature).written(&[variables[0], variables[1], other])));
        self.bind_group(vec![Binding::new(function, definition)]);

        let refl = Atom::from(Operand::Refl);
        let arguments = [refl, refl, self.value(&Ty::Int), self.value(&Ty::Int), self.new_text(3)];
        let results = self.call_with(function.into(), &arguments, &[Ty::Int]);
        self.push_all(results);
    }

    /// The same value, from a test that no pass can decide.
    pub(super) fn hide(&mut self, atom: Atom, ty: &Ty) -> Atom {
        let test = self.opaque(1);
        self.join_one(ty, |this, exit| {
            this.if_zero(test, |this| this.leave(exit), |this| this.jump(exit.var, &[atom]));
        })
    }

    /// Casts some value by a witness, or by one that is derived from it.
    pub(super) fn cast_something(&mut self, witness: &Typed) -> Option<Typed> {
        let Ty::Proof(left, right) = &witness.ty else { unreachable!("a witness has the type of a proof") };
        let mut proof = witness.atom;
        let refl = Atom::from(Operand::Refl);
        for _ in 0..self.rng.u8(..3) {
            proof = match self.rng.u8(..4) {
                0 => {
                    let inverse = self.primitive(P::EqualSym, &[proof]);
                    self.primitive(P::EqualSym, &[inverse])
                }
                1 => {
                    let operands = self.pick(&[[proof, refl], [refl, proof]]);
                    self.primitive(P::EqualTrans, &operands)
                }
                2 => {
                    let applied = self.primitive(P::EqualApply, &[refl, proof]);
                    self.primitive(P::EqualArgument, &[applied])
                }
                _ => {
                    let inverse = self.primitive(P::EqualSym, &[proof]);
                    let round_trip = self.primitive(P::EqualTrans, &[proof, inverse]);
                    self.primitive(P::EqualTrans, &[round_trip, proof])
                }
            };
        }

        // The witness may be lifted through a data type. Its last parameter is the one that changes.
        let mut source = Ty::clone(left);
        let mut target = Ty::clone(right);
        if self.chance(40)
            && !self.is_crowded()
            && let Some(Ty::Data(data, mut arguments)) = self.data_over(left)
        {
            source = Ty::Data(data, arguments.clone());
            *arguments.last_mut()? = target;
            target = Ty::Data(data, arguments);
            let applied = self.primitive(P::EqualApply, &[refl, proof]);
            let head = self.primitive(P::EqualHead, &[applied]);
            proof = self.primitive(P::EqualApply, &[head, proof]);
        }

        let value = self.value(&source);
        let cast = self.primitive(P::Cast, &[value, proof]);
        if self.chance(30) {
            let inverse = self.primitive(P::EqualSym, &[proof]);
            return Some(Typed { atom: self.primitive(P::Cast, &[cast, inverse]), ty: source });
        }
        Some(Typed { atom: cast, ty: target })
    }

    /// Uses a polymorphic witness at two types, in ways that look alike to a pass that knows no types.
    pub(super) fn use_polymorphic_witness(&mut self, witness: &Typed) -> Vec<Typed> {
        let Ty::Forall(variable, body) = &witness.ty else { unreachable!("the witness is polymorphic") };
        let Ty::Proof(_, right) = &**body else { unreachable!("a witness has the type of a proof") };

        // An absurd witness equates any two types, by way of its right side.
        if !right.mentions(*variable) {
            let source = self.plain_type();
            let value = self.value(&source);
            let there = self.primitive(P::Cast, &[value, witness.atom]);
            let inverse = self.primitive(P::EqualSym, &[witness.atom]);
            return vec![Typed { atom: self.primitive(P::Cast, &[there, inverse]), ty: self.plain_type() }];
        }

        let is_function = |ty: &Ty| matches!(ty, Ty::Forall(_, body) if matches!(**body, Ty::Function(_)));
        let function = self.recent(|entry| is_function(&entry.ty)).map(|index| self.typed(index));
        let mut casts = Vec::new();
        for _ in 0..2 {
            let value = match &function {
                Some(function) => Typed { atom: function.atom, ty: self.instantiate(&function.ty) },
                None => {
                    let ty = self.plain_type();
                    Typed { atom: self.value(&ty), ty }
                }
            };
            let proof = if self.chance(30) { self.primitive(P::EqualSym, &[witness.atom]) } else { witness.atom };
            casts.push(Typed { atom: self.primitive(P::Cast, &[value.atom, proof]), ty: value.ty });
        }
        casts
    }
}
