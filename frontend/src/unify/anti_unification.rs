//! `lcg`, the least common generalisation of some types (Plotkin, "A Note on Inductive Generalization").

use super::{Language, Node, Table, Ty};
use kontra_cps::support::ensure_sufficient_stack;

/// A place in which the types differ.
struct Difference {
    /// The new unknown that the generalisation has there.
    variable: Ty,
    /// What each of the types has there.
    column: Vec<Ty>,
}

impl<L: Language> Table<'_, L> {
    /// The most specific type of which each of `types` is an instance.
    pub(crate) fn lcg(&mut self, types: &[Ty]) -> Ty {
        self.lcg_with_differences(types, &mut Vec::new())
    }

    /// Like [`Table::lcg`], and adds the unknowns that it makes to `differences`.
    fn lcg_with_differences(&mut self, types: &[Ty], differences: &mut Vec<Difference>) -> Ty {
        debug_assert!(!types.is_empty());
        if types.iter().all(|&ty| self.same(ty, types[0])) {
            return types[0];
        }
        if let Some((heads, arguments)) = self.split_applications(types)
            && self.take_step()
        {
            return ensure_sufficient_stack(|| {
                let head = self.lcg_with_differences(&heads, differences);
                let argument = self.lcg_with_differences(&arguments, differences);
                self.apply(head, &[argument])
            });
        }

        // Two places that differ in the same way share a variable. That is what makes the generalisation the least.
        for earlier in differences.iter() {
            if earlier.column.iter().zip(types).all(|(&theirs, &ours)| self.same(theirs, ours)) {
                return earlier.variable;
            }
        }
        let variable = self.fresh_unknown();
        differences.push(Difference { variable, column: types.to_vec() });
        variable
    }

    /// The heads and the arguments of some types, if all of them are applications.
    fn split_applications(&self, types: &[Ty]) -> Option<(Vec<Ty>, Vec<Ty>)> {
        let mut heads = Vec::new();
        let mut arguments = Vec::new();
        for &ty in types {
            let Node::App(head, argument) = self.node(ty) else { return None };
            heads.push(head);
            arguments.push(argument);
        }
        Some((heads, arguments))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::unify::tests::Trees;

    fn random_type(table: &mut Trees, rng: &mut fastrand::Rng, variables: &[Ty], depth: u32) -> Ty {
        let shapes = if depth == 0 { 2 } else { 5 };
        match rng.u32(..shapes) {
            0 => variables[rng.usize(..variables.len())],
            1 => table.constructor(rng.usize(..3)),
            _ => {
                let head = random_type(table, rng, variables, depth - 1);
                let argument = random_type(table, rng, variables, depth - 1);
                table.apply(head, &[argument])
            }
        }
    }

    /// The inputs are instances of one random type, so that type is a common generalisation to compare with.
    #[test]
    fn lcg_generalises_each_input_and_is_the_least_type_that_does() {
        for seed in 0..5000 {
            let mut table = Trees::new();
            let mut rng = fastrand::Rng::with_seed(seed);
            let variables = table.fresh_unknowns(3);
            let constants = [table.fresh_rigid("a", 0), table.fresh_rigid("b", 0)];
            let common = random_type(&mut table, &mut rng, &variables, 3);
            let mut inputs = Vec::new();
            for _ in 0..rng.usize(1..5) {
                let mut substitution = Vec::new();
                for &variable in &variables {
                    substitution.push((variable, random_type(&mut table, &mut rng, &constants, 2)));
                }
                inputs.push(table.substitute(common, &substitution));
            }

            let lcg = table.lcg(&inputs);
            let own = table.unknowns(&[lcg]);
            assert!(inputs.iter().all(|&input| table.matches(lcg, input, &own, &mut Vec::new())), "seed {seed}");
            assert!(table.matches(common, lcg, &variables, &mut Vec::new()), "seed {seed}");
        }
    }
}
