//! Nests the log into a tree.

use super::recorder::{Event, Logged, Settlement, Subject};
use crate::haskell::core::{Scheme, VarId};
use crate::unify::{Substitution, Ty};

/// All that inference did with one subject.
pub(super) struct Visit<'a> {
    pub(super) subject: Subject<'a>,
    pub(super) expected: Ty,
    pub(super) equalities: Substitution,
    pub(super) head: Option<Ty>,
    pub(super) splits: Vec<Split>,
    pub(super) unpacked: Vec<Unpacked>,
    pub(super) hidden: Substitution,
    pub(super) wanted: Vec<Ty>,
    pub(super) items: Vec<Item<'a>>,
    pub(super) has_clashed: bool,
}

pub(super) struct Split {
    pub(super) parameter: Ty,
    pub(super) result: Ty,
}

/// An instance of the nested `forall` that a function gives after some of its arguments.
pub(super) struct Unpacked {
    pub(super) arguments: usize,
    pub(super) instance: Ty,
}

/// The events whose order matters.
#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    /// The visit at this position in [`Visits::all`].
    Child(usize),
    Assume(VarId, Ty),
    Generalise(VarId, Scheme<'a>),
    Equate {
        left: Ty,
        right: Ty,
        reason: &'static str,
    },
}

#[derive(Default)]
pub(super) struct Visits<'a> {
    all: Vec<Visit<'a>>,
    /// What happened outside any subject.
    pub(super) top_level: Vec<Item<'a>>,
    pub(super) has_clashed_at_top_level: bool,
    pub(super) settlements: Vec<Settlement>,
}

impl<'a> Visits<'a> {
    pub(super) fn get(&self, position: usize) -> &Visit<'a> {
        &self.all[position]
    }

    pub(super) fn children(&self, visit: &Visit<'a>) -> Vec<&Visit<'a>> {
        let mut children = Vec::new();
        for &item in &visit.items {
            if let Item::Child(position) = item {
                children.push(self.get(position));
            }
        }
        children
    }

    fn add_item(&mut self, parent: Option<usize>, item: Item<'a>) {
        match parent {
            Some(parent) => self.all[parent].items.push(item),
            None => self.top_level.push(item),
        }
    }
}

/// An inference that fails does not leave all that it has entered.
pub(super) fn nest(log: Vec<Logged>, settlements: Vec<Settlement>) -> Visits {
    let mut visits = Visits { settlements, ..Visits::default() };
    let mut entered = Vec::new();
    for Logged { event, equalities, .. } in log {
        let current = entered.last().copied();
        match (event, current) {
            (Event::Enter(subject, expected), _) => {
                entered.push(visits.all.len());
                visits.add_item(current, Item::Child(visits.all.len()));
                visits.all.push(Visit {
                    subject,
                    expected,
                    equalities,
                    head: None,
                    splits: Vec::new(),
                    unpacked: Vec::new(),
                    hidden: Vec::new(),
                    wanted: Vec::new(),
                    items: Vec::new(),
                    has_clashed: false,
                });
            }
            (Event::Leave, _) => _ = entered.pop(),
            (Event::Assume(var, ty), _) => visits.add_item(current, Item::Assume(var, ty)),
            (Event::Generalise(var, scheme), _) => visits.add_item(current, Item::Generalise(var, scheme)),
            (Event::Equate { left, right, reason }, _) => {
                visits.add_item(current, Item::Equate { left, right, reason });
            }
            (Event::Head(ty), Some(current)) => visits.all[current].head = Some(ty),
            (Event::Split { parameter, result }, Some(current)) => {
                visits.all[current].splits.push(Split { parameter, result });
            }
            (Event::Unpack(instance), Some(current)) => {
                let visit = &mut visits.all[current];
                visit.unpacked.push(Unpacked { arguments: visit.splits.len(), instance });
            }
            (Event::Hidden(substitution), Some(current)) => visits.all[current].hidden = substitution,
            (Event::Wanted(constraint), Some(current)) => visits.all[current].wanted.push(constraint),
            (Event::Clash, Some(current)) => visits.all[current].has_clashed = true,
            (Event::Clash, None) => visits.has_clashed_at_top_level = true,
            // Only the search for the type of an overloaded name does anything else there.
            (_, None) => {}
        }
    }
    visits
}
