//! Damas-Milner inference with classes, checked in both directions so that signatures reach GADT matches and
//! polymorphic arguments.

mod alternatives;
mod bindings;
mod coverage;
mod declarations;
mod defaulting;
mod dependencies;
mod derive;
mod equalities;
mod explain;
mod expressions;
mod gadt;
mod globals;
mod instances;
mod kinds;
mod mapping;
mod overlap;
mod overload;
mod patterns;
mod proposals;
mod sat;
mod show;
mod skeleton;
mod solve;
mod store;
mod top_level;
mod unify;
mod written;

pub(super) use equalities::Proof;
pub(super) use show::prefix_form;
pub(super) use store::{Node, Scheme, Store, Ty};

use super::syntax::Extension;
use super::tables::*;
use kontra_cps::{Diagnostic, Span};
use rustc_hash::FxHashMap;

pub(super) type Checked<T = ()> = Result<T, Diagnostic>;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct EvidenceId(u32);

/// Where a dictionary comes from.
#[derive(Clone, Copy)]
pub(super) enum Evidence<'a> {
    Pending,
    Given(VarId),
    Instance(InstanceId, &'a [EvidenceId]),
    /// The superclass at this position in this class.
    Super(EvidenceId, TypeId, usize),
    Cast(EvidenceId, CastId),
    /// A dictionary that is part of itself, and a place inside it where it is.
    Knot(EvidenceId),
    Again(EvidenceId),
}

#[derive(Clone, Copy)]
pub(super) struct CastId(u32);

/// What the enclosing signatures and patterns provide. A scope holds all that the one around it does.
#[derive(Clone, Copy, Default)]
struct Scope<'a> {
    givens: &'a [(Ty, EvidenceId)],
    /// Rigid variables, each with the type that it is known to equal.
    refinements: &'a [(Ty, Ty, &'a Proof<'a>)],
}

#[derive(Clone, Copy)]
struct Wanted<'a> {
    constraint: Ty,
    evidence: EvidenceId,
    scope: Scope<'a>,
    span: Span,
    /// The level of the unknowns that solving it makes.
    level: u32,
    /// The constraint whose instance needs this one.
    parent: Option<&'a Wanted<'a>>,
}

pub(super) struct Checker<'a> {
    pub(super) tables: Tables<'a>,
    pub(super) store: Store<'a>,
    evidence: Vec<Evidence<'a>>,
    casts: Vec<(Ty, Ty, Scope<'a>)>,
    foralls: FxHashMap<Vec<Ty>, TypeId>,
    arrow: TypeId,
    module: ModuleId,
    scope: Scope<'a>,
    type_variables: Vec<(&'a str, Ty)>,
    wanted: Vec<Wanted<'a>>,
    defaults: FxHashMap<ModuleId, Vec<Ty>>,
    /// The overloaded names whose definitions are being inferred.
    open_classes: Vec<TypeId>,
    search: proposals::Search,
    proposed: FxHashMap<VarId, top_level::Proposed<'a>>,
    pub(super) trace: Option<explain::Trace>,
}

/// A point to go back to.
#[derive(Clone, Copy)]
struct Snapshot<'a> {
    trail: usize,
    wanted: usize,
    type_variables: usize,
    level: u32,
    scope: Scope<'a>,
}

impl<'a> Checker<'a> {
    pub(super) fn new(tables: Tables<'a>) -> Self {
        let (store, evidence, casts, foralls, scope, type_variables, wanted, defaults, open_classes, search, trace) =
            Default::default();
        let arrow = tables.known_type("->");
        Self {
            tables,
            store,
            evidence,
            casts,
            foralls,
            arrow,
            module: BASE,
            scope,
            type_variables,
            wanted,
            defaults,
            open_classes,
            search,
            proposed: FxHashMap::default(),
            trace,
        }
    }

    fn has(&self, extension: Extension) -> bool {
        self.tables[self.module].extensions.has(extension)
    }

    fn require(&self, extension: Extension, what: &str, span: Span) -> Checked {
        self.tables[self.module].extensions.require(extension, what, span)
    }

    fn snapshot(&self) -> Snapshot<'a> {
        let (trail, wanted, type_variables) = (self.store.mark(), self.wanted.len(), self.type_variables.len());
        Snapshot { trail, wanted, type_variables, level: self.store.level, scope: self.scope }
    }

    /// Leaves the scopes entered since a snapshot, and keeps what was learnt in them.
    fn leave(&mut self, snapshot: Snapshot<'a>) {
        self.type_variables.truncate(snapshot.type_variables);
        (self.store.level, self.scope) = (snapshot.level, snapshot.scope);
    }

    fn roll_back(&mut self, snapshot: Snapshot<'a>) {
        self.leave(snapshot);
        self.store.undo(snapshot.trail);
        self.wanted.truncate(snapshot.wanted);
    }

    fn known(&mut self, name: &'static str, arguments: &[Ty]) -> Ty {
        self.store.applied(self.tables.known_type(name), arguments)
    }

    pub(super) fn function(&mut self, parameters: &[Ty], result: Ty) -> Ty {
        parameters.iter().rfold(result, |result, &parameter| self.store.applied(self.arrow, &[parameter, result]))
    }

    pub(super) fn as_function(&self, ty: Ty) -> Option<(Ty, Ty)> {
        let Node::App(partial, result) = self.store.find(ty).1 else { return None };
        let Node::App(head, parameter) = self.store.find(partial).1 else { return None };
        matches!(self.store.find(head).1, Node::Con(id) if id == self.arrow).then_some((parameter, result))
    }

    pub(super) fn evidence(&self, id: EvidenceId) -> Evidence<'a> {
        self.evidence[id.0 as usize]
    }

    fn add_evidence(&mut self, evidence: Evidence<'a>) -> EvidenceId {
        self.evidence.push(evidence);
        EvidenceId(self.evidence.len() as u32 - 1)
    }

    fn want(&mut self, constraints: &[Ty], span: Span) -> &'a [EvidenceId] {
        self.tables.arena.alloc_slice_fill_iter(constraints.iter().map(|&constraint| {
            let evidence = self.add_evidence(Evidence::Pending);
            self.wanted.push(Wanted {
                constraint,
                evidence,
                scope: self.scope,
                span,
                level: self.store.level,
                parent: None,
            });
            evidence
        }))
    }
}
