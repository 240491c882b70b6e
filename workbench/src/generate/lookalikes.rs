//! Things that are nearly the same, side by side. They tempt a pass to take one for the other.

use super::Generator;
use super::arithmetic::number_type;
use super::emit::{atoms, int, raw, variable};
use super::scope::Typed;
use super::types::{Signature, Ty};
use kontra_cps::{Atom, Binding, Command, CommandId, Effect, Operand, Primitive, Value};

impl Generator {
    pub(super) fn lookalikes(&mut self) {
        match self.rng.u8(..7) {
            0 | 1 => self.twins(),
            2 | 3 => self.twin_constructors(),
            4 | 5 => self.permuting_forwarder(),
            _ => self.twin_digits(),
        }
    }

    /// Applies a primitive again with its operands swapped, or one of its relatives to the same operands.
    pub(super) fn lookalike(&mut self, primitive: Primitive, mut operands: Vec<Atom>) {
        let mut other = primitive;
        if matches!(primitive.parameters(), [left, right] if left == right) && self.chance(45) {
            operands.reverse();
        } else {
            other = self.relative(primitive);
        }
        let result = self.apply_safely(other, &operands);
        self.push(result, number_type(other.result()).expect("it is numeric"));
    }

    /// Two functions or thunks that are alike, or alike but for one literal or one primitive.
    pub(super) fn twins(&mut self) {
        let mut ty = Ty::Int.lazy();
        let definition = if self.chance(35) {
            self.thunk(&Ty::Int, |this, start, exit| {
                this.some_effects();
                this.block(start, exit);
            })
        } else {
            let signature = self.signature();
            ty = signature.clone().into();
            self.function(&signature, Self::block)
        };
        let end = self.new_hole();
        let first = Binding::new(self.program.var("twin"), definition);
        let template = self.program.add_near(end, Command::Let(first.clone(), end));
        let copy = self.program.copy(template, Atom::from);
        if self.chance(60) {
            let mut commands: Vec<_> = self.program.descendants(copy).collect();
            self.rng.shuffle(&mut commands);
            commands.into_iter().any(|id| self.change_harmlessly(id));
        }
        let second = self.program.unbind(copy).remove(0);
        for twin in [first, second] {
            let atom = self.bind(twin.var, twin.value);
            self.push(atom, ty.clone());
        }
    }

    /// Changes an `int` that a command passes or computes, and tells whether it could. No `int` is an index or fuel.
    fn change_harmlessly(&mut self, id: CommandId) -> bool {
        let command = &mut self.program[id];
        if let Command::Let(Binding { value: Value::Primitive(primitive, _), .. }, _) = command
            && *primitive == Primitive::IntSub
        {
            *primitive = Primitive::IntAdd;
            return true;
        }
        let Command::Jump(_, arguments) = command else { return false };
        let Some(literal) = arguments.iter_mut().find(|atom| matches!(atom.operand, Operand::Int(_))) else {
            return false;
        };
        literal.operand = Operand::Int(self.rng.i64(100..200));
        true
    }

    /// Two constructors with the same fields, and then one that is built again from its fields in the other order.
    fn twin_constructors(&mut self) {
        let field = self.pick(&[Ty::Int, Ty::I64, Ty::Int.lazy()]);
        let fields = vec![field; 2];
        let count = self.rng.usize(1..=3);
        let variants = self.declare_alike(count, &fields);
        let ty = self.type_built_by(&variants[0]);
        let operands = [self.new_value(&fields[0]), self.new_value(&fields[1])];
        let mut built = Vec::new();
        for variant in variants.iter().take(2) {
            built.push(self.bind_word("d", Value::Construct(variant.id, operands.to_vec())));
        }
        for &atom in &built {
            self.push(atom, ty.clone());
        }
        let mut parts = self.open(built[0], &variants[0]);
        parts.reverse();
        let rebuilt = self.bind_word("d", Value::Construct(variants[0].id, atoms(&parts)));
        self.push(rebuilt, ty);
    }

    /// A function that only passes its parameters on, but not all in their places.
    fn permuting_forwarder(&mut self) {
        let ty = self.pure_type();
        let signature = Signature { parameters: vec![ty; 2], takes_token: false, results: vec![Ty::Int] };
        let definition = self.function(&signature, Self::end_block);
        let callee = variable(self.bind_word("f", definition));
        let order = self.pick(&[[1, 0], [1, 0], [0, 0], [0, 1]]);
        let definition = self.function(&signature, |this, start, exit| {
            let [first, second] = order.map(|index| this.scope[start + index].atom);
            this.jump(callee, &[first, second, exit.var.into()]);
        });
        let forwarder = self.bind_word("f", definition);
        let arguments = [self.new_value(&signature.parameters[0]), self.new_value(&signature.parameters[1])];
        let results = self.call_with(forwarder, &arguments, &signature.results);
        self.push_all(results);
    }

    /// The digits of one number, twice. They are two pieces of memory, and have at least one byte.
    fn twin_digits(&mut self) {
        let Some(token) = self.place.token else { return self.twins() };
        let number = self.value(&Ty::Int);
        let [first, second] = [(); 2].map(|()| self.primitive(Primitive::IntDecimal, &[number]));
        self.primitive(Primitive::BytesSet8, &[token.var().into(), first, raw(0), raw(0)]);
        self.push_all([first, second].map(|atom| Typed { atom, ty: Ty::Buffer(1) }).to_vec());
    }

    /// A primitive of the same type, which is likely to have nearly the same meaning.
    fn relative(&mut self, primitive: Primitive) -> Primitive {
        let is_alike = |other: &Primitive| {
            let divide_alike = (other.effect() == Effect::Divides) == (primitive.effect() == Effect::Divides);
            other.parameters() == primitive.parameters() && other.result() == primitive.result() && divide_alike
        };
        // Related primitives are declared next to each other.
        let position = Primitive::ALL.iter().position(|&other| other == primitive).expect("it is one of all");
        let near = &Primitive::ALL[position.saturating_sub(2)..position + 3];
        let relatives: Vec<_> = near.iter().copied().filter(is_alike).filter(|&other| other != primitive).collect();
        self.rng.choice(relatives).unwrap_or(primitive)
    }

    /// A number that equals `value` once it has been cut to fewer bits.
    pub(super) fn congruent(&mut self, value: i64, ty: &Ty) -> Atom {
        let word = self.opaque(1);
        if *ty == Ty::I64 {
            let width = raw(self.pick(&[8, 16, 32, 32, 63]));
            let offset = self.primitive(Primitive::I64Shl, &[word, width]);
            return self.primitive(Primitive::I64Add, &[offset, raw(value)]);
        }
        let one = self.primitive(Primitive::I64ToInt, &[word]);
        let width = raw(self.pick(&[32, 62, 64, 64, 64]));
        let offset = self.primitive(Primitive::IntShl, &[one, width]);
        self.primitive(Primitive::IntAdd, &[offset, int(value)])
    }
}
