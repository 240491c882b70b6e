//! The typing rules of bindings, named as in docs/ir.md.

use crate::infer::{Checked, Inference, Types};
use crate::store::{Head, Store, Ty};
use cranelift_entity::SecondaryMap;
use kontra_cps::analysis::strongly_connected_components;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::*;
use rustc_hash::FxHashMap;

/// For each member of a recursive group, the positions of the members that it uses.
pub(crate) type Dependencies = FxHashMap<Var, Vec<usize>>;

/// One walk for all groups, since a walk for each would be quadratic in their nesting.
fn dependencies(program: &Program) -> Dependencies {
    struct Walk<'a> {
        program: &'a Program,
        /// The group of each member, and its position there.
        members: SecondaryMap<Var, Option<(CommandId, usize)>>,
        /// The member of each group whose definition is being read.
        inside: SecondaryMap<CommandId, Option<Var>>,
        found: Dependencies,
    }
    impl Walk<'_> {
        fn used(&mut self, var: Var) {
            if let Some((group, position)) = self.members[var]
                && let Some(user) = self.inside[group]
            {
                self.found.entry(user).or_default().push(position);
            }
        }

        fn command(&mut self, id: CommandId) {
            let command = &self.program[id];
            let Command::LetRec(bindings, body) = command else {
                command.for_each_use(|var| self.used(var));
                return command.children().for_each(|child| ensure_sufficient_stack(|| self.command(child)));
            };
            bindings
                .iter()
                .enumerate()
                .for_each(|(position, binding)| self.members[binding.var] = Some((id, position)));
            for Binding { var, value, .. } in bindings {
                self.inside[id] = Some(*var);
                value.atoms().iter().filter_map(|atom| atom.var()).for_each(|var| self.used(var));
                value.code().into_iter().for_each(|(_, body)| ensure_sufficient_stack(|| self.command(body)));
            }
            self.inside[id] = None;
            ensure_sufficient_stack(|| self.command(*body));
        }
    }
    let (members, inside, found) = Default::default();
    let mut walk = Walk { program, members, inside, found };
    walk.command(program.root());
    walk.found
}

impl Inference<'_, '_> {
    /// Rec: in the order of dependencies, where the use of a member with a signature is none.
    pub(crate) fn rec(&mut self, bindings: &[Binding]) -> Checked {
        let (program, place) = (self.program, self.store.place);
        let is_signed = |binding: &Binding| program.signature(binding.var).is_some();
        if let [only] = bindings
            && !is_signed(only)
        {
            return self.bind(&[only]);
        }
        let dependencies = self.dependencies.get_or_insert_with(|| dependencies(program));
        let mut edges: Vec<_> = bindings.iter().map(|b| dependencies.remove(&b.var).unwrap_or_default()).collect();
        // A signature's holes generalise once all that shares a cycle with it is checked.
        for cycle in strongly_connected_components(&edges) {
            let members: Vec<_> = cycle.iter().map(|&index| &bindings[index]).collect();
            self.store.place = place;
            if !members.iter().any(|member| is_signed(member)) {
                self.bind(&members)?;
                continue;
            }
            let position = |&used: &usize| cycle.binary_search(&used).ok().filter(|&at| !is_signed(members[at]));
            let inner = |&index: &usize| std::mem::take(&mut edges[index]).iter().filter_map(position).collect();
            let order = strongly_connected_components(&cycle.iter().map(inner).collect::<Vec<_>>());
            self.signed_cycle(&members, &order)?;
        }
        Ok(())
    }

    fn signed_cycle(&mut self, members: &[&Binding], order: &[Vec<usize>]) -> Checked {
        let program = self.program;
        // The holes of a memoised or effectful member must not generalise.
        let generalises = members.iter().all(|member| self.generalises(member));
        self.store.level += u32::from(generalises);
        let mut holes = vec![FxHashMap::default(); members.len()];
        for (member, holes) in members.iter().zip(&mut holes) {
            if let Some(signature) = program.signature(member.var) {
                self.store.place = program.var_span(member.var);
                if signature.variable_count() > 0 && !self.generalises(member) {
                    return Err(Diagnostic::new(self.store.place, "only a `poly lazy` thunk may be polymorphic"));
                }
                self.types[member.var] = self.signature(signature, holes, Store::generic);
            }
        }
        for component in order {
            let component_members: Vec<_> = component.iter().map(|&index| members[index]).collect();
            let member = component_members[0];
            let Some(signature) = program.signature(member.var) else {
                self.bind(&component_members)?;
                continue;
            };
            self.store.place = program.var_span(member.var);
            self.store.level += 1;
            let wanted = self.signature(signature, &mut holes[component[0]], |store| store.make(Head::Rigid, &[]));
            let (found, arguments) = self.shape(member)?;
            self.unify(program.name(member.var), found, wanted)?;
            self.check_representation(member.var)?;
            self.definition(&member.value, arguments)?;
            self.store.level -= 1;
        }
        self.store.level -= u32::from(generalises);
        for member in members {
            self.store.generalise_further(self.types[member.var]);
            self.step("Rec", member.var.into(), ":", self.types[member.var]);
        }
        Ok(())
    }

    fn signature(&mut self, ty: &Type, holes: &mut FxHashMap<u32, Ty>, quantified: fn(&mut Store) -> Ty) -> Ty {
        let variables: Types = (0..ty.variable_count()).map(|_| quantified(&mut self.store)).collect();
        self.store.written(ty, &mut |store, variable| match variable {
            Type::Hole(n) => *holes.entry(*n).or_insert_with(|| store.evaluated()),
            _ => variables[variable.variable_count() as usize - 1],
        })
    }

    fn generalises(&self, binding: &Binding) -> bool {
        match binding.value {
            Value::Continuation(..) | Value::Construct(..) => true,
            Value::Thunk(..) => self.program.is_poly(binding.var),
            _ => false,
        }
    }

    /// Bind, for bindings that are monomorphic among themselves. Variables are unique, so a binding that is not
    /// recursive is a group that does not use itself.
    pub(crate) fn bind(&mut self, bindings: &[&Binding]) -> Checked {
        let (place, outer) = (self.store.place, self.store.level);
        let inner = outer + u32::from(bindings.iter().any(|binding| self.generalises(binding)));
        let mut arguments = smallvec::SmallVec::<[Types; 1]>::new();
        for binding in bindings {
            // A type that is made at the outer level never generalises.
            self.store.level = if self.generalises(binding) { inner } else { outer };
            let (ty, own) = self.shape(binding)?;
            self.types[binding.var] = ty;
            arguments.push(own);
            self.check_representation(binding.var)?;
            self.step("Bind", binding.var.into(), "starts as", ty);
        }
        self.store.level = inner;
        for (binding, arguments) in bindings.iter().zip(arguments) {
            self.store.place = place;
            self.definition(&binding.value, arguments)?;
        }
        self.store.level = outer;
        for binding in bindings {
            self.store.generalise(self.types[binding.var]);
            self.step("Bind", binding.var.into(), "generalises to", self.types[binding.var]);
        }
        Ok(())
    }

    /// The type of a value, as far as it is known before its definition is read, and the variables of its declaration.
    fn shape(&mut self, Binding { var, value, .. }: &Binding) -> Checked<(Ty, Types)> {
        let mut arguments = Types::new();
        let ty = match value {
            Value::Continuation(parameters, _) => {
                let parts: Types = parameters.iter().map(|&var| self.parameter(var)).collect();
                self.store.make(Head::Not, &parts)
            }
            // Thunk and PolyThunk
            Value::Thunk(result, _) => {
                let is_pure = || Brackets::of(self.program).is_some_and(|brackets| brackets.is_pure());
                if self.program.is_poly(*var) && !*self.is_pure.get_or_init(is_pure) {
                    return Err(Diagnostic::new(self.program.var_span(*var), "`poly lazy` needs a pure program")
                        .note("a thunk here might return twice or make a cell, so it cannot be generalised"));
                }
                let (value, lazy) = self.lazy();
                self.types[*result] = self.store.make(Head::Not, &[value]);
                self.check_representation(*result)?;
                lazy
            }
            Value::Construct(constructor, _) => return Ok(self.data(*constructor)),
            Value::Primitive(primitive, _) => {
                let count = primitive.parameters().iter().chain([primitive.result()]).map(Type::variable_count).max();
                arguments.extend((0..count.unwrap_or(0)).map(|_| self.store.evaluated()));
                self.declared(primitive.result(), &arguments)
            }
            Value::Foreign(function, _) => self.declared(&self.program[*function].result.ir_type(), &[]),
            _ => unreachable!("a value that inference does not know"),
        };
        Ok((ty, arguments))
    }

    fn definition(&mut self, value: &Value, mut arguments: Types) -> Checked {
        let (rule, wanted): (_, Types) = match value {
            Value::Continuation(_, body) | Value::Thunk(_, body) => {
                return ensure_sufficient_stack(|| self.command(*body));
            }
            Value::Construct(constructor, atoms) => {
                let Constructor { existentials, fields, .. } = &self.program[*constructor];
                self.check_count(fields.len(), atoms.len())?;
                arguments.extend((0..*existentials).map(|_| self.store.evaluated()));
                self.store.level += 1;
                for (&atom, field) in atoms.iter().zip(fields) {
                    let wanted = self.field(field, &arguments, |store| store.make(Head::Rigid, &[]));
                    self.expect("Construct", atom, wanted)?;
                }
                self.store.level -= 1;
                return Ok(());
            }
            Value::Primitive(primitive, _) => {
                ("Primitive", primitive.parameters().iter().map(|ty| self.declared(ty, &arguments)).collect())
            }
            Value::Foreign(id, _) => {
                ("Foreign", self.program[*id].parameters.iter().map(|ty| self.declared(&ty.ir_type(), &[])).collect())
            }
            _ => unreachable!("a value that inference does not know"),
        };
        self.check_count(wanted.len(), value.atoms().len())?;
        value.atoms().iter().zip(wanted).try_for_each(|(&atom, ty)| self.expect(rule, atom, ty))
    }
}
