//! Keeps track of the definitions that are converted on demand.
//!
//! A *site* is a place in the IR where such definitions are bound: the top level, or a local group that is recursive or
//! overloaded. Its *members* are the specialisations that have been asked of it. They are also its worklist, since
//! converting one may ask for more.

use super::dictionaries::Dictionary;
use crate::haskell::LIBRARY_PREFIX;
use crate::haskell::core::{Binding, InstanceId, VarId};
use kontra_cps::analysis::strongly_connected_components;
use kontra_cps::{Program, Value, Var};
use rustc_hash::FxHashMap;

/// This bounds the growth of the code. Past this many copies of one definition, all further uses share one more, which
/// takes its dictionaries at run time.
const MAX_COPIES: u32 = 200;

/// What is defined.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Subject {
    Var(VarId),
    /// The record for an instance.
    Dictionary(InstanceId),
}

/// What tells one specialisation from another.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct SpecialisationKey {
    subject: Subject,
    /// `None` stands for a dictionary that is passed at run time.
    dictionaries: Vec<Option<BuiltIn>>,
}

/// A dictionary that is built into a specialisation.
#[derive(Clone, PartialEq, Eq, Hash)]
enum BuiltIn {
    /// The instances that it is made of.
    Instances(Vec<InstanceId>),
    /// One that is fixed at the site, or the superclass that these positions lead to from there, the last step first.
    Fixed { parameter: Var, superclasses: Vec<usize> },
}

impl SpecialisationKey {
    /// Whether the dictionary at a position is built into the specialisation.
    pub(super) fn is_known(&self, position: usize) -> bool {
        self.dictionaries[position].is_some()
    }
}

/// A copy of a definition, with some of its dictionaries built in.
#[derive(Clone)]
pub(super) struct Specialisation<'a> {
    pub(super) subject: Subject,
    /// One for each constraint. `None` stands for a dictionary that is a parameter.
    pub(super) known: Vec<Option<Dictionary>>,
    /// The binding that is copied. An instance and a foreign import have none.
    pub(super) definition: Option<Binding<'a>>,
    pub(super) var: Var,
    /// How many arguments it takes at once, the unknown dictionaries first. With none, it is a thunk.
    pub(super) arity: usize,
}

/// A member's position in its site.
pub(super) type MemberIndex = usize;

pub(super) struct Member<'a> {
    pub(super) specialisation: Specialisation<'a>,
    /// The member's code, once it is converted.
    pub(super) value: Option<Value>,
    /// Whether it may use itself at another type, which is polymorphic recursion.
    pub(super) is_irregular: bool,
}

/// Members that are bound together: a strongly connected component of their uses.
pub(super) struct Component<'a> {
    pub(super) members: Vec<Member<'a>>,
    pub(super) is_recursive: bool,
}

#[derive(Default)]
pub(super) struct Site<'a> {
    members: Vec<Member<'a>>,
    /// For each member, the members that it uses.
    uses: Vec<Vec<MemberIndex>>,
    by_key: FxHashMap<SpecialisationKey, MemberIndex>,
    copy_counts: FxHashMap<Subject, u32>,
    /// The member that is being converted. It is `None` during the conversion of the site's scope, which comes first.
    current: Option<MemberIndex>,
    /// The dictionary parameters of the [shared constant](super::constants) that the site is in, if it is in one.
    fixed: Vec<Var>,
}

/// The answer of [`Site::find`].
pub(super) enum Lookup {
    Found(MemberIndex),
    /// A member must be added under this key.
    Missing(SpecialisationKey),
}

impl<'a> Site<'a> {
    /// Lets the members use these dictionaries without being passed them.
    pub(super) fn fix_dictionaries(&mut self, parameters: &[Var]) {
        self.fixed = parameters.to_vec();
    }

    /// Whether a member can have all of these dictionaries built in, and needs this site for one of them.
    pub(super) fn fixes(&self, dictionaries: &[Dictionary]) -> bool {
        let built_in: Option<Vec<_>> = dictionaries.iter().map(|dictionary| self.built_in(dictionary)).collect();
        built_in.is_some_and(|all| all.iter().any(|dictionary| matches!(dictionary, BuiltIn::Fixed { .. })))
    }

    fn built_in(&self, mut dictionary: &Dictionary) -> Option<BuiltIn> {
        if let Some(instances) = dictionary.known_instances() {
            return Some(BuiltIn::Instances(instances));
        }
        let mut superclasses = Vec::new();
        while let Dictionary::Super(subclass, _, position) = dictionary {
            superclasses.push(*position);
            dictionary = subclass;
        }
        let Dictionary::Lazy(thunk) = dictionary else { return None };
        let parameter = thunk.var().filter(|var| self.fixed.contains(var))?;
        Some(BuiltIn::Fixed { parameter, superclasses })
    }

    /// Looks for the member that serves a use of a definition at some dictionaries.
    pub(super) fn find(&self, subject: Subject, dictionaries: &[Dictionary]) -> Lookup {
        let dictionaries = dictionaries.iter().map(|dictionary| self.built_in(dictionary)).collect();
        let mut key = SpecialisationKey { subject, dictionaries };
        if let Some(&member) = self.by_key.get(&key) {
            return Lookup::Found(member);
        }
        if self.copy_counts.get(&subject).is_some_and(|&count| count >= MAX_COPIES) {
            key.dictionaries.fill(None);
            if let Some(&member) = self.by_key.get(&key) {
                return Lookup::Found(member);
            }
        }
        Lookup::Missing(key)
    }

    pub(super) fn add(&mut self, key: SpecialisationKey, specialisation: Specialisation<'a>) -> MemberIndex {
        let member = self.members.len();
        *self.copy_counts.entry(key.subject).or_default() += 1;
        let earlier = self.by_key.insert(key, member);
        debug_assert!(earlier.is_none(), "a specialisation is added once");
        self.members.push(Member { specialisation, value: None, is_irregular: false });
        self.uses.push(Vec::new());
        member
    }

    pub(super) fn specialisation(&self, member: MemberIndex) -> &Specialisation<'a> {
        &self.members[member].specialisation
    }

    pub(super) fn current(&self) -> Option<MemberIndex> {
        self.current
    }

    pub(super) fn record_use(&mut self, user: MemberIndex, used: MemberIndex) {
        self.uses[user].push(used);
    }

    pub(super) fn mark_irregular(&mut self, member: MemberIndex) {
        self.members[member].is_irregular = true;
    }

    /// Makes the next member that is not converted the current one, if there is one.
    pub(super) fn start_next(&mut self) -> Option<Specialisation<'a>> {
        let next = self.current.map_or(0, |current| current + 1);
        let specialisation = self.members.get(next)?.specialisation.clone();
        self.current = Some(next);
        Some(specialisation)
    }

    pub(super) fn finish_current(&mut self, value: Value) {
        let current = self.current.expect("a member is being converted");
        self.members[current].value = Some(value);
    }

    /// The members in the order of binding, in which each component comes after those that it uses.
    pub(super) fn into_components(self, program: &Program) -> Vec<Component<'a>> {
        // What needs none of the user's code goes first, so that the user's is together at the end.
        let mut components = strongly_connected_components(&self.uses);
        let mut needs_user_code = vec![false; self.members.len()];
        for component in &components {
            let has_user_code = component.iter().any(|&member| {
                let is_library = program.name(self.specialisation(member).var).starts_with(LIBRARY_PREFIX);
                !is_library || self.uses[member].iter().any(|&used| needs_user_code[used])
            });
            for &member in component {
                needs_user_code[member] = has_user_code;
            }
        }
        // The sort is stable, so each of the two halves keeps its order.
        components.sort_by_key(|component| needs_user_code[component[0]]);

        let mut unplaced: Vec<_> = self.members.into_iter().map(Some).collect();
        let mut ordered = Vec::with_capacity(components.len());
        for component in components {
            let is_recursive = component.len() > 1 || self.uses[component[0]].contains(&component[0]);
            let mut members = Vec::with_capacity(component.len());
            for member in component {
                members.push(unplaced[member].take().expect("a member is in one component"));
            }
            ordered.push(Component { members, is_recursive });
        }
        ordered
    }
}

/// A site, for as long as it is open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SiteId(usize);

impl SiteId {
    pub(super) const TOP_LEVEL: Self = Self(0);
}

/// The sites around the code that is being built, the outermost first.
#[derive(Default)]
pub(super) struct Sites<'a>(Vec<Site<'a>>);

impl<'a> Sites<'a> {
    pub(super) fn open(&mut self) -> SiteId {
        self.0.push(Site::default());
        SiteId(self.0.len() - 1)
    }

    pub(super) fn close(&mut self, id: SiteId) -> Site<'a> {
        debug_assert_eq!(id.0 + 1, self.0.len(), "sites nest");
        self.0.pop().expect("the site is open")
    }
}

impl<'a> std::ops::Index<SiteId> for Sites<'a> {
    type Output = Site<'a>;

    fn index(&self, id: SiteId) -> &Site<'a> {
        &self.0[id.0]
    }
}

impl<'a> std::ops::IndexMut<SiteId> for Sites<'a> {
    fn index_mut(&mut self, id: SiteId) -> &mut Site<'a> {
        &mut self.0[id.0]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The member for a variable at one dictionary, which is added as `var` if it is new.
    fn request(site: &mut Site, subject: u32, instance: u32, var: Var) -> MemberIndex {
        let subject = Subject::Var(VarId(subject));
        match site.find(subject, &[Dictionary::Instance(InstanceId(instance), [].into())]) {
            Lookup::Found(member) => member,
            Lookup::Missing(key) => {
                site.add(key, Specialisation { subject, known: Vec::new(), definition: None, var, arity: 0 })
            }
        }
    }

    #[test]
    fn uses_past_the_limit_share_one_copy() {
        let var = Program::new().var("f");
        let mut site = Site::default();
        for instance in 0..MAX_COPIES {
            assert_eq!(request(&mut site, 0, instance, var), instance as usize);
        }
        let shared = request(&mut site, 0, MAX_COPIES, var);
        assert_eq!(request(&mut site, 0, MAX_COPIES + 1, var), shared);
        assert_eq!(request(&mut site, 0, 7, var), 7);
        assert_ne!(request(&mut site, 1, MAX_COPIES, var), shared);
    }

    #[test]
    fn library_code_is_bound_first_unless_it_needs_the_users() {
        let mut program = Program::new();
        let mut site = Site::default();
        let user = request(&mut site, 0, 0, program.var("user"));
        let caller = request(&mut site, 1, 0, program.var("lib.caller"));
        let looping = request(&mut site, 2, 0, program.var("lib.loop"));
        site.record_use(caller, user);
        site.record_use(looping, looping);

        let mut order = Vec::new();
        for component in site.into_components(&program) {
            order.push((program.name(component.members[0].specialisation.var), component.is_recursive));
        }
        assert_eq!(order, [("lib.loop", true), ("user", false), ("lib.caller", false)]);
    }
}
