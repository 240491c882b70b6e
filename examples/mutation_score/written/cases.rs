//! Arms that are merged, reordered or dropped, and wrong conclusions about what holds inside an arm.

use super::Written;
use crate::edit::forward;
use crate::likeness::{Difference, commands_differ_by};
use crate::literal::raw;
use crate::query::{Branch, count_uses, is_raise, value_of};
use crate::site::{Fired, Site};
use kontra::ir::Primitive::{I64And, I64Eq, I64Le, I64Lt, IntToI64};
use kontra::ir::{Arm, Atom, Command, CommandId, Operand, Pattern, Program, Value};

pub const PASSES: &[Written] = &[
    // What is not zero is taken to be one.
    Written {
        name: "default-means-one",
        witness: "let f(n: i64) = case n of { 0i64 -> k(0) | _ -> show(n) } in f(2i64)",
        rewrite: |site| {
            let Command::Case(scrutinee, arms) = site.command() else { return None };
            let [zero, default] = &arms[..] else { return None };
            if zero.pattern != Pattern::I64(0) || default.pattern != Pattern::Default {
                return None;
            }
            assume(site, default.body, *scrutinee, raw(1))
        },
    },
    // The default arm stands for the first constructor that has no arm, although several may have none.
    Written {
        name: "default-means-next-constructor",
        witness: "let name(c) = case c of { Green -> k(1) | Red -> k(2) | Blue -> k(3) } in
                  let f(c) = case c of { Red -> k(0) | _ -> name(c) } in f(Blue)",
        rewrite: |site| {
            let Command::Case(scrutinee, arms) = site.command() else { return None };
            let Pattern::Constructor(first, _) = arms.first()?.pattern else { return None };
            let has_arm =
                |wanted| arms.iter().any(|arm| matches!(arm.pattern, Pattern::Constructor(c, _) if c == wanted));
            let missing = *site.program.siblings(first).iter().find(|&&sibling| !has_arm(sibling))?;
            if !site.program[missing].fields.is_empty() {
                return None;
            }
            assume(site, default_of(arms)?, *scrutinee, Operand::Constructor(missing).into())
        },
    },
    // A second test in the default arm takes its own default, although it may have other patterns.
    Written {
        name: "default-implies-default",
        witness: "let f(n) = case n of { 0 -> k(0) | _ -> case n of { 1 -> k(1) | _ -> k(2) } } in f(1)",
        rewrite: |site| {
            let Command::Case(scrutinee, arms) = site.command() else { return None };
            let is_repeat =
                |&id: &CommandId| matches!(site.program[id], Command::Case(inner, _) if inner == *scrutinee);
            let repeat = site.program.descendants(default_of(arms)?).find(is_repeat)?;
            let default = default_of(site.program[repeat].arms())?;
            site.at(repeat).continue_at(default)
        },
    },
    // `not (x < y)` is taken to imply `y < x`.
    Written {
        name: "false-arm-excludes-equality",
        witness: "let c = i64.lt(1i64, 1i64) in
                  case c of { 1i64 -> k(2) | _ -> let d = i64.lt(1i64, 1i64) in show(d) }",
        rewrite: |site| {
            let branch = Branch::of(site.command())?;
            let [x, y] = site.operands_of(branch.condition, I64Lt)?;
            decide(site, branch.if_false, &Value::Primitive(I64Lt, vec![y, x]), raw(1))
        },
    },
    // `x <= y` is taken to imply `x < y`.
    Written {
        name: "true-arm-excludes-equality",
        witness: "let c = i64.le(1i64, 1i64) in
                  case c of { 0i64 -> k(2) | _ -> let d = i64.lt(1i64, 1i64) in show(d) }",
        rewrite: |site| {
            let branch = Branch::of(site.command())?;
            let [x, y] = site.operands_of(branch.condition, I64Le)?;
            decide(site, branch.if_true, &Value::Primitive(I64Lt, vec![x, y]), raw(1))
        },
    },
    // What an equality shows is used in the wrong arm.
    Written {
        name: "equality-used-in-false-arm",
        witness: "let f(n: i64) = let c = i64.eq(n, 1i64) in case c of { 1i64 -> k(0) | _ -> show(n) } in f(2i64)",
        rewrite: |site| {
            let branch = Branch::of(site.command())?;
            let [x, constant] = site.operands_of(branch.condition, I64Eq)?;
            if constant.var().is_none() { assume(site, branch.if_false, x, constant) } else { None }
        },
    },
    // A `case` that no arm fits must stop the program.
    Written {
        name: "last-arm-made-default",
        witness: "case 2 of { 0 -> k(0) | 1 -> k(1) }",
        rewrite: |site| {
            let last = site.command_mut().arms_mut().last_mut()?;
            if last.pattern == Pattern::Default || !last.pattern.fields().is_empty() {
                return None;
            }
            last.pattern = Pattern::Default;
            Some(())
        },
    },
    // The first arm that fits is taken, so the order of arms that overlap matters.
    Written {
        name: "default-moved-last",
        witness: "case 1 of { _ -> k(0) | 1 -> k(1) }",
        rewrite: |site| {
            let arms = site.command_mut().arms_mut();
            let (_, earlier) = arms.split_last()?;
            let position = earlier.iter().position(|arm| arm.pattern == Pattern::Default)?;
            arms[position..].rotate_left(1);
            Some(())
        },
    },
    Written {
        name: "later-duplicate-wins",
        witness: "case 1 of { 1 -> k(0) | 1 -> k(1) }",
        rewrite: |site| remove_arm(site, |_, arm, later| arm.pattern == later.pattern),
    },
    // An arm is left to the default, which is only like it.
    Written {
        name: "arms-with-one-target-merged",
        witness: "case 1 of { 1 -> k(0) | _ -> k(1) }",
        rewrite: |site| {
            remove_arm(site, |program, arm, later| {
                let target = program[arm.body].target();
                later.pattern == Pattern::Default && target.is_some() && target == program[later.body].target()
            })
        },
    },
    Written {
        name: "arms-differ-in-a-literal",
        witness: "case 1 of { 1 -> let p = print(w, 1) in k(0) | _ -> let p = print(w, 2) in k(0) }",
        rewrite: |site| {
            remove_arm(site, |program, arm, later| {
                later.pattern == Pattern::Default
                    && commands_differ_by(program, arm.body, later.body, &[Difference::Literal])
            })
        },
    },
    // An arm that only raises is taken to be unreachable.
    Written {
        name: "raising-arm-dropped",
        witness: "case 1 of { 1 -> raise 0 | _ -> k(1) }",
        rewrite: |site| remove_arm(site, |program, arm, _| is_raise(&program[arm.body])),
    },
    // A jump table is indexed by the low 32 bits.
    Written {
        name: "table-index-truncated",
        witness: "case 4294967296i64 of { 0i64 -> k(0) | 1i64 -> k(1) | _ -> k(2) }",
        rewrite: |site| {
            let Command::Case(scrutinee, arms) = site.command().clone() else { return None };
            let fits_table = |arm: &Arm| matches!(arm.pattern, Pattern::I64(0..256) | Pattern::Default);
            if arms.len() < 3 || arms[0].pattern == Pattern::Default || !arms.iter().all(fits_table) {
                return None;
            }
            let index = site.emit(I64And, [scrutinee, raw(u32::MAX.into())]);
            site.set(Command::Case(index, arms))
        },
    },
    // An `int` is narrowed to 64 bits before it is tested.
    Written {
        name: "int-switch-narrowed",
        witness: "case 18446744073709551616 of { 0 -> k(0) | _ -> k(1) }",
        rewrite: |site| {
            let Command::Case(scrutinee, mut arms) = site.command().clone() else { return None };
            let Pattern::Int(_) = arms.first()?.pattern else { return None };
            for arm in &mut arms {
                if let Pattern::Int(value) = arm.pattern {
                    arm.pattern = Pattern::I64(value);
                }
            }
            let narrowed = site.emit(IntToI64, [scrutinee]);
            site.set(Command::Case(narrowed, arms))
        },
    },
    // A value that is rebuilt from the fields of the scrutinee is the scrutinee, unless they change places.
    Written {
        name: "permuted-rebuild-is-scrutinee",
        witness: "let p = Pair(1, 2) in case p of { Pair(x, y) -> let q = Pair(y, x) in
                  case q of { Pair(a, b) -> k(a) } }",
        rewrite: |site| {
            let Command::Case(scrutinee, arms) = site.command().clone() else { return None };
            arms.iter().find_map(|arm| {
                let Pattern::Constructor(constructor, fields) = &arm.pattern else { return None };
                let is_field = |atom: &Atom| atom.var().is_some_and(|var| fields.contains(&var));
                let rebuild = site.program.descendants(arm.body).find(|&id| match value_of(&site.program[id]) {
                    Some(Value::Construct(built, atoms)) => built == constructor && atoms.iter().all(is_field),
                    _ => false,
                })?;
                forward(site.program, rebuild, scrutinee)
            })
        },
    },
    // A known constructor that no arm names takes the last arm, as if that were a default.
    Written {
        name: "known-constructor-falls-to-last-arm",
        witness: "let s = Some(1) in case s of { None -> k(0) }",
        rewrite: |site| {
            let Command::Case(scrutinee, arms) = site.command() else { return None };
            let Value::Construct(known, _) = site.definition(*scrutinee)? else { return None };
            let is_named = arms.iter().any(|arm| matches!(arm.pattern, Pattern::Constructor(c, _) if c == *known));
            let last = arms.last().filter(|last| last.pattern.fields().is_empty())?;
            if is_named { None } else { site.continue_at(last.body) }
        },
    },
];

fn default_of(arms: &[Arm]) -> Option<CommandId> {
    arms.iter().find(|arm| arm.pattern == Pattern::Default).map(|arm| arm.body)
}

/// Replaces a variable inside an arm with the value that it is thought to have there.
fn assume(site: &mut Site, arm: CommandId, variable: Atom, value: Atom) -> Fired {
    let var = variable.var()?;
    if count_uses(site.program, arm, var) == 0 {
        return None;
    }
    site.program.replace(arm, var, value);
    Some(())
}

/// Replaces a comparison inside an arm with the answer that it is thought to have there.
fn decide(site: &mut Site, arm: CommandId, comparison: &Value, answer: Atom) -> Fired {
    let binder = site.program.descendants(arm).find(|&id| value_of(&site.program[id]) == Some(comparison))?;
    forward(site.program, binder, answer)
}

/// Removes the first arm that some later one is thought to cover.
fn remove_arm(site: &mut Site, is_covered: fn(&Program, &Arm, &Arm) -> bool) -> Fired {
    let arms = site.command().arms();
    let position = (0..arms.len())
        .find(|&position| arms[position + 1..].iter().any(|later| is_covered(site.program, &arms[position], later)))?;
    let Command::Case(_, arms) = site.command_mut() else { return None };
    arms.remove(position);
    Some(())
}
