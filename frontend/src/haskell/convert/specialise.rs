//! Converts definitions on demand, once for each set of known dictionaries, and binds them at their
//! [sites](super::sites).

use super::builder::Next;
use super::callees::Argument;
use super::dictionaries::Dictionary;
use super::environment::Bound;
use super::expressions::arity;
use super::names::specialisation_name;
use super::sites::{Component, Lookup, MemberIndex, SiteId, Specialisation, Subject};
use super::{Converter, Translation};
use crate::haskell::core::{self, Checked, VarId};
use crate::unify::Ty;
use kontra_cps::{Atom, Binding, Command, CommandId, Representation, Value, Var};

/// How to use a specialisation.
pub(super) struct Requested {
    pub(super) var: Var,
    /// How many arguments it takes at once. With none, it is a thunk.
    pub(super) arity: usize,
    /// The dictionaries that are not built in, which must be passed as the first of those arguments.
    pub(super) unknown_dictionaries: Vec<Dictionary>,
}

/// Asking for definitions.
impl<'a> Converter<'a, '_> {
    /// Asks for a definition at some dictionaries. It is converted later. `used_at` is the type of this use, if known.
    pub(super) fn request(
        &mut self,
        site: SiteId,
        subject: Subject,
        dictionaries: &[Dictionary],
        used_at: Option<Ty>,
    ) -> Checked<Requested> {
        let member = self.find_or_add_member(site, subject, dictionaries)?;
        if let Some(user) = self.sites[site].current() {
            self.sites[site].record_use(user, member);
            let scheme = self.subject_scheme(subject)?;
            if user == member && !scheme.variables.is_empty() {
                let is_at_own_type = used_at.is_some_and(|ty| self.db.types.same(ty, scheme.ty));
                if !is_at_own_type {
                    self.sites[site].mark_irregular(member);
                }
            }
        }

        let specialisation = self.sites[site].specialisation(member);
        let mut unknown_dictionaries = Vec::new();
        for (dictionary, known) in dictionaries.iter().zip(&specialisation.known) {
            if known.is_none() {
                unknown_dictionaries.push(dictionary.clone());
            }
        }
        Ok(Requested { var: specialisation.var, arity: specialisation.arity, unknown_dictionaries })
    }

    /// Asks for a top-level binding with no dictionary known. Nothing is done for one that has no definition.
    pub(super) fn request_root(&mut self, root: VarId) -> Checked<Option<Translation>> {
        let Some(binding) = self.definition(root)? else { return Ok(None) };
        let dictionaries = vec![Dictionary::placeholder(); binding.dictionaries.len()];
        let member = self.find_or_add_member(SiteId::TOP_LEVEL, Subject::Var(root), &dictionaries)?;
        let specialisation = self.sites[SiteId::TOP_LEVEL].specialisation(member).clone();
        let ty = self.specialisation_type(&specialisation)?;
        Ok(Some(Translation { root, var: specialisation.var, ty }))
    }

    fn find_or_add_member(
        &mut self,
        site: SiteId,
        subject: Subject,
        dictionaries: &[Dictionary],
    ) -> Checked<MemberIndex> {
        let key = match self.sites[site].find(subject, dictionaries) {
            Lookup::Found(member) => return Ok(member),
            Lookup::Missing(key) => key,
        };
        let mut known = Vec::with_capacity(dictionaries.len());
        for (position, dictionary) in dictionaries.iter().enumerate() {
            known.push(if key.is_known(position) { Some(dictionary.clone()) } else { None });
        }
        let specialisation = self.new_specialisation(subject, known)?;
        Ok(self.sites[site].add(key, specialisation))
    }

    fn new_specialisation(&mut self, subject: Subject, known: Vec<Option<Dictionary>>) -> Checked<Specialisation<'a>> {
        let name = specialisation_name(self.db, subject, &known);
        let span = match subject {
            Subject::Var(var) => self.db.tables[var].name.span,
            Subject::Dictionary(instance) => self.db.tables[instance].span,
        };
        let definition = match subject {
            Subject::Var(var) => self.definition(var)?,
            Subject::Dictionary(_) => None,
        };
        let own_arity = match (definition, subject) {
            (Some(binding), _) => arity(binding.term),
            (None, Subject::Var(import)) => self.foreign_arity(import)?,
            (None, Subject::Dictionary(_)) => 0,
        };
        let unknown_count = known.iter().filter(|dictionary| dictionary.is_none()).count();
        let var = self.builder.program_mut().fresh(&name, Representation::Word, span);
        if let Subject::Var(source) = subject {
            self.builder.program_mut().set_hint(var, self.db.tables[source].hint);
        }
        Ok(Specialisation { subject, known, definition, var, arity: unknown_count + own_arity })
    }
}

/// Converting and binding them.
impl<'a> Converter<'a, '_> {
    /// Converts `scope` under a new site, and then all that it asked of that site, which is bound in front of it.
    pub(super) fn with_site(&mut self, scope: impl FnOnce(&mut Self, SiteId) -> Checked) -> Checked {
        let site = self.sites.open();
        let scope = self.nested(|this| scope(this, site))?;
        // Each member is built at its own place in the source. What follows the site is at this one again.
        let outer_span = self.builder.span();
        while let Some(specialisation) = self.sites[site].start_next() {
            let value = self.specialisation_value(specialisation)?;
            self.sites[site].finish_current(value);
        }

        let components = self.sites.close(site).into_components(self.builder.program());
        for component in &components {
            self.annotate(&component.members)?;
        }
        self.bind_components(components, scope);
        self.builder.replace_span(outer_span);
        Ok(())
    }

    fn specialisation_value(&mut self, specialisation: Specialisation<'a>) -> Checked<Value> {
        let Specialisation { subject, known, definition, var, arity } = specialisation;
        self.builder.take_span_from(var);
        self.db.types.reset_steps();

        // The parameters are the dictionaries that are not known, and then the definition's own.
        let mut parameters = Vec::new();
        let mut dictionaries = Vec::with_capacity(known.len());
        for dictionary in known {
            if let Some(dictionary) = dictionary {
                dictionaries.push(dictionary);
            } else {
                let parameter = self.builder.fresh("d");
                parameters.push(parameter);
                dictionaries.push(Dictionary::Lazy(parameter.into()));
            }
        }
        let passed_dictionaries = parameters.clone();
        let own_parameters = match definition {
            Some(binding) => self.definition_parameters(binding.term),
            None => (parameters.len()..arity).map(|_| self.builder.fresh("x")).collect(),
        };
        let arguments: Vec<_> = own_parameters.iter().copied().map(Atom::from).collect();
        parameters.extend(own_parameters);
        debug_assert_eq!(parameters.len(), arity);

        // A copy inside a shared constant does not open a site of its own, or the copies would never end.
        let is_shared_constant = arguments.is_empty()
            && !passed_dictionaries.is_empty()
            && definition.is_some_and(|binding| {
                let cycle = self.db.tables[binding.var].cycle;
                !cycle.is_empty() && !self.is_sharing(cycle)
            });
        let body = |this: &mut Self, result| {
            match (definition, subject) {
                (Some(binding), _) if is_shared_constant => {
                    this.shared_constant(binding.var, dictionaries, &passed_dictionaries, result)?;
                }
                (Some(binding), _) => this.specialised_body(binding, dictionaries, &arguments, result)?,
                (None, Subject::Var(import)) => {
                    let arguments: Vec<_> = arguments.into_iter().map(Argument::Lazy).collect();
                    this.foreign_call(import, &arguments, Next::To(result))?;
                }
                (None, Subject::Dictionary(instance)) => {
                    this.instance_record(instance, dictionaries, Next::To(result))?;
                }
            }
            Ok(())
        };
        if arity == 0 { self.thunk_value(body) } else { self.function_value(parameters, body) }
    }

    /// Converts a definition at some dictionaries, given all the arguments that it takes at once.
    fn specialised_body(
        &mut self,
        binding: core::Binding<'a>,
        dictionaries: Vec<Dictionary>,
        arguments: &[Atom],
        result: Var,
    ) -> Checked {
        let context = self.scheme_of(binding.var)?.context;
        self.note_monads(context, &dictionaries);
        for (&parameter, dictionary) in binding.dictionaries.iter().zip(dictionaries) {
            self.environment.bind(parameter, Bound::Dictionary(dictionary));
        }
        if !self.db.tables[binding.var].is_opaque()
            && let Some(action_type) = self.action_to_rebuild(binding.term)?
        {
            self.rebuilding_action(binding.term, action_type, Next::To(result))?;
            return Ok(());
        }
        self.definition_body(binding.term, arguments, result)
    }

    /// Emits a `let` or a `let rec` for each component, around code that is already built.
    fn bind_components(&mut self, components: Vec<Component<'a>>, scope: CommandId) {
        let Some(last) = components.len().checked_sub(1) else {
            let command = self.builder.take(scope);
            self.builder.emit(command);
            return;
        };
        for (position, component) in components.into_iter().enumerate() {
            let mut bindings = Vec::with_capacity(component.members.len());
            for member in component.members {
                let value = member.value.expect("every member is converted");
                bindings.push(Binding::new(member.specialisation.var, value));
            }
            self.builder.take_span_from(bindings[0].var);
            let rest = if position == last { scope } else { self.builder.new_hole() };
            if component.is_recursive {
                self.builder.emit(Command::LetRec(bindings, rest));
            } else {
                debug_assert_eq!(bindings.len(), 1);
                self.builder.emit(Command::Let(bindings.remove(0), rest));
            }
            if position != last {
                self.builder.move_to(rest);
            }
        }
    }
}
