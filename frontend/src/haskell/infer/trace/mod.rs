//! The trace that `kontra explain` prints, laid out as in Villaret, "Inferència de Tipus a Haskell".
//!
//! Inference checks in both directions and unifies as it goes, so it solves the equation of one node in up to three
//! pieces: it splits the function's type, meets the result, and later meets the argument. The trace puts the pieces of
//! each node together again.
//!
//! | module | its job |
//! |---|---|
//! | `recorder` | logs what inference does, and is all that inference knows of the trace |
//! | `visits` | nests the log into a tree |
//! | `labelling` | gives each node a label, and states what inference unified there as an equation between labels |
//! | `solving` | shows the unifier's steps on those equations, one equation at a time |
//!
//! Nothing here decides anything. The instances of schemes, the constraints, what is generalised, the equation that
//! fails and the result all come from inference.

mod labelling;
mod recorder;
mod solving;
mod visits;

pub(super) use recorder::{Event, Logged, Recorder, Subject};

use crate::Explanation;
use crate::haskell::core::{Binding, Database, Tables, VarId, prefix_form};
use kontra_cps::Diagnostic;

/// The explanations of a whole compilation.
pub(crate) struct Trace {
    /// The name of the one binding to explain. Without it, every binding that has a name is explained.
    only: Option<String>,
    groups: Vec<Explained>,
}

/// A binding group that has been checked.
struct Explained {
    explanation: Explanation,
    /// Its variables, or else the text of its fault.
    outcome: Result<Vec<VarId>, String>,
}

impl Trace {
    pub(crate) fn new(only: Option<&str>) -> Self {
        Self { only: only.map(str::to_owned), groups: Vec::new() }
    }

    /// The types are read only here, since the rest of the module may settle one that is not generalised.
    pub(crate) fn into_explanations(self, db: &Database) -> Vec<Explanation> {
        let mut explanations = Vec::new();
        for Explained { mut explanation, outcome } in self.groups {
            explanation.conclude(outcome.map(|variables| signatures(db, &variables)));
            explanations.push(explanation);
        }
        explanations
    }

    /// A recorder for a binding group, if the group is to be explained.
    pub(super) fn start<'a>(&self, tables: &Tables, group: &[Binding]) -> Option<Recorder<'a>> {
        let names = names(tables, group);
        let is_wanted = match &self.only {
            Some(only) => names.contains(&only.as_str()),
            None => !names.is_empty(),
        };
        if is_wanted { Some(Recorder::default()) } else { None }
    }

    /// Explains a group that has been checked. `fault` is why it failed, if it did.
    pub(super) fn finish<'a>(
        &mut self,
        mut recorder: Recorder<'a>,
        db: &mut Database<'a>,
        group: &[Binding],
        fault: Option<&Diagnostic>,
    ) {
        let Database { tables, types, .. } = db;
        let settlements = if fault.is_none() { recorder.settlements(types) } else { Vec::new() };
        let log = recorder.take_since(0);
        let worksheet = recorder.aside(types, |_, types| {
            let visits = visits::nest(log, settlements);
            let system = labelling::label(tables, types, &visits);
            solving::solve(tables, types, system)
        });

        let mut explanation = Explanation::of_worksheet(names(tables, group).join(", "), worksheet);
        for remark in recorder.into_remarks() {
            explanation.remark(remark);
        }
        let outcome = match fault {
            None => Ok(group.iter().map(|binding| binding.var).collect()),
            Some(fault) => Err(fault.message.clone()),
        };
        self.groups.push(Explained { explanation, outcome });
    }

    pub(super) fn count(&self) -> usize {
        self.groups.len()
    }

    /// Drops the later explanations, whose bindings are going to be checked again.
    pub(super) fn truncate(&mut self, count: usize) {
        self.groups.truncate(count);
    }
}

fn names<'a>(tables: &Tables<'a>, group: &[Binding]) -> Vec<&'a str> {
    group.iter().map(|binding| tables[binding.var].name.text).filter(|name| !name.is_empty()).collect()
}

fn signatures(db: &Database, variables: &[VarId]) -> String {
    let mut lines = Vec::new();
    for &var in variables {
        let variable = &db.tables[var];
        if let Some(scheme) = variable.scheme
            && !variable.name.text.is_empty()
        {
            lines.push(format!("{} :: {}", prefix_form(variable.name.text), db.printer().show_scheme(scheme)));
        }
    }
    lines.join("\n")
}
