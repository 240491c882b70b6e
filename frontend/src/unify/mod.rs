//! The inference table that both front ends keep their types in.
//!
//! A type is a constructor, a variable, or one type applied to another. A variable is either an *unknown*, which
//! unification solves in place, or *rigid*, which stands for any type at all. Each variable has a *level*: the number
//! of `let`s and signatures around the place that made it. An unknown can be generalised when its level is deeper than
//! the current one (Rémy, "Extension of ML Type System with a Sorted Equational Theory on Types").
//!
//! Every change goes on a trail, so that a search can undo it. Every walk over a type counts steps against a budget.

mod anti_unification;
mod steps;
mod unification;
mod walk;

pub(crate) use unification::Clash;

use std::cell::Cell;

/// What differs between the source languages that use a [`Table`].
pub(crate) trait Language {
    type Constructor: Copy + Eq;

    /// The constructor of function types.
    const ARROW: Self::Constructor;
    const WALK: Walk;
    const TIE_BREAK: TieBreak;
    /// How many steps may be spent on types before the count is reset.
    const MAX_STEPS: u64;

    /// A small number that tells a constructor from all others.
    fn index(constructor: Self::Constructor) -> usize;
}

/// How unification and the search for variables treat a type that has shared parts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Walk {
    /// A shared part is visited each time that it occurs. This is fastest on small types, but it can take exponential
    /// time, so it needs a budget of steps.
    Tree,
    /// A shared part is visited once, and parts that unify are merged.
    Graph,
}

/// Which of two unknowns is solved when they are unified. The choice shows in `kontra explain`.
#[derive(Clone, Copy)]
pub(crate) enum TieBreak {
    /// The one that was made later, which keeps chains of links short.
    Newer,
    /// The one on the right of the equation.
    Right,
}

/// A type in a [`Table`]. Two of them can differ and still stand for one type: compare them with [`Table::same`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Ty(u32);

impl Ty {
    /// A number that no other node of the table has.
    pub(crate) fn number(self) -> u32 {
        self.0
    }
}

pub(crate) type Level = u32;

/// Variables, each with the type that replaces it.
pub(crate) type Substitution = Vec<(Ty, Ty)>;

/// The outermost shape of a type.
#[derive(Clone, Copy)]
pub(crate) enum Node<C> {
    /// Its solution may not mention a rigid variable of a deeper level.
    Unknown {
        level: Level,
    },
    Rigid {
        level: Level,
        name: NameIndex,
    },
    Con(C),
    App(Ty, Ty),
}

/// Where the name of a rigid variable is. Names are kept apart so that nodes stay small.
#[derive(Clone, Copy)]
pub(crate) struct NameIndex(u32);

const NO_NAME: NameIndex = NameIndex(0);

/// A type as a head, which is not an application, and the arguments that the head is applied to.
pub(crate) struct Spine<C> {
    pub(crate) head: Node<C>,
    pub(crate) arguments: Vec<Ty>,
}

/// A point on the trail. Two marks are equal if nothing was learnt between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Mark(usize);

#[derive(Clone, Copy)]
enum Slot<C> {
    Node(Node<C>),
    /// A node that was found equal to another.
    Link(Ty),
}

pub(crate) struct Table<'a, L: Language> {
    slots: Vec<Slot<L::Constructor>>,
    names: Vec<&'a str>,
    /// The one node of each constructor that has been used, by [`Language::index`].
    constructors: Vec<Option<Ty>>,
    /// Each slot that was overwritten, with what it held before.
    trail: Vec<(Ty, Slot<L::Constructor>)>,
    /// Each variable of a scheme, with a type that has stood for it. An undo leaves these.
    instantiations: Substitution,
    level: Level,
    /// The steps spent so far. They are in a cell because a walk that only reads types counts too.
    steps: Cell<u64>,
}

/// Making types.
impl<'a, L: Language> Table<'a, L> {
    pub(crate) fn new() -> Self {
        Self {
            slots: Vec::new(),
            names: vec![""],
            constructors: Vec::new(),
            trail: Vec::new(),
            instantiations: Vec::new(),
            level: 0,
            steps: Cell::new(0),
        }
    }

    fn add(&mut self, node: Node<L::Constructor>) -> Ty {
        let ty = Ty(self.slots.len() as u32);
        self.slots.push(Slot::Node(node));
        ty
    }

    /// A new unknown at the current level.
    pub(crate) fn fresh_unknown(&mut self) -> Ty {
        self.add(Node::Unknown { level: self.level })
    }

    pub(crate) fn fresh_unknowns(&mut self, count: usize) -> Vec<Ty> {
        (0..count).map(|_| self.fresh_unknown()).collect()
    }

    /// A new rigid variable. Its name is empty if the source does not name it.
    pub(crate) fn fresh_rigid(&mut self, name: &'a str, level: Level) -> Ty {
        if name.is_empty() {
            return self.add(Node::Rigid { level, name: NO_NAME });
        }
        let index = NameIndex(self.names.len() as u32);
        self.names.push(name);
        self.add(Node::Rigid { level, name: index })
    }

    /// Pairs each variable with a new unknown.
    pub(crate) fn unknowns_for(&mut self, variables: &[Ty]) -> Substitution {
        let substitution: Substitution = variables.iter().map(|&variable| (variable, self.fresh_unknown())).collect();
        self.note_instantiation(&substitution);
        substitution
    }

    /// Pairs each variable with a new rigid variable of the same name.
    pub(crate) fn rigids_for(&mut self, variables: &[Ty], level: Level) -> Substitution {
        let mut substitution = Vec::with_capacity(variables.len());
        for &variable in variables {
            let name = self.name_index(variable);
            let copy = self.add(Node::Rigid { level, name });
            substitution.push((variable, copy));
            // What stands for either of the two stands for the other.
            self.note_instantiation(&[(variable, copy), (copy, variable)]);
        }
        substitution
    }

    /// Records the types that some variables stand for at one use of their scheme. [`Table::unknowns_for`] and
    /// [`Table::rigids_for`] do so themselves.
    pub(crate) fn note_instantiation(&mut self, substitution: &[(Ty, Ty)]) {
        self.instantiations.extend(substitution);
    }

    /// All that [`Table::note_instantiation`] has been told.
    pub(crate) fn instantiations(&self) -> &[(Ty, Ty)] {
        &self.instantiations
    }

    pub(crate) fn constructor(&mut self, constructor: L::Constructor) -> Ty {
        let index = L::index(constructor);
        if index >= self.constructors.len() {
            self.constructors.resize(index + 1, None);
        }
        if let Some(ty) = self.constructors[index] {
            return ty;
        }
        let ty = self.add(Node::Con(constructor));
        self.constructors[index] = Some(ty);
        ty
    }

    pub(crate) fn apply(&mut self, head: Ty, arguments: &[Ty]) -> Ty {
        let mut ty = head;
        for &argument in arguments {
            ty = self.add(Node::App(ty, argument));
        }
        ty
    }

    pub(crate) fn apply_constructor(&mut self, constructor: L::Constructor, arguments: &[Ty]) -> Ty {
        let head = self.constructor(constructor);
        self.apply(head, arguments)
    }

    /// The type of a function that takes its parameters one at a time.
    pub(crate) fn function(&mut self, parameters: &[Ty], result: Ty) -> Ty {
        let mut ty = result;
        for &parameter in parameters.iter().rev() {
            ty = self.apply_constructor(L::ARROW, &[parameter, ty]);
        }
        ty
    }
}

/// Looking at the outside of a type.
impl<'a, L: Language> Table<'a, L> {
    /// The node that stands for a type now, and its shape.
    pub(crate) fn find(&self, mut ty: Ty) -> (Ty, Node<L::Constructor>) {
        loop {
            match self.slots[ty.0 as usize] {
                Slot::Link(next) => ty = next,
                Slot::Node(node) => return (ty, node),
            }
        }
    }

    pub(crate) fn root(&self, ty: Ty) -> Ty {
        self.find(ty).0
    }

    pub(crate) fn node(&self, ty: Ty) -> Node<L::Constructor> {
        self.find(ty).1
    }

    pub(crate) fn is_unknown(&self, ty: Ty) -> bool {
        matches!(self.node(ty), Node::Unknown { .. })
    }

    pub(crate) fn is_rigid(&self, ty: Ty) -> bool {
        matches!(self.node(ty), Node::Rigid { .. })
    }

    pub(crate) fn is_application(&self, ty: Ty) -> bool {
        matches!(self.node(ty), Node::App(..))
    }

    /// The name of a rigid variable. It is empty for any other type.
    pub(crate) fn name(&self, ty: Ty) -> &'a str {
        self.names[self.name_index(ty).0 as usize]
    }

    fn name_index(&self, ty: Ty) -> NameIndex {
        match self.node(ty) {
            Node::Rigid { name, .. } => name,
            _ => NO_NAME,
        }
    }

    pub(crate) fn spine(&self, ty: Ty) -> Spine<L::Constructor> {
        let mut head = self.node(ty);
        let mut arguments = Vec::new();
        while let Node::App(function, argument) = head {
            arguments.push(argument);
            head = self.node(function);
        }
        arguments.reverse();
        Spine { head, arguments }
    }

    pub(crate) fn arguments(&self, ty: Ty) -> Vec<Ty> {
        self.spine(ty).arguments
    }

    pub(crate) fn last_argument(&self, ty: Ty) -> Option<Ty> {
        match self.node(ty) {
            Node::App(_, argument) => Some(argument),
            _ => None,
        }
    }

    /// What is left of a type without its arguments.
    pub(crate) fn head_node(&self, ty: Ty) -> Node<L::Constructor> {
        let mut head = self.node(ty);
        while let Node::App(function, _) = head {
            head = self.node(function);
        }
        head
    }

    /// The constructor that a type applies, unless it applies a variable.
    pub(crate) fn head(&self, ty: Ty) -> Option<L::Constructor> {
        match self.head_node(ty) {
            Node::Con(constructor) => Some(constructor),
            _ => None,
        }
    }

    /// The parameter and the result of a function type.
    pub(crate) fn as_function(&self, ty: Ty) -> Option<(Ty, Ty)> {
        let Node::App(partial, result) = self.node(ty) else { return None };
        let Node::App(head, parameter) = self.node(partial) else { return None };
        match self.node(head) {
            Node::Con(constructor) if constructor == L::ARROW => Some((parameter, result)),
            _ => None,
        }
    }

    /// All the parameters of a function type, and the result that is left after them.
    pub(crate) fn split_function(&self, ty: Ty) -> (Vec<Ty>, Ty) {
        let mut parameters = Vec::new();
        let mut result = ty;
        while let Some((parameter, rest)) = self.as_function(result) {
            parameters.push(parameter);
            result = rest;
        }
        (parameters, result)
    }

    pub(crate) fn parameters(&self, ty: Ty) -> Vec<Ty> {
        self.split_function(ty).0
    }
}

/// Levels and the trail.
impl<L: Language> Table<'_, L> {
    /// The level at which new unknowns are made.
    pub(crate) fn level(&self) -> Level {
        self.level
    }

    pub(crate) fn set_level(&mut self, level: Level) {
        self.level = level;
    }

    pub(crate) fn enter_level(&mut self) {
        self.level += 1;
    }

    /// Moves an unknown out to a shallower level, so that no deeper binding generalises it.
    pub(crate) fn lower_level(&mut self, unknown: Ty, level: Level) {
        debug_assert!(matches!(self.slots[unknown.0 as usize], Slot::Node(Node::Unknown { .. })));
        self.overwrite(unknown, Slot::Node(Node::Unknown { level }));
    }

    /// Turns unknowns into rigid variables, one level deeper than the current one, so that a scheme can quantify them.
    pub(crate) fn generalise(&mut self, unknowns: &[Ty]) {
        for &unknown in unknowns {
            debug_assert!(matches!(self.node(unknown), Node::Unknown { level } if level > self.level));
            self.overwrite(unknown, Slot::Node(Node::Rigid { level: self.level + 1, name: NO_NAME }));
        }
    }

    fn overwrite(&mut self, ty: Ty, slot: Slot<L::Constructor>) {
        let before = std::mem::replace(&mut self.slots[ty.0 as usize], slot);
        self.trail.push((ty, before));
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    /// Forgets what was learnt since a mark. The types that were made since then stay valid.
    pub(crate) fn undo(&mut self, mark: Mark) {
        for (ty, before) in self.trail.drain(mark.0..).rev() {
            self.slots[ty.0 as usize] = before;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    pub(super) const INT: usize = 1;
    pub(super) const BOOL: usize = 2;
    pub(super) const LIST: usize = 3;

    /// A language whose constructors are numbers.
    pub(super) struct Numbered<const IS_GRAPH: bool>;

    impl<const IS_GRAPH: bool> Language for Numbered<IS_GRAPH> {
        type Constructor = usize;

        const ARROW: usize = 0;
        const WALK: Walk = if IS_GRAPH { Walk::Graph } else { Walk::Tree };
        const TIE_BREAK: TieBreak = if IS_GRAPH { TieBreak::Right } else { TieBreak::Newer };
        const MAX_STEPS: u64 = 100_000;

        fn index(constructor: usize) -> usize {
            constructor
        }
    }

    pub(super) type Trees = Table<'static, Numbered<false>>;
    pub(super) type Graphs = Table<'static, Numbered<true>>;

    /// A type with 2^60 occurrences of a leaf.
    pub(super) fn doubled<L: Language>(table: &mut Table<L>, leaf: Ty) -> Ty {
        let mut ty = leaf;
        for _ in 0..60 {
            ty = table.function(&[ty], ty);
        }
        ty
    }

    #[test]
    fn a_function_type_splits_into_what_it_was_made_of() {
        let mut table = Trees::new();
        let int = table.constructor(INT);
        let list = table.apply_constructor(LIST, &[int]);
        let function = table.function(&[int, list], list);
        assert_eq!(table.split_function(function), (vec![int, list], list));
        assert_eq!(table.as_function(list), None);
        assert_eq!(table.head(list), Some(LIST));
    }

    #[test]
    fn undoing_restores_solutions_and_levels() {
        let mut table = Trees::new();
        let outer = table.fresh_unknown();
        table.enter_level();
        let inner = table.fresh_unknown();
        let list = table.apply_constructor(LIST, &[inner]);

        let mark = table.mark();
        table.unify(outer, list).unwrap();
        assert!(table.unknowns_from(&[inner], 1).is_empty());
        table.undo(mark);
        assert!(table.is_unknown(outer));
        assert_eq!(table.unknowns_from(&[inner], 1), [inner]);
    }

    #[test]
    fn a_copy_of_a_rigid_variable_keeps_its_name() {
        let mut table = Trees::new();
        let original = table.fresh_rigid("element", 1);
        let (_, copy) = table.rigids_for(&[original], 2)[0];
        assert_eq!(table.name(copy), "element");
        assert!(!table.same(original, copy));
    }
}
