//! More proposals for functions over GADTs, tried when those of the papers fail.
//!
//! `lcg` works from the leaves up, so it keeps whatever the alternatives happen to share: for a function on the
//! variables of a typed λ-calculus, that the environment is a pair. This search works from the top down. Each index of
//! a GADT argument becomes a variable, and each other part of the type is the same in all alternatives, or follows an
//! index, or is taken apart.

use super::{Checker, Node, Scheme, Ty};
use crate::haskell::tables::TypeId;

const MAX_CANDIDATES: usize = 96;
const MAX_DOUBTS: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// The function's type, or what is left of it after some arguments.
    Result,
    Argument,
    /// A part of an argument that some constructor refines, with the argument's slot.
    Index(Ty),
    Other,
}

/// A part of the type that is not decided yet, and what each alternative has there.
#[derive(Clone)]
struct Hole {
    slot: Ty,
    column: Vec<Ty>,
    position: Position,
}

#[derive(Clone, Copy)]
enum Choice {
    NewIndex,
    Follow(usize),
    Uniform,
    TakeApart,
}

struct Search<'a> {
    whole: Ty,
    indices: Vec<Hole>,
    found: Vec<Scheme<'a>>,
}

impl<'a> Checker<'a> {
    pub(super) fn skeletons(&mut self, alternatives: &[Ty]) -> Vec<Scheme<'a>> {
        let mut search = Search { whole: self.store.meta(), indices: Vec::new(), found: Vec::new() };
        if !alternatives.is_empty() {
            let whole = Hole { slot: search.whole, column: alternatives.into(), position: Position::Result };
            self.on_allowance(|this| {
                (0..=MAX_DOUBTS).for_each(|doubts| this.fill(&mut search, vec![whole.clone()], doubts))
            });
        }
        search.found
    }

    /// Indices are found first, since the rest may follow them. A hole with no shape waits for others to give it one.
    fn urgency(&self, hole: &Hole) -> u8 {
        match hole.position {
            Position::Index(_) => 0,
            _ if hole.column.iter().any(|&ty| self.has_indices(ty)) => 1,
            _ if hole.column.iter().any(|&ty| !matches!(self.store.find(ty).1, Node::Meta(_))) => 2,
            _ => 3,
        }
    }

    fn has_indices(&self, ty: Ty) -> bool {
        let mut indices = Vec::new();
        self.collect_indices(ty, &mut indices);
        !indices.is_empty()
    }

    /// Finds the types in which so many holes do not take the first choice that fits.
    fn fill(&mut self, search: &mut Search<'a>, mut holes: Vec<Hole>, doubts: u32) {
        // Every hole is looked at, and copied, for each one that is filled.
        self.store.charge(holes.iter().map(|hole| hole.column.len()).sum());
        if search.found.len() >= MAX_CANDIDATES || self.store.is_exhausted() {
            return;
        }
        let Some((urgency, at)) = holes.iter().enumerate().map(|(at, hole)| (self.urgency(hole), at)).min() else {
            return search.found.extend((doubts == 0).then(|| self.generalised_copy(search.whole)));
        };
        let (hole, count) = (holes.remove(at), search.indices.len());
        // Two indices of one argument stay apart, or some of its values would be ruled out.
        let others = (0..count).filter(|&index| search.indices[index].position != hole.position).map(Choice::Follow);
        let (first, last) = match urgency {
            0 => (Choice::NewIndex, None),
            1 => (Choice::TakeApart, Some(Choice::Uniform)),
            _ => (Choice::Uniform, Some(Choice::TakeApart)),
        };
        let mut left = Some(doubts);
        for choice in Vec::from_iter(std::iter::once(first).chain(others).chain(last)) {
            let mark = self.store.mark();
            if let Some(left_here) = left
                && let Some(parts) = self.choose(search, &hole, choice)
            {
                self.fill(search, [&holes[..], &parts].concat(), left_here);
                left = doubts.checked_sub(1);
            }
            search.indices.truncate(count);
            self.store.undo(mark);
        }
    }

    /// The unknowns in the indices. A pattern binds them, so only another index may teach anything about them.
    fn index_unknowns(&self, search: &Search) -> Vec<Ty> {
        self.store.metas(&Vec::from_iter(search.indices.iter().flat_map(|index| index.column.iter().copied())), 0)
    }

    /// Gives the holes that a choice leaves.
    fn choose(&mut self, search: &mut Search<'a>, hole: &Hole, choice: Choice) -> Option<Vec<Hole>> {
        let (before, mut parts) = (self.index_unknowns(search), Vec::new());
        let (meaning, column) = match choice {
            Choice::NewIndex => {
                search.indices.push(hole.clone());
                return Some(parts);
            }
            Choice::Follow(index) => (search.indices[index].slot, search.indices[index].column.clone()),
            Choice::Uniform => (hole.column[0], vec![hole.column[0]; hole.column.len()]),
            Choice::TakeApart => self.take_apart(hole, &mut parts)?,
        };
        self.unify(hole.slot, meaning).ok()?;
        hole.column.iter().zip(column).try_for_each(|(&ty, other)| self.unify(ty, other).ok())?;
        let after = self.index_unknowns(search);
        let is_kept = after.len() == before.len()
            && before.iter().all(|&unknown| matches!(self.store.find(unknown).1, Node::Meta(_)));
        let is_leaked = matches!(choice, Choice::Uniform) && self.store.mentions(meaning, &after);
        (!is_leaked && (is_kept || matches!(hole.position, Position::Index(_)))).then_some(parts)
    }

    /// The shape of some alternative, with new holes in it, and a copy of that shape for each alternative.
    fn take_apart(&mut self, hole: &Hole, parts: &mut Vec<Hole>) -> Option<(Ty, Vec<Ty>)> {
        let (head, arguments) =
            hole.column.iter().map(|&ty| self.store.spine(ty)).max_by_key(|(_, arguments)| arguments.len())?;
        let constructor = if let Node::Con(id) = head { Some(id) } else { None };
        let count = Some(arguments.len()).filter(|&count| count > 0)? + usize::from(constructor.is_none());
        for at in 0..count {
            let position = constructor.map_or(Position::Other, |id| self.position_in(hole, id, at));
            let column = hole.column.iter().map(|_| self.store.meta()).collect();
            parts.push(Hole { slot: self.store.meta(), column, position });
        }
        let mut build = |parts: Vec<Ty>| match constructor {
            Some(id) => self.store.applied(id, &parts),
            None => self.store.apply(parts[0], &parts[1..]),
        };
        let column =
            (0..hole.column.len()).map(|at| build(parts.iter().map(|part| part.column[at]).collect())).collect();
        Some((build(parts.iter().map(|part| part.slot).collect()), column))
    }

    fn position_in(&self, outer: &Hole, constructor: TypeId, at: usize) -> Position {
        match outer.position {
            Position::Result if constructor == self.arrow => [Position::Argument, Position::Result][at],
            Position::Argument if self.is_refined(constructor, at) => Position::Index(outer.slot),
            Position::Argument if constructor != self.arrow => Position::Argument,
            _ => Position::Other,
        }
    }
}
