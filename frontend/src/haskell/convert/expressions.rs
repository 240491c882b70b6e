//! Converts terms and local bindings.

use super::calls::{Argument, Callee, Head};
use super::declarations::Holding;
use super::dictionaries::Dictionary;
use super::instances::arity;
use super::matching::Failures;
use super::{Bound, Converter, Next};
use crate::haskell::core::{Body, Checked, Clause, Group, Pattern, Proof, Term, TermKind};
use crate::haskell::syntax::ast::Literal;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Var};

impl<'a> Converter<'a, '_> {
    pub(super) fn term(&mut self, term: Term<'a>, next: Next) -> Checked<Atom> {
        let outer = std::mem::replace(&mut self.span, term.span);
        let converted = ensure_sufficient_stack(|| self.convert(term, next));
        self.span = outer;
        converted
    }

    fn convert(&mut self, term: Term<'a>, next: Next) -> Checked<Atom> {
        let value = match *term.kind {
            TermKind::Literal(_) | TermKind::Message(_) | TermKind::Number(..) => return self.literal(term, next),
            TermKind::List(elements) => {
                let (cons, nil) = (self.known_constructor(":"), self.known_constructor("[]"));
                let mut list = self.construct("c", nil, Vec::new());
                for &element in elements.iter().rev() {
                    let element = self.delay(element, "t")?;
                    list = self.construct("c", cons, vec![element, Atom::ready(list)]);
                }
                list
            }
            TermKind::Function(function) => {
                return self.curried(function.arity, Vec::new(), next, &|this, arguments, next| {
                    this.with(next, |this, result| this.enter(term, arguments, result))
                });
            }
            TermKind::Case(scrutinee, alternatives) => {
                let scrutinee =
                    self.scrutinee(scrutinee, alternatives.clauses.first().map(|clause| clause.patterns[0]))?;
                return self.with(next, |this, result| this.clauses(alternatives, term.span, &[scrutinee], result));
            }
            TermKind::Block(body) => {
                return self.with(next, |this, result| this.body(body, result, &mut Failures::new()));
            }
            TermKind::Cast(inner, cast) => {
                return match self.db.proof(cast) {
                    Proof::Refl => self.term(inner, next),
                    proof => self.term(inner, Next::Here).map(|value| self.cast(value, proof, next)),
                };
            }
            TermKind::Pack(id, dictionaries, inner) => {
                let outer = std::mem::replace(&mut self.is_polymorphic, true);
                let field = self.thunk("t", |this, next| {
                    this.curried(dictionaries.len(), Vec::new(), next, &|this, given, next| {
                        this.environment.extend(
                            dictionaries
                                .iter()
                                .copied()
                                .zip(given.into_iter().map(|atom| Bound::Dictionary(Dictionary::Lazy(atom)))),
                        );
                        this.term(inner, next)
                    })
                })?;
                self.is_polymorphic = outer;
                let constructor = self.only_constructor(id);
                self.construct("c", constructor, vec![field])
            }
            TermKind::Unpack(id, inner, evidence) => {
                let (packed, constructor) = (self.term(inner, Next::Here)?, self.only_constructor(id));
                let (field, dictionaries) = (self.open(packed, constructor)[0], self.dictionaries(evidence)?);
                let arguments = dictionaries.into_iter().map(Argument::Dictionary).collect();
                return self
                    .apply(Callee { head: Head::Unknown(Argument::Lazy(field.into())), arity: 0, arguments }, next);
            }
            TermKind::Typed(..) => unreachable!("inference removes annotations"),
            _ => return self.callee(term).and_then(|callee| self.apply(callee, next)),
        };
        Ok(self.give(next, value))
    }

    /// What is certain to be evaluated needs no thunk.
    pub(super) fn scrutinee(&mut self, term: Term<'a>, first: Option<Pattern<'a>>) -> Checked<Atom> {
        if first.is_none_or(|pattern| self.forces(pattern)) && !matches!(term.kind, TermKind::Var(_)) {
            return self.term(term, Next::Here).map(Atom::ready);
        }
        self.delay(term, "t")
    }

    pub(super) fn delay(&mut self, term: Term<'a>, name: &str) -> Checked<Atom> {
        match *term.kind {
            TermKind::Cast(inner, cast) if matches!(self.db.proof(cast), Proof::Refl) => {
                return self.delay(inner, name);
            }
            TermKind::Var(_) | TermKind::Instance(..) => {
                if let Callee { head: Head::Unknown(Argument::Lazy(atom)), arguments, .. } = self.callee(term)?
                    && arguments.is_empty()
                {
                    return Ok(atom);
                }
            }
            _ => {}
        }
        if self.is_value(term)? {
            self.term(term, Next::Here).map(Atom::ready)
        } else {
            self.thunk(name, |this, next| this.term(term, next))
        }
    }

    /// Whether converting a term only allocates.
    fn is_value(&mut self, term: Term<'a>) -> Checked<bool> {
        Ok(match *term.kind {
            TermKind::Literal(Literal::String(bytes)) => bytes.len() <= 1,
            TermKind::Literal(_) | TermKind::List(_) | TermKind::Pack(..) => true,
            TermKind::Number(_, evidence) => {
                self.dictionary(evidence).map(|dictionary| self.is_built_in_number(&dictionary))?
            }
            TermKind::Function(function) => function.arity > 0,
            TermKind::Var(_) | TermKind::Instance(..) | TermKind::Con(..) | TermKind::Apply(..) => {
                match self.callee(term)? {
                    Callee { arity, arguments, .. } if arguments.len() < arity => true,
                    Callee { head: Head::Unknown(Argument::Lazy(atom)), arguments, .. } => {
                        atom.ready && arguments.is_empty()
                    }
                    Callee { head: Head::Constructor(con), arguments, .. } => {
                        for (argument, holding) in arguments.iter().rev().zip(self.holdings(con).into_iter().rev()) {
                            let is_ready = match (argument, holding) {
                                (_, Holding::Lazy) => true,
                                (&Argument::Term(term), Holding::Strict) => {
                                    ensure_sufficient_stack(|| self.is_value(term))?
                                }
                                (&Argument::Term(term), Holding::Raw(_)) => self.raw_literal(term)?.is_some(),
                                _ => false,
                            };
                            if !is_ready {
                                return Ok(false);
                            }
                        }
                        true
                    }
                    _ => false,
                }
            }
            _ => false,
        })
    }

    /// Variables for the arguments that a definition takes at once, named as its patterns name them.
    pub(super) fn parameters(&mut self, term: Term<'a>) -> Vec<Var> {
        let TermKind::Function(function) = term.kind else { return Vec::new() };
        (0..function.arity)
            .map(|at| self.fresh(self.name_in(function.clauses.iter().map(|clause| clause.patterns[at]))))
            .collect()
    }

    /// Converts a definition, given those arguments.
    pub(super) fn enter(&mut self, term: Term<'a>, arguments: Vec<Atom>, result: Var) -> Checked {
        match *term.kind {
            TermKind::Function(function) => self.clauses(function, term.span, &arguments, result),
            _ => self.term(term, Next::To(result)).map(drop),
        }
    }

    /// Adds the holes at which a body fails to `failures`.
    pub(super) fn body(&mut self, body: &'a Body<'a>, result: Var, failures: &mut Failures) -> Checked {
        ensure_sufficient_stack(|| match *body {
            Body::Result(term) => self.term(term, Next::To(result)).map(drop),
            Body::Let(groups, rest) => self.groups(groups, rest, result, failures),
            Body::Guard(pattern, term, rest) => {
                let scrutinee = self.scrutinee(term, Some(pattern))?;
                let clause = Clause { patterns: self.db.tables.slice(&[pattern]), body: rest, span: term.span };
                self.rows(&[clause], &[scrutinee], result, failures)
            }
            Body::Either(first, second) => {
                self.or_else(|this, own| this.body(first, result, own), |this| this.body(second, result, failures))
            }
        })
    }

    fn groups(&mut self, groups: &'a [Group<'a>], rest: &'a Body<'a>, result: Var, failures: &mut Failures) -> Checked {
        for (at, group) in groups.iter().enumerate() {
            let &binding = group.bindings().next().expect("a group has a binding");
            if group.is_recursive || !binding.dictionaries.is_empty() {
                let site = self.sites.len();
                self.environment.extend(group.bindings().map(|&binding| (binding.var, Bound::Defined(site, binding))));
                return self.site(|this| this.groups(&groups[at + 1..], rest, result, failures));
            }
            let name = Some(self.db.tables[binding.var].name.text).filter(|name| !name.is_empty()).unwrap_or("whole");
            let bound = if let count @ 1.. = arity(binding.term) {
                let (function, parameters) = (self.fresh(name), self.parameters(binding.term));
                let arguments = parameters.iter().map(|&parameter| parameter.into()).collect();
                let value = self.function(parameters, |this, result| this.enter(binding.term, arguments, result))?;
                Bound::Function(self.bind(function, value), count)
            } else {
                self.is_polymorphic = !self.scheme_of(binding.var)?.variables.is_empty();
                let atom = self.delay(binding.term, name)?;
                self.is_polymorphic = false;
                Bound::Lazy(atom)
            };
            self.environment.insert(binding.var, bound);
        }
        self.body(rest, result, failures)
    }
}
