//! Finds the doubles that always equal a number of single precision, which lowering can then compute with as such.
//!
//! Every double counts as one until something else is found to flow into it, through arguments, results and fields.

use super::{Plan, Role};
use kontra_cps::{
    Atom, Binding, Catch, Command, ConstructorId, Operand, Pattern, Primitive, Representation, Value, Var,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// Something that holds doubles.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    /// It stands for all that is not known to be single.
    Wide,
    /// It stands for the results of `f64.single`.
    Rounded,
    Variable(Var),
    Field(ConstructorId, usize),
    /// Any of the results that are returned to a local.
    Results(Var),
}

struct Flows<'a> {
    plan: &'a Plan<'a>,
    successors: FxHashMap<Holder, Vec<Holder>>,
}

impl Plan<'_> {
    /// The variables that hold only singles. Without `f64.single` there is nothing to gain, and none is looked for.
    pub(super) fn find_singles(&self) -> FxHashSet<Var> {
        let commands = || self.occurrences.commands().iter().map(|&id| &self.program[id]);
        let rounds = |binding: &Binding| matches!(binding.value, Value::Primitive(Primitive::F64Single, _));
        if !commands().flat_map(Command::bindings).any(rounds) {
            return FxHashSet::default();
        }
        let mut flows = Flows { plan: self, successors: FxHashMap::default() };
        for command in commands() {
            flows.add_command(command);
        }

        // Start from every variable that something flows into, and take away what the wide doubles reach.
        let mut singles = FxHashSet::default();
        for holder in flows.successors.values().flatten() {
            if let Holder::Variable(var) = *holder {
                singles.insert(var);
            }
        }
        let mut worklist = vec![Holder::Wide];
        while let Some(holder) = worklist.pop() {
            if let Holder::Variable(var) = holder {
                singles.remove(&var);
            }
            worklist.extend(flows.successors.remove(&holder).unwrap_or_default());
        }
        singles
    }
}

impl Flows<'_> {
    fn add(&mut self, from: Holder, to: Holder) {
        self.successors.entry(from).or_default().push(to);
    }

    fn is_double(&self, var: Var) -> bool {
        self.plan.program.representation(var) == Representation::F64
    }

    fn add_to_variable(&mut self, from: Holder, var: Var) {
        if self.is_double(var) {
            self.add(from, Holder::Variable(var));
        }
    }

    fn add_from_atom(&mut self, atom: Atom, to: Holder) {
        if let Operand::F64(bits) = atom.operand {
            let literal = f64::from_bits(bits);
            if f64::from(literal as f32) != literal {
                self.add(Holder::Wide, to);
            }
        } else if let Some(var) = atom.var()
            && self.is_double(var)
        {
            self.add(Holder::Variable(var), to);
        }
    }

    fn add_command(&mut self, command: &Command) {
        for binding in command.bindings() {
            self.add_binding(binding);
        }
        if let Command::Jump(target, arguments) = command {
            self.add_jump(*target, arguments);
        } else if let Command::Catch(variables) = command {
            self.add(Holder::Wide, Holder::Results(Catch::from(*variables).continuation));
        } else if let Command::Case(_, arms) = command {
            for arm in arms {
                let Pattern::Constructor(constructor, fields) = &arm.pattern else { continue };
                for (position, &field) in fields.iter().enumerate() {
                    self.add_to_variable(Holder::Field(*constructor, position), field);
                }
            }
        }
    }

    fn add_binding(&mut self, binding: &Binding) {
        let var = binding.var;
        if let Value::Construct(constructor, atoms) = &binding.value {
            for (position, &atom) in atoms.iter().enumerate() {
                self.add_from_atom(atom, Holder::Field(*constructor, position));
            }
        } else if let Some((parameters, _)) = binding.value.code() {
            let is_label = self.plan.role(var) == Role::Label;
            if is_label || !self.plan.is_only_called(var) {
                for &parameter in parameters {
                    self.add_to_variable(if is_label { Holder::Results(var) } else { Holder::Wide }, parameter);
                }
            }
        } else if let Value::Primitive(Primitive::F64Neg | Primitive::F64Abs, atoms) = &binding.value {
            self.add_from_atom(atoms[0], Holder::Variable(var));
        } else if let Value::Primitive(Primitive::F64Single, _) = binding.value {
            self.add_to_variable(Holder::Rounded, var);
        } else {
            self.add_to_variable(Holder::Wide, var);
        }
    }

    fn add_jump(&mut self, target: Var, arguments: &[Atom]) {
        let parameters = self.plan.code(target).map(|code| code.parameters);
        for (position, &atom) in arguments.iter().enumerate() {
            let parameter = parameters.and_then(|parameters| parameters.get(position).copied());
            self.add_from_atom(atom, parameter.map_or(Holder::Results(target), Holder::Variable));

            // What the callee returns goes to the local that it is given.
            if let Some(local) = atom.var()
                && self.plan.role(local).is_local()
            {
                self.add(parameter.map_or(Holder::Wide, Holder::Results), Holder::Results(local));
            }
        }
    }
}
