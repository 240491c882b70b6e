//! Finds what an application calls: through the environment, the methods of known instances, and aliases.
//!
//! Nothing here emits a command, so a term may be looked at more than once. Each definition that is found is
//! requested, though, and so will be converted.

use super::Converter;
use super::dictionaries::Dictionary;
use super::environment::Bound;
use super::sites::{SiteId, Subject};
use crate::haskell::core::{Checked, ConId, Origin, Term, TermKind, TypeId, VarId};
use crate::unify::Ty;
use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, Span, Var};

/// `x = y` is followed to `y` through this many definitions. There is a limit because aliases can form a cycle.
const MAX_ALIASES: usize = 8;

/// An argument that is not converted yet, so that the callee can say whether it needs a thunk.
pub(super) enum Argument<'a> {
    Term(Term<'a>),
    /// A thunk, or a value that is marked as ready.
    Lazy(Atom),
    Dictionary(Dictionary),
}

pub(super) enum Head<'a> {
    /// Something to evaluate, which then takes its arguments one at a time.
    Unknown(Argument<'a>),
    /// A field of a dictionary whose instance is not known. It too takes its arguments one at a time.
    Method {
        dictionary: Dictionary,
        class: TypeId,
        field: usize,
    },
    Function(Var),
    Constructor(ConId),
    /// A foreign import that is written out at each call.
    Inline(VarId),
}

/// A head, with all that it is applied to.
pub(super) struct Callee<'a> {
    pub(super) head: Head<'a>,
    /// How many arguments the head takes at once, dictionaries included.
    pub(super) arity: usize,
    pub(super) arguments: Vec<Argument<'a>>,
}

impl<'a> Callee<'a> {
    pub(super) fn new(head: Head<'a>, arity: usize, dictionaries: Vec<Dictionary>) -> Self {
        Self { head, arity, arguments: dictionaries.into_iter().map(Argument::Dictionary).collect() }
    }

    pub(super) fn is_partial(&self) -> bool {
        self.arguments.len() < self.arity
    }

    /// The thunk that this is, if it is one that is applied to nothing.
    pub(super) fn as_thunk(&self) -> Option<Atom> {
        match self.head {
            Head::Unknown(Argument::Lazy(thunk)) if self.arguments.is_empty() => Some(thunk),
            _ => None,
        }
    }
}

/// A use of a variable.
pub(super) struct Occurrence {
    pub(super) var: VarId,
    pub(super) dictionaries: Vec<Dictionary>,
    /// The type at which it is used, if that is known. It tells whether recursion is polymorphic.
    pub(super) used_at: Option<Ty>,
}

impl<'a> Converter<'a, '_> {
    pub(super) fn callee(&mut self, term: Term<'a>) -> Checked<Callee<'a>> {
        if let Some(occurrence) = self.occurrence(term)? {
            return self.resolve(occurrence);
        }
        match *term.kind {
            TermKind::Apply(function, arguments) => {
                let mut callee = ensure_sufficient_stack(|| self.callee(function))?;
                callee.arguments.extend(arguments.iter().copied().map(Argument::Term));
                Ok(callee)
            }
            TermKind::Con(con, evidence) => {
                let arity = evidence.len() + self.db.tables[con].arity();
                let dictionaries = self.dictionaries(evidence)?;
                Ok(Callee::new(Head::Constructor(con), arity, dictionaries))
            }
            _ => Ok(Callee::new(Head::Unknown(Argument::Term(term)), 0, Vec::new())),
        }
    }

    /// A call to a function or a method of the library's base.
    pub(super) fn library_call(
        &mut self,
        name: &'static str,
        dictionaries: Vec<Dictionary>,
        arguments: impl IntoIterator<Item = Argument<'a>>,
    ) -> Checked<Callee<'a>> {
        let var = self.db.tables.known_var(name);
        let mut callee = self.resolve(Occurrence { var, dictionaries, used_at: None })?;
        callee.arguments.extend(arguments);
        Ok(callee)
    }

    /// A call to a function of the library that raises an exception, whose message is the place and then `problem`.
    pub(super) fn runtime_error(&mut self, name: &'static str, span: Span, problem: &str) -> Checked<Callee<'a>> {
        let text = self.db.tables.text(&format!("{{}}: {problem}"));
        let message = self.db.tables.term(span, TermKind::Message(text));
        self.library_call(name, Vec::new(), [Argument::Term(message)])
    }

    /// The use that a term is, if it is a variable.
    fn occurrence(&mut self, term: Term<'a>) -> Checked<Option<Occurrence>> {
        match *term.kind {
            TermKind::Instance(var, evidence, ty) => {
                let dictionaries = self.dictionaries(evidence)?;
                Ok(Some(Occurrence { var, dictionaries, used_at: Some(ty) }))
            }
            TermKind::Var(var) => {
                let dictionaries = self.own_dictionaries(var)?;
                let used_at = self.db.tables[var].scheme.map(|scheme| scheme.ty);
                Ok(Some(Occurrence { var, dictionaries, used_at }))
            }
            _ => Ok(None),
        }
    }

    /// The dictionaries for a monomorphic use. There are some only inside the variable's own group, which passes its
    /// dictionary parameters on.
    fn own_dictionaries(&mut self, var: VarId) -> Checked<Vec<Dictionary>> {
        if matches!(self.environment.get(var), Some(Bound::Lazy(_) | Bound::Function { .. })) {
            return Ok(Vec::new());
        }
        let Some(binding) = self.definition(var)? else { return Ok(Vec::new()) };
        Ok(binding.dictionaries.iter().map(|&parameter| self.environment.dictionary(parameter)).collect())
    }

    pub(super) fn resolve(&mut self, occurrence: Occurrence) -> Checked<Callee<'a>> {
        match self.environment.get(occurrence.var) {
            Some(&Bound::Lazy(thunk)) => {
                Ok(Callee::new(Head::Unknown(Argument::Lazy(thunk)), 0, occurrence.dictionaries))
            }
            Some(&Bound::Function { var, arity }) => {
                Ok(Callee::new(Head::Function(var), arity, occurrence.dictionaries))
            }
            Some(&Bound::OnDemand(site, _)) => self.resolve_definition(site, occurrence),
            Some(Bound::Dictionary(_) | Bound::Proof(_)) => unreachable!("only evidence mentions such a variable"),
            None => match self.db.tables[occurrence.var].origin {
                Origin::Method(class, position) => self.resolve_method(class, position, occurrence),
                _ => self.resolve_global(occurrence),
            },
        }
    }

    /// A method of a known instance is that instance's definition, or else the default of the class.
    fn resolve_method(&mut self, class: TypeId, position: usize, occurrence: Occurrence) -> Checked<Callee<'a>> {
        // The first dictionary is that of the class, and the rest are for the method's own constraints.
        let Occurrence { var: method, mut dictionaries, used_at } = occurrence;
        let dictionary = dictionaries.remove(0);
        let tables = &self.db.tables;
        let (instance, premises) = match &dictionary {
            // `coerce` always needs its dictionary, which is the proof that the IR checks.
            Dictionary::Instance(instance, premises) if tables.known_name(class) != "Coercible" => {
                (*instance, premises)
            }
            _ => {
                let field = tables[class].class.superclasses.len() + position;
                return Ok(Callee::new(Head::Method { dictionary, class, field }, 0, dictionaries));
            }
        };

        if let Some(var) = tables[instance].methods[position] {
            let dictionaries = [premises, &dictionaries[..]].concat();
            self.resolve_global(Occurrence { var, dictionaries, used_at })
        } else if let Some(&var) = tables[class].class.defaults.get(&position) {
            dictionaries.insert(0, dictionary);
            self.resolve_global(Occurrence { var, dictionaries, used_at })
        } else {
            let problem = format!("No instance nor default method for class operation {}", tables[method].name);
            self.runtime_error("missingMethod", tables[instance].span, &problem)
        }
    }

    fn resolve_global(&mut self, mut occurrence: Occurrence) -> Checked<Callee<'a>> {
        for _ in 0..MAX_ALIASES {
            let var = occurrence.var;
            if self.db.tables[var].is_opaque() {
                break;
            }
            if matches!(self.db.tables[var].origin, Origin::Foreign(_))
                && let Some(arity) = self.inline_arity(var)?
            {
                return Ok(Callee::new(Head::Inline(var), arity, occurrence.dictionaries));
            }
            let Some(target) = self.alias_target(&occurrence)? else { break };
            occurrence = Occurrence { used_at: occurrence.used_at, ..target };
        }
        self.resolve_definition(SiteId::TOP_LEVEL, occurrence)
    }

    /// What a global is another name for, if it is an alias that may be skipped. A user's top-level binding is kept.
    fn alias_target(&mut self, alias: &Occurrence) -> Checked<Option<Occurrence>> {
        if matches!(self.db.tables[alias.var].origin, Origin::TopLevel | Origin::Foreign(_)) {
            return Ok(None);
        }
        let Some(binding) = self.definition(alias.var)? else { return Ok(None) };
        let target = self.assuming(binding.dictionaries, &alias.dictionaries, |this| this.occurrence(binding.term))?;
        let Some(target) = target else { return Ok(None) };
        Ok(if self.can_replace_alias(target.var)? { Some(target) } else { None })
    }

    /// Whether the uses of an alias may go straight to its target.
    fn can_replace_alias(&mut self, target: VarId) -> Checked<bool> {
        match self.db.tables[target].origin {
            Origin::Foreign(_) => Ok(true),
            // `resolve_global` may stop at any link of a chain and needs a definition there. A method has none.
            Origin::Method(..) => Ok(false),
            // The alias's declared type may be all that lets a recursion through it be polymorphic, so the target has
            // to have one too (docs/ir.md, "What preserves typing"). That is known once its definition is checked.
            _ => Ok(self.definition(target)?.is_some() && self.db.tables[target].is_declared),
        }
    }

    /// The copy of a definition for the dictionaries that are known, applied to the others.
    pub(super) fn resolve_definition(&mut self, home: SiteId, occurrence: Occurrence) -> Checked<Callee<'a>> {
        let site = self.sharing_site(&occurrence).unwrap_or(home);
        let copy = self.request(site, Subject::Var(occurrence.var), &occurrence.dictionaries, occurrence.used_at)?;
        let head =
            if copy.arity == 0 { Head::Unknown(Argument::Lazy(copy.var.into())) } else { Head::Function(copy.var) };
        Ok(Callee::new(head, copy.arity, copy.unknown_dictionaries))
    }
}
