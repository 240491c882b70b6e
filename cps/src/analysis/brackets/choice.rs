//! Chooses roles for the variables that the constraints leave undecided.
//!
//! A function may not capture a local. So if a variable is a local, each definition that captures it is a label. If the
//! program is pure, so is each definition that captures a token or makes one. All these rules are implications between
//! two literals, so the choice is an instance of 2-SAT, and is made without a guess.

use super::constraints::Role;
use super::is_token;
use super::roles::{Roles, Standing};
use super::two_sat::{Formula, Literal};
use crate::support::ensure_sufficient_stack;
use crate::{Binding, CommandId, Primitive, Program, Value, Var};
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;

/// The locals of the best division. `bound` has the variables that `let`s bind, in the order of the text.
pub(super) fn choose_locals(program: &Program, roles: Roles, bound: &[Var]) -> EntitySet<Var> {
    // The order of the propositions is that of preference: purity first, and then labels, which cost less than
    // functions.
    let mut formula = Formula::new();
    let is_pure = formula.proposition();
    let mut choices = Choices { roles, classes: FxHashMap::default() };
    for &var in bound {
        choices.prefer_local(var, &mut formula);
    }

    if !choices.classes.is_empty() {
        // The code outside all functions has no variable of its own, so `k` stands for it.
        let top = program.halt();
        let scopes = SecondaryMap::with_default(Scope { function: top, depth: 0 });
        let mut captures =
            Captures { program, choices: &mut choices, formula: &mut formula, is_pure, scopes, enclosing: Vec::new() };
        captures.visit(program.root(), top);
    }

    let solution = formula.solve();
    let mut locals = EntitySet::with_capacity(program.variable_count());
    for var in (0..program.variable_count()).map(Var::new) {
        if solution.holds(choices.is_local(var)) {
            locals.insert(var);
        }
    }
    locals
}

/// The role of each variable, as a literal.
struct Choices {
    roles: Roles,
    /// For each undecided class that has a bound variable, the literal that says that the class is local.
    classes: FxHashMap<u32, Literal>,
}

impl Choices {
    /// Makes a proposition for the class of a variable, unless the class is decided or has one.
    fn prefer_local(&mut self, var: Var, formula: &mut Formula) {
        let Standing::Undecided { class, differs } = self.roles.standing(var) else { return };
        self.classes.entry(class).or_insert_with(|| {
            let is_local = formula.proposition();
            if differs { is_local.negated() } else { is_local }
        });
    }

    fn is_local(&mut self, var: Var) -> Literal {
        match self.roles.standing(var) {
            Standing::Decided(Role::Local) => Literal::TRUE,
            Standing::Decided(Role::Value) => Literal::FALSE,
            Standing::Undecided { class, differs } => match self.classes.get(&class) {
                Some(is_local) if differs => is_local.negated(),
                Some(&is_local) => is_local,
                // Free variables that meet only each other are the concern of the program's context.
                None => Literal::FALSE,
            },
        }
    }
}

/// Where a variable is bound.
#[derive(Clone, Copy)]
struct Scope {
    /// The innermost thunk or decided function around it.
    function: Var,
    /// How many undecided definitions are around it.
    depth: u32,
}

/// An undecided definition around the command that is being visited.
struct Enclosing {
    is_label: Literal,
    /// It implies that the last [`run_length`] undecided definitions, up to this one, are all labels.
    run: Literal,
}

/// The length of the run that ends at a depth: the greatest power of two that divides it, as in a Fenwick tree. A few
/// runs cover any range of depths, so that deep nesting does not make the formula quadratic.
fn run_length(depth: usize) -> usize {
    1 << depth.trailing_zeros()
}

/// Adds the implications of each capture to the formula. It leaves out a capture that breaks a rule whatever is chosen,
/// which the check of owners will find.
struct Captures<'a> {
    program: &'a Program,
    choices: &'a mut Choices,
    formula: &'a mut Formula,
    is_pure: Literal,
    scopes: SecondaryMap<Var, Scope>,
    /// The outermost comes first.
    enclosing: Vec<Enclosing>,
}

impl Captures<'_> {
    /// `function` is the innermost thunk or decided function around the command.
    fn visit(&mut self, start: CommandId, function: Var) {
        let program = self.program;
        for id in program.spine(start) {
            let command = &program[id];
            for binding in command.bindings() {
                self.bind(&[binding.var], function);
                if matches!(binding.value, Value::Primitive(Primitive::World, _)) && function == program.halt() {
                    self.require_labels(self.is_pure, 0);
                }
            }
            for binding in command.bindings() {
                self.visit_definition(binding, function);
            }
            command.for_each_use(|var| self.visit_use(var, function));
            for arm in command.arms() {
                self.bind(arm.pattern.fields(), function);
                ensure_sufficient_stack(|| self.visit(arm.body, function));
            }
        }
    }

    fn bind(&mut self, vars: &[Var], function: Var) {
        for &var in vars {
            self.scopes[var] = Scope { function, depth: self.enclosing.len() as u32 };
        }
    }

    fn visit_definition(&mut self, binding: &Binding, outer_function: Var) {
        let Some((parameters, body)) = binding.value.code() else { return };
        let depth = self.enclosing.len();
        let is_label = self.choices.is_local(binding.var);
        let function = if is_label == Literal::FALSE { binding.var } else { outer_function };
        if is_label != Literal::TRUE && is_label != Literal::FALSE {
            self.enter_undecided(is_label);
        }
        self.bind(parameters, function);
        ensure_sufficient_stack(|| self.visit(body, function));
        self.enclosing.truncate(depth);
    }

    fn enter_undecided(&mut self, is_label: Literal) {
        // A run is negated so that it is false by preference, and then forces nothing.
        let run = self.formula.proposition().negated();
        let depth = self.enclosing.len() + 1;
        self.formula.imply(run, is_label);
        self.require_labels(run, depth - run_length(depth));
        self.enclosing.push(Enclosing { is_label, run });
    }

    fn visit_use(&mut self, var: Var, function: Var) {
        let binder = self.scopes[var];
        let binder_depth = binder.depth as usize;
        if binder.function != function {
            let is_local = self.choices.is_local(var);
            if is_local != Literal::TRUE {
                self.formula.imply(is_local, Literal::FALSE);
            }
        } else if binder_depth < self.enclosing.len() {
            let is_local = self.choices.is_local(var);
            self.require_labels(is_local, binder_depth);
            if is_token(self.program, var) {
                self.require_labels(self.is_pure, binder_depth);
            }
        }
    }

    /// Says that if `premise` holds, all the enclosing undecided definitions but the first `outside` are labels.
    fn require_labels(&mut self, premise: Literal, outside: usize) {
        let mut depth = self.enclosing.len();
        while depth > outside {
            let definition = &self.enclosing[depth - 1];
            if depth - run_length(depth) >= outside {
                self.formula.imply(premise, definition.run);
                depth -= run_length(depth);
            } else {
                self.formula.imply(premise, definition.is_label);
                depth -= 1;
            }
        }
    }
}
