//! The data that the phases share, with the plain queries on it. It knows the syntax tree, and none of the phases.

mod additions;
mod built_ins;
mod classes;
mod evidence;
mod foreign;
mod modules;
mod newcomers;
mod parts;
mod print;
mod scope;
mod synonyms;
mod tables;
mod term;
mod type_names;
mod types;

pub(crate) use classes::{Axiom, Dependency, Derivation, Instance, Superclasses};
pub(crate) use evidence::{CastId, Evidence, EvidenceId, EvidenceTable, Proof, Refinements};
pub(crate) use foreign::{Crossing, ForeignSignature};
pub(crate) use modules::{Entity, Imported, Names, Namespace};
pub(crate) use parts::Part;
pub(crate) use print::{Printer, VariableNames, prefix_form};
pub(crate) use scope::suggestion;
pub(crate) use synonyms::PatternSynonym;
pub(crate) use tables::{
    BASE, ConId, Constructor, ConstructorTyping, ForallShape, InstanceId, MAIN_MODULE, ModuleId, Origin, ShapePart,
    StatementRole, Tables, TypeDefinition, TypeId, VarId, Variable,
};
pub(crate) use term::{
    Binding, Body, Clause, Generality, Group, Match, Pattern, PatternKind, Scrutinees, Term, TermKind, TypeArgument,
};
pub(crate) use types::{MAX_TYPE_STEPS, Scheme, TypeTable};

use bumpalo::Bump;
use kontra_cps::Diagnostic;

pub(crate) type Checked<T = ()> = Result<T, Diagnostic>;

/// All that is known about one program. Each phase adds to it, and later phases read it.
pub(crate) struct Database<'a> {
    pub(crate) tables: Tables<'a>,
    pub(crate) types: TypeTable<'a>,
    pub(crate) evidence: EvidenceTable<'a>,
}

impl<'a> Database<'a> {
    /// It starts with the module [`BASE`], which holds only the built-in types.
    pub(crate) fn new(arena: &'a Bump) -> Self {
        Self { tables: Tables::new(arena), types: TypeTable::new(), evidence: EvidenceTable::default() }
    }

    pub(crate) fn printer(&self) -> Printer<'_, 'a> {
        Printer::new(&self.tables, &self.types)
    }

    /// The proof for a cast, once inference is over.
    pub(crate) fn proof(&self, cast: CastId) -> &'a Proof<'a> {
        self.evidence.proof(cast, &self.types, self.tables.arena)
    }

    pub(crate) fn constructor_typing(&mut self, con: ConId) -> ConstructorTyping<'a> {
        self.tables.constructor_typing(&mut self.types, con)
    }

    pub(crate) fn parameter_count(&mut self, id: TypeId) -> usize {
        self.tables.parameter_count(&mut self.types, id)
    }
}
