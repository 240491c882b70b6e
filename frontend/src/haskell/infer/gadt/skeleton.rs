//! More candidates, found from the top down, for when those of the papers fail.
//!
//! `lcg` works from the leaves up, so it keeps whatever the alternatives happen to share: for a function on the
//! variables of a typed λ-calculus, that the environment is a pair. Here each index of a GADT argument becomes a
//! variable, and each other part of the type is the same in all alternatives, or follows an index, or is taken apart.
//!
//! It is a limited discrepancy search (Harvey and Ginsberg, "Limited Discrepancy Search"): first each hole takes the
//! first choice that fits, then one hole takes a later choice, and so on.

use super::indices::{indices_in, is_refined};
use super::{SEARCH_ALLOWANCE, generalised_copy};
use crate::haskell::core::{Scheme, Tables, TypeId, TypeTable};
use crate::haskell::infer::context::Context;
use crate::unify::{Node, Ty};

/// Each candidate costs a check of the whole function.
const MAX_CANDIDATES: usize = 96;
/// How many holes may take a later choice. The search is exponential in this.
const MAX_DISCREPANCIES: u32 = 4;

pub(super) fn candidates<'a>(cx: &mut Context<'_, 'a>, alternatives: &[Ty]) -> Vec<Scheme<'a>> {
    let whole = Hole { slot: cx.types.fresh_unknown(), column: alternatives.to_vec(), position: Position::Result };
    let mut search = Search {
        tables: cx.tables,
        equalities: cx.assumptions.refinements.equalities(),
        skeleton: whole.slot,
        indices: Vec::new(),
        found: Vec::new(),
    };
    if !alternatives.is_empty() {
        cx.types.with_allowance(SEARCH_ALLOWANCE, |types| {
            for discrepancies in 0..=MAX_DISCREPANCIES {
                search.fill(types, vec![whole.clone()], discrepancies);
            }
        });
    }
    search.found
}

/// Where a hole is in the function's type.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// The whole type, or what is left of it after some arguments.
    Result,
    /// An argument, or a part of one that is not under an arrow.
    Argument,
    /// An index of the GADT that stands in this slot.
    Index(Ty),
    Other,
}

/// A part of the type that is not decided yet.
#[derive(Clone)]
struct Hole {
    /// The unknown that stands for it in the skeleton.
    slot: Ty,
    /// What each alternative has there.
    column: Vec<Ty>,
    position: Position,
}

/// The order in which holes are filled.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Priority {
    /// Indices are found first, since the rest may follow them.
    Index,
    HasIndices,
    HasShape,
    /// A hole that has only unknowns waits for others to give it a shape.
    Shapeless,
}

/// A way to fill a hole.
#[derive(Clone, Copy)]
enum Choice {
    /// It becomes a variable of the skeleton.
    NewIndex,
    /// It equals the index at this position among those found so far.
    Follow(usize),
    /// It is the same in all alternatives.
    Uniform,
    /// It is the same type constructor in all alternatives, with new holes as arguments.
    TakeApart,
}

/// What fills a hole.
struct Filling {
    in_skeleton: Ty,
    /// What each alternative must have there.
    column: Vec<Ty>,
    new_holes: Vec<Hole>,
}

struct Search<'s, 'a> {
    tables: &'s Tables<'a>,
    /// The equalities in scope around the function.
    equalities: &'a [(Ty, Ty)],
    /// The type being built.
    skeleton: Ty,
    /// The holes that have become variables on this branch.
    indices: Vec<Hole>,
    found: Vec<Scheme<'a>>,
}

impl Search<'_, '_> {
    /// Finds the types in which exactly `discrepancies` holes do not take the first choice that fits.
    fn fill(&mut self, types: &mut TypeTable, mut holes: Vec<Hole>, discrepancies: u32) {
        // Every hole is looked at, and copied, for each one that is filled.
        types.charge(holes.iter().map(|hole| hole.column.len()).sum());
        if self.found.len() >= MAX_CANDIDATES || !types.take_step() {
            return;
        }
        let priorities = holes.iter().enumerate().map(|(position, hole)| (self.priority(types, hole), position));
        let Some((priority, position)) = priorities.min() else {
            if discrepancies == 0 {
                self.found.push(generalised_copy(types, self.tables.arena, self.skeleton));
            }
            return;
        };
        let hole = holes.remove(position);

        // The first choice that fits is free. Each later one uses up a discrepancy, so there must be one left.
        let index_count = self.indices.len();
        let mut remaining = Some(discrepancies);
        for choice in self.choices(&hole, priority) {
            let Some(allowed) = remaining else { break };
            let mark = types.mark();
            if let Some(new_holes) = self.choose(types, &hole, choice) {
                self.fill(types, [holes.as_slice(), &new_holes].concat(), allowed);
                remaining = discrepancies.checked_sub(1);
            }
            self.indices.truncate(index_count);
            types.undo(mark);
        }
    }

    fn priority(&self, types: &TypeTable, hole: &Hole) -> Priority {
        if matches!(hole.position, Position::Index(_)) {
            Priority::Index
        } else if hole.column.iter().any(|&ty| !indices_in(self.tables, types, ty).is_empty()) {
            Priority::HasIndices
        } else if hole.column.iter().any(|&ty| !types.is_unknown(ty)) {
            Priority::HasShape
        } else {
            Priority::Shapeless
        }
    }

    /// The ways to fill a hole, the likeliest first.
    fn choices(&self, hole: &Hole, priority: Priority) -> Vec<Choice> {
        let (first, last) = match priority {
            Priority::Index => (Choice::NewIndex, None),
            Priority::HasIndices => (Choice::TakeApart, Some(Choice::Uniform)),
            Priority::HasShape | Priority::Shapeless => (Choice::Uniform, Some(Choice::TakeApart)),
        };
        let mut choices = vec![first];
        for (number, index) in self.indices.iter().enumerate() {
            // Two indices of one argument stay apart, or some of its values would be ruled out.
            if index.position != hole.position {
                choices.push(Choice::Follow(number));
            }
        }
        choices.extend(last);
        choices
    }

    /// Fills a hole if the choice fits, and gives the holes that it leaves.
    fn choose(&mut self, types: &mut TypeTable, hole: &Hole, choice: Choice) -> Option<Vec<Hole>> {
        let unknowns_before = self.index_unknowns(types);
        let filling = match choice {
            Choice::NewIndex => {
                self.indices.push(hole.clone());
                return Some(Vec::new());
            }
            Choice::Follow(number) => {
                let index = &self.indices[number];
                Filling { in_skeleton: index.slot, column: index.column.clone(), new_holes: Vec::new() }
            }
            Choice::Uniform => {
                let ty = hole.column[0];
                Filling { in_skeleton: ty, column: vec![ty; hole.column.len()], new_holes: Vec::new() }
            }
            Choice::TakeApart => self.take_apart(types, hole)?,
        };
        if !types.unify_pairs(&[hole.slot], &[filling.in_skeleton], self.equalities)
            || !types.unify_pairs(&hole.column, &filling.column, self.equalities)
        {
            return None;
        }

        // A pattern binds the unknowns in the indices. So they may not leak into the skeleton, and only another index
        // may teach anything about them.
        let unknowns_after = self.index_unknowns(types);
        if matches!(choice, Choice::Uniform) && types.mentions(filling.in_skeleton, &unknowns_after) {
            return None;
        }
        let are_untouched = unknowns_after.len() == unknowns_before.len()
            && unknowns_before.iter().all(|&unknown| types.is_unknown(unknown));
        if !are_untouched && !matches!(hole.position, Position::Index(_)) {
            return None;
        }
        Some(filling.new_holes)
    }

    fn index_unknowns(&self, types: &TypeTable) -> Vec<Ty> {
        let columns: Vec<_> = self.indices.iter().flat_map(|index| &index.column).copied().collect();
        types.unknowns(&columns)
    }

    /// Takes the shape of the alternative that has the most arguments here, with a new hole for each of them.
    fn take_apart(&self, types: &mut TypeTable, hole: &Hole) -> Option<Filling> {
        let model = hole.column.iter().map(|&ty| types.spine(ty)).max_by_key(|spine| spine.arguments.len())?;
        if model.arguments.is_empty() {
            return None;
        }
        let constructor = if let Node::Con(id) = model.head { Some(id) } else { None };

        // A head that is a variable becomes a hole too.
        let hole_count = model.arguments.len() + usize::from(constructor.is_none());
        let mut new_holes = Vec::new();
        for number in 0..hole_count {
            let position = match constructor {
                Some(id) => self.position_of_argument(types, hole, id, number),
                None => Position::Other,
            };
            let column = types.fresh_unknowns(hole.column.len());
            new_holes.push(Hole { slot: types.fresh_unknown(), column, position });
        }

        let mut build = |parts: Vec<Ty>| match constructor {
            Some(id) => types.apply_constructor(id, &parts),
            None => types.apply(parts[0], &parts[1..]),
        };
        let mut column = Vec::new();
        for alternative in 0..hole.column.len() {
            column.push(build(new_holes.iter().map(|part| part.column[alternative]).collect()));
        }
        let in_skeleton = build(new_holes.iter().map(|part| part.slot).collect());
        Some(Filling { in_skeleton, column, new_holes })
    }

    fn position_of_argument(&self, types: &TypeTable, outer: &Hole, constructor: TypeId, number: usize) -> Position {
        let is_arrow = constructor == TypeId::ARROW;
        match outer.position {
            Position::Result if is_arrow && number == 0 => Position::Argument,
            Position::Result if is_arrow => Position::Result,
            Position::Argument if is_refined(self.tables, types, constructor, number) => Position::Index(outer.slot),
            Position::Argument if !is_arrow => Position::Argument,
            _ => Position::Other,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::BASE;
    use crate::haskell::fixture::Fixture;
    use crate::haskell::infer::gadt::tests::TERM;
    use bumpalo::Bump;

    #[test]
    fn an_index_is_a_variable_whatever_the_alternatives_share() {
        let arena = Bump::new();
        let mut fixture = Fixture::new(&arena, TERM);
        let alternatives = [fixture.ty("Term [Int] -> [Int]"), fixture.ty("Term [Char] -> [Char]")];
        let mut cx = Context::new(&mut fixture.db, BASE);
        cx.types.enter_level();
        let lcg = cx.types.lcg(&alternatives);
        assert_eq!(cx.printer().show(lcg), "Term [a] -> [a]");
        let found = candidates(&mut cx, &alternatives);
        assert_eq!(cx.printer().show_scheme(found[0]), "Term a -> a");
    }
}
