//! Words the reason why a program is not bracketed, or not pure.

use super::constraints::{Cause, Role, Transfer};
use super::find_locals;
use super::owners::{Breach, Rule, for_each_breach};
use super::reasons::{Contradiction, Edge, Evidence, Finding, Reason, Reasons};
use crate::{Diagnostic, Program, Span, Var};
use cranelift_entity::EntitySet;

/// A chain of reasons can be as long as the program. Only so many of its steps are shown.
const MAX_STEPS: usize = 4;

const ONLY_LAST: &str = "in a bracketed program, a function takes a local last, even if it never returns, and a local \
                         (a return parameter, a return point or a label) is otherwise only jumped to";
const NOT_CAPTURED: &str = "in a bracketed program, no function or thunk uses a local (a return parameter, a return \
                            point or a label) from outside it";
const NEEDS_RETURN: &str = "to be a function, a continuation must take a return continuation last, even if it never \
                            returns";

/// The fault of a program that is not bracketed.
pub(super) fn why_not_bracketed(program: &Program) -> Diagnostic {
    let Some(locals) = find_locals(program) else {
        let explainer = Explainer::new(program, &EntitySet::new());
        let contradiction = explainer.reasons.contradiction.expect("both solvers read the same constraints");
        return explainer.contradiction(contradiction);
    };
    let mut breaches = breaches(program, &locals);
    breaches.retain(|breach| breach.rule == Rule::CapturedLocal);
    Explainer::new(program, &locals).surest_breach(&breaches)
}

/// The fault of a program that is bracketed with these locals, but is not pure.
pub(super) fn why_not_pure(program: &Program, locals: &EntitySet<Var>) -> Diagnostic {
    Explainer::new(program, locals).surest_breach(&breaches(program, locals))
}

fn breaches(program: &Program, locals: &EntitySet<Var>) -> Vec<Breach> {
    let mut breaches = Vec::new();
    for_each_breach(program, locals, |breach| breaches.push(breach));
    breaches
}

struct Explainer<'p> {
    program: &'p Program,
    reasons: Reasons,
}

impl<'p> Explainer<'p> {
    fn new(program: &'p Program, division: &EntitySet<Var>) -> Self {
        Self { program, reasons: Reasons::of(program, division) }
    }

    fn contradiction(&self, Contradiction { var, reason }: Contradiction) -> Diagnostic {
        let message = format!("{}, but {}", self.statement(var), self.clause(var, reason));
        let mut diagnostic = Diagnostic::new(self.place(var, reason), message).note(ONLY_LAST);
        self.add_reasons(&mut diagnostic, var);
        if let Reason::Opposed(edge) = reason {
            self.add_reasons(&mut diagnostic, edge.other(var));
        }
        diagnostic
    }

    /// Words the first breach that no choice of roles would avoid, or else the first of all.
    fn surest_breach(&self, breaches: &[Breach]) -> Diagnostic {
        let is_forced = |var| self.reasons.is_forced(var);
        let unavoidable = breaches.iter().find(|breach| match breach.rule {
            Rule::CapturedLocal => is_forced(breach.var) && is_forced(breach.owner),
            Rule::CapturedToken | Rule::MadeToken => is_forced(breach.owner),
            Rule::StoredToken => true,
        });
        self.breach(*unavoidable.or(breaches.first()).expect("the division was refused for some breach"))
    }

    fn breach(&self, breach: Breach) -> Diagnostic {
        let place = self.program.span(breach.command);
        let name = self.program.name(breach.var);
        let owner = self.mention(breach.owner);
        let mut diagnostic = match breach.rule {
            Rule::CapturedLocal => self.captured_local(breach),
            Rule::CapturedToken => Diagnostic::new(place, format!("{owner} captures the token `{name}`"))
                .label(self.program.var_span(breach.var), format!("`{name}` is bound here"))
                .note("in a pure program, no function or thunk captures a token: a function takes it as a parameter"),
            Rule::MadeToken => Diagnostic::new(place, format!("{owner} makes the token `{name}`"))
                .note("in a pure program, `world()` occurs only outside all functions and thunks"),
            Rule::StoredToken => Diagnostic::new(place, format!("a constructor holds the token `{name}`"))
                .note("in a pure program, a token is only passed, and no constructor holds one"),
        };
        if breach.rule != Rule::StoredToken {
            self.add_reasons(&mut diagnostic, breach.owner);
        }
        diagnostic
    }

    fn captured_local(&self, Breach { var, command, owner, .. }: Breach) -> Diagnostic {
        let message = format!("{}, but {} captures it", self.statement(var), self.mention(owner));
        let mut diagnostic = Diagnostic::new(self.program.span(command), message).note(NOT_CAPTURED);
        self.add_reasons(&mut diagnostic, var);
        if self.reasons.is_defined(var) {
            diagnostic.notes.push(NEEDS_RETURN.into());
        }
        diagnostic
    }

    /// Labels the places that give a variable its role.
    fn add_reasons(&self, diagnostic: &mut Diagnostic, start: Var) {
        for var in self.reasons.chain(start).take(MAX_STEPS) {
            let Some(Finding { reason, .. }) = self.reasons.finding(var) else { return };
            let text = format!("{}, since {}", self.statement(var), self.clause(var, reason));
            let label = (self.place(var, reason), text);
            // Two chains may end in the same steps.
            if !diagnostic.labels.contains(&label) {
                diagnostic.labels.push(label);
            }
        }
    }

    fn place(&self, var: Var, reason: Reason) -> Span {
        match reason {
            Reason::Direct(cause, _) if Evidence::of(cause) == Evidence::Binder => self.program.var_span(var),
            Reason::Direct(_, command) => self.program.span(command),
            Reason::Opposed(Edge { transfer: Transfer::Jump, command, .. }) => self.program.span(command),
            Reason::Opposed(Edge { transfer: Transfer::Definition, .. }) | Reason::Assumed => {
                self.program.var_span(var)
            }
        }
    }

    fn noun(&self, var: Var) -> &'static str {
        match self.reasons.finding(var) {
            Some(Finding { role: Role::Local, .. }) => "local",
            Some(Finding { reason: Reason::Direct(Cause::Thunk, _), .. }) => "thunk",
            Some(_) | None if self.reasons.is_continuation(var) => "function",
            Some(_) | None => "value",
        }
    }

    /// As in "the function `f`".
    fn mention(&self, var: Var) -> String {
        format!("the {} `{}`", self.noun(var), self.program.name(var))
    }

    /// As in "`f` is a function".
    fn statement(&self, var: Var) -> String {
        format!("`{}` is a {}", self.program.name(var), self.noun(var))
    }

    /// A reason as a clause about `var`, which can follow "since" or "but".
    fn clause(&self, var: Var, reason: Reason) -> String {
        let edge = match reason {
            Reason::Direct(cause, _) => return direct_clause(cause).into(),
            Reason::Assumed => return "it must be a local or a function, and neither keeps all the rules".into(),
            Reason::Opposed(edge) => edge,
        };
        let other = self.mention(edge.other(var));
        match edge.transfer {
            Transfer::Definition if var == edge.continuation => format!("its last parameter is {other}"),
            Transfer::Definition => format!("it is the last parameter of {other}"),
            Transfer::Jump if var == edge.continuation => format!("a jump passes it {other} last"),
            Transfer::Jump => format!("it is passed last to {other}"),
        }
    }
}

fn direct_clause(cause: Cause) -> &'static str {
    match cause {
        Cause::Halt => "it ends the program",
        Cause::ThunkResult => "a thunk returns to it",
        Cause::NoParameters => "it has no parameters",
        Cause::ReturnedTo => "a `force` or a `catch` returns to it",
        Cause::JumpWithoutReturn => "a jump passes it no return continuation",
        Cause::Thunk => "`lazy` binds it",
        Cause::Computed => "it is the result of an operation",
        Cause::Field => "it is a field of a constructor",
        Cause::InnerParameter => "it is a parameter other than the last",
        Cause::Forced => "it is forced",
        Cause::Examined => "a `case` examines it",
        Cause::GivenToCatch => "it is given to a `catch`",
        Cause::Raised => "it is raised",
        Cause::Passed => "it is passed as an ordinary argument",
        Cause::Stored => "it is stored in a constructor",
        Cause::Operand => "it is an operand of a primitive or a C function",
    }
}
