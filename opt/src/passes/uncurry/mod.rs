//! Uncurrying and arity raising: a call whose result is applied at once goes to a copy that takes both sets of
//! arguments.
//!
//!     let j(g) = g(b, k) in f(a, j)    ~>    f'(a, b, k)      where  f'(x, y, r') = let r(g) = g(y, r') in (body of f)
//!
//! The result may be unwrapped from newtypes on the way, which is how `IO` and state monads become plain jumps. Because
//! the call site decides, a partial application that is shared keeps its sharing, unless it only allocates. Each copy
//! is simplified and searched in turn, so its own recursive calls find it. Recursion is monomorphic or has a signature,
//! so typing is preserved. A copy of a function with a signature gets one too, with the further parameters written out.
//!
//! The result may also be in a box, as the actions of a Church-encoded monad are. `boxes.rs` says when that preserves
//! typing.

mod application;
mod boxes;
mod partial;
mod worker;

use super::split::split;
use crate::context::{Code, Context};
use crate::simplify::FragmentSimplifier;
use application::{Application, Unwrapping};
use kontra_cps::analysis::Occurrences;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Binding, Command, CommandId, Primitive, Value, Var};
use rustc_hash::FxHashMap;
use worker::Shape;

/// The largest thunk that is copied to where its result is applied, in commands.
const MAX_PARTIAL: usize = 40;
/// The copies may add this many times the program's size, since nearly every monadic function is copied once or twice.
const GROWTH: usize = 3;
/// They may also add this many commands, so that a small program is not starved.
const BASE_BUDGET: usize = 2000;

/// A call of a function that makes a function, whose return point only applies the result.
struct AppliedCall {
    call: CommandId,
    function: Var,
    point: Var,
    /// Whether the application has to stay where it is, for other commands that lead to it.
    is_shared: bool,
    application: Application,
}

/// A `force` whose result is applied, of a thunk that only puts a function together.
struct AppliedThunk {
    force: CommandId,
    point: Var,
    code: Code,
    size: usize,
}

struct Uncurrier<'c> {
    context: &'c mut Context,
    occurrences: Occurrences,
    simplifier: FragmentSimplifier,
    workers: FxHashMap<(Var, Shape), Var>,
    /// For each worker, the first of the parameters that its function does not have.
    first_further: FxHashMap<Var, Var>,
    /// The answers that the method of this name has already found.
    makes_function: FxHashMap<Var, bool>,
    /// How many more commands may be copied.
    budget: usize,
    /// The commands that are still to be looked at. New code is added as it is made.
    worklist: Vec<CommandId>,
}

pub(crate) fn uncurry(context: &mut Context) {
    let occurrences = Occurrences::of(context);
    let mut uncurrier = Uncurrier {
        context,
        simplifier: FragmentSimplifier::default(),
        workers: FxHashMap::default(),
        first_further: FxHashMap::default(),
        makes_function: FxHashMap::default(),
        budget: BASE_BUDGET + GROWTH * occurrences.commands().len(),
        worklist: occurrences.commands().to_vec(),
        occurrences,
    };
    // The text is read backwards, so the calls that enter a loop are met before its recursive calls. Otherwise its body
    // would already call the worker when it was copied, and its first iteration would be peeled off.
    while let Some(id) = uncurrier.worklist.pop() {
        uncurrier.visit(id);
    }
    uncurrier.occurrences.use_counts().debug_assert_covers(uncurrier.context, uncurrier.context.root());
    split(context);
}

impl Uncurrier<'_> {
    fn visit(&mut self, id: CommandId) {
        self.open_label_if_shared(id);
        if let Some(thunk) = self.applied_thunk(id) {
            self.inline_thunk(&thunk);
        }
        // The result of the new call may be applied in turn.
        let mut call = id;
        while let Some(applied) = self.applied_call(call)
            && let Some(worker) = self.worker(applied.function, &applied.application)
        {
            call = self.redirect(&applied, worker);
        }
    }

    fn application(&self, point: Var) -> Option<Application> {
        Application::of(self.context, &self.occurrences, point)
    }

    fn open_label_if_shared(&mut self, id: CommandId) {
        if let Command::Let(label, _) = &self.context[id]
            && self.occurrences.uses(label.var) > 1
        {
            self.open_label(id);
        }
    }

    /// Moves the bindings out of a label that applies its parameter, so that each jump to it can have its own copy.
    fn open_label(&mut self, mut id: CommandId) {
        let Command::Let(label, _) = &self.context[id] else { return };
        let Some(application) = self.application(label.var) else { return };
        let mut moved = Vec::new();
        for &group in &application.groups {
            let Command::Let(binding, _) = &self.context[group] else { break };
            if !self.can_leave_label(binding) {
                break;
            }
            let binding = self.context.unbind(group).remove(0);
            if matches!(binding.value, Value::Thunk(..)) {
                self.context.set_poly(binding.var, true);
            }
            let label_place = self.context.bind_before(id, binding);
            self.occurrences.record_bindings(self.context, id);
            self.occurrences.record_bindings(self.context, label_place);
            moved.push(id);
            id = label_place;
        }
        // A label among those bindings is about to be shared by the copies.
        for id in moved {
            ensure_sufficient_stack(|| self.open_label(id));
        }
    }

    /// A label is polymorphic, and all in it is typed anew for each jump. What leaves it has to generalise instead.
    fn can_leave_label(&self, binding: &Binding) -> bool {
        if let Value::Primitive(primitive, operands) = &binding.value {
            let has_open_witness = operands.iter().any(|&operand| self.context.is_polymorphic_witness(operand));
            return primitive.result().variable_count() == 0 || (*primitive == Primitive::Cast && !has_open_witness);
        }
        // A thunk becomes `poly lazy`.
        !matches!(binding.value, Value::Thunk(..)) || self.context.is_pure()
    }

    fn applied_thunk(&self, force: CommandId) -> Option<AppliedThunk> {
        let context = &*self.context;
        let Command::Force(thunk, point) = context[force] else { return None };
        if thunk.ready || !context.is_pure() || context.is_weak(thunk) {
            return None;
        }
        let &Value::Thunk(result, body) = self.occurrences.unfolding(context, thunk.var()?)? else { return None };
        let application = self.application(point)?;

        let size = context.size_up_to(body, MAX_PARTIAL);
        if size > MAX_PARTIAL || size > self.budget {
            return None;
        }
        // Only a thunk that ends in a call has anything to uncurry.
        let can_be_uncurried = |id: CommandId| {
            let Some(callee) = context[id].target() else { return false };
            let applied = self.application_at_end(id, result, &application);
            applied.is_some_and(|applied| self.may_open_boxes(force, callee, &applied))
        };
        if !context.descendants(body).any(can_be_uncurried) || !partial::is_partial(context, &self.occurrences, body) {
            return None;
        }
        Some(AppliedThunk { force, point, code: Code::new(&[result], body), size })
    }

    /// How the result of a call is applied, if it is the result of a thunk that is applied in the given way.
    fn application_at_end(&self, call: CommandId, result: Var, application: &Application) -> Option<Application> {
        let point = self.context[call].arguments().last()?.var()?;
        if point == result {
            return Some(application.clone());
        }
        let unwrapping = Unwrapping::of(self.context, &self.occurrences, point)?;
        if unwrapping.next == result { Some(unwrapping.followed_by(application.clone())) } else { None }
    }

    /// Puts a copy of the thunk's body in place of the `force`.
    fn inline_thunk(&mut self, thunk: &AppliedThunk) {
        self.budget -= thunk.size;
        let copy = self.context.instantiate(&thunk.code, &[thunk.point.into()]);
        self.occurrences.remove_uses(&self.context[thunk.force]);
        self.context[thunk.force] = Command::no_op(copy);
        self.worklist.extend(self.occurrences.add_tree(self.context, copy));
    }

    /// The call at this place, if its result is applied at once. As a side effect it opens a shared return point,
    /// whatever the answer.
    fn applied_call(&mut self, call: CommandId) -> Option<AppliedCall> {
        let function = self.context[call].target()?;
        let point = self.context[call].arguments().last()?.var()?;
        self.context.return_parameter(self.occurrences.continuation(self.context, function)?.parameters)?;

        let unwrapping = Unwrapping::of(self.context, &self.occurrences, point);
        let applying_point = unwrapping.as_ref().map_or(point, |unwrapping| unwrapping.next);
        let binder = self.occurrences.binder(applying_point)?;
        // A member of a recursive group cannot be taken out of it, and may even hold the call.
        if !matches!(self.context[binder], Command::Let(..)) {
            return None;
        }
        let is_shared = unwrapping.is_some() || self.occurrences.uses(point) > 1;
        if is_shared {
            self.open_label(binder);
        }

        let mut application = self.application(applying_point)?;
        if let Some(unwrapping) = unwrapping {
            application = unwrapping.followed_by(application);
        }
        // The bindings in a shared point cannot move to one of its calls.
        if (is_shared && !application.groups.is_empty()) || !self.makes_function(function) {
            return None;
        }
        if !self.may_open_boxes(call, function, &application) {
            return None;
        }
        Some(AppliedCall { call, function, point, is_shared, application })
    }

    /// Whether a function returns a value that a `let` makes, itself or by a tail call.
    fn makes_function(&mut self, var: Var) -> bool {
        if let Some(&known) = self.makes_function.get(&var) {
            return known;
        }
        // A recursive call adds nothing to the answer.
        self.makes_function.insert(var, false);
        let Some(function) = self.occurrences.continuation(self.context, var) else { return false };
        let Some(&result) = function.parameters.last() else { return false };

        let mut returns_let_bound = false;
        let mut tail_callees = Vec::new();
        for id in self.context.descendants(function.body) {
            let Command::Jump(target, arguments) = &self.context[id] else { continue };
            let Some(last) = arguments.last().and_then(|last| last.var()) else { continue };
            if *target == result {
                returns_let_bound |= self.occurrences.definition(self.context, last).is_some();
            } else if last == result {
                tail_callees.push(*target);
            }
        }
        let answer = returns_let_bound
            || tail_callees.into_iter().any(|callee| ensure_sufficient_stack(|| self.makes_function(callee)));
        self.makes_function.insert(var, answer);
        answer
    }

    /// Makes a call go to the worker, with both sets of arguments. Gives the place of the new call.
    fn redirect(&mut self, applied: &AppliedCall, worker: Var) -> CommandId {
        let AppliedCall { call, point, ref application, .. } = *applied;
        let (_, first) = self.context[call].arguments().split_last().expect("it passes its return point");
        let jump = Command::Jump(worker, [first, &application.arguments].concat());
        self.occurrences.add_use(worker);

        if applied.is_shared {
            for &argument in &application.arguments {
                self.occurrences.add_use(argument);
            }
            self.context[call] = jump;
            return call;
        }

        // The return point goes. Its jump may still be in the worklist, so that is emptied too.
        self.context.unbind(self.occurrences.binder(point).expect("a `let` binds it"));
        self.context.take(application.jump);

        // Its bindings are linked in front of the call, each under the id that it has.
        let new_call = self.context.add_near(call, jump);
        let mut rest = new_call;
        for &group in application.groups.iter().rev() {
            let (Command::Let(_, body) | Command::LetRec(_, body)) = &mut self.context[group] else {
                unreachable!("it was found as a group")
            };
            *body = rest;
            rest = group;
        }
        self.context[call] = Command::no_op(rest);
        new_call
    }
}
