//! The rule for recursive groups, Rec.
//!
//! A group is divided into cycles, which are typed in the order of their dependencies. A cycle without signatures is
//! monomorphic. In a cycle with signatures, each signed member has its scheme from the start, so a use of it is no
//! dependency, and the other members can be divided again.

use super::{Checked, Inference, Quantifier, Types};
use crate::dependencies::Dependencies;
use crate::derivation::Rule;
use crate::store::{Placeholder, Range, Store, Ty};
use kontra_cps::analysis::strongly_connected_components;
use kontra_cps::{Binding, Diagnostic, Type};
use rustc_hash::FxHashMap;

/// The type of each hole of one signature, by its number.
type Holes = FxHashMap<u32, Ty>;

impl Inference<'_> {
    /// Rec: types the members of a `let rec`.
    pub(super) fn recursive_group(&mut self, group: &[Binding]) -> Checked {
        // Most groups have one member or none, and need no graph.
        match group {
            [] => return Ok(()),
            [only] if !self.is_signed(only) => return self.bind(&[only]),
            _ => {}
        }

        let place = self.store.place;
        let graph = self.dependencies.get_or_insert_with(|| Dependencies::of(self.program)).take_graph(group);
        for cycle in strongly_connected_components(&graph) {
            let members: Vec<&Binding> = cycle.iter().map(|&position| &group[position]).collect();
            self.store.place = place;
            if members.iter().any(|member| self.is_signed(member)) {
                let inner_graph = self.graph_without_signed_uses(group, &graph, &cycle);
                self.signed_cycle(&members, &strongly_connected_components(&inner_graph))?;
            } else {
                self.bind(&members)?;
            }
        }
        Ok(())
    }

    fn is_signed(&self, member: &Binding) -> bool {
        self.program.signature(member.var).is_some()
    }

    /// The part of a group's graph that lies within one cycle, less the edges to signed members. Its nodes are
    /// positions in the cycle.
    fn graph_without_signed_uses(&self, group: &[Binding], graph: &[Vec<usize>], cycle: &[usize]) -> Vec<Vec<usize>> {
        debug_assert!(cycle.is_sorted(), "a component lists its members in increasing order");
        let mut inner_graph = Vec::with_capacity(cycle.len());
        for &user in cycle {
            let mut successors = Vec::new();
            for &used in &graph[user] {
                if let Ok(position) = cycle.binary_search(&used)
                    && !self.is_signed(&group[used])
                {
                    successors.push(position);
                }
            }
            inner_graph.push(successors);
        }
        inner_graph
    }

    /// Types a cycle that has signatures. `components` divides its members, in the order in which to check them.
    fn signed_cycle(&mut self, members: &[&Binding], components: &[Vec<usize>]) -> Checked {
        let program = self.program;

        // The holes are made at a new level, so that they generalise once the whole cycle is checked. If any member is
        // a plain thunk they must not, and so they are made at the outer level.
        let outer_level = self.store.level;
        if members.iter().all(|member| self.generalises(member)) {
            self.store.level += 1;
        }

        // Assume each signature.
        let mut holes = vec![Holes::default(); members.len()];
        for (member, own_holes) in members.iter().zip(&mut holes) {
            if let Some(signature) = program.signature(member.var) {
                self.assume_signature(member, signature, own_holes)?;
            }
        }

        // Check each definition.
        for component in components {
            let first = component[0];
            if let Some(signature) = program.signature(members[first].var) {
                debug_assert_eq!(component.len(), 1, "no edge leads to a signed member");
                self.check_signature(members[first], signature, &mut holes[first])?;
            } else {
                let unsigned: Vec<&Binding> = component.iter().map(|&position| members[position]).collect();
                self.bind(&unsigned)?;
            }
        }

        // Quantify the holes, which the types of the unsigned members may mention too.
        self.store.level = outer_level;
        for member in members {
            let scheme = self.types[member.var];
            self.store.generalise_further(scheme);
            self.complete_scheme(member.var);
            self.record(Rule::Rec, member.var.into(), ":", scheme);
        }
        Ok(())
    }

    /// Gives a member the scheme that its signature states.
    fn assume_signature(&mut self, member: &Binding, signature: &Type, holes: &mut Holes) -> Checked {
        self.store.place = self.program.var_span(member.var);
        if signature.variable_count() > 0 && !self.generalises(member) {
            return Err(Diagnostic::new(self.store.place, "only a `poly lazy` thunk may be polymorphic"));
        }
        self.types[member.var] = self.signature_type(signature, holes, Store::generic_variable);
        Ok(())
    }

    /// Checks a member's definition against its signature. The signature's variables are rigid at a new level, which
    /// keeps the holes from mentioning them.
    fn check_signature(&mut self, member: &Binding, signature: &Type, holes: &mut Holes) -> Checked {
        self.store.place = self.program.var_span(member.var);
        self.store.level += 1;
        let wanted = self.signature_type(signature, holes, Store::rigid_variable);
        let mut shape = self.shape(member)?;
        self.unify(self.program.name(member.var), shape.ty, wanted)?;
        self.check_representation(member.var)?;
        self.definition(&member.value, &mut shape)?;
        self.store.level -= 1;
        Ok(())
    }

    /// Builds a signature in the store. A hole that is not yet in `holes` gets a fresh variable.
    fn signature_type(&mut self, signature: &Type, holes: &mut Holes, quantifier: Quantifier) -> Ty {
        let mut variables = Types::new();
        for _ in 0..signature.variable_count() {
            variables.push(quantifier(&mut self.store));
        }
        self.store.import(signature, &mut |store, placeholder| match placeholder {
            Placeholder::Variable(number) => variables[number as usize],
            Placeholder::Hole(number) => *holes.entry(number).or_insert_with(|| store.fresh_variable(Range::NotLazy)),
        })
    }
}
