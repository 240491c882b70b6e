//! Solves the constraints again, and keeps the reason for each variable's role.
//!
//! A contradiction is a chain of constraints, any one of which could be called the fault. The one that is taken last
//! gets the blame, so they are taken from the most trusted to the least: how variables are bound, how they are used,
//! and last where continuations escape.

use super::constraints::{Cause, Constraints, Role, Transfer};
use crate::{CommandId, Program, Var};
use cranelift_entity::{EntitySet, SecondaryMap};
use std::collections::VecDeque;

/// A constraint that exactly one of two variables is a local.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) continuation: Var,
    pub(super) operand: Var,
    pub(super) transfer: Transfer,
    pub(super) command: CommandId,
}

impl Edge {
    /// The end that is not `var`.
    pub(super) fn other(self, var: Var) -> Var {
        if var == self.continuation { self.operand } else { self.continuation }
    }
}

/// Why a variable has a role.
#[derive(Clone, Copy)]
pub(super) enum Reason {
    Direct(Cause, CommandId),
    /// The other end of the edge has the other role.
    Opposed(Edge),
    /// The constraints allow either role.
    Assumed,
}

#[derive(Clone, Copy)]
pub(super) struct Finding {
    pub(super) role: Role,
    pub(super) reason: Reason,
}

/// A variable that has been found to have one role, and a reason for it to have the other.
#[derive(Clone, Copy)]
pub(super) struct Contradiction {
    pub(super) var: Var,
    pub(super) reason: Reason,
}

/// The kinds of cause, from the most trusted to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Evidence {
    Binder,
    /// A use that looks into the variable, or transfers control to it.
    Use,
    /// A use that only hands the variable on.
    Escape,
}

impl Evidence {
    pub(super) fn of(cause: Cause) -> Self {
        match cause {
            Cause::Halt
            | Cause::ThunkResult
            | Cause::NoParameters
            | Cause::Thunk
            | Cause::Computed
            | Cause::Field
            | Cause::InnerParameter => Evidence::Binder,
            Cause::ReturnedTo | Cause::JumpWithoutReturn | Cause::Forced | Cause::Examined => Evidence::Use,
            Cause::GivenToCatch | Cause::Raised | Cause::Passed | Cause::Stored | Cause::Operand => Evidence::Escape,
        }
    }
}

#[derive(Clone, Copy)]
struct Requirement {
    var: Var,
    cause: Cause,
    command: CommandId,
}

/// The constraints of a program, with their places.
struct Graph {
    /// The command whose constraints are being read.
    command: CommandId,
    requirements: Vec<Requirement>,
    edges: SecondaryMap<Var, Vec<Edge>>,
    /// The variables that are defined as continuations, or jumped to.
    continuations: EntitySet<Var>,
}

impl Constraints for Graph {
    fn require(&mut self, var: Var, cause: Cause) {
        self.requirements.push(Requirement { var, cause, command: self.command });
        if cause.role() == Role::Local {
            self.continuations.insert(var);
        }
    }

    fn oppose(&mut self, continuation: Var, operand: Var, transfer: Transfer) {
        let edge = Edge { continuation, operand, transfer, command: self.command };
        self.edges[continuation].push(edge);
        self.edges[operand].push(edge);
        self.continuations.insert(continuation);
    }
}

impl Graph {
    fn of(program: &Program) -> Self {
        let mut graph = Self {
            command: program.root(),
            requirements: Vec::new(),
            edges: SecondaryMap::new(),
            continuations: EntitySet::new(),
        };
        graph.require(program.halt(), Cause::Halt);
        for id in program.descendants(program.root()) {
            graph.command = id;
            graph.constrain_command(&program[id]);
        }
        graph
    }
}

/// Which edges a propagation follows.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    /// It makes no local of a variable that shows no sign of being a continuation. Such a variable is more likely to be
    /// a value that comes last because a return continuation is missing.
    Cautious,
    Full,
}

/// The roles that were found before the first contradiction, or all of them if there is none.
pub(super) struct Reasons {
    graph: Graph,
    findings: SecondaryMap<Var, Option<Finding>>,
    /// The variables whose roles rest on no assumption.
    forced: EntitySet<Var>,
    /// The variables whose edges have not been followed.
    worklist: VecDeque<Var>,
    pub(super) contradiction: Option<Contradiction>,
}

impl Reasons {
    /// Where the constraints allow either role, the locals are those of `division`.
    pub(super) fn of(program: &Program, division: &EntitySet<Var>) -> Self {
        let mut reasons = Self {
            graph: Graph::of(program),
            findings: SecondaryMap::new(),
            forced: EntitySet::new(),
            worklist: VecDeque::new(),
            contradiction: None,
        };
        reasons.contradiction = reasons.solve(division).err();
        reasons
    }

    pub(super) fn finding(&self, var: Var) -> Option<Finding> {
        self.findings[var]
    }

    /// Whether the constraints alone decide a variable's role.
    pub(super) fn is_forced(&self, var: Var) -> bool {
        self.forced.contains(var)
    }

    /// Whether a `let` binds a variable to a continuation that has parameters.
    pub(super) fn is_defined(&self, var: Var) -> bool {
        self.graph.edges[var].iter().any(|edge| edge.transfer == Transfer::Definition && edge.continuation == var)
    }

    pub(super) fn is_continuation(&self, var: Var) -> bool {
        self.graph.continuations.contains(var)
    }

    /// A variable, and then each one that the role of the one before rests on.
    pub(super) fn chain(&self, var: Var) -> impl Iterator<Item = Var> {
        std::iter::successors(Some(var), |&var| match self.findings[var]?.reason {
            Reason::Opposed(edge) => Some(edge.other(var)),
            Reason::Direct(..) | Reason::Assumed => None,
        })
    }

    fn solve(&mut self, division: &EntitySet<Var>) -> Result<(), Contradiction> {
        let mut requirements = std::mem::take(&mut self.graph.requirements);
        requirements
            .sort_by_key(|requirement| (Evidence::of(requirement.cause), self.is_continuation(requirement.var)));

        // Binders and uses spread together, which gives each variable its shortest reason. Each escape is then tried
        // against all that is known.
        for Requirement { var, cause, command } in requirements {
            if Evidence::of(cause) == Evidence::Escape {
                self.propagate(Reach::Cautious)?;
            }
            self.conclude(var, Finding { role: cause.role(), reason: Reason::Direct(cause, command) })?;
        }
        self.propagate(Reach::Cautious)?;

        // Follow the edges that caution left out.
        self.worklist = self.decided().collect();
        self.propagate(Reach::Full)?;
        let forced: Vec<Var> = self.decided().collect();
        self.forced.extend(forced);

        // Each class that is left has a continuation, through which it takes its role from the division.
        let continuations: Vec<Var> = self.graph.continuations.iter().collect();
        for var in continuations {
            if self.findings[var].is_none() {
                let role = if division.contains(var) { Role::Local } else { Role::Value };
                self.conclude(var, Finding { role, reason: Reason::Assumed })?;
                self.propagate(Reach::Full)?;
            }
        }
        Ok(())
    }

    fn decided(&self) -> impl Iterator<Item = Var> {
        self.findings.iter().filter(|(_, finding)| finding.is_some()).map(|(var, _)| var)
    }

    fn conclude(&mut self, var: Var, finding: Finding) -> Result<(), Contradiction> {
        match self.findings[var] {
            None => {
                self.findings[var] = Some(finding);
                self.worklist.push_back(var);
                Ok(())
            }
            Some(earlier) if earlier.role == finding.role => Ok(()),
            Some(_) => Err(Contradiction { var, reason: finding.reason }),
        }
    }

    fn propagate(&mut self, reach: Reach) -> Result<(), Contradiction> {
        while let Some(var) = self.worklist.pop_front() {
            let role = self.findings[var].expect("a variable joins the worklist with its finding").role;
            for index in 0..self.graph.edges[var].len() {
                let edge = self.graph.edges[var][index];
                let other = edge.other(var);
                if reach == Reach::Cautious && self.findings[other].is_none() && self.is_doubtful(var, edge) {
                    continue;
                }
                if self.conclude(other, Finding { role: role.opposite(), reason: Reason::Opposed(edge) }).is_err() {
                    // A local that is passed to a local is misused. Otherwise the continuation has the wrong operands.
                    let is_misused = role == Role::Local && edge.transfer == Transfer::Jump;
                    let culprit = if is_misused { edge.operand } else { edge.continuation };
                    return Err(Contradiction { var: culprit, reason: Reason::Opposed(edge) });
                }
            }
        }
        Ok(())
    }

    /// Whether following an edge from `var` would make a local of something that shows no sign of being a continuation.
    fn is_doubtful(&self, var: Var, edge: Edge) -> bool {
        let Some(Finding { role: Role::Value, reason }) = self.findings[var] else { return false };
        // A last parameter is surely a continuation if some jump passes one for it.
        let is_passed_a_local = matches!(reason, Reason::Opposed(call) if call.continuation == var);
        let is_vouched_for = is_passed_a_local && edge.transfer == Transfer::Definition;
        !self.is_continuation(edge.other(var)) && !is_vouched_for
    }
}
