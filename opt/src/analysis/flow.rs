//! Finds the parameters and results into which only one kind of thing flows.

use cranelift_entity::{EntitySet, SecondaryMap};
use kontra_cps::{Atom, Var};

/// A parameter with all that is passed for it, or a return parameter with all that is returned through it.
pub(crate) struct Flow {
    pub(crate) var: Var,
    pub(crate) sources: Vec<Atom>,
}

/// The kinds that have flowed into a variable so far. It only goes from `Nothing` to `Only` to `Mixed`.
#[derive(Clone, Copy, PartialEq)]
enum Inflow<K> {
    Nothing,
    Only(K),
    Mixed,
}

impl<K: Copy + PartialEq> Inflow<K> {
    fn join(self, other: Self) -> Self {
        debug_assert!(other != Inflow::Nothing, "only a kind or a mixture is propagated");
        if self == Inflow::Nothing || self == other { other } else { Inflow::Mixed }
    }
}

/// The variables of `flows` whose sources are all of one kind, each with that kind.
///
/// A source has the kind that `kind_of` gives it or, failing that, the kind that is found for it here. So the variables
/// of a cycle agree, as long as something outside the cycle flows in.
pub(crate) fn solve<K: Copy + PartialEq>(flows: &[Flow], kind_of: impl Fn(Atom) -> Option<K>) -> Vec<(Var, K)> {
    let mut unknowns = EntitySet::new();
    for flow in flows {
        unknowns.insert(flow.var);
    }

    // Each source is either an edge between two unknowns, or a kind to start from.
    let mut successors = SecondaryMap::<Var, Vec<Var>>::new();
    let mut worklist = Vec::new();
    for flow in flows {
        for &source in &flow.sources {
            if let Some(kind) = kind_of(source) {
                worklist.push((flow.var, Inflow::Only(kind)));
            } else if let Some(unknown) = source.var()
                && !source.ready
                && unknowns.contains(unknown)
            {
                successors[unknown].push(flow.var);
            } else {
                worklist.push((flow.var, Inflow::Mixed));
            }
        }
    }

    let mut inflows = SecondaryMap::with_default(Inflow::Nothing);
    while let Some((var, inflow)) = worklist.pop() {
        let joined = inflows[var].join(inflow);
        if inflows[var] != joined {
            inflows[var] = joined;
            worklist.extend(successors[var].iter().map(|&successor| (successor, joined)));
        }
    }

    let mut agreed = Vec::new();
    for flow in flows {
        if let Inflow::Only(kind) = inflows[flow.var] {
            agreed.push((flow.var, kind));
        }
    }
    agreed
}

#[cfg(test)]
mod tests {
    use super::{Flow, solve};
    use kontra_cps::{Atom, Operand, Var};

    #[test]
    fn a_cycle_takes_the_kind_that_flows_into_it() {
        let [a, b, mixed, idle] = [1, 2, 3, 4].map(Var::from_u32);
        let int = |n| Atom::from(Operand::Int(n));
        let flows = [
            Flow { var: a, sources: vec![b.into(), int(7)] },
            Flow { var: b, sources: vec![a.into()] },
            Flow { var: mixed, sources: vec![a.into(), int(8)] },
            Flow { var: idle, sources: vec![idle.into()] },
        ];
        let literal = |atom: Atom| if let Operand::Int(n) = atom.operand { Some(n) } else { None };
        assert_eq!(solve(&flows, literal), [(a, 7), (b, 7)]);
    }
}
