//! Finds the slip behind an error in an application, from the way that the application is written.

use super::BodyChecker;
use crate::haskell::core::{Binding, Scheme, Term, TermKind};
use crate::unify::Ty;
use kontra_cps::{Diagnostic, Span};

impl<'a> BodyChecker<'_, 'a> {
    /// What a message calls an application.
    pub(super) fn describe(&self, head: Term<'a>, arguments: &[Term<'a>]) -> String {
        let name = self.name_of(head);
        if name.is_empty() {
            "this expression".into()
        } else if arguments.is_empty() {
            format!("`{name}`")
        } else if name.starts_with("(,") {
            "this tuple".into()
        } else {
            format!("this use of `{name}`")
        }
    }

    /// The error for the last of `arguments`, when those before it already give a `result` that is not a function.
    pub(super) fn too_many_arguments(
        &self,
        head: Term<'a>,
        head_type: Ty,
        arguments: &[Term<'a>],
        result: Ty,
    ) -> Diagnostic {
        let (&extra, earlier) = arguments.split_last().expect("one argument is too many");
        let message = format!("{} is given too many arguments", self.describe(head, &[]));
        let label = format!("it has type `{}`", self.cx.printer().show(head_type));
        let fault = Diagnostic::new(extra.span, message).label(head.span, label);

        if let Some(&previous) = earlier.last()
            && matches!(previous.kind, TermKind::Var(_) | TermKind::Con(..))
            && self.known_type(previous).is_some_and(|ty| self.cx.types.as_function(ty).is_some())
        {
            let name = self.name_of(previous);
            return fault.note(format!("if this is an argument of `{name}`, put parentheses around `{name} …`"));
        }
        let advice = match self.name_of(extra) {
            "and" => "the operator for \"and\" is `&&`",
            "or" => "the operator for \"or\" is `||`",
            "div" | "mod" | "elem" => "a function that stands between its arguments needs backquotes",
            _ if self.cx.is_named(result, "[]") && matches!(extra.kind, TermKind::List([_])) => {
                "the element of a list at an index is `xs !! i`"
            }
            _ if self.cx.is_named(result, "IO") && self.gives_action(extra) => {
                "if this starts a new statement, it must be in a `do` block, and line up with the statement before"
            }
            _ => return fault,
        };
        fault.note(advice)
    }

    /// Adds advice to an error that is at the application at `span`, or at one of its arguments.
    pub(super) fn advise(&self, fault: Diagnostic, span: Span, head: Term<'a>, arguments: &[Term<'a>]) -> Diagnostic {
        let culprit = arguments.iter().find(|argument| argument.span == fault.span);
        if culprit.is_none() && fault.span != span {
            return fault;
        }
        let name = self.name_of(head);
        let parameter_count = self.known_type(head).map_or(0, |ty| self.cx.types.parameters(ty).len());

        let advice = if let Some(left) = arguments.first()
            && let TermKind::Apply(function, _) = *left.kind
            && matches!(name, "++" | "+" | "-" | "*" | "/" | ":" | "==" | "!!")
            && self.gives_action(function)
        {
            let function = self.name_of(function);
            format!("`{function} x {name} y` means `({function} x) {name} y`; write `{function} (x {name} y)`")
        } else if let Some(TermKind::Apply(constructor, _)) = culprit.map(|argument| argument.kind)
            && self.name_of(*constructor).starts_with("(,")
            && parameter_count > arguments.len()
        {
            format!("arguments are separated by spaces, as in `{name} x y`, and `(x, y)` is one tuple")
        } else if name == "return" && culprit.is_none() && fault.notes.is_empty() {
            "`return` makes an action; a function that is not an action gives its result without it".into()
        } else {
            return fault;
        };
        // This advice is surer than any that was drawn from the types alone.
        Diagnostic::new(fault.span, fault.message).note(advice)
    }

    /// The error in a `main` that has no signature, when it is known from the start to be an `IO` action. Otherwise a
    /// wrong first statement would choose the monad, and a correct one would be blamed.
    pub(super) fn error_in_action(&mut self, main: Binding<'a>) -> Option<Diagnostic> {
        let start = self.snapshot();
        self.cx.types.enter_level();
        let result = self.cx.types.fresh_unknown();
        let action = self.cx.known("IO", &[result]);
        let inferred = self.cx.tables[main.var].scheme.replace(Scheme::monomorphic(action));
        let checked = self.check(main.term, action);
        self.roll_back(start);
        self.cx.tables[main.var].scheme = inferred;
        checked.err()
    }

    /// Whether the head of the application at `span` is a `>>` or a `>>=` that stands for a statement. One that the user
    /// wrote has a place of its own.
    pub(super) fn is_statement(&self, span: Span, head: Term<'a>) -> bool {
        head.span == span && matches!(self.name_of(head), ">>" | ">>=")
    }

    /// The name of a variable or a constructor. It is empty for any other term.
    fn name_of(&self, term: Term<'a>) -> &'a str {
        match *term.kind {
            TermKind::Var(var) => self.cx.tables[var].name.text,
            TermKind::Con(con, _) => self.cx.tables[con].name.text,
            _ => "",
        }
    }

    /// The type of a variable or a constructor, as far as it has been worked out.
    fn known_type(&self, term: Term<'a>) -> Option<Ty> {
        match *term.kind {
            TermKind::Var(var) => self.cx.tables[var].scheme.map(|scheme| scheme.ty),
            TermKind::Con(con, _) if !self.cx.tables[con].typing.fields.is_empty() => {
                Some(self.cx.tables[con].typing.scheme.ty)
            }
            _ => None,
        }
    }

    /// Whether a variable is an `IO` action once it has all its arguments.
    fn gives_action(&self, term: Term<'a>) -> bool {
        self.known_type(term).is_some_and(|ty| self.cx.is_named(self.cx.types.split_function(ty).1, "IO"))
    }
}
