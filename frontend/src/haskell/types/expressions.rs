//! Checks terms against the types expected of them. To infer is to check against an unknown.

use super::{Checked, Checker, Scheme, Ty};
use crate::haskell::syntax::ast::{Literal, Number};
use crate::haskell::tables::VarId;
use crate::haskell::term::*;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Diagnostic, Span};

/// What happens to the head of an application, in order.
enum Step<'a> {
    Argument(Term<'a>, Ty),
    Checked(Term<'a>),
    /// A term without its subject, which is all before it.
    Unpack(crate::haskell::tables::TypeId, &'a [super::EvidenceId]),
    Cast(super::CastId),
}

impl<'a> Checker<'a> {
    pub(super) fn check(&mut self, term: Term<'a>, expected: Ty) -> Checked<Term<'a>> {
        let (outer, expected) = (self.snapshot(), self.trace_enter(term.span, expected));
        let checked = ensure_sufficient_stack(|| {
            let normal = if matches!(term.kind, TermKind::Case(..) | TermKind::Block(_)) {
                expected
            } else {
                self.normal_form(expected)
            };
            let checked = match self.open_forall(normal, self.store.level + 1) {
                None => self.check_plain(term, normal)?,
                Some((id, scheme)) => {
                    self.store.level += 1;
                    let dictionaries = self.give(scheme.context, term.span);
                    let inner = self.check(term, scheme.ty)?;
                    self.tables.term(term.span, TermKind::Pack(id, dictionaries, inner))
                }
            };
            Ok(self.cast(checked, normal, expected))
        });
        self.leave(outer);
        self.trace_leave();
        checked
    }

    pub(super) fn infer(&mut self, term: Term<'a>) -> Checked<(Term<'a>, Ty)> {
        let ty = self.store.meta();
        Ok((self.check(term, ty)?, ty))
    }

    fn check_plain(&mut self, term: Term<'a>, expected: Ty) -> Checked<Term<'a>> {
        let (span, character) = (term.span, self.known("Char", &[]));
        let kind = match *term.kind {
            TermKind::Literal(Literal::Number(number)) => {
                let constraint = self.number_constraint(number, expected);
                TermKind::Number(number, self.want(&[constraint], span)[0])
            }
            TermKind::Literal(Literal::Char(_)) => return self.fit("this character", term, character, expected),
            TermKind::Literal(Literal::String(_)) | TermKind::Message(_) => {
                let string = self.known("[]", &[character]);
                return self.fit("this string", term, string, expected);
            }
            TermKind::List(elements) => {
                let element = self.store.meta();
                let list = self.known("[]", &[element]);
                self.expect("this list", span, list, expected)?;
                let elements = elements.iter().map(|&term| self.check(term, element)).collect::<Checked<Vec<_>>>()?;
                return Ok(self.cast(
                    self.tables.term(span, TermKind::List(self.tables.slice(&elements))),
                    list,
                    expected,
                ));
            }
            TermKind::Function(function) => {
                let (parameters, result) = self.split_function(function, span, expected)?;
                let function = Match { clauses: self.probe_clauses(function.clauses, None), ..function };
                let (checked, found) =
                    (self.check_match(function, &parameters, result)?, self.function(&parameters, result));
                return Ok(self.cast(self.tables.term(span, TermKind::Function(checked)), found, expected));
            }
            TermKind::Case(scrutinee, alternatives) => {
                let (scrutinee, ty) = self.infer(scrutinee)?;
                let clauses = self.probe_clauses(alternatives.clauses, Some(scrutinee));
                TermKind::Case(scrutinee, self.check_match(Match { clauses, ..alternatives }, &[ty], expected)?)
            }
            TermKind::Block(body) => TermKind::Block(self.check_body(body, expected)?),
            TermKind::Apply(head, arguments) => return self.application(span, head, arguments, expected),
            _ => return self.application(span, term, &[], expected),
        };
        Ok(self.tables.term(span, kind))
    }

    fn fit(&mut self, what: &str, term: Term<'a>, found: Ty, expected: Ty) -> Checked<Term<'a>> {
        self.expect(what, term.span, found, expected).map(|()| self.cast(term, found, expected))
    }

    pub(super) fn number_constraint(&mut self, number: Number, ty: Ty) -> Ty {
        self.known(if number.exponent.is_some() { "Fractional" } else { "Num" }, &[ty])
    }

    /// The parameter and result of a type, which is made a function's if it is not known yet.
    fn force_function(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        let normal = self.normal_form(ty);
        self.as_function(normal).or_else(|| {
            let [parameter, result] = [(); 2].map(|()| self.store.meta());
            let function = self.function(&[parameter], result);
            self.trace_equation(normal, function);
            self.unifies(normal, function).then_some((parameter, result))
        })
    }

    fn split_function(&mut self, function: Match<'a>, span: Span, expected: Ty) -> Checked<(Vec<Ty>, Ty)> {
        let (mut parameters, mut rest) = (Vec::new(), expected);
        while parameters.len() < function.arity {
            let Some((parameter, result)) = self.force_function(rest) else {
                let (count, ty) = (function.arity, self.show_alone(expected));
                let place = function.clauses.first().map_or(span, |clause| clause.span);
                let plural = if count == 1 { "" } else { "s" };
                return Err(Diagnostic::new(
                    place,
                    format!("this {} takes {count} argument{plural}, but `{ty}` is expected here", function.subject),
                ));
            };
            parameters.push(parameter);
            rest = result;
        }
        Ok((parameters, rest))
    }

    fn variable(&mut self, var: VarId, span: Span) -> Checked<(TermKind<'a>, Ty)> {
        if let Some(ty) = self.probe_recursive_use(var) {
            return Ok((TermKind::Var(var), ty));
        }
        let scheme = self.scheme_of(var)?;
        if scheme.variables.is_empty() && scheme.context.is_empty() {
            return Ok((TermKind::Var(var), scheme.ty));
        }
        let (context, ty) = self.store.instantiate(scheme);
        Ok((TermKind::Instance(var, self.want(&context, span), ty), ty))
    }

    fn head(&mut self, head: Term<'a>) -> Checked<(Term<'a>, Ty)> {
        let (kind, ty) = match *head.kind {
            TermKind::Var(var) => self.variable(var, head.span)?,
            TermKind::Con(con, _) => {
                let scheme = self.constructor_typing(con).scheme;
                let (context, ty) = self.store.instantiate(scheme);
                (TermKind::Con(con, self.want(&context, head.span)), ty)
            }
            TermKind::Typed(inner, written) => match self.signature(written)? {
                Scheme { variables: [], context: [], ty } => return Ok((self.check(inner, ty)?, ty)),
                scheme => {
                    let var = self.tables.local("it", head.span);
                    (self.tables[var].signature, self.tables[var].scheme) = (Some(written), Some(scheme));
                    let binding = self.check_declared(
                        Binding { var, term: inner, generality: Generality::Full, dictionaries: &[] },
                        scheme,
                    )?;
                    let group =
                        Group { is_recursive: false, parts: self.tables.slice(&[self.tables.slice(&[binding])]) };
                    let (used, ty) = self.variable(var, head.span)?;
                    let result = self.tables.body(Body::Result(self.tables.term(head.span, used)));
                    (TermKind::Block(self.tables.body(Body::Let(self.tables.slice(&[group]), result))), ty)
                }
            },
            _ => return self.infer(head),
        };
        Ok((self.tables.term(head.span, kind), ty))
    }

    fn describe(&self, head: Term<'a>, count: usize) -> String {
        let name = match *head.kind {
            TermKind::Var(var) => self.tables[var].name.text,
            TermKind::Con(con, _) => self.tables[con].name.text,
            _ => "",
        };
        match (name, count) {
            ("", _) => "this expression".into(),
            (_, 0) => format!("`{name}`"),
            _ => format!("this use of `{name}`"),
        }
    }

    /// The result meets the expected type before the arguments are checked, so that they know what they can.
    fn application(&mut self, span: Span, head: Term<'a>, arguments: &[Term<'a>], expected: Ty) -> Checked<Term<'a>> {
        let (mut term, whole) = self.head(head)?;
        self.trace_head(head.span, whole, arguments.len());
        let (mut ty, mut steps) = (whole, Vec::new());
        for argument in arguments.iter().map(Some).chain([None]) {
            let normal = self.normal_form(ty);
            steps.extend(self.coercion(ty, normal).map(Step::Cast));
            ty = normal;
            if let Some((id, scheme)) = self.open_forall(ty, 0) {
                let context;
                (context, ty) = self.store.instantiate(scheme);
                steps.push(Step::Unpack(id, self.want(&context, head.span)));
            }
            let Some(&argument) = argument else { break };
            let Some((parameter, result)) = self.force_function(ty) else {
                let message = format!("{} is given too many arguments", self.describe(head, 0));
                return Err(Diagnostic::new(argument.span, message)
                    .label(head.span, format!("it has type `{}`", self.show_alone(whole))));
            };
            steps.push(Step::Argument(argument, parameter));
            ty = result;
        }
        self.trace_equation(ty, expected);
        // A mismatch is told once the arguments have had their say, when the type is known best.
        let fits = self.unifies(ty, expected);
        // A function that matches on a GADT goes last, so that the others have told it what it is given.
        for is_late in [false, true] {
            for step in &mut steps {
                if let Step::Argument(argument, parameter) = step
                    && matches!(argument.kind, TermKind::Function(function) if self.match_on_gadt(function.clauses))
                        == is_late
                {
                    *step = Step::Checked(self.check(*argument, *parameter)?);
                }
            }
        }
        let mut given = Vec::new();
        for step in steps.into_iter().map(Some).chain([None]) {
            if let Some(Step::Checked(argument)) = step {
                given.push(argument);
                continue;
            } else if !given.is_empty() {
                term = self.tables.term(span, TermKind::Apply(term, self.tables.slice(&std::mem::take(&mut given))));
            }
            match step {
                Some(Step::Unpack(id, dictionaries)) => {
                    term = self.tables.term(span, TermKind::Unpack(id, term, dictionaries))
                }
                Some(Step::Cast(cast)) => term = self.tables.term(span, TermKind::Cast(term, cast)),
                _ => {}
            }
        }
        if !fits {
            self.expect(&self.describe(head, arguments.len()), span, ty, expected)?;
        }
        self.check_size(span).map(|()| self.cast(term, ty, expected))
    }

    fn check_match(&mut self, function: Match<'a>, parameters: &[Ty], result: Ty) -> Checked<Match<'a>> {
        let mut clauses = Vec::new();
        for clause in function.clauses {
            let outer = self.snapshot();
            let patterns = clause
                .patterns
                .iter()
                .zip(parameters)
                .map(|(&pattern, &ty)| self.check_pattern(pattern, ty))
                .collect::<Checked<Vec<_>>>()?;
            clauses.push(Clause {
                patterns: self.tables.slice(&patterns),
                body: self.check_body(clause.body, result)?,
                span: clause.span,
            });
            self.leave(outer);
        }
        Ok(Match { clauses: self.tables.slice(&clauses), ..function })
    }

    fn check_body(&mut self, body: &Body<'a>, expected: Ty) -> Checked<&'a Body<'a>> {
        let outer = self.snapshot();
        let checked = ensure_sufficient_stack(|| {
            Checked::Ok(match *body {
                Body::Result(term) => Body::Result(self.check(term, expected)?),
                Body::Let(
                    &[group @ Group { parts: &[&[helper @ Binding { generality: Generality::None, .. }]], .. }],
                    rest,
                ) => {
                    let ty = self.store.meta();
                    self.tables[helper.var].scheme = Some(Scheme::plain(ty));
                    let (rest, term) = (self.check_body(rest, expected)?, self.check(helper.term, ty)?);
                    let parts = self.tables.slice(&[self.tables.slice(&[Binding { term, ..helper }])]);
                    Body::Let(self.tables.slice(&[Group { parts, ..group }]), rest)
                }
                Body::Let(groups, rest) => Body::Let(self.check_groups(groups)?, self.check_body(rest, expected)?),
                Body::Guard(pattern, term, rest) => {
                    let is_condition =
                        matches!(pattern.kind, PatternKind::Con(con, ..) if *con == self.tables.known_con("True"));
                    let ty = if is_condition { self.known("Bool", &[]) } else { self.store.meta() };
                    let term = self.check(term, ty)?;
                    Body::Guard(self.check_pattern(pattern, ty)?, term, self.check_body(rest, expected)?)
                }
                Body::Either(first, second) => {
                    Body::Either(self.check_body(first, expected)?, self.check_body(second, expected)?)
                }
            })
        })?;
        self.leave(outer);
        Ok(self.tables.body(checked))
    }
}
