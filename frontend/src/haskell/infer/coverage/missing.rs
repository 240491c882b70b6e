//! Finds the values that no row matches. Where the types of the scrutinees are known, a constructor counts only if it can
//! have the type that is needed (Garrigue and Le Normand, "GADTs and Exhaustiveness: Looking for the Impossible").

use super::MAX_STEPS;
use super::rows::{Head, Row, next_head, specialise};
use crate::haskell::core::{ConId, Scrutinees, Tables, TypeTable};
use crate::unify::Ty;
use kontra_cps::support::ensure_sufficient_stack;

/// Values as their constructors in prefix order. `None` stands for any value.
pub(super) type Values = Vec<Option<ConId>>;

/// Up to `limit` lists of values that no row matches. There may be fewer if the search is too long.
pub(super) fn missing_values<'a>(
    tables: &mut Tables<'a>,
    types: &mut TypeTable<'a>,
    rows: &[Row<'a>],
    arity: usize,
    scrutinees: Option<&Scrutinees>,
    limit: usize,
) -> Vec<Values> {
    let steps = types.steps();
    let columns = match scrutinees {
        Some(scrutinees) => column_types(types, scrutinees),
        None => vec![None; arity],
    };
    let mut search =
        Search { tables, types, limit, steps: 0, chosen: Vec::new(), untested: Vec::new(), found: Vec::new() };
    search.visit(rows, &columns);
    let found = if search.types.is_exhausted() { Vec::new() } else { search.found };
    types.restore_steps(steps);
    found
}

/// The types of the columns, the first one last. A constructor may refine any variable, so each becomes an unknown.
fn column_types(types: &mut TypeTable, scrutinees: &Scrutinees) -> Vec<Option<Ty>> {
    let normal: Vec<Ty> = scrutinees.types.iter().map(|&ty| types.normal_form(ty, scrutinees.equalities)).collect();
    let mut variables = Vec::new();
    for &ty in &normal {
        types.visit_variables(ty, |variable, _| variables.push(variable));
    }
    let unknowns = types.unknowns_for(&variables);
    normal.into_iter().rev().map(|ty| Some(types.substitute(ty, &unknowns))).collect()
}

struct Search<'s, 'a> {
    tables: &'s mut Tables<'a>,
    types: &'s mut TypeTable<'a>,
    limit: usize,
    steps: u32,
    /// The values so far on this branch.
    chosen: Values,
    /// The types of those among them that no row looks at.
    untested: Vec<Ty>,
    found: Vec<Values>,
}

impl<'a> Search<'_, 'a> {
    fn visit(&mut self, rows: &[Row<'a>], columns: &[Option<Ty>]) {
        self.steps = self.steps.saturating_add(1 + rows.len() as u32);
        if self.found.len() == self.limit || self.steps > MAX_STEPS {
            return;
        }
        let Some((&column, rest)) = columns.split_last() else {
            if rows.is_empty() && self.untested.clone().into_iter().all(|ty| self.is_inhabited(ty)) {
                self.found.push(self.chosen.clone());
            }
            return;
        };

        // Literals are too many to list, so one that no row tests for will do.
        let Some(Head::Con(tested)) = rows.iter().find_map(next_head) else {
            let count = self.untested.len();
            self.untested.extend(column);
            self.descend(rows, None, 0, rest);
            self.untested.truncate(count);
            return;
        };
        for con in self.tables.siblings(tested).to_vec() {
            let mark = self.types.mark();
            if let Some(fields) = self.field_types(con, column) {
                self.descend(rows, Some(con), fields.len(), &[rest, &fields].concat());
            }
            self.types.undo(mark);
        }
    }

    fn descend(&mut self, rows: &[Row<'a>], con: Option<ConId>, arity: usize, columns: &[Option<Ty>]) {
        let rows: Vec<_> = rows.iter().filter_map(|row| specialise(row, con.map(Head::Con), arity)).collect();
        self.chosen.push(con);
        ensure_sufficient_stack(|| self.visit(&rows, columns));
        self.chosen.pop();
    }

    /// The types of a constructor's fields, the first one last, if it can build a value of a column's type.
    fn field_types(&mut self, con: ConId, column: Option<Ty>) -> Option<Vec<Option<Ty>>> {
        let arity = self.tables[con].arity();
        let Some(column) = column else { return Some(vec![None; arity]) };
        let (_, ty) = self.tables.constructor_typing(self.types, con).scheme.instantiate(self.types);
        let (fields, result) = self.types.split_function(ty);
        debug_assert!(fields.len() == arity || self.types.is_exhausted());
        if self.types.unify(result, column).is_err() && self.tables[con].refines() {
            return None;
        }
        Some(fields.into_iter().rev().map(Some).collect())
    }

    /// Whether a type has a constructor that fits it. A type with none at all is left to the programmer, as in GHC.
    fn is_inhabited(&mut self, ty: Ty) -> bool {
        let Some(data) = self.types.head(ty) else { return true };
        let constructors = self.tables[data].constructors.clone();
        let mut is_inhabited = constructors.is_empty();
        for con in constructors {
            let mark = self.types.mark();
            is_inhabited = is_inhabited || !self.tables[con].refines() || self.field_types(con, Some(ty)).is_some();
            self.types.undo(mark);
        }
        is_inhabited
    }
}
