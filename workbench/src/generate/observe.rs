//! Reduces a value of any type to a *digest*: an `int` that is likely to change if the value does.

use super::Generator;
use super::data::Variant;
use super::emit::{int, variable};
use super::scope::{Exit, Typed};
use super::types::Ty;
use kontra_cps::{Arm, Atom, Command, ConstructorId, DataId, Pattern, Primitive};

/// How many constructors deep a value is looked into. It may be cyclic.
const MAX_DEPTH: u32 = 3;
/// The share of values that are left unused, in per cent, so that there is dead code to drop rightly or wrongly.
const UNUSED: u32 = 4;

impl Generator {
    /// Observes the values from a position of the scope on. Gives the digest of those that it did not print.
    pub(super) fn observe_since(&mut self, start: usize) -> Option<Atom> {
        let mut total = None;
        // Observing may bring more into scope. What is mutable comes last, when all that could write to it has run.
        for is_mutable in [false, true] {
            for index in start..self.scope.len() {
                if self.scope[index].is_observed || self.needs_token(&self.scope[index].ty) != is_mutable {
                    continue;
                }
                self.scope[index].is_observed = true;
                if self.chance(UNUSED) {
                    continue;
                }
                let constructor = self.scope[index].constructor;
                let digest = self.digest_knowing(&self.typed(index), constructor, MAX_DEPTH);
                match (digest, self.real_token()) {
                    (Some(digest), Some(token)) if self.chance(85) => {
                        self.primitive(Primitive::Print, &[token.into(), digest]);
                    }
                    _ => total = self.mix(total, digest),
                }
            }
        }
        total
    }

    /// One digest for two, which depends on their order.
    pub(super) fn mix(&mut self, first: Option<Atom>, second: Option<Atom>) -> Option<Atom> {
        let Some((first, second)) = first.zip(second) else { return first.or(second) };
        let weighted = if self.chance(50) { self.primitive(Primitive::IntMul, &[first, int(3)]) } else { first };
        Some(self.primitive(Primitive::IntSub, &[second, weighted]))
    }

    pub(super) fn digest_all(&mut self, values: &[Typed], depth: u32) -> Option<Atom> {
        let mut total = None;
        for value in values {
            let digest = self.digest(value, depth);
            total = self.mix(total, digest);
        }
        total
    }

    /// Gives nothing if the value cannot be looked into here.
    pub(super) fn digest(&mut self, value: &Typed, depth: u32) -> Option<Atom> {
        self.digest_knowing(value, None, depth)
    }

    fn digest_knowing(&mut self, value: &Typed, constructor: Option<ConstructorId>, depth: u32) -> Option<Atom> {
        let atom = value.atom;
        match &value.ty {
            Ty::Int => Some(atom),
            Ty::I64 => Some(self.primitive(Primitive::I64ToInt, &[atom])),
            Ty::F64 => {
                let bits = self.bits_unless_nan(atom);
                Some(self.primitive(Primitive::I64ToInt, &[bits]))
            }
            Ty::Fuel | Ty::World => None,
            Ty::Text(_) | Ty::Buffer(_) | Ty::Cell(_) | Ty::Array(..) => {
                let contents = self.read_all(value);
                self.digest_all(&contents, depth)
            }
            Ty::Lazy(ty) => {
                let forced = self.force(atom, ty);
                self.digest(&Typed { atom: forced, ty: Ty::clone(ty) }, depth)
            }
            Ty::Function(signature) => {
                let mut results = self.call(atom, signature)?;
                // A second call is likely to take other branches.
                if !signature.parameters.is_empty() && !self.is_crowded() && self.chance(35) {
                    results.extend(self.call(atom, signature)?);
                }
                self.digest_all(&results, depth)
            }
            Ty::Variable(unknown) => {
                let viewer = self.scope.iter().find(|entry| entry.ty == Ty::viewer(*unknown));
                let viewer = variable(viewer.expect("each type variable has a viewer in scope").atom);
                Some(self.join_one(&Ty::Int, |this, exit| this.jump(viewer, &[atom, exit.var.into()])))
            }
            Ty::Proof(..) => {
                let cast = self.cast_something(value)?;
                self.digest(&cast, depth)
            }
            Ty::Forall(_, body) if matches!(**body, Ty::Proof(..)) => {
                let casts = self.use_polymorphic_witness(value);
                self.digest_all(&casts, depth.min(1))
            }
            Ty::Forall(..) => {
                let count = if self.place.fuel.is_some() { 1 } else { 2 };
                let instances: Vec<_> = (0..count).map(|_| Typed { atom, ty: self.instantiate(&value.ty) }).collect();
                self.place.depth += 1;
                let digest = self.digest_all(&instances, depth);
                self.place.depth -= 1;
                digest
            }
            Ty::Data(_, _) if depth == 0 => None,
            Ty::Data(data, arguments) => {
                let depth = if self.is_crowded() { 0 } else { depth - 1 };
                Some(self.digest_data(atom, *data, arguments, constructor, depth))
            }
        }
    }

    fn digest_data(
        &mut self,
        atom: Atom,
        data: DataId,
        arguments: &[Ty],
        built: Option<ConstructorId>,
        depth: u32,
    ) -> Atom {
        let variants = self.variants(data, arguments);
        if let [only] = &variants[..] {
            let start = self.scope.len();
            let fields = self.open(atom, only);
            let digest = self.digest_fields(fields, depth);
            // A type that was hidden is of no use to the rest of the block.
            self.scope.truncate(start);
            return digest.unwrap_or(int(1));
        }
        self.join_one(&Ty::Int, |this, exit| {
            this.case_of_data(atom, &variants, exit, |this, variant, fields| {
                let tag = int(this.program[variant.id].tag.into());
                // An arm that is known to be dead is kept short.
                let is_dead = built.is_some_and(|built| built != variant.id);
                let digest = if is_dead { None } else { this.digest_fields(fields, depth) };
                let digest = this.mix(digest, Some(tag)).unwrap_or(tag);
                this.jump(exit.var, &[digest]);
            });
        })
    }

    fn digest_fields(&mut self, fields: Vec<Typed>, depth: u32) -> Option<Atom> {
        for field in &fields {
            self.push(field.atom, field.ty.clone()).is_observed = true;
        }
        self.digest_all(&fields, depth)
    }

    /// The fields of a constructor as a pattern gives them, with a new variable for its hidden type.
    fn pattern(&mut self, variant: &Variant) -> (Pattern, Vec<Typed>) {
        let hidden = Ty::Variable(self.new_type_variable());
        let mut fields = self.fresh_all("y", &variant.fields_hiding(&hidden));
        let pattern = Pattern::Constructor(variant.id, fields.iter().map(|field| variable(field.atom)).collect());
        if variant.has_unread_field {
            fields.pop();
        }
        (pattern, fields)
    }

    /// Matches a value that can have only one constructor, and goes on in the arm.
    pub(super) fn open(&mut self, scrutinee: Atom, variant: &Variant) -> Vec<Typed> {
        let (pattern, fields) = self.pattern(variant);
        let rest = self.new_hole();
        self.emit(Command::Case(scrutinee, vec![Arm::new(pattern, rest)]));
        self.hole = rest;
        fields
    }

    /// Ends with a `case` whose arms `arm` makes, in any order. A default arm may stand for the last of them.
    pub(super) fn case_of_data(
        &mut self,
        scrutinee: Atom,
        variants: &[Variant],
        exit: &Exit,
        mut arm: impl FnMut(&mut Self, &Variant, Vec<Typed>),
    ) {
        let mut variants = variants.to_vec();
        if self.chance(30) {
            self.rng.shuffle(&mut variants);
        }
        let named = if self.chance(25) { self.rng.usize(1..=variants.len()) } else { variants.len() };
        let mut arms = Vec::new();
        for variant in &variants[..named] {
            let (pattern, fields) = self.pattern(variant);
            arms.push(Arm::new(pattern, self.nested(|this| arm(this, variant, fields))));
        }
        if named < variants.len() {
            arms.push(Arm::new(Pattern::Default, self.nested(|this| this.leave(exit))));
        }
        self.emit(Command::Case(scrutinee, arms));
    }
}
