//! Writes out a system of equations, and the unifier's steps on each in turn.

use super::labelling::{Equation, Generalisation, Step, System};
use super::recorder::Settlement;
use crate::explanation::{Entry, Worksheet};
use crate::haskell::core::{Printer, Tables, TypeTable, VariableNames};
use crate::unify::{Clash, Ty};

/// What the steps of an equation start with, which sets them in from it.
const STEP_INDENT: &str = "        ";

pub(super) fn solve<'a>(tables: &Tables<'a>, types: &mut TypeTable<'a>, mut system: System) -> Worksheet {
    if types.is_exhausted() {
        return Worksheet { solving: vec!["  The types are too large to show.".into()], ..Worksheet::default() };
    }
    let mut writer = Writer { tables, types, names: VariableNames::numbered(), lines: Vec::new() };

    // Nothing is solved yet, so all this is shown as it was generated.
    let mut nodes = std::mem::take(&mut system.nodes);
    let mut worklist: Vec<_> = system.definitions.iter().rev().copied().collect();
    while let Some(node) = worklist.pop() {
        if let Some(label) = system.labels[node] {
            nodes[node].label = writer.show(label);
        }
        worklist.extend(nodes[node].children.iter().rev());
    }
    let mut equations = Vec::new();
    let mut numbers = Vec::new();
    for step in &system.steps {
        match step {
            Step::Equation(equation) if !writer.types.same(equation.left, equation.right) => {
                let text = writer.show_equation(equation);
                equations.push(Entry { text, node: equation.node, reason: equation.reason });
                numbers.push(Some(equations.len()));
            }
            _ => numbers.push(None),
        }
    }
    let mut constraints = Vec::new();
    for constraint in &system.constraints {
        constraints.push(Entry { text: writer.show(constraint.ty), node: constraint.node, reason: "" });
    }

    // Inference had solved all the others when it failed, so the equation that failed goes last.
    for (position, step) in system.steps.iter().enumerate() {
        match (step, numbers[position]) {
            (Step::Equation(equation), Some(number)) if Some(position) != system.failed => {
                writer.solve_accepted(number, equation);
            }
            (Step::Generalisation(generalisation), _) => writer.generalise(generalisation),
            _ => {}
        }
    }
    if let Some(position) = system.failed
        && let Step::Equation(equation) = &system.steps[position]
        && let Some(number) = numbers[position]
    {
        writer.solve_failed(number, equation);
    } else {
        writer.settle(&system, &constraints);
    }
    Worksheet { nodes, definitions: system.definitions, equations, constraints, solving: writer.lines }
}

struct Writer<'w, 'a> {
    tables: &'w Tables<'a>,
    types: &'w mut TypeTable<'a>,
    names: VariableNames,
    lines: Vec<String>,
}

impl Writer<'_, '_> {
    fn show(&mut self, ty: Ty) -> String {
        Printer::new(self.tables, self.types).show_with(ty, &mut self.names)
    }

    fn show_all(&mut self, types: &[Ty]) -> Vec<String> {
        types.iter().map(|&ty| self.show(ty)).collect()
    }

    fn show_equation(&mut self, equation: &Equation) -> String {
        let mut text = format!("{}  =  {}", self.show(equation.left), self.show(equation.right));
        for (position, &(rigid, meaning)) in equation.equalities.iter().enumerate() {
            let lead = if position == 0 { ",  given" } else { " and" };
            text += &format!("{lead} {} ~ {}", self.show(rigid), self.show(meaning));
        }
        text
    }

    /// Unifies two types, with a line for each unknown that is solved.
    fn unify(&mut self, left: Ty, right: Ty, equalities: &[(Ty, Ty)]) -> Result<(), Clash> {
        self.types.unify_under(left, right, equalities, |types, unknown, solution| {
            let mut show = |ty| Printer::new(self.tables, types).show_with(ty, &mut self.names);
            self.lines.push(format!("{STEP_INDENT}{} ↦ {}", show(unknown), show(solution)));
        })
    }

    fn solve_equation(&mut self, number: usize, equation: &Equation) -> Result<(), Clash> {
        let text = self.show_equation(equation);
        self.lines.push(format!("{number:4}) {text}"));
        self.unify(equation.left, equation.right, &equation.equalities)
    }

    fn solve_accepted(&mut self, number: usize, equation: &Equation) {
        if self.types.same(equation.left, equation.right) {
            self.lines.push(format!("{number:4}) holds already"));
            return;
        }
        let mark = self.types.mark();
        let first_step = self.lines.len() + 1;
        // Inference puts off a result that does not fit until it has checked the arguments, one of which may fail too.
        if self.solve_equation(number, equation).is_err() {
            self.types.undo(mark);
            self.lines.truncate(first_step);
            self.lines.push(format!("{STEP_INDENT}has no solution, and is put off"));
        }
    }

    fn solve_failed(&mut self, number: usize, equation: &Equation) {
        let why = match self.solve_equation(number, equation) {
            Err(Clash::Differ(left, right)) => format!("{} is not {}", self.show(left), self.show(right)),
            Err(Clash::Infinite { unknown, solution }) => {
                format!("{} occurs in {}, and a type cannot contain itself", self.show(unknown), self.show(solution))
            }
            // Labels have no scopes, so they unify where inference found that a rigid variable escapes.
            Err(Clash::Escape(_)) | Ok(()) => "a type would leave the pattern or the signature that binds it".into(),
        };
        self.lines.push(format!("      Equation {number} fails: {why}."));
    }

    fn generalise(&mut self, generalisation: &Generalisation) {
        let Generalisation { name, label, variables, context, ty } = generalisation;
        let name = if name.is_empty() { "the value of the pattern" } else { name };
        let found = self.show(*label);
        if variables.is_empty() {
            let ending = if self.types.has_variables(*label) { ", which is not generalised" } else { "" };
            self.lines.push(format!("      So {name} has the type {found}{ending}."));
            return;
        }
        let variables = self.show_all(variables).join(" ");
        let context = match &self.show_all(context)[..] {
            [] => String::new(),
            [only] => format!("{only} => "),
            several => format!("({}) => ", several.join(", ")),
        };
        let ty = self.show(*ty);
        self.lines.push(format!("      So {name} has the type {found},"));
        self.lines.push(format!("      which generalises to ∀{variables}. {context}{ty}."));
    }

    /// Shows what the equations made of each constraint, and what solving the constraints then chose.
    fn settle(&mut self, system: &System, listed: &[Entry]) {
        for (constraint, entry) in system.constraints.iter().zip(listed) {
            let solved = self.show(constraint.ty);
            if solved != entry.text {
                self.lines.push(format!("      The constraint {} has become {solved}.", entry.text));
            }
        }
        let heading = self.lines.len();
        for &Settlement { wanted, settled } in &system.settlements {
            // Under a GADT match the two may differ by an equality, and then there is nothing more to learn.
            _ = self.unify(wanted, settled, &[]);
        }
        if self.lines.len() > heading {
            self.lines.insert(heading, "      Defaults and instances settle the rest:".into());
        }
    }
}
