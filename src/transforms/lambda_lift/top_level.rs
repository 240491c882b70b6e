//! Binds the lifted functions at the top level, each just before the definition that it came out of, or together with it.

use super::super::schemes::{Numbering, applied, signature};
use super::Lifter;
use kontra::analysis::{TypeVariable, strongly_connected_components};
use kontra::ir::{Binding, CommandId, Diagnostic, Program, Type, Var};
use std::collections::HashMap;

/// A binding that is to be at the top level.
struct Member {
    binding: Binding,
    /// It is the same for those that were bound by the same `let`.
    origin: usize,
}

impl Lifter<'_> {
    /// Lifts the functions that are inside a command of the top level, other than in the body of its `let`.
    pub(super) fn lift_to(&mut self, mut id: CommandId) -> Result<(), Diagnostic> {
        let mut insides: Vec<CommandId> = self.program[id].children().collect();
        if self.program[id].group().is_some() {
            insides.pop();
        }
        let mut groups = Vec::new();
        for inside in insides {
            groups.extend(self.take_functions(inside)?);
        }
        if groups.is_empty() {
            return Ok(());
        }
        if self.program[id].group().is_some() {
            groups.push(self.program.unbind(id));
        }

        let mut members = Vec::new();
        for (origin, group) in groups.into_iter().enumerate() {
            members.extend(group.into_iter().map(|binding| Member { binding, origin }));
        }
        let graph = dependencies(&self.program, &members);
        for component in strongly_connected_components(&graph) {
            let first = &members[component[0]];
            if component.len() == 1 && !graph[component[0]].contains(&component[0]) {
                self.program.set_signature(first.binding.var, None);
                id = self.program.bind_before(id, first.binding.clone());
                continue;
            }

            // A cycle that one `let rec` had already, and without signatures, is typed as it was.
            let cycle: Vec<&Member> = component.iter().map(|&position| &members[position]).collect();
            let is_signed = cycle.iter().any(|member| self.program.signature(member.binding.var).is_some());
            if is_signed || cycle.iter().any(|member| member.origin != first.origin) {
                for member in &cycle {
                    self.sign(member.binding.var)?;
                }
            }
            id = self.program.bind_group_before(id, cycle.iter().map(|member| member.binding.clone()).collect());
        }
        Ok(())
    }

    /// Gives a lifted function a signature. One that another member has is restated, without the holes that were
    /// generalised after its group, since the lifted functions may now need that inside it.
    fn sign(&mut self, var: Var) -> Result<(), Diagnostic> {
        let scheme = self.typing.scheme(var)?;
        let Some(extras) = self.extras.get(&var).cloned() else {
            if self.program.signature(var).is_some() {
                self.program.set_signature(var, Some(signature(&scheme, scheme.ty())));
            }
            return Ok(());
        };

        let mut variables = SignatureVariables::default();
        let mut parameters = Vec::new();
        for extra in extras {
            let extra_scheme = self.typing.scheme(extra)?;
            let shared = variables.types(self, extra_scheme.shared());
            parameters.push(match self.wrapper(extra)? {
                Some(wrapper) => applied(self.program[wrapper].data, shared),
                None => extra_scheme.ty().substitute(&shared),
            });
        }
        let own = scheme.ty().substitute(&variables.types(self, scheme.variables()));
        parameters.extend(own.parts().into_iter().cloned());
        self.program.set_signature(var, Some(Type::Not(parameters)));
        Ok(())
    }
}

/// The type variables of one signature. Those of the top level are holes, and it quantifies all the others.
#[derive(Default)]
struct SignatureVariables {
    quantified: Numbering,
    holes: HashMap<TypeVariable, u32>,
}

impl SignatureVariables {
    fn types(&mut self, lifter: &Lifter, variables: &[TypeVariable]) -> Vec<Type> {
        let mut types = Vec::new();
        for &variable in variables {
            if lifter.global_variables.contains(&variable) {
                let next = self.holes.len() as u32;
                types.push(Type::Hole(*self.holes.entry(variable).or_insert(next)));
            } else {
                self.quantified.add(&[variable]);
                types.extend(self.quantified.types(&[variable]));
            }
        }
        types
    }
}

/// The positions of the members that each member uses.
fn dependencies(program: &Program, members: &[Member]) -> Vec<Vec<usize>> {
    let mut positions = HashMap::new();
    for (position, member) in members.iter().enumerate() {
        positions.insert(member.binding.var, position);
    }

    let mut graph = Vec::new();
    for Member { binding, .. } in members {
        let mut used: Vec<Var> = binding.value.atoms().iter().filter_map(|atom| atom.var()).collect();
        if let Some((_, body)) = binding.value.code() {
            for id in program.descendants(body) {
                program[id].for_each_use(|var| used.push(var));
            }
        }
        graph.push(used.iter().filter_map(|var| positions.get(var).copied()).collect());
    }
    graph
}
