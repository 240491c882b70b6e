//! Finds the pass in a pipeline that breaks a program, with few runs of the program.

use crate::{Checker, Failure};
use kontra_cps::Program;
use kontra_opt::Pass;

/// A pass whose input is good and whose output is not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Culprit {
    /// Its position among the passes, from zero.
    pub index: usize,
    /// What it was given.
    pub before: Program,
    /// What it left.
    pub after: Program,
}

/// What a pass that changed the program left.
struct Stage {
    pass_index: usize,
    program: Program,
}

/// Finds the pass after which a good program stops being good, or `None` if it is still good after the last.
///
/// `is_good` may do anything, such as compile a program and run it. It is given only well-typed programs, and is called
/// about log₂ n times for n passes. The culprit is the first, unless a later pass mends what an earlier one broke. A
/// pass that panics or does not preserve typing is an error.
pub fn bisect(
    program: &Program,
    passes: &[&dyn Pass],
    mut is_good: impl FnMut(&Program) -> bool,
) -> Result<Option<Culprit>, Failure> {
    let stages = stages(program, passes)?;
    let Some((last, earlier)) = stages.split_last() else { return Ok(None) };
    if is_good(&last.program) {
        return Ok(None);
    }

    // The stage before `low` is good, and the one at `high` is not.
    let mut low = 0;
    let mut high = earlier.len();
    while low < high {
        let middle = low.midpoint(high);
        if is_good(&stages[middle].program) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    let before = stages[..high].last().map_or(program, |stage| &stage.program);
    let Stage { pass_index, program: after } = &stages[high];
    Ok(Some(Culprit { index: *pass_index, before: before.clone(), after: after.clone() }))
}

fn stages(program: &Program, passes: &[&dyn Pass]) -> Result<Vec<Stage>, Failure> {
    let mut stages = Vec::new();
    let Some(&first) = passes.first() else { return Ok(stages) };
    let checker = Checker::default();
    let mut current = checker.admit(program.clone()).map_err(|error| Failure::of_input(first, &error))?;
    for (pass_index, &pass) in passes.iter().enumerate() {
        let step = checker.step(&current, pass)?;
        current = step.output;
        if step.outcome.has_fired {
            stages.push(Stage { pass_index, program: current.program().clone() });
        }
    }
    Ok(stages)
}

#[cfg(test)]
mod tests {
    use super::*;
    use kontra_cps::{Command, Operand, parse};

    /// The `n` of the program `k(n)`.
    fn number(program: &Program) -> i64 {
        let Operand::Int(number) = program[program.root()].arguments()[0].operand else { panic!("it is a number") };
        number
    }

    #[test]
    fn each_pass_can_be_the_culprit() {
        let increment = ("increment", |program: &mut Program| {
            let root = program.root();
            program[root] = Command::Jump(program.halt(), vec![Operand::Int(number(program) + 1).into()]);
        });
        let idle = ("idle", |_: &mut Program| {});
        let passes = [&idle as &dyn Pass, &increment].repeat(16);
        let program = parse("k(0)").unwrap();

        for last_good in 0..16 {
            let mut runs = 0;
            let is_good = |stage: &Program| {
                runs += 1;
                number(stage) <= last_good
            };
            let culprit = bisect(&program, &passes, is_good).unwrap().unwrap();
            assert_eq!(culprit.index as i64, 2 * last_good + 1);
            assert_eq!(number(&culprit.before), last_good);
            assert_eq!(number(&culprit.after), last_good + 1);
            assert!(runs <= 5, "{runs} runs");
        }
        assert!(bisect(&program, &passes, |_| true).unwrap().is_none());
    }
}
