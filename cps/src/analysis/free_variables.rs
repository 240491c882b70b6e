//! The variables that each continuation and thunk takes from outside.

use crate::support::ensure_sufficient_stack;
use crate::{CommandId, Program, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// The free variables of every continuation and thunk in a program.
#[derive(Clone, Debug)]
pub struct FreeVariables {
    captured: FxHashMap<Var, Vec<Var>>,
}

impl FreeVariables {
    /// Reads a whole program.
    pub fn of(program: &Program) -> Self {
        let mut analysis = Self { captured: FxHashMap::default() };
        analysis.visit(program, program.root());
        analysis
    }

    /// The free variables of the continuation or thunk that `var` is bound to, in increasing order. They include the
    /// other members of its recursive group that it uses, but not itself. Any other variable has none.
    pub fn captured_by(&self, var: Var) -> &[Var] {
        self.captured.get(&var).map_or(&[], Vec::as_slice)
    }

    /// Gives the free variables of a command, and records those of the definitions in it.
    fn visit(&mut self, program: &Program, id: CommandId) -> FxHashSet<Var> {
        let command = &program[id];
        // The body's set is grown in place, so that a long chain of `let`s costs linear time.
        let mut free = match command.group() {
            Some((_, body)) => ensure_sufficient_stack(|| self.visit(program, body)),
            None => FxHashSet::default(),
        };
        command.for_each_use(|var| {
            free.insert(var);
        });
        for arm in command.arms() {
            free.extend(self.visit_scope(program, arm.pattern.fields(), arm.body));
        }
        for binding in command.bindings() {
            let Some((parameters, body)) = binding.value.code() else { continue };
            let inner = self.visit_scope(program, parameters, body);
            let mut captured: Vec<_> = inner.into_iter().filter(|&var| var != binding.var).collect();
            captured.sort_unstable();
            free.extend(&captured);
            self.captured.insert(binding.var, captured);
        }
        for binding in command.bindings() {
            free.remove(&binding.var);
        }
        free
    }

    fn visit_scope(&mut self, program: &Program, bound: &[Var], body: CommandId) -> FxHashSet<Var> {
        let mut free = ensure_sufficient_stack(|| self.visit(program, body));
        for var in bound {
            free.remove(var);
        }
        free
    }
}

#[cfg(test)]
mod tests {
    use super::FreeVariables;
    use crate::analysis::testing::{program, var};

    fn captured(text: &str, name: &str) -> String {
        let program = program(text);
        let analysis = FreeVariables::of(&program);
        let mut names: Vec<_> = analysis.captured_by(var(&program, name)).iter().map(|&v| program.name(v)).collect();
        names.sort_unstable();
        names.join(" ")
    }

    #[test]
    fn what_an_inner_definition_captures_is_captured_by_the_outer() {
        let text = "data P = P(int) let f(p) = (case p of { P(x) -> let lazy t(r) = g(x, p, r) in k(t) }) in f(a)";
        assert_eq!(captured(text, "t"), "g p x");
        assert_eq!(captured(text, "f"), "g k");
    }

    #[test]
    fn a_member_of_a_group_captures_the_others_but_not_itself() {
        assert_eq!(captured("let rec f(x) = g(f, a) and g(y, z) = g(y, z) in f(1)", "f"), "a g");
    }
}
