//! Proposes types for functions over GADTs (Gelain, Vasconcellos, Camarão and Ribeiro, "Type Inference for GADTs and
//! Anti-unification").
//!
//! `sat` improves the types of a function's alternatives, `lcg` generalises them, and each variable of the result that
//! is not tied to an index is then unified away, or tied to one.

use super::alternatives::Alternative;
use super::store::Columns;
use super::{Checker, Node, Scheme, Ty};
use crate::haskell::syntax::ast::Name;
use crate::haskell::tables::{BASE, TypeDefinition, TypeId, VarId};
use crate::haskell::term::Binding;

const MAX_CANDIDATES: usize = 24;
const SAT_DEPTH: u32 = 3;

/// The first few ways to pick one candidate for each function.
fn combinations<T: Copy>(candidates: &[Vec<T>]) -> impl Iterator<Item = Vec<T>> {
    let count = candidates.iter().fold(1usize, |count, own| count.saturating_mul(own.len()));
    (0..count.min(4 * MAX_CANDIDATES)).map(|number| {
        let digit = |rest: &mut usize, own: &Vec<T>| Some(own[std::mem::replace(rest, *rest / own.len()) % own.len()]);
        candidates.iter().scan(number, digit).collect()
    })
}

impl<'a> Checker<'a> {
    /// An alternative as a definition for `sat`.
    fn as_rule(&mut self, class: TypeId, Alternative { ty, calls, .. }: &Alternative) -> Scheme<'a> {
        let variables = self.store.metas(&[&[*ty], &calls[..]].concat(), self.store.level);
        let ty = self.store.applied(class, &[*ty]);
        self.detach(Scheme { variables: self.tables.slice(&variables), context: self.tables.slice(calls), ty })
    }

    fn describe_alternatives(
        &mut self,
        heading: &str,
        members: &[(VarId, TypeId)],
        all: &[Vec<Alternative>],
    ) -> String {
        let mut text = heading.to_owned();
        for (&(var, _), alternatives) in members.iter().zip(all) {
            for Alternative { ty, calls, .. } in alternatives {
                let scheme = Scheme { variables: &[], context: self.tables.slice(calls), ty: *ty };
                let line = format!("\n  {} :: {}", self.tables[var].name, self.show_scheme(scheme));
                text += if text.contains(&line) { "" } else { &line };
            }
        }
        text
    }

    /// Gives the checked bindings, or else notes that say why no proposal was accepted.
    pub(super) fn infer_gadt(&mut self, part: &[Binding<'a>]) -> Result<Vec<Binding<'a>>, Vec<String>> {
        let start = self.snapshot();
        let class = |binding: &Binding| {
            (
                binding.var,
                self.tables.type_constructor(
                    Name { ..self.tables[binding.var].name },
                    BASE,
                    TypeDefinition::Overloaded,
                ),
            )
        };
        let members: Vec<_> = part.iter().map(class).collect();
        self.store.level += 1;
        let all: Vec<_> = part.iter().map(|binding| self.alternatives(binding, &members)).collect();
        let mut notes = vec![self.describe_alternatives("the types of the alternatives:", &members, &all)];
        let unimproved: Vec<_> = all.iter().map(|alternatives| self.candidates(alternatives)).collect();
        let skeletons: Vec<_> =
            all.iter().map(|own| self.skeletons(&Vec::from_iter(own.iter().map(|one| one.ty)))).collect();
        let matched: Vec<_> =
            all.iter().map(|own| own.iter().map(|one| self.fixed_indices(one.ty)).min().unwrap_or(0)).collect();
        let rules: Vec<_> = members
            .iter()
            .zip(&all)
            .flat_map(|(&(_, class), own)| own.iter().map(move |one| (class, one)))
            .map(|(class, one)| self.as_rule(class, one))
            .collect();
        for &call in all.iter().flatten().flat_map(|alternative| &alternative.calls) {
            let solutions = self.sat(&[call], &rules, call, &[], SAT_DEPTH);
            self.improve_by(call, &solutions.found);
        }
        let improved = self.describe_alternatives("after sat:", &members, &all);
        let lcgs = Vec::from_iter(all.iter().filter(|own| !own.is_empty()).map(|own| {
            let lcg = self.store.lcg(&Vec::from_iter(own.iter().map(|one| one.ty)), &mut Columns::new());
            format!("their lcg: {}", self.show_alone(lcg))
        }));
        self.trace_note(|_| [&[notes[0].clone(), improved], &lcgs[..]].concat());
        let mut candidates: Vec<_> = all.iter().map(|alternatives| self.candidates(alternatives)).collect();
        candidates.iter_mut().zip(unimproved).for_each(|(first, second)| first.extend(second));
        self.roll_back(start);
        // One that fixes an index that no pattern does may check, but is seldom what was meant.
        let (likely, narrow): (Vec<_>, Vec<_>) = combinations(&candidates).partition(|schemes| {
            schemes.iter().zip(&matched).all(|(scheme, &most)| self.fixed_indices(scheme.ty) <= most)
        });
        for schemes in likely.into_iter().chain(combinations(&skeletons)).chain(narrow) {
            let (shown, is_new) = (self.show_scheme(schemes[0]), !self.is_spent(part, &schemes));
            match (is_new && self.search.may_try()).then(|| self.check_proposal(part, schemes.clone())) {
                Some(Ok(checked)) => {
                    self.proposed.entry(part[0].var).or_default().accepted = Some(schemes);
                    return Ok(checked);
                }
                Some(Err(fault)) if notes.len() == 1 => {
                    notes.push(format!("they suggest `{shown}`, but then {}", fault.message))
                }
                _ => {}
            }
        }
        if notes.len() == 1 {
            notes.extend(
                lcgs.into_iter()
                    .map(|lcg| lcg + ", in which the alternatives differ where no index of a GADT explains it"),
            );
        }
        notes.push(format!("give `{}` a signature", self.tables[part[0].var].name));
        Err(notes)
    }

    fn candidates(&mut self, alternatives: &[Alternative]) -> Vec<Scheme<'a>> {
        let mut found = Vec::from_iter(self.upper_bound(alternatives));
        let types = Vec::from_iter(alternatives.iter().map(|alternative| alternative.ty));
        if !types.is_empty() {
            self.on_allowance(|this| this.reconcile(&types, &mut found, &mut 1000));
        }
        found
    }

    /// The type of the alternatives that refine nothing, with the data types that the others match. Every type of the
    /// function is an instance of it, so if it checks, it is principal.
    fn upper_bound(&mut self, alternatives: &[Alternative]) -> Option<Scheme<'a>> {
        let (bound, mark) = (alternatives.iter().find(|one| !one.refines)?.ty, self.store.mark());
        let fits = alternatives.iter().all(|one| {
            let other = if one.refines { self.matched_data(one.ty) } else { one.ty };
            self.unify(bound, other).is_ok()
        });
        let scheme = fits.then(|| self.generalised_copy(bound));
        self.store.undo(mark);
        scheme
    }

    /// The most general type of a function that takes GADTs where this one does.
    fn matched_data(&mut self, ty: Ty) -> Ty {
        let parameters = std::iter::successors(self.as_function(ty), |&(_, rest)| self.as_function(rest));
        let parameters = Vec::from_iter(parameters.map(|(parameter, _)| self.store.spine(parameter)));
        let loosened = Vec::from_iter(parameters.into_iter().map(|(head, arguments)| match head {
            Node::Con(data) if (0..arguments.len()).any(|at| self.is_refined(data, at)) => {
                let unknowns = Vec::from_iter(arguments.iter().map(|_| self.store.meta()));
                self.store.applied(data, &unknowns)
            }
            _ => self.store.meta(),
        }));
        let result = self.store.meta();
        self.function(&loosened, result)
    }

    /// Removes the first variable of the lcg that is not tied to an index, in each way that unifies, until none is
    /// left.
    fn reconcile(&mut self, types: &[Ty], found: &mut Vec<Scheme<'a>>, budget: &mut u32) {
        if found.len() >= MAX_CANDIDATES || *budget == 0 || self.store.is_exhausted() {
            return;
        }
        *budget -= 1;
        let mut columns = Columns::new();
        let (lcg, mut indices, mut result_indices) = (self.store.lcg(types, &mut columns), Vec::new(), Vec::new());
        let mut result = lcg;
        while let Some((parameter, rest)) = self.as_function(result) {
            self.collect_indices(parameter, &mut indices);
            result = rest;
        }
        self.collect_indices(result, &mut result_indices);
        let (mut tied, loose): (Vec<_>, Vec<_>) = columns
            .into_iter()
            .partition(|&(variable, _)| indices.iter().any(|&index| self.store.mentions(index, &[variable])));
        let Some((variable, column)) = loose.first() else { return found.push(self.generalised_copy(lcg)) };
        // The indices of a result, as in `Ty a -> Ty b -> Maybe (Same a b)`, most likely follow those of the arguments.
        let place = result_indices.iter().position(|index| index == variable).filter(|_| tied.len() > 1);
        let count = tied.len().max(1);
        tied.rotate_left(place.unwrap_or(0) % count);
        let mut options: Vec<_> = tied.into_iter().map(|(_, column)| column).collect();
        options.insert(if place.is_some() { options.len() } else { 0 }, vec![column[0]; column.len()]);
        if column.iter().any(|&ty| matches!(self.store.find(ty).1, Node::App(..))) {
            let shape = |_| [(); 2].map(|()| self.store.meta());
            let shapes: Vec<_> = column.iter().map(shape).collect();
            options.push(shapes.into_iter().map(|[head, last]| self.store.apply(head, &[last])).collect());
        }
        for option in options {
            let mark = self.store.mark();
            if column.iter().zip(option).all(|(&ty, other)| self.unify(ty, other).is_ok()) {
                self.reconcile(types, found, budget);
            }
            self.store.undo(mark);
        }
    }

    /// A scheme over the unknowns of a type, which outlasts a rollback.
    pub(super) fn generalised_copy(&mut self, ty: Ty) -> Scheme<'a> {
        let variables = self.tables.slice(&self.store.metas(&[ty], self.store.level));
        self.store.level -= 1;
        let scheme = self.detach(Scheme { variables, context: &[], ty });
        self.store.level += 1;
        scheme
    }

    /// Whether some constructor refines a type's parameter. In `Same a b`, the equality is on `b` but mentions `a`.
    pub(super) fn is_refined(&self, data: TypeId, at: usize) -> bool {
        self.tables[data].constructors.iter().map(|&con| self.tables[con].typing).any(|typing| {
            typing.equalities.iter().any(|&(left, right)| {
                left == typing.universals[at] || self.store.mentions(right, &typing.universals[at..=at])
            })
        })
    }

    /// How many arguments of a function are GADTs with some index that has no variable.
    fn fixed_indices(&self, ty: Ty) -> usize {
        let is_fixed = |&(parameter, _): &(Ty, Ty)| {
            let (mut indices, mut variables) = (Vec::new(), 0);
            self.collect_indices(parameter, &mut indices);
            indices.into_iter().any(|index| {
                let before = variables;
                self.store.for_each_variable(index, &mut |_, _| variables += 1);
                variables == before
            })
        };
        std::iter::successors(self.as_function(ty), |&(_, rest)| self.as_function(rest)).filter(is_fixed).count()
    }

    /// Adds the arguments of GADTs that some constructor refines.
    pub(super) fn collect_indices(&self, ty: Ty, indices: &mut Vec<Ty>) {
        let (head, arguments) = self.store.spine(ty);
        for (at, argument) in arguments.into_iter().enumerate().filter(|_| !self.store.is_exhausted()) {
            if matches!(head, Node::Con(id) if self.is_refined(id, at)) {
                indices.push(self.store.find(argument).0);
            } else {
                kontra_cps::support::ensure_sufficient_stack(|| self.collect_indices(argument, indices));
            }
        }
    }
}
