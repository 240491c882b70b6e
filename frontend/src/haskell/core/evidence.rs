//! What inference leaves for conversion: where each dictionary comes from, and why each cast is sound.
//!
//! A term only holds an index into this table, because a constraint may be solved long after its term is built.

use super::{InstanceId, TypeId, TypeTable, VarId};
use crate::unify::{Node, Ty};
use bumpalo::Bump;
use kontra_cps::Primitive;
use kontra_cps::support::ensure_sufficient_stack;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct EvidenceId(u32);

#[derive(Clone, Copy)]
pub(crate) struct CastId(u32);

/// Where a dictionary comes from.
#[derive(Clone, Copy)]
pub(crate) enum Evidence<'a> {
    /// Its constraint is not solved yet.
    Pending,
    /// A variable that a signature or a pattern binds.
    Given(VarId),
    /// An instance, with the dictionaries for its context.
    Instance(InstanceId, &'a [EvidenceId]),
    /// A superclass, taken from a dictionary of this class, in which it has this position.
    Super(EvidenceId, TypeId, usize),
    Cast(EvidenceId, CastId),
    /// A dictionary that is defined in terms of itself, as a recursive instance needs.
    Knot(EvidenceId),
    /// A recursive use of the enclosing `Knot` that has this index.
    Again(EvidenceId),
}

/// A proof that two types are equal, which becomes a witness in the IR.
#[derive(Clone, Copy)]
pub(crate) enum Proof<'a> {
    Refl,
    /// A witness that a pattern binds.
    Given(VarId),
    /// The witness in the dictionary of a constraint `a ~ b`.
    Dictionary(EvidenceId),
    /// One of the `equal.` primitives, with its premises.
    Rule(Primitive, &'a [&'a Proof<'a>]),
}

impl<'a> Proof<'a> {
    /// Applies a rule, unless all its premises are trivial.
    pub(crate) fn rule(arena: &'a Bump, rule: Primitive, premises: &[&'a Self]) -> &'a Self {
        if premises.iter().all(|premise| matches!(premise, Self::Refl)) {
            return &Self::Refl;
        }
        arena.alloc(Self::Rule(rule, arena.alloc_slice_copy(premises)))
    }

    /// From `a ~ b`, proves `b ~ a`.
    pub(crate) fn symmetric(arena: &'a Bump, proof: &'a Self) -> &'a Self {
        match proof {
            Self::Rule(Primitive::EqualSym, [inner]) => inner,
            _ => Self::rule(arena, Primitive::EqualSym, &[proof]),
        }
    }

    /// From `a ~ b` and `b ~ c`, proves `a ~ c`.
    pub(crate) fn transitive(arena: &'a Bump, first: &'a Self, second: &'a Self) -> &'a Self {
        match (first, second) {
            (Self::Refl, other) | (other, Self::Refl) => other,
            _ => Self::rule(arena, Primitive::EqualTrans, &[first, second]),
        }
    }
}

/// The equalities that the enclosing GADT matches provide. Each gives a rigid variable a meaning.
#[derive(Clone, Copy, Default)]
pub(crate) struct Refinements<'a> {
    equalities: &'a [(Ty, Ty)],
    /// One for each equality.
    proofs: &'a [&'a Proof<'a>],
}

impl<'a> Refinements<'a> {
    pub(crate) fn is_empty(self) -> bool {
        self.equalities.is_empty()
    }

    pub(crate) fn equalities(self) -> &'a [(Ty, Ty)] {
        self.equalities
    }

    /// The meaning of a variable, and the proof of `variable ~ meaning`.
    pub(crate) fn get(self, variable: Ty) -> Option<(Ty, &'a Proof<'a>)> {
        let position = self.equalities.iter().position(|&(own, _)| own == variable)?;
        Some((self.equalities[position].1, self.proofs[position]))
    }

    /// These equalities and one more.
    pub(crate) fn with(self, arena: &'a Bump, variable: Ty, meaning: Ty, proof: &'a Proof<'a>) -> Self {
        debug_assert!(self.get(variable).is_none(), "a variable has one meaning");
        Self {
            equalities: arena.alloc_slice_copy(&[self.equalities, &[(variable, meaning)]].concat()),
            proofs: arena.alloc_slice_copy(&[self.proofs, &[proof]].concat()),
        }
    }

    /// Proves `from ~ to`, for two types that unify under these equalities.
    fn prove(self, types: &TypeTable, arena: &'a Bump, from: Ty, to: Ty) -> &'a Proof<'a> {
        let (from, from_node) = types.find(from);
        let (to, to_node) = types.find(to);
        if from == to || !types.take_step() {
            return &Proof::Refl;
        }
        let prove = |from, to| ensure_sufficient_stack(|| self.prove(types, arena, from, to));
        if let (Node::App(f, x), Node::App(g, y)) = (from_node, to_node) {
            Proof::rule(arena, Primitive::EqualApply, &[prove(f, g), prove(x, y)])
        } else if let Some((meaning, step)) = self.get(from) {
            Proof::transitive(arena, step, prove(meaning, to))
        } else if let Some((meaning, step)) = self.get(to) {
            Proof::transitive(arena, prove(from, meaning), Proof::symmetric(arena, step))
        } else {
            // Inference found the types equal. If it was wrong, the IR's own inference says so.
            &Proof::Refl
        }
    }
}

struct Cast<'a> {
    from: Ty,
    to: Ty,
    refinements: Refinements<'a>,
}

#[derive(Default)]
pub(crate) struct EvidenceTable<'a> {
    dictionaries: Vec<Evidence<'a>>,
    casts: Vec<Cast<'a>>,
}

impl<'a> EvidenceTable<'a> {
    pub(crate) fn add(&mut self, evidence: Evidence<'a>) -> EvidenceId {
        self.dictionaries.push(evidence);
        EvidenceId(self.dictionaries.len() as u32 - 1)
    }

    pub(crate) fn get(&self, id: EvidenceId) -> Evidence<'a> {
        self.dictionaries[id.0 as usize]
    }

    pub(crate) fn set(&mut self, id: EvidenceId, evidence: Evidence<'a>) {
        self.dictionaries[id.0 as usize] = evidence;
    }

    /// Records a cast. Its proof waits, since the types may still have unknowns.
    pub(crate) fn add_cast(&mut self, from: Ty, to: Ty, refinements: Refinements<'a>) -> CastId {
        self.casts.push(Cast { from, to, refinements });
        CastId(self.casts.len() as u32 - 1)
    }

    /// The proof for a cast. It is `Refl` if the two types turned out the same.
    pub(super) fn proof(&self, cast: CastId, types: &TypeTable, arena: &'a Bump) -> &'a Proof<'a> {
        let Cast { from, to, refinements } = self.casts[cast.0 as usize];
        refinements.prove(types, arena, from, to)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::haskell::core::Database;

    #[test]
    fn a_cast_is_proved_from_the_equalities_where_it_stands() {
        let arena = Bump::new();
        let mut db = Database::new(&arena);
        let a = db.types.fresh_rigid("a", 1);
        let int = db.types.constructor(db.tables.known_type("Int"));
        let refinements = Refinements::default().with(&arena, a, int, &Proof::Given(VarId(7)));

        let forward = db.evidence.add_cast(a, int, refinements);
        assert!(matches!(db.proof(forward), Proof::Given(VarId(7))));
        let backward = db.evidence.add_cast(int, a, refinements);
        assert!(matches!(db.proof(backward), Proof::Rule(Primitive::EqualSym, [Proof::Given(VarId(7))])));

        let unknown = db.types.fresh_unknown();
        let needless = db.evidence.add_cast(unknown, int, refinements);
        db.types.unify(unknown, int).unwrap();
        assert!(matches!(db.proof(needless), Proof::Refl));
    }
}
