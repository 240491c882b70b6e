//! Converts definitions on demand, once for each set of known dictionaries, and binds them in the order of their uses.

use super::declarations::function_type;
use super::dictionaries::Dictionary;
use super::{Bound, Converter, Next, Translation};
use crate::haskell::LIBRARY_PREFIX;
use crate::haskell::core::{self, Checked, InstanceId, Origin, Scheme, TermKind, VarId};
use crate::unify::Ty;
use kontra_cps::analysis::strongly_connected_components;
use kontra_cps::{Binding, Command, Type, Value, Var};
use rustc_hash::FxHashMap;

/// The instances that make up a dictionary, if they are all known.
type Ground = Option<Vec<InstanceId>>;

/// Past this many copies of one definition, the rest share one that takes its dictionaries at run time.
const MAX_COPIES: u32 = 200;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Var(VarId),
    Dictionary(InstanceId),
}

struct Member<'a> {
    subject: Subject,
    known: Vec<Option<Dictionary<'a>>>,
    /// Absent for a dictionary or a foreign import.
    definition: Option<core::Binding<'a>>,
    var: Var,
    arity: usize,
    value: Option<Value>,
    uses: Vec<usize>,
    /// Whether it uses itself at another type.
    is_irregular: bool,
}

#[derive(Default)]
pub(super) struct Site<'a> {
    members: Vec<Member<'a>>,
    positions: FxHashMap<(Subject, Vec<Ground>), usize>,
    copies: FxHashMap<Subject, u32>,
    /// The member being converted.
    current: Option<usize>,
}

/// How many arguments a term takes at once.
pub(super) fn arity(term: core::Term) -> usize {
    if let TermKind::Function(function) = term.kind { function.arity } else { 0 }
}

impl<'a> Converter<'a, '_> {
    /// Converts `body`, and then what it asked of a new site, which is bound in front of it.
    pub(super) fn site(&mut self, body: impl FnOnce(&mut Self) -> Checked) -> Checked {
        let (start, index) = (self.hole, self.sites.len());
        self.sites.push(Site::default());
        let body = self.inside(body)?;
        let mut next = 0;
        while next < self.sites[index].members.len() {
            self.sites[index].current = Some(next);
            self.sites[index].members[next].value = Some(self.member(index, next)?);
            next += 1;
        }
        let mut members = self.sites.pop().map(|site| site.members).unwrap_or_default();
        let edges: Vec<_> = members.iter_mut().map(|member| std::mem::take(&mut member.uses)).collect();
        // What needs none of the user's code goes first, so that the user's is together at the end.
        let (mut cycles, mut is_late, mut groups) =
            (strongly_connected_components(&edges), vec![false; members.len()], Vec::new());
        for cycle in &cycles {
            let is_own = |&at: &usize| !self.program.name(members[at].var).starts_with(LIBRARY_PREFIX);
            let goes_late = cycle.iter().any(|at| is_own(at) || edges[*at].iter().any(|&used| is_late[used]));
            cycle.iter().for_each(|&at| is_late[at] = goes_late);
        }
        cycles.sort_by_key(|cycle| is_late[cycle[0]]);
        for cycle in cycles {
            let is_recursive = cycle.len() > 1 || edges[cycle[0]].contains(&cycle[0]);
            self.annotate(&Vec::from_iter(cycle.iter().map(|&at| &members[at])))?;
            groups.push((
                is_recursive,
                Vec::from_iter(
                    cycle.into_iter().filter_map(|at| Some(Binding::new(members[at].var, members[at].value.take()?))),
                ),
            ));
        }
        let (mut place, count) = (start, groups.len());
        for (at, (is_recursive, mut bindings)) in groups.into_iter().enumerate() {
            self.span = self.program.var_span(bindings[0].var);
            let rest = if at + 1 == count { body } else { self.new_hole() };
            self.program[place] =
                if is_recursive { Command::LetRec(bindings, rest) } else { Command::Let(bindings.remove(0), rest) };
            place = rest;
        }
        if count == 0 {
            self.program[start] = self.program.take(body);
        }
        Ok(())
    }

    /// The variable for a definition at some dictionaries, how many arguments it takes at once, and the dictionaries
    /// that are the first of them. `used_at` is the type of this use.
    pub(super) fn request(
        &mut self,
        site: usize,
        subject: Subject,
        dictionaries: &[Dictionary<'a>],
        used_at: Option<Ty>,
    ) -> Checked<(Var, usize, Vec<Dictionary<'a>>)> {
        let mut key = (subject, Vec::from_iter(dictionaries.iter().map(Dictionary::known)));
        if !self.sites[site].positions.contains_key(&key) && self.sites[site].copies.get(&subject) >= Some(&MAX_COPIES)
        {
            key.1.fill(None);
        }
        let at = match self.sites[site].positions.get(&key) {
            Some(&at) => at,
            None => {
                let member = self.new_member(
                    subject,
                    dictionaries
                        .iter()
                        .zip(&key.1)
                        .map(|(dictionary, key)| key.as_ref().map(|_| dictionary.clone()))
                        .collect(),
                )?;
                let site = &mut self.sites[site];
                *site.copies.entry(subject).or_default() += 1;
                site.positions.insert(key.clone(), site.members.len());
                site.members.push(member);
                site.members.len() - 1
            }
        };
        if let Some(user) = self.sites[site].current {
            let own = self.scheme(subject)?;
            let is_regular =
                user != at || own.variables.is_empty() || used_at.is_some_and(|ty| self.db.types.same(ty, own.ty));
            self.sites[site].members[user].uses.push(at);
            self.sites[site].members[user].is_irregular |= !is_regular;
        }
        let unknown =
            dictionaries.iter().zip(key.1).filter(|(_, key)| key.is_none()).map(|(dictionary, _)| dictionary.clone());
        Ok((self.sites[site].members[at].var, self.sites[site].members[at].arity, unknown.collect()))
    }

    pub(super) fn definition(&mut self, var: VarId) -> Checked<Option<core::Binding<'a>>> {
        if let Some(Bound::Defined(_, binding)) = self.environment.get(&var) {
            Ok(Some(*binding))
        } else {
            self.on_demand.definition(self.db, var)
        }
    }

    fn scheme(&mut self, subject: Subject) -> Checked<Scheme<'a>> {
        match subject {
            Subject::Var(var) => self.scheme_of(var),
            Subject::Dictionary(instance) => Ok(self.db.tables[instance].scheme),
        }
    }

    /// The library's names start with `lib.`, so that the user's stand out.
    fn new_member(&mut self, subject: Subject, known: Vec<Option<Dictionary<'a>>>) -> Checked<Member<'a>> {
        let tables = &self.db.tables;
        let (text, span, module, instance) = match subject {
            Subject::Var(var) => {
                let instance =
                    if let Origin::InstanceMethod(instance, ..) = tables[var].origin { Some(instance) } else { None };
                (tables[var].name.text, tables[var].name.span, tables[var].module, instance)
            }
            Subject::Dictionary(instance) => (
                tables[tables[instance].class].name.text,
                tables[instance].span,
                tables[instance].module,
                Some(instance),
            ),
        };
        let is_local = matches!(subject, Subject::Var(var) if matches!(tables[var].origin, Origin::Local));
        let mut name = format!(
            "{}{}",
            if tables[module].is_library && !is_local { LIBRARY_PREFIX } else { "" },
            if text.is_empty() { "whole" } else { text }
        );
        let heads = known.iter().filter_map(|known| {
            if let Some(Dictionary::Instance(instance, _)) = known { Some(*instance) } else { None }
        });
        let mut types: Vec<_> =
            instance.into_iter().chain(heads).map(|instance| self.instance_name(instance)).collect();
        types.dedup();
        name.extend(types.iter().flat_map(|ty| [".", ty]));
        let (definition, own) = match subject {
            Subject::Var(var) => match self.definition(var)? {
                Some(binding) => (Some(binding), arity(binding.term)),
                None => (None, self.foreign_arity(var)?),
            },
            Subject::Dictionary(_) => (None, 0),
        };
        let (var, arity) = (
            self.program.fresh(&name, kontra_cps::Representation::Word, span),
            own + known.iter().filter(|known| known.is_none()).count(),
        );
        Ok(Member { subject, known, definition, var, arity, value: None, uses: Vec::new(), is_irregular: false })
    }

    fn member(&mut self, site: usize, at: usize) -> Checked<Value> {
        let Member { subject, ref known, definition, var, arity, .. } = self.sites[site].members[at];
        self.span = self.program.var_span(var);
        self.db.types.reset_steps();
        let mut parameters = Vec::new();
        let dictionaries = Vec::from_iter(known.clone().into_iter().map(|known| {
            known.unwrap_or_else(|| {
                parameters.push(self.fresh("d"));
                Dictionary::Lazy(parameters[parameters.len() - 1].into())
            })
        }));
        let first = parameters.len();
        parameters.extend(match definition {
            Some(binding) => self.parameters(binding.term),
            None => (first..arity).map(|_| self.fresh("x")).collect(),
        });
        let arguments = Vec::from_iter(parameters[first..].iter().map(|&parameter| parameter.into()));
        let body = |this: &mut Self, result| match (subject, definition) {
            (_, Some(binding)) => {
                this.environment
                    .extend(binding.dictionaries.iter().copied().zip(dictionaries.into_iter().map(Bound::Dictionary)));
                this.enter(binding.term, arguments, result)
            }
            (Subject::Var(var), None) => this.foreign_body(var, arguments, Next::To(result)),
            (Subject::Dictionary(instance), None) => this.build_dictionary(instance, dictionaries, Next::To(result)),
        };
        if arity == 0 { self.suspension(body) } else { self.function(parameters, body) }
    }

    /// A member's type in the IR, with what its known dictionaries say put in.
    fn member_type(&mut self, member: &Member<'a>) -> Checked<Type> {
        let scheme = self.scheme(member.subject)?;
        let fresh = self.db.types.unknowns_for(scheme.variables);
        let (mut parameters, mut rest) = (Vec::new(), self.db.types.substitute(scheme.ty, &fresh));
        for (&constraint, known) in scheme.context.iter().zip(&member.known) {
            let constraint = self.db.types.substitute(constraint, &fresh);
            match known {
                Some(dictionary) => self.learn(constraint, dictionary),
                None => parameters.push(constraint),
            }
        }
        while let Some((parameter, result)) =
            self.db.types.as_function(rest).filter(|_| parameters.len() < member.arity)
        {
            parameters.push(parameter);
            rest = result;
        }
        let variables = self.db.types.unknowns(&Vec::from_iter(fresh.into_iter().map(|(_, unknown)| unknown)));
        let (parameters, result) =
            (Vec::from_iter(parameters.into_iter().map(|ty| self.ty(ty, &variables))), self.ty(rest, &variables));
        Ok(if member.arity == 0 { result.lazy() } else { function_type(parameters, result) })
    }

    fn learn(&mut self, constraint: Ty, dictionary: &Dictionary<'a>) {
        let Dictionary::Instance(instance, premises) = dictionary else { return };
        let (context, head) = self.db.tables[*instance].scheme.instantiate(&mut self.db.types);
        // Only new unknowns may be solved here, so a constraint on something from outside teaches nothing.
        _ = self.db.types.unify(head, constraint);
        context.into_iter().zip(premises.iter()).for_each(|(premise, dictionary)| self.learn(premise, dictionary));
    }

    /// Marks the polymorphic thunks of a cycle, and gives signatures if its recursion may be polymorphic.
    fn annotate(&mut self, cycle: &[&Member<'a>]) -> Checked {
        let needs_types = cycle.len() > 1 || cycle[0].is_irregular;
        let (mut is_polymorphic, mut signatures) = (false, Vec::new());
        for member in cycle.iter().filter(|member| needs_types || member.arity == 0) {
            self.db.types.reset_steps();
            let is_declared =
                if let Subject::Var(var) = member.subject { self.db.tables[var].is_declared } else { true };
            if !needs_types && self.scheme(member.subject)?.variables.is_empty() {
                continue;
            }
            let ty = self.member_type(member)?;
            self.program.set_poly(member.var, member.arity == 0 && ty.variable_count() > 0);
            is_polymorphic |= ty.variable_count() > 0;
            signatures.extend(is_declared.then_some((member.var, ty)));
        }
        signatures
            .into_iter()
            .filter(|_| needs_types && is_polymorphic)
            .for_each(|(var, ty)| self.program.set_signature(var, Some(ty)));
        Ok(())
    }

    /// Asks for a top-level binding with no dictionary known.
    pub(super) fn root(&mut self, var: VarId) -> Checked<Option<Translation>> {
        let Some(binding) = self.definition(var)? else { return Ok(None) };
        let unknown = vec![Dictionary::Lazy(self.program.halt().into()); binding.dictionaries.len()];
        let (converted, ..) = self.request(0, Subject::Var(var), &unknown, None)?;
        let member = self.new_member(Subject::Var(var), vec![None; unknown.len()])?;
        Ok(Some((var, converted, self.member_type(&member)?)))
    }
}
