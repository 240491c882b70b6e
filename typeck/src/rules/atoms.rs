//! The rules for atoms: Var, Int, Refl and Ready.

use super::{Checked, Inference};
use crate::derivation::Rule;
use crate::store::{Head, Range, Ty};
use kontra_cps::support::unknown_variant;
use kontra_cps::{Atom, Operand};

impl Inference<'_> {
    /// The type of one use of an atom.
    pub(super) fn atom(&mut self, atom: Atom) -> Checked<Ty> {
        let ty = self.operand(atom.operand)?;
        let rule = if atom.var().is_some() { Rule::Var } else { Rule::Int };
        self.record(rule, atom, ":", ty);
        if atom.ready { self.ready(ty) } else { Ok(ty) }
    }

    fn operand(&mut self, operand: Operand) -> Checked<Ty> {
        let ty = match operand {
            // Var: each use takes an instance of the variable's scheme.
            Operand::Var(var) => self.store.instantiate(self.types[var]),

            // Int, and likewise the other literals.
            Operand::Int(_) | Operand::Big(_) => self.store.constant(Head::Int),
            Operand::I64(_) => self.store.constant(Head::I64),
            Operand::F64(_) => self.store.constant(Head::F64),
            Operand::Bytes(_) => self.store.constant(Head::Bytes),
            Operand::Constructor(constructor) => {
                self.check_operand_count(self.program[constructor].fields.len(), 0)?;
                self.instantiate_data(constructor).ty
            }

            // Refl: `≡ : equal τ τ`.
            Operand::Refl => {
                let side = self.store.fresh_variable(Range::NotLazy);
                self.store.make(Head::Equal, &[side, side])
            }
            _ => unknown_variant(operand),
        };
        Ok(ty)
    }

    /// Ready: `&a : lazy τ` if `a : τ`. The variable keeps `τ` from being raw or `lazy`.
    fn ready(&mut self, operand: Ty) -> Checked<Ty> {
        let value = self.store.fresh_variable(Range::NotLazy);
        let thunk = self.store.make(Head::Lazy, &[value]);
        self.unify("the operand of `&`", operand, value)?;
        Ok(thunk)
    }
}
