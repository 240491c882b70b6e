//! Decides which proposal to check next, and which of those that check to take.
//!
//! The cheapest proposal comes first, and among equals the latest. Of the clauses that fail, the one with the fewest
//! repairs is repaired, and a clause that has none rules out the proposal with all its instances. So the number of checks
//! depends on the size of the type, and hardly on the number of clauses.

use super::indices::repeats_variable_in_index;
use super::rank::{loosely_constrained, takes_equality};
use super::repairs::{Cost, Repair, Repairer};
use super::survey::{ConflictKind, Failure, MatchRefinements};
use super::{Conflict, Proposal, Rank, Survey};
use crate::haskell::core::{Binding, Scheme, TermKind, TypeId, TypeTable};
use crate::haskell::infer::context::Context;
use crate::unify::{Node, Ty};
use kontra_cps::support::ensure_sufficient_stack;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A type that is too special for its own recursive calls can be repaired for ever, so a search has this many checks.
const MAX_CHECKS: usize = 500;
/// For the same reason, a repair costs more if its variable came from a chain of more than this many others.
const FREE_GENERATIONS: u32 = 5;
/// A type that checks, but is not ideal, may be bettered by one that costs at most this much more.
const COST_OF_BETTERING: Cost = 3;

/// What a search looks for.
#[derive(Clone)]
pub(crate) enum Goal<'a> {
    /// The best type that checks.
    Best,
    /// The best that is no instance of one which a use has rejected. `preferred` is the rank of the first of those.
    Another { rejected: Vec<Proposal<'a>>, preferred: Rank },
    /// A type under which at most this many clauses fail, so that they can be blamed.
    Agreement(usize),
}

/// A proposal that checks, or that most clauses agree on.
#[derive(Clone)]
pub(crate) struct Solution<'a> {
    pub(crate) proposal: Proposal<'a>,
    pub(super) rank: Rank,
    cost: Cost,
    /// Its position among the candidates.
    candidate: usize,
}

struct Candidate<'a> {
    proposal: Proposal<'a>,
    cost: Cost,
    /// The candidate that it was made from.
    parent: Option<usize>,
    /// Whether an index has been changed on the way here, so that an impossible clause is the proposal's fault.
    has_changed_index: bool,
    /// If it comes from one that checks already, the rank that it has to beat.
    to_beat: Option<Rank>,
    agreements: u32,
}

/// The repairs for one failing clause.
struct Options<'s> {
    failure: &'s Failure,
    repairs: Vec<Repair>,
    /// Whether every instance of the proposal that checks makes one of these repairs.
    is_reliable: bool,
    is_vague: bool,
}

pub(crate) struct Search<'a> {
    goal: Goal<'a>,
    candidates: Vec<Candidate<'a>>,
    /// The costs and the positions of those that are still to be checked.
    queue: BinaryHeap<(Reverse<Cost>, usize)>,
    seen: FxHashSet<Vec<Symbol>>,
    /// For each variable that a repair made, the length of the chain of repairs that led to it.
    generations: FxHashMap<Ty, u32>,
    /// The position of the one that is being checked.
    current: usize,
    checks: usize,
    solutions: Vec<Solution<'a>>,
    /// The first conflict that was about a variable of an enclosing definition.
    outer_conflict: Option<Conflict>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(cx: &mut Context<'_, 'a>, group: &[Binding], goal: Goal<'a>) -> Self {
        let mut proposal = Vec::new();
        for binding in group {
            let arity = if let TermKind::Function(function) = binding.term.kind { function.arity } else { 0 };
            let level = cx.types.level() + 1;
            let variables: Vec<Ty> = (0..=arity).map(|_| cx.types.fresh_rigid("", level)).collect();
            let ty = cx.types.function(&variables[..arity], variables[arity]);
            proposal.push(Scheme { variables: cx.tables.slice(&variables), context: &[], ty });
        }
        Self::starting_at(proposal, goal)
    }

    fn starting_at(proposal: Proposal<'a>, goal: Goal<'a>) -> Self {
        let first =
            Candidate { proposal, cost: 0, parent: None, has_changed_index: false, to_beat: None, agreements: 0 };
        Self {
            goal,
            candidates: vec![first],
            queue: BinaryHeap::from([(Reverse(0), 0)]),
            seen: FxHashSet::default(),
            generations: FxHashMap::default(),
            current: 0,
            checks: 0,
            solutions: Vec::new(),
            outer_conflict: None,
        }
    }

    /// The next proposal to check. What is found must be reported before this is called again.
    pub(crate) fn next(&mut self, types: &TypeTable) -> Option<Proposal<'a>> {
        while let Some((Reverse(cost), position)) = self.queue.pop() {
            if self.checks == MAX_CHECKS || self.is_too_costly(cost) {
                return None;
            }
            // An instance of a type that checks can be better only in the ways that `report_success` tries.
            let candidate = &self.candidates[position];
            let is_covered = |solution: &Solution| covers(types, &solution.proposal, &candidate.proposal);
            if candidate.to_beat.is_none() && self.solutions.iter().any(is_covered) {
                continue;
            }
            self.current = position;
            self.checks += 1;
            return Some(candidate.proposal.clone());
        }
        None
    }

    fn is_too_costly(&self, cost: Cost) -> bool {
        self.solutions.iter().any(|solution| match &self.goal {
            Goal::Best if solution.rank.is_ideal() => cost > solution.cost,
            Goal::Agreement(_) => cost > solution.cost,
            Goal::Best | Goal::Another { .. } => cost > solution.cost + COST_OF_BETTERING,
        })
    }

    /// Whether the current proposal has made some clause impossible to reach.
    pub(crate) fn is_ruled_out_by(&self, survey: &Survey) -> bool {
        survey.has_impossible_clause && self.candidates[self.current].has_changed_index
    }

    /// Takes note that some clauses do not check under the current proposal.
    pub(crate) fn report_failures(&mut self, cx: &mut Context<'_, 'a>, survey: &Survey) {
        let tolerance = if let Goal::Agreement(count) = self.goal { count } else { 0 };
        let mut options: Vec<Options> = survey.failures.iter().map(|failure| self.options(cx, failure)).collect();
        let hopeless = options.iter().filter(|own| own.is_reliable && own.repairs.is_empty()).count();
        if hopeless > tolerance {
            return;
        }

        options.retain(|own| !own.repairs.is_empty());
        if options.is_empty() {
            if survey.failures.len() <= tolerance {
                self.add_solution(cx, self.candidates[self.current].proposal.clone(), survey.failures.len());
            } else if tolerance == 0 {
                self.report_class_error(cx, survey);
            }
            return;
        }

        // Some of the failing clauses may be wrong. Among one more than that, there is one whose repair is needed.
        options.sort_by_key(|own| (!own.is_reliable, own.is_vague, own.repairs.len()));
        options.truncate(tolerance - hopeless + 1);
        for Options { failure, repairs, .. } in options.into_iter().rev() {
            for repair in repairs.into_iter().rev() {
                let child = self.repaired(cx, failure.member, repair);
                self.push(cx.types, child);
            }
        }
    }

    fn options<'s>(&mut self, cx: &mut Context<'_, 'a>, failure: &'s Failure) -> Options<'s> {
        let Some(conflict) = &failure.conflict else {
            return Options { failure, repairs: Vec::new(), is_reliable: false, is_vague: false };
        };
        let repairer = Repairer::new(cx.tables, cx.types, self.candidates[self.current].proposal[failure.member]);
        let is_vague = repairer.is_vague(conflict);
        if self.outer_conflict.is_none() && repairer.is_outer(conflict) {
            self.outer_conflict = Some(conflict.clone());
        }
        let repairs = repairer.for_conflict(conflict);
        // A hidden type may escape only because the type that it should have met is not known yet.
        let is_doubtful = failure.follows_guess || matches!(conflict.kind, ConflictKind::Escape(_));
        Options { failure, repairs, is_reliable: !is_doubtful, is_vague }
    }

    /// Takes note that the current proposal fails for a reason that names no two types, such as a missing instance.
    pub(crate) fn report_class_error(&mut self, cx: &mut Context<'_, 'a>, survey: &Survey) {
        let proposal = self.candidates[self.current].proposal.clone();
        if matches!(self.goal, Goal::Agreement(_)) {
            self.add_solution(cx, proposal, 0);
            return;
        }
        for (member, &scheme) in proposal.iter().enumerate() {
            let matches = matches_of(survey, member);
            for repair in Repairer::new(cx.tables, cx.types, scheme).for_constraints(scheme.variables, &matches) {
                let child = self.repaired(cx, member, repair);
                self.push(cx.types, Candidate { cost: child.cost + 1, ..child });
            }
        }
    }

    /// Takes note that the current proposal checks with these contexts, and leaves so many cases missing.
    pub(crate) fn report_success(
        &mut self,
        cx: &mut Context<'_, 'a>,
        survey: &Survey,
        checked: Proposal<'a>,
        missing: usize,
    ) {
        let current = &self.candidates[self.current];
        let rank = Rank::of(cx.tables, cx.types, &checked, missing, current.agreements);
        if current.to_beat.is_some_and(|earlier| rank >= earlier) {
            return;
        }
        self.add_solution(cx, checked.clone(), missing);

        // A more special type may leave fewer cases missing, or need fewer constraints.
        for (member, &scheme) in checked.iter().enumerate() {
            let matches = matches_of(survey, member);
            let loose = loosely_constrained(cx.tables, cx.types, scheme);
            let mut repairs = Repairer::new(cx.tables, cx.types, scheme).for_constraints(&loose, &matches);
            let mut agreed = Vec::new();
            if missing > 0 {
                repairs.extend(Repairer::new(cx.tables, cx.types, scheme).for_parallel_indices(&matches));
                agreed = Repairer::new(cx.tables, cx.types, scheme).for_agreement(&matches);
            }
            for repair in agreed {
                let child = self.repaired(cx, member, repair);
                self.push(cx.types, Candidate { to_beat: Some(rank), agreements: child.agreements + 1, ..child });
            }
            for repair in repairs {
                let child = self.repaired(cx, member, repair);
                self.push(cx.types, Candidate { to_beat: Some(rank), ..child });
            }
        }
    }

    /// `missing` counts the failing clauses instead, if the goal is agreement.
    fn add_solution(&mut self, cx: &Context, proposal: Proposal<'a>, missing: usize) {
        let Candidate { cost, agreements, .. } = self.candidates[self.current];
        let rank = Rank::of(cx.tables, cx.types, &proposal, missing, agreements);
        self.solutions.push(Solution { proposal, rank, cost, candidate: self.current });
    }

    /// The current candidate, with a repair made to the scheme of one member.
    fn repaired(&mut self, cx: &mut Context<'_, 'a>, member: usize, repair: Repair) -> Candidate<'a> {
        let parent = &self.candidates[self.current];
        let level = cx.types.level() + 1;
        let generation = self.generations.get(&repair.variable).map_or(1, |generation| generation + 1);
        for variable in cx.types.rigids_from(repair.replacement, level) {
            if !parent.proposal[member].variables.contains(&variable) {
                self.generations.insert(variable, generation);
            }
        }
        let is_deep = generation > FREE_GENERATIONS && cx.types.is_application(repair.replacement);

        let ty = cx.types.substitute(parent.proposal[member].ty, &[(repair.variable, repair.replacement)]);
        let mut variables = Vec::new();
        for variable in cx.types.rigids_from(ty, level) {
            if !variables.contains(&variable) {
                variables.push(variable);
            }
        }
        let mut proposal = parent.proposal.clone();
        proposal[member] = Scheme { variables: cx.tables.slice(&variables), context: &[], ty };
        Candidate {
            proposal,
            cost: parent.cost + repair.cost + Cost::from(is_deep),
            parent: Some(self.current),

            has_changed_index: parent.has_changed_index || repair.changes_index,
            to_beat: parent.to_beat,
            agreements: parent.agreements,
        }
    }

    fn push(&mut self, types: &TypeTable, candidate: Candidate<'a>) {
        if self.seen.insert(spelling(types, &candidate.proposal)) {
            self.queue.push((Reverse(candidate.cost), self.candidates.len()));
            self.candidates.push(candidate);
        }
    }

    /// The solutions that meet the goal, the best first. None is an instance of another that is as good.
    pub(crate) fn solutions(&self, types: &TypeTable) -> Vec<&Solution<'a>> {
        let mut found = Vec::new();
        for solution in &self.solutions {
            let is_bettered = |other: &Solution| {
                other.candidate != solution.candidate
                    && other.rank <= solution.rank
                    && covers(types, &other.proposal, &solution.proposal)
            };
            let is_wanted = match &self.goal {
                Goal::Another { rejected, preferred } => {
                    preferred.may_become(solution.rank)
                        && !rejected.iter().any(|old| covers(types, old, &solution.proposal))
                }
                Goal::Best | Goal::Agreement(_) => true,
            };
            if is_wanted && !self.solutions.iter().any(is_bettered) {
                found.push(solution);
            }
        }
        if matches!(self.goal, Goal::Agreement(_)) {
            // If as many clauses agree on `Term a -> Int` as on `Term a -> a`, the second is the likelier.
            found.sort_by_key(|solution| (solution.rank, solution.cost, count_constructors(types, &solution.proposal)));
        } else {
            found.sort_by_key(|solution| (solution.rank, solution.cost));
        }
        found
    }

    /// Another solution that the author may as well have meant as the best one.
    pub(crate) fn rival(&self, cx: &Context) -> Option<&Solution<'a>> {
        let solutions = self.solutions(cx.types);
        let (best, others) = solutions.split_first()?;
        let direction_matters = best.proposal.iter().any(|&scheme| takes_equality(cx.tables, cx.types, scheme));
        let is_rival = |other: &&Solution| {
            let is_as_good = other.rank == best.rank || (direction_matters && other.rank.ties_with(best.rank));
            (is_as_good && other.cost == best.cost) || other.rank.vacuous < best.rank.vacuous
        };
        others.iter().copied().find(is_rival)
    }

    /// A second search, if the best type has one variable twice in an index of a parameter. That may only be because the
    /// result was tied to the index before the index had a shape. So it starts from the shapes, with nothing tied.
    pub(crate) fn with_untied_start(&self, cx: &mut Context<'_, 'a>) -> Option<Self> {
        let best = &self.solutions(cx.types).first()?.proposal;
        if !best.iter().any(|&scheme| repeats_variable_in_index(cx.tables, cx.types, scheme)) {
            return None;
        }
        let untied = best.iter().map(|&scheme| untie(cx, scheme)).collect();
        Some(Self::starting_at(untied, self.goal.clone()))
    }

    /// Whether this search's best type is strictly more general than another's, and no worse.
    pub(crate) fn generalises(&self, types: &TypeTable, other: &Self) -> bool {
        let (Some(&ours), Some(&theirs)) = (self.solutions(types).first(), other.solutions(types).first()) else {
            return false;
        };
        ours.rank <= theirs.rank
            && covers(types, &ours.proposal, &theirs.proposal)
            && !covers(types, &theirs.proposal, &ours.proposal)
    }

    pub(crate) fn into_outer_conflict(self) -> Option<Conflict> {
        self.outer_conflict
    }

    /// The proposals that led to a solution, from the first on.
    pub(crate) fn steps_to(&self, solution: &Solution) -> Vec<&Proposal<'a>> {
        let positions = std::iter::successors(Some(solution.candidate), |&position| self.candidates[position].parent);
        let mut steps: Vec<_> = positions.map(|position| &self.candidates[position].proposal).collect();
        steps.reverse();
        steps
    }
}

fn matches_of(survey: &Survey, member: usize) -> Vec<&MatchRefinements> {
    survey.matches.iter().filter(|refinements| refinements.member == member).collect()
}

/// A scheme with the same parameters, but with a new variable for each occurrence of one, and for the result.
fn untie<'a>(cx: &mut Context<'_, 'a>, scheme: Scheme<'a>) -> Scheme<'a> {
    let mut parameters = cx.types.parameters(scheme.ty);
    for parameter in &mut parameters {
        *parameter = with_distinct_variables(cx.types, *parameter, scheme.variables);
    }
    let level = cx.types.level() + 1;
    let result = cx.types.fresh_rigid("", level);
    let ty = cx.types.function(&parameters, result);
    Scheme { variables: cx.tables.slice(&cx.types.rigids_from(ty, level)), context: &[], ty }
}

fn with_distinct_variables(types: &mut TypeTable, ty: Ty, variables: &[Ty]) -> Ty {
    match types.find(ty) {
        (_, Node::App(function, argument)) => ensure_sufficient_stack(|| {
            let function = with_distinct_variables(types, function, variables);
            let argument = with_distinct_variables(types, argument, variables);
            types.apply(function, &[argument])
        }),
        (leaf, _) if variables.contains(&leaf) => types.fresh_rigid("", types.level() + 1),
        (leaf, _) => leaf,
    }
}

fn covers(types: &TypeTable, general: &Proposal, special: &Proposal) -> bool {
    general.iter().zip(special).all(|(general, special)| general.covers(types, special.ty))
}

/// One node of a type.
#[derive(PartialEq, Eq, Hash)]
enum Symbol {
    Application,
    Constructor(TypeId),
    /// The scheme's variable at this position.
    Own(usize),
    Outer(Ty),
}

/// The types of a proposal in prefix order. Two that differ only in the names of their variables are spelt the same.
fn spelling(types: &TypeTable, proposal: &Proposal) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    for scheme in proposal {
        let mut worklist = vec![scheme.ty];
        while let Some(ty) = worklist.pop()
            && types.take_step()
        {
            symbols.push(match types.find(ty) {
                (_, Node::App(function, argument)) => {
                    worklist.extend([argument, function]);
                    Symbol::Application
                }
                (_, Node::Con(constructor)) => Symbol::Constructor(constructor),
                (variable, _) => scheme
                    .variables
                    .iter()
                    .position(|&own| own == variable)
                    .map_or(Symbol::Outer(variable), Symbol::Own),
            });
        }
    }
    symbols
}

fn count_constructors(types: &TypeTable, proposal: &Proposal) -> usize {
    spelling(types, proposal).iter().filter(|symbol| matches!(symbol, Symbol::Constructor(_))).count()
}
