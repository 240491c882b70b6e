//! Converts applications. A saturated call of something known takes all its arguments at once.

use super::declarations::Holding;
use super::dictionaries::Dictionary;
use super::instances::Subject;
use super::{Bound, Converter, Next};
use crate::haskell::core::{Checked, ConId, Origin, Term, TermKind, TypeId, VarId};
use crate::unify::Ty;
use kontra_cps::{Atom, Operand, Var};

/// `x = y` is followed to `y` through this many definitions.
const MAX_ALIASES: usize = 8;

#[derive(Clone)]
pub(super) enum Argument<'a> {
    Term(Term<'a>),
    Lazy(Atom),
    Dictionary(Dictionary<'a>),
}

#[derive(Clone)]
pub(super) enum Head<'a> {
    /// Something to evaluate, which then takes its arguments one at a time.
    Unknown(Argument<'a>),
    /// A field of a dictionary.
    Method(Dictionary<'a>, TypeId, usize),
    Function(Var),
    Constructor(ConId),
    /// A primitive that is written out at each call.
    Inline(VarId),
}

#[derive(Clone)]
pub(super) struct Callee<'a> {
    pub(super) head: Head<'a>,
    pub(super) arity: usize,
    pub(super) arguments: Vec<Argument<'a>>,
}

/// A variable, with its dictionaries and the type at which it is used.
type Occurrence<'a> = (VarId, Vec<Dictionary<'a>>, Option<Ty>);

impl<'a> Callee<'a> {
    fn new(head: Head<'a>, arity: usize, dictionaries: Vec<Dictionary<'a>>) -> Self {
        Self { head, arity, arguments: dictionaries.into_iter().map(Argument::Dictionary).collect() }
    }
}

type Body<'f, 'a, 'c> = &'f dyn Fn(&mut Converter<'a, 'c>, Vec<Atom>, Next) -> Checked<Atom>;

impl<'a, 'c> Converter<'a, 'c> {
    /// The variable that a term is, with its dictionaries and the type of this use.
    fn occurrence(&mut self, term: Term<'a>) -> Checked<Option<Occurrence<'a>>> {
        Ok(match *term.kind {
            TermKind::Instance(var, evidence, ty) => Some((var, self.dictionaries(evidence)?, Some(ty))),
            TermKind::Var(var) => {
                let is_plain = matches!(self.environment.get(&var), Some(Bound::Lazy(_) | Bound::Function(..)));
                let own = if is_plain { None } else { self.definition(var)? };
                let dictionaries = own
                    .map_or(&[][..], |binding| binding.dictionaries)
                    .iter()
                    .map(|&dictionary| self.given(dictionary));
                Some((var, dictionaries.collect(), self.db.tables[var].scheme.map(|scheme| scheme.ty)))
            }
            _ => None,
        })
    }

    pub(super) fn callee(&mut self, term: Term<'a>) -> Checked<Callee<'a>> {
        if let Some((var, dictionaries, ty)) = self.occurrence(term)? {
            return self.resolve(var, dictionaries, ty);
        }
        Ok(match *term.kind {
            TermKind::Apply(head, arguments) => {
                let mut callee = kontra_cps::support::ensure_sufficient_stack(|| self.callee(head))?;
                callee.arguments.extend(arguments.iter().copied().map(Argument::Term));
                callee
            }
            TermKind::Con(con, evidence) => Callee::new(
                Head::Constructor(con),
                evidence.len() + self.db.tables[con].is_strict.len(),
                self.dictionaries(evidence)?,
            ),
            _ => Callee::new(Head::Unknown(Argument::Term(term)), 0, Vec::new()),
        })
    }

    pub(super) fn resolve(
        &mut self,
        mut var: VarId,
        mut dictionaries: Vec<Dictionary<'a>>,
        used_at: Option<Ty>,
    ) -> Checked<Callee<'a>> {
        let mut site = 0;
        for _ in 0..MAX_ALIASES {
            match (self.environment.get(&var).cloned(), self.db.tables[var].origin) {
                (Some(Bound::Lazy(atom)), _) => {
                    return Ok(Callee::new(Head::Unknown(Argument::Lazy(atom)), 0, dictionaries));
                }
                (Some(Bound::Function(function, arity)), _) => {
                    return Ok(Callee::new(Head::Function(function), arity, dictionaries));
                }
                (Some(Bound::Defined(own, _)), _) => {
                    site = own;
                    break;
                }
                (_, Origin::Method(class, index)) => {
                    let (own, tables) = (dictionaries.remove(0), &self.db.tables);
                    let Dictionary::Instance(instance, premises) = &own else {
                        return Ok(Callee::new(
                            Head::Method(own, class, tables[class].class.superclasses.len() + index),
                            0,
                            dictionaries,
                        ));
                    };
                    (var, dictionaries) =
                        match (tables[*instance].methods[index], tables[class].class.defaults.get(&index)) {
                            (Some(method), _) => (method, [premises, &dictionaries[..]].concat()),
                            (_, Some(&default)) => (default, [&[own], &dictionaries[..]].concat()),
                            _ => {
                                let message = tables.text(&format!(
                                    "{{}}: No instance nor default method for class operation {}",
                                    tables[var].name
                                ));
                                let message = tables.term(tables[*instance].span, TermKind::Message(message));
                                return self.failure("missingMethod", message);
                            }
                        };
                }
                (_, Origin::Foreign(_)) if self.is_inline(var)? => {
                    return Ok(Callee::new(Head::Inline(var), self.foreign_arity(var)?, dictionaries));
                }
                (_, Origin::TopLevel | Origin::Foreign(_)) => break,
                _ => {}
            }
            let Some(alias) = self.definition(var)?.filter(|_| !matches!(self.db.tables[var].origin, Origin::TopLevel))
            else {
                continue;
            };
            let target = self.given_for_now(alias.dictionaries, &dictionaries, |this| this.occurrence(alias.term))?;
            // A cycle of aliases must end at a definition, which a method is not.
            let is_method = |&(target, ..): &(VarId, _, _)| matches!(self.db.tables[target].origin, Origin::Method(..));
            let Some(target) = target.filter(|target| !is_method(target)) else { break };
            (var, dictionaries) = (target.0, target.1);
        }
        let (function, arity, unknown) = self.request(site, Subject::Var(var), &dictionaries, used_at)?;
        Ok(Callee::new(
            if arity == 0 { Head::Unknown(Argument::Lazy(function.into())) } else { Head::Function(function) },
            arity,
            unknown,
        ))
    }

    /// A call to a function of the library that has no constraints.
    pub(super) fn known(
        &mut self,
        name: &'static str,
        arguments: impl IntoIterator<Item = Argument<'a>>,
    ) -> Checked<Callee<'a>> {
        self.known_method(name, Vec::new(), arguments)
    }

    pub(super) fn known_method(
        &mut self,
        name: &'static str,
        dictionaries: Vec<Dictionary<'a>>,
        arguments: impl IntoIterator<Item = Argument<'a>>,
    ) -> Checked<Callee<'a>> {
        let mut callee = self.resolve(self.db.tables.known_var(name), dictionaries, None)?;
        callee.arguments.extend(arguments);
        Ok(callee)
    }

    pub(super) fn failure(&mut self, name: &'static str, message: Term<'a>) -> Checked<Callee<'a>> {
        self.known(name, [Argument::Term(message)])
    }

    pub(super) fn delay_argument(&mut self, argument: &Argument<'a>) -> Checked<Atom> {
        match argument {
            Argument::Term(term) => self.delay(*term, "t"),
            Argument::Lazy(atom) => Ok(*atom),
            Argument::Dictionary(dictionary) => self.delay_dictionary(dictionary),
        }
    }

    pub(super) fn evaluate_argument(&mut self, argument: &Argument<'a>, next: Next) -> Checked<Atom> {
        match argument {
            Argument::Term(term) => self.term(*term, next),
            _ => self.delay_argument(argument).and_then(|lazy| self.force(lazy, next)),
        }
    }

    /// A function that takes `missing` more arguments, one at a time, and then does `body` with them all.
    pub(super) fn curried(
        &mut self,
        missing: usize,
        mut given: Vec<Atom>,
        next: Next,
        body: Body<'_, 'a, 'c>,
    ) -> Checked<Atom> {
        if missing == 0 {
            return body(self, given, next);
        }
        let (function, parameter) = (self.fresh("f"), self.fresh("x"));
        given.push(parameter.into());
        let value = self.function(vec![parameter], |this, result| {
            this.curried(missing - 1, given, Next::To(result), body).map(drop)
        })?;
        self.bind(function, value);
        Ok(self.give(next, function.into()))
    }

    pub(super) fn apply(&mut self, Callee { head, arity, mut arguments }: Callee<'a>, next: Next) -> Checked<Atom> {
        if let (Head::Function(function), 1, []) = (&head, arity, &arguments[..]) {
            return Ok(self.give(next, (*function).into()));
        } else if arguments.len() < arity {
            let given = arguments.iter().map(|argument| self.delay_argument(argument)).collect::<Checked<_>>()?;
            return self.curried(arity - arguments.len(), given, next, &|this, all, next| {
                this.apply(
                    Callee { head: head.clone(), arity, arguments: all.into_iter().map(Argument::Lazy).collect() },
                    next,
                )
            });
        }
        let extra = arguments.split_off(arity);
        let after = |remaining: usize| if remaining == 0 { next } else { Next::Here };
        let mut value = match head {
            Head::Unknown(function) => self.evaluate_argument(&function, after(extra.len()))?,
            Head::Method(dictionary, class, field) => self.select(&dictionary, class, field, after(extra.len()))?,
            Head::Function(function) => {
                let atoms = arguments.iter().map(|argument| self.delay_argument(argument)).collect::<Checked<_>>()?;
                self.call(function.into(), atoms, after(extra.len()))?
            }
            Head::Constructor(con) => {
                self.construction(con, &arguments).map(|value| self.give(after(extra.len()), value))?
            }
            Head::Inline(var) => self.inline(var, &arguments, after(extra.len()))?,
        };
        for (at, argument) in extra.iter().enumerate() {
            let atom = self.delay_argument(argument)?;
            value = self.call(value, vec![atom], after(extra.len() - at - 1))?;
        }
        Ok(value)
    }

    fn construction(&mut self, con: ConId, arguments: &[Argument<'a>]) -> Checked<Atom> {
        let (constructor, typing) = (self.constructor(con), self.db.constructor_typing(con));
        let mut fields = vec![Operand::Refl.into(); typing.equalities.len()];
        let holdings = std::iter::repeat_n(Holding::Lazy, typing.scheme.context.len()).chain(self.holdings(con));
        for (argument, holding) in arguments.iter().zip(holdings) {
            fields.push(match holding {
                Holding::Lazy => self.delay_argument(argument)?,
                Holding::Strict => self.evaluate_argument(argument, Next::Here)?,
                Holding::Raw(wrapper) => self.unwrapped(argument, wrapper)?,
            });
        }
        Ok(self.construct("c", constructor, fields))
    }

    /// The raw number in an `Int`, a `Char` or a `Double`.
    pub(super) fn unwrapped(&mut self, argument: &Argument<'a>, wrapper: kontra_cps::ConstructorId) -> Checked<Atom> {
        if let Argument::Term(term) = argument
            && let Some((own, raw)) = self.raw_literal(*term)?
            && own == wrapper
        {
            return Ok(raw.into());
        }
        let value = self.evaluate_argument(argument, Next::Here)?;
        Ok(self.open(value, wrapper)[0].into())
    }
}
