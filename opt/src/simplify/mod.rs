//! The one walk behind all the local rewrites. Each has its own file, and runs alone or with the others.
//!
//! The walk keeps counts of uses up to date, as in Appel and Jim, "Shrinking Lambda Expressions in Linear Time". A
//! binding that is used once waits, unvisited, until its use is met, and is then visited there, knowing all that is
//! known there. So a chain of reductions, each of which enables the next, takes one walk. [`variable::State`] has the
//! life of a binding.
//!
//! Each method that visits a command is given its id, and leaves the simplified command under that id. Substitution is
//! lazy: a variable that has been replaced has an *alias*, which is applied when a use of it is visited.

mod bind;
mod case_of_case;
mod cse;
mod diverge;
mod eager;
mod fold;
mod inline;
mod known_case;
mod shrink;
mod unroll;
mod uses;
mod variable;

use crate::context::{Code, Context};
use cranelift_entity::SecondaryMap;
use kontra_cps::analysis::UseCounts;
use kontra_cps::support::{ensure_sufficient_stack, unknown_variant};
use kontra_cps::{Atom, Command, CommandId, Value, Var};
use rustc_hash::FxHashMap;
use variable::{Frame, Place, Variable};

/// Inlining may copy this many times the size of the code, which ends it on any input.
const FUEL_PER_COMMAND: usize = 4;
/// It may also copy this many commands, so that a small program is not starved.
const BASE_FUEL: usize = 2000;

/// Which rewrites are on. Dead bindings always go.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rules {
    pub(crate) shrink: bool,
    pub(crate) fold: bool,
    pub(crate) known_case: bool,
    pub(crate) case_of_case: bool,
    pub(crate) inline: bool,
    pub(crate) cse: bool,
    pub(crate) eager: bool,
}

impl Rules {
    pub(crate) const NONE: Rules = Rules::all(false);
    pub(crate) const ALL: Rules = Rules::all(true);

    const fn all(on: bool) -> Self {
        Self { shrink: on, fold: on, known_case: on, case_of_case: on, inline: on, cse: on, eager: on }
    }
}

/// Something that was learnt on the way into a scope, and must be forgotten on the way out.
enum Fact {
    /// The variable has a `known` atom.
    Known(Var),
    /// The variable has a `value` from a pattern.
    Matched(Var),
    /// The expression is in `available`.
    Available(cse::Expression),
}

struct Simplifier<'c> {
    context: &'c mut Context,
    rules: Rules,
    variables: SecondaryMap<Var, Variable>,
    /// A use of a variable that has an alias is counted as a use of the alias.
    uses: UseCounts,
    /// The expressions that are already computed here, each with its variable.
    available: FxHashMap<cse::Expression, Var>,
    /// The labels that have been made for the arms of each label, and are still to be bound around it.
    join_points: FxHashMap<Var, Vec<Var>>,
    /// What has been learnt in the scopes around this place, the innermost last.
    facts: Vec<Fact>,
    /// Where the walk is.
    place: Place,
    /// The last frame that was given out, from which the next is numbered.
    latest_frame: Frame,
    /// How many more commands inlining may copy.
    fuel: usize,
}

/// Walks a whole program once.
pub(crate) fn simplify(context: &mut Context, rules: Rules) {
    let root = context.root();
    // Inlining adds variables, and a table that grows is copied.
    let mut variables = SecondaryMap::with_capacity(2 * context.variable_count());
    variables.resize(context.variable_count());
    let uses = UseCounts::with_capacity(context.variable_count());
    Simplifier::new(context, rules, variables, uses).run(root, Frame::TOP_LEVEL);
}

/// Simplifies the functions that a pass makes. It keeps its tables, so that each costs only its own size.
#[derive(Default)]
pub(crate) struct FragmentSimplifier {
    variables: SecondaryMap<Var, Variable>,
    uses: UseCounts,
}

impl FragmentSimplifier {
    /// Simplifies the body of a function with all the rules, knowing nothing of its free variables.
    pub(crate) fn simplify(&mut self, context: &mut Context, body: CommandId) {
        let variables = std::mem::take(&mut self.variables);
        let uses = std::mem::take(&mut self.uses);
        let mut simplifier = Simplifier::new(context, Rules::ALL, variables, uses);
        // The second walk finds what the first has left used once.
        for _ in 0..2 {
            simplifier.forget_variables(body);
            simplifier.run(body, Frame::TOP_LEVEL.next());
        }
        self.variables = simplifier.variables;
        self.uses = simplifier.uses;
    }
}

impl<'c> Simplifier<'c> {
    fn new(context: &'c mut Context, rules: Rules, variables: SecondaryMap<Var, Variable>, uses: UseCounts) -> Self {
        Self {
            context,
            rules,
            variables,
            uses,
            available: FxHashMap::default(),
            join_points: FxHashMap::default(),
            facts: Vec::new(),
            place: Place::default(),
            latest_frame: Frame::TOP_LEVEL,
            fuel: 0,
        }
    }

    /// Forgets what an earlier walk knew of the variables that a command uses.
    fn forget_variables(&mut self, id: CommandId) {
        for id in self.context.descendants(id) {
            self.context[id].for_each_use(|var| {
                self.variables[var] = Variable::default();
                self.uses.clear(var);
            });
        }
    }

    fn run(&mut self, id: CommandId, frame: Frame) {
        self.latest_frame = frame;
        self.place = Place { frame, ..Place::default() };
        let size = self.uses.add_tree(self.context, id);
        self.fuel = BASE_FUEL + FUEL_PER_COMMAND * size;
        self.visit_scope(id, |_| {});
        debug_assert!(self.join_points.is_empty(), "each join point is bound around its label");
        self.uses.debug_assert_covers(self.context, id);
    }

    /// The definition of an atom's variable, or the constructor that it has been matched with.
    fn value(&self, atom: Atom) -> Option<&Value> {
        let var = atom.var()?;
        let variable = &self.variables[var];
        // What is behind a signature stays hidden (docs/ir.md, "What preserves typing").
        let is_signed = variable.is_recursive && self.context.signature(var).is_some();
        if is_signed || self.context.is_opaque(var) {
            return None;
        }
        variable.value.as_ref()
    }

    /// Records that a variable equals an atom, until the current scope ends.
    fn learn(&mut self, var: Var, atom: Atom) {
        let is_stable = !self.context.is_polymorphic(var) && !self.context.is_weak(var);
        if is_stable && self.variables[var].known.is_none() {
            self.variables[var].known = Some(atom);
            self.facts.push(Fact::Known(var));
        }
    }

    /// Visits a command, and then forgets what `enter` and the command itself taught.
    fn visit_scope(&mut self, id: CommandId, enter: impl FnOnce(&mut Self)) {
        let outer_facts = self.facts.len();
        let outer_place = self.place;
        enter(self);
        self.visit(id);
        self.place = outer_place;
        for fact in self.facts.drain(outer_facts..).rev() {
            match fact {
                Fact::Known(var) => self.variables[var].known = None,
                Fact::Matched(var) => self.variables[var].value = None,
                Fact::Available(expression) => {
                    self.available.remove(&expression);
                }
            }
        }
    }

    /// Moves another command to `id`, and visits it there.
    fn visit_instead(&mut self, id: CommandId, other: CommandId) {
        self.context.move_command(other, id);
        self.visit(id);
    }

    fn visit(&mut self, id: CommandId) {
        let mut command = self.context.take(id);
        // A group refreshes its operands one member at a time.
        if !matches!(command, Command::LetRec(..)) {
            command.substitute(|var| self.refresh(var.into()));
        }
        ensure_sufficient_stack(|| match command {
            Command::Let(binding, body) => self.visit_let(id, binding, body),
            Command::LetRec(bindings, body) => self.visit_let_rec(id, bindings, body),
            Command::Jump(target, arguments) => self.visit_jump(id, target, arguments),
            Command::Force(thunk, next) => self.visit_force(id, thunk, next),
            Command::Case(scrutinee, arms) => self.visit_case(id, scrutinee, arms),
            Command::Raise(_) | Command::Catch(_) => self.keep(id, command),
            _ => unknown_variant(command),
        });
    }

    fn visit_jump(&mut self, id: CommandId, target: Var, arguments: Vec<Atom>) {
        if !self.awaits_only_use(target)
            && let Some(shortcut) = self.thread_jump(target, &arguments)
        {
            self.release_jump(target, &arguments);
            self.context[id] = shortcut;
            return self.visit(id);
        }

        // Taking or copying the code changes `self.place`, which must hold only while that code is visited.
        let outer_place = self.place;
        let code = self.take_code(target).or_else(|| self.copy_if_worthwhile(target, &arguments));
        let Some(Code { parameters, body }) = code else { return self.keep(id, Command::Jump(target, arguments)) };
        for (parameter, &argument) in parameters.into_iter().zip(&arguments) {
            self.alias(parameter, argument);
        }
        self.release_jump(target, &arguments);
        self.visit_instead(id, body);
        self.place = outer_place;
    }

    fn visit_force(&mut self, id: CommandId, thunk: Atom, next: Var) {
        if thunk.ready && (self.rules.known_case || self.rules.shrink) {
            return self.visit_jump(id, next, vec![thunk.operand.into()]);
        }
        let var = match thunk.var() {
            Some(var) if !thunk.ready => var,
            _ => return self.keep(id, Command::Force(thunk, next)),
        };

        if let Some(Code { parameters, body }) = self.take_code(var) {
            self.alias(parameters[0], next.into());
            self.release(var.into());
            self.release(next.into());
            return self.visit_instead(id, body);
        }

        // A return point that only this `force` uses is about to be moved here and visited. It knows the thunk's value.
        if self.rules.cse && self.context.is_pure() && self.awaits_only_use(next) && self.can_move_here(next) {
            self.variables[next].receives = Some(var);
        }
        self.keep(id, Command::Force(thunk, next));
        self.variables[next].receives = None;
    }

    /// Leaves a command that has no children as it is, unless a binding should first be put in front of it.
    fn keep(&mut self, id: CommandId, command: Command) {
        self.context[id] = command;
        if self.cut_off_return(id) || self.move_binding_here(id) {
            self.visit(id);
        }
    }
}
