//! The rules for bindings: Bind, Thunk, PolyThunk, Construct, Primitive and Foreign.
//!
//! Each is applied in two steps, so that the members of a recursive group can use each other. [`Inference::shape`]
//! gives a binding its type with fresh variables for what is not yet known, and [`Inference::definition`] then checks
//! the premises.

use super::{Checked, Inference, Types};
use crate::derivation::Rule;
use crate::store::{Head, Range, Store, Ty};
use kontra_cps::analysis::check_pure;
use kontra_cps::support::{ensure_sufficient_stack, unknown_variant};
use kontra_cps::{Atom, Binding, ConstructorId, Diagnostic, ForeignId, Primitive, Value, Var};
use smallvec::SmallVec;

/// The type of a binding, as far as it is known before its definition is read.
pub(super) struct Shape {
    pub(super) ty: Ty,
    /// The types that stand for the variables in the declaration of its constructor or primitive, if it has one.
    pub(super) arguments: Types,
}

impl From<Ty> for Shape {
    fn from(ty: Ty) -> Self {
        Self { ty, arguments: Types::new() }
    }
}

impl Inference<'_> {
    /// Types some bindings that are monomorphic among themselves, and then generalises those whose rule says so.
    /// Variables are unique, so a plain `let` is just a group of one that does not use itself.
    pub(super) fn bind(&mut self, bindings: &[&Binding]) -> Checked {
        let place = self.store.place;
        let outer_level = self.store.level;
        let any_generalises = bindings.iter().any(|binding| self.generalises(binding));
        let inner_level = if any_generalises { outer_level + 1 } else { outer_level };

        // Give each binding its shape. One that is made at the outer level stays monomorphic.
        let mut shapes = SmallVec::<[Shape; 1]>::new();
        for binding in bindings {
            self.store.level = if self.generalises(binding) { inner_level } else { outer_level };
            let shape = self.shape(binding)?;
            self.types[binding.var] = shape.ty;
            self.check_representation(binding.var)?;
            self.record(Rule::Bind, binding.var.into(), "starts as", shape.ty);
            shapes.push(shape);
        }

        // Check the definitions, with all the bindings in scope.
        self.store.level = inner_level;
        for (binding, shape) in bindings.iter().zip(&mut shapes) {
            self.store.place = place;
            self.definition(&binding.value, shape)?;
        }

        // Quantify the variables that stayed at the inner level.
        self.store.level = outer_level;
        for binding in bindings {
            let ty = self.types[binding.var];
            self.store.generalise(ty);
            self.complete_scheme(binding.var);
            self.record(Rule::Bind, binding.var.into(), "generalises to", ty);
        }
        Ok(())
    }

    /// Whether the rule for a binding generalises its type.
    pub(super) fn generalises(&self, binding: &Binding) -> bool {
        match binding.value {
            Value::Continuation(..) | Value::Construct(..) => true,
            Value::Thunk(..) => self.program.is_poly(binding.var),
            Value::Primitive(..) | Value::Foreign(..) => false,
            _ => unknown_variant(&binding.value),
        }
    }

    /// The first step of a binding's rule. It also gives the binding's parameters their types.
    pub(super) fn shape(&mut self, binding: &Binding) -> Checked<Shape> {
        let shape = match &binding.value {
            Value::Continuation(parameters, _) => self.continuation_shape(parameters).into(),
            Value::Thunk(result, _) => self.thunk_shape(binding.var, *result)?.into(),
            Value::Construct(constructor, _) => {
                let data = self.instantiate_data(*constructor);
                Shape { ty: data.ty, arguments: data.arguments }
            }
            Value::Primitive(primitive, _) => self.primitive_shape(*primitive)?,
            Value::Foreign(function, _) => self.declared_type(&self.program[*function].result.ir_type(), &[]).into(),
            _ => unknown_variant(&binding.value),
        };
        Ok(shape)
    }

    /// The second step of a binding's rule: checks its premises, which fills in the shape.
    pub(super) fn definition(&mut self, value: &Value, shape: &mut Shape) -> Checked {
        match value {
            Value::Continuation(_, body) | Value::Thunk(_, body) => ensure_sufficient_stack(|| self.command(*body)),
            Value::Construct(constructor, fields) => self.construct(*constructor, fields, &mut shape.arguments),
            Value::Primitive(primitive, operands) => self.primitive(*primitive, operands, &shape.arguments),
            Value::Foreign(function, operands) => self.foreign(*function, operands),
            _ => unknown_variant(value),
        }
    }

    /// Bind: `f(x…) = c` has the type `¬(τ…)`, where `x… : τ…` in `c`.
    fn continuation_shape(&mut self, parameters: &[Var]) -> Ty {
        let mut types = Types::new();
        for &parameter in parameters {
            types.push(self.parameter(parameter));
        }
        self.store.make(Head::Not, &types)
    }

    /// Thunk and PolyThunk: `lazy t(r) = c` has the type `lazy τ`, where `r : ¬τ` in `c`. PolyThunk also needs the
    /// program to be pure.
    fn thunk_shape(&mut self, thunk: Var, result: Var) -> Checked<Ty> {
        if self.program.is_poly(thunk) {
            self.require_purity(thunk)?;
        }
        let value = self.store.fresh_variable(Range::NotLazy);
        let lazy_value = self.store.make(Head::Lazy, &[value]);
        self.types[result] = self.store.make(Head::Not, &[value]);
        self.check_representation(result)?;
        Ok(lazy_value)
    }

    /// The error is at the place that spoils purity, since the thunk that needs it may have nothing to do with that.
    fn require_purity(&mut self, thunk: Var) -> Checked {
        if !self.is_known_pure
            && let Err(error) = check_pure(self.program)
        {
            let name = self.program.name(thunk);
            return Err(error.note(format!("the program must be pure, because it has the `poly lazy` thunk `{name}`")));
        }
        self.is_known_pure = true;
        Ok(())
    }

    /// Construct: each operand is as general as its field's scheme. `arguments` stand for the data type's parameters.
    fn construct(&mut self, id: ConstructorId, operands: &[Atom], arguments: &mut Types) -> Checked {
        let constructor = &self.program[id];
        self.check_operand_count(constructor.fields.len(), operands.len())?;

        // Whoever builds a value chooses its existential types.
        self.push_fresh_variables(arguments, constructor.existentials);

        // A field's own variables are rigid at a new level, so an operand fits only if it is polymorphic in them.
        self.store.level += 1;
        for (&operand, field) in operands.iter().zip(&constructor.fields) {
            let wanted = self.field_type(field, arguments, Store::rigid_variable);
            self.expect(Rule::Construct, operand, wanted)?;
        }
        self.store.level -= 1;
        Ok(())
    }

    /// The result type of a primitive, with fresh variables for all those in the primitive's type.
    fn primitive_shape(&mut self, primitive: Primitive) -> Checked<Shape> {
        let mut variable_count = primitive.result().variable_count();
        for parameter in primitive.parameters() {
            variable_count = variable_count.max(parameter.variable_count());
        }
        let mut arguments = Types::new();
        self.push_fresh_variables(&mut arguments, variable_count);
        if primitive.needs_version_2() && self.program.declares_operation(primitive.name()) {
            // The text of such a program would be read back with the declared name in place of the primitive.
            let message = format!("a program that uses `{}` cannot declare one of its own", primitive.name());
            return Err(Diagnostic::new(self.store.place, message));
        }
        if primitive == Primitive::CoercionCast {
            let Some(coercion) = self.program.coercion_type() else {
                return Err(Diagnostic::new(self.store.place, "`coercion.cast` needs a `coercion` declaration"));
            };
            // Only that type's constructors are checked as axioms, so no other type can stand here.
            arguments[2] = self.store.constant(Head::Data(coercion));
        }
        let ty = self.declared_type(primitive.result(), &arguments);
        Ok(Shape { ty, arguments })
    }

    /// Primitive: the operands have the types of the primitive's parameters.
    fn primitive(&mut self, primitive: Primitive, operands: &[Atom], arguments: &[Ty]) -> Checked {
        let mut parameters = Types::new();
        for parameter in primitive.parameters() {
            parameters.push(self.declared_type(parameter, arguments));
        }
        self.expect_operands(Rule::Primitive, operands, &parameters)
    }

    /// Foreign: the operands have the types in the function's declaration.
    fn foreign(&mut self, function: ForeignId, operands: &[Atom]) -> Checked {
        let mut parameters = Types::new();
        for parameter in &self.program[function].parameters {
            parameters.push(self.declared_type(&parameter.ir_type(), &[]));
        }
        self.expect_operands(Rule::Foreign, operands, &parameters)
    }

    fn expect_operands(&mut self, rule: Rule, operands: &[Atom], parameters: &[Ty]) -> Checked {
        self.check_operand_count(parameters.len(), operands.len())?;
        for (&operand, &wanted) in operands.iter().zip(parameters) {
            self.expect(rule, operand, wanted)?;
        }
        Ok(())
    }
}
