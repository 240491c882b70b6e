//! The record of the rules that inference applies, which `kontra explain` prints.

use crate::show::TypeNames;
use crate::store::{Level, Store, Ty};
use cranelift_entity::SecondaryMap;
use kontra_cps::support::name_variables;
use kontra_cps::{Atom, Operand, Program, Var};

/// Steps at deeper levels are indented no further, so that the text stays linear in the size of the term.
const MAX_INDENT: Level = 32;

/// What a step is listed under. All but the last are rules of docs/ir.md.
#[derive(Clone, Copy)]
pub(crate) enum Rule {
    Var,
    Int,
    Jump,
    Bind,
    Force,
    Construct,
    Case,
    Primitive,
    Foreign,
    Raise,
    Catch,
    Rec,
    /// The result of the unification that the step before asked for.
    Unify,
}

impl Rule {
    fn label(self) -> &'static str {
        match self {
            Rule::Var => "Var",
            Rule::Int => "Int",
            Rule::Jump => "Jump",
            Rule::Bind => "Bind",
            Rule::Force => "Force",
            Rule::Construct => "Construct",
            Rule::Case => "Case",
            Rule::Primitive => "Primitive",
            Rule::Foreign => "Foreign",
            Rule::Raise => "Raise",
            Rule::Catch => "Catch",
            Rule::Rec => "Rec",
            Rule::Unify => "  unify",
        }
    }
}

/// A list of steps, to which inference adds as it goes.
pub(crate) struct Derivation<'a> {
    program: &'a Program,
    steps: &'a mut Vec<String>,
    type_names: TypeNames,
    variable_names: SecondaryMap<Var, String>,
}

impl<'a> Derivation<'a> {
    pub(crate) fn new(program: &'a Program, steps: &'a mut Vec<String>) -> Self {
        Self { program, steps, type_names: TypeNames::default(), variable_names: name_variables(program) }
    }

    /// Adds a line such as `Jump  f is used at ¬int`, where "is used at" is the relation.
    pub(crate) fn record(&mut self, store: &Store, rule: Rule, atom: Atom, relation: &str, ty: Ty) {
        let indent = "  ".repeat(store.level.min(MAX_INDENT) as usize);
        let subject = self.subject(atom);
        let ty = self.type_names.show_scheme(self.program, store, ty);
        self.steps.push(format!("{:9} {indent}{subject} {relation} {ty}", rule.label()));
    }

    fn subject(&self, atom: Atom) -> String {
        if let Operand::Var(var) = atom.operand {
            self.variable_names[var].clone()
        } else if let Operand::Int(number) = atom.operand {
            number.to_string()
        } else {
            "a literal".into()
        }
    }

    /// The names that the steps gave to type variables, so that an error after them can use the same.
    pub(crate) fn into_type_names(self) -> TypeNames {
        self.type_names
    }
}
