//! Finds the continuations that are second class in a program that is not bracketed as a whole.
//!
//! Such a program has a third kind of continuation: a *first-class* one, of which neither it nor its last parameter is a
//! local. Making everything first class would always be right, so the division starts from a guess, and a variable that
//! turns out to break the rules only stops being a local.

use super::constraints::{Cause, Constraints, Role, Transfer};
use super::roles::{Roles, Standing};
use crate::{CommandId, Program, Representation, Var};
use cranelift_entity::{EntityRef, EntitySet, SecondaryMap};
use rustc_hash::FxHashSet;

/// The variables that look like locals, and what keeps some of them from being so.
pub struct Candidates {
    guessed: EntitySet<Var>,
    misused: Vec<Var>,
    mentions: SecondaryMap<Var, Vec<Var>>,
    enclosing: SecondaryMap<Var, Var>,
    /// Each command, with the innermost continuation or thunk around it.
    commands: Vec<(CommandId, Var)>,
}

impl Candidates {
    /// Reads a well-scoped program.
    pub fn of(program: &Program) -> Self {
        let mut candidates = Self {
            guessed: guess(program),
            misused: Vec::new(),
            mentions: SecondaryMap::new(),
            enclosing: SecondaryMap::with_default(program.halt()),
            commands: Vec::new(),
        };
        candidates.find_enclosing_code(program);
        candidates.find_misuses(program);
        candidates.find_mentions(program);
        candidates
    }

    /// Whether a variable looks like a return point, a label or a return parameter.
    pub fn contains(&self, var: Var) -> bool {
        self.guessed.contains(var)
    }

    /// The candidates that are used as values, or from inside something that is no candidate.
    pub fn misused(&self) -> &[Var] {
        &self.misused
    }

    /// The candidates from outside that a candidate's definition uses. If it is first class, so are they.
    pub fn mentioned_by(&self, var: Var) -> &[Var] {
        &self.mentions[var]
    }

    /// The innermost continuation or thunk in which a variable is bound, or `k` if there is none.
    pub fn enclosing(&self, var: Var) -> Var {
        self.enclosing[var]
    }

    /// Each command, in the order of the text, with the innermost continuation or thunk around it.
    pub fn commands(&self) -> &[(CommandId, Var)] {
        &self.commands
    }

    /// The candidates that are second class where they are bound. Unlike in a bracketed program, a callee may still
    /// capture one that it is given, and return to it twice.
    pub fn into_locals(mut self) -> EntitySet<Var> {
        let mut worklist = self.misused;
        while let Some(var) = worklist.pop() {
            if self.guessed.remove(var) {
                worklist.extend(&self.mentions[var]);
            }
        }
        self.guessed
    }

    fn find_enclosing_code(&mut self, program: &Program) {
        let mut pending = vec![(program.root(), program.halt())];
        while let Some((id, code)) = pending.pop() {
            self.commands.push((id, code));
            let command = &program[id];
            pending.extend(command.group().map(|(_, body)| (body, code)));
            for arm in command.arms().iter().rev() {
                for &field in arm.pattern.fields() {
                    self.enclosing[field] = code;
                }
                pending.push((arm.body, code));
            }
            for binding in command.bindings().iter().rev() {
                self.enclosing[binding.var] = code;
                let Some((parameters, body)) = binding.value.code() else { continue };
                for &parameter in parameters {
                    self.enclosing[parameter] = binding.var;
                }
                pending.push((body, binding.var));
            }
        }
    }

    fn find_misuses(&mut self, program: &Program) {
        let mut last_parameters = SecondaryMap::<Var, Option<Var>>::new();
        let mut misuses = Misuses { guessed: &self.guessed, misused: &mut self.misused, without_return: Vec::new() };
        for &(id, _) in &self.commands {
            misuses.constrain_command(&program[id]);
            for binding in program[id].bindings() {
                last_parameters[binding.var] =
                    binding.value.code().and_then(|(parameters, _)| parameters.last().copied());
            }
        }
        // What is called with nothing to return to has no return parameter.
        for callee in std::mem::take(&mut misuses.without_return) {
            if let Some(last) = last_parameters[callee] {
                misuses.require(last, Cause::Passed);
            }
        }
        self.misused.extend(self.guessed.iter().filter(|&var| program.representation(var) != Representation::Word));
    }

    /// Notes each use of a candidate in all the definitions that lie between the use and the binder.
    fn find_mentions(&mut self, program: &Program) {
        let mut noted = FxHashSet::default();
        for &(id, innermost) in &self.commands {
            program[id].for_each_use(|var| {
                if !self.guessed.contains(var) {
                    return;
                }
                let mut code = innermost;
                while code != self.enclosing[var] && noted.insert((code, var)) {
                    if !self.guessed.contains(code) {
                        self.misused.push(var);
                        return;
                    }
                    self.mentions[code].push(var);
                    code = self.enclosing[code];
                }
            });
        }
    }
}

/// Collects the guessed locals that break a constraint.
struct Misuses<'a> {
    guessed: &'a EntitySet<Var>,
    misused: &'a mut Vec<Var>,
    /// The targets of the jumps that do not end with a plain variable.
    without_return: Vec<Var>,
}

impl Constraints for Misuses<'_> {
    fn require(&mut self, var: Var, cause: Cause) {
        if cause == Cause::JumpWithoutReturn {
            self.without_return.push(var);
        } else if cause.role() == Role::Value && self.guessed.contains(var) {
            self.misused.push(var);
        }
    }

    fn oppose(&mut self, continuation: Var, operand: Var, _: Transfer) {
        if self.guessed.contains(continuation) && self.guessed.contains(operand) {
            self.misused.push(operand);
        }
    }
}

/// The constraints in the order in which they are believed. One that contradicts those before it is ignored.
#[derive(Clone, Copy, PartialEq)]
enum Evidence {
    /// How variables are bound, and the uses that no continuation can have.
    Bindings,
    /// The jumps, apart from those to a value, which may be a first-class continuation.
    Calls,
    /// The uses as a value, which is how a continuation is captured.
    Escapes,
    JumpsToValues,
}

/// Takes one kind of evidence.
struct Guesser {
    roles: Roles,
    believed: Evidence,
}

impl Constraints for Guesser {
    fn require(&mut self, var: Var, cause: Cause) {
        let evidence = if cause == Cause::JumpWithoutReturn {
            Evidence::Calls
        } else if matches!(cause, Cause::Passed | Cause::Stored | Cause::Operand | Cause::Raised) {
            Evidence::Escapes
        } else {
            Evidence::Bindings
        };
        if evidence == self.believed {
            self.roles.require(var, cause);
        }
    }

    fn oppose(&mut self, continuation: Var, operand: Var, transfer: Transfer) {
        let evidence = if transfer == Transfer::Definition {
            Evidence::Bindings
        } else if matches!(self.roles.standing(continuation), Standing::Decided(Role::Value)) {
            Evidence::JumpsToValues
        } else {
            Evidence::Calls
        };
        if evidence == self.believed || self.believed == Evidence::JumpsToValues {
            self.roles.oppose(continuation, operand, transfer);
        }
    }
}

fn guess(program: &Program) -> EntitySet<Var> {
    let commands = program.commands();
    let mut guesser = Guesser { roles: Roles::new(program.variable_count()), believed: Evidence::Bindings };
    guesser.require(program.halt(), Cause::Halt);
    for evidence in [Evidence::Bindings, Evidence::Calls, Evidence::Escapes, Evidence::JumpsToValues] {
        guesser.believed = evidence;
        for &id in &commands {
            guesser.constrain_command(&program[id]);
        }
    }

    let mut locals = EntitySet::new();
    for var in (0..program.variable_count()).map(Var::new) {
        if matches!(
            guesser.roles.standing(var),
            Standing::Decided(Role::Local) | Standing::Undecided { differs: true, .. }
        ) {
            locals.insert(var);
        }
    }
    locals
}

#[cfg(test)]
mod tests {
    use super::Candidates;
    use crate::analysis::testing::{program, var};

    #[test]
    fn a_captured_return_point_takes_only_what_it_uses_with_it() {
        let program = program(
            "let double(x, r) = let y = int.add(x, x) in r(y) in
             let outer(a) = k(a) in
             let captured(b) = let inner(c) = double(c, outer) in double(b, inner) in
             let escape(v, unused) = captured(v) in
             let call(f, s) = f(1, s) in
             call(escape, captured)",
        );
        let locals = Candidates::of(&program).into_locals();
        let names = ["r", "inner", "unused", "s", "captured", "outer", "k"];
        let local = Vec::from_iter(names.into_iter().filter(|name| locals.contains(var(&program, name))));
        assert_eq!(local, ["r", "inner", "unused", "s"]);
    }
}
