//! `fuzz`: each pass alone, a random order and the pipelines, and native code against the interpreter.

use super::arguments::Fuzz;
use super::{Done, build, other, phase, say, tell};
use kontra_cps::{Notation, Program, parse, print};
use kontra_opt::{BuiltIn, Level, Pass};
use kontra_workbench::{Behaviour, Verifier, generate, reduce};
use rayon::prelude::*;
use std::io::IsTerminal;
use std::process::Stdio;

const STEPS: u64 = 200_000;
const BATCH: u64 = 200;
const MAX_FAILURES: usize = 10;

/// A reduced term, what goes wrong on it, and a command that shows it, with `FILE` for its path.
struct Finding(Program, String, String);

/// For one term: whether each pass changed it alone, and whether it ever did.
type Fired = Vec<[bool; 2]>;

/// Other passes also do what these do, which does not count as their firing.
const TIDYING: [&str; 2] = ["split", "dead-code"];

fn essence(program: &Program) -> String {
    let mut tidied = program.clone();
    TIDYING.repeat(2).into_iter().filter_map(BuiltIn::named).for_each(|pass| pass.run(&mut tidied));
    print(&tidied, Notation::Let)
}

fn try_passes(term: &Program, passes: &[&dyn Pass], fired: &mut Fired) -> Result<Program, Box<Finding>> {
    let (verifier, mut program, mut text) = (Verifier::new().running(STEPS), term.clone(), essence(term));
    for &pass in passes {
        let after = verifier.step(&program, pass).map_err(|first| {
            let reduced = reduce(&program, |smaller| {
                verifier.step(smaller, pass).is_err_and(|failure| failure.fault() == first.fault())
            });
            let failure = verifier.step(&reduced, pass).err().unwrap_or(first);
            Finding(reduced, failure.to_string(), format!("kontra verify --run --passes {} FILE", pass.name()))
        })?;
        let before = std::mem::replace(&mut text, essence(&after));
        let is_tidying = TIDYING.contains(&pass.name());
        let has_fired =
            if is_tidying { print(&program, Notation::Let) != print(&after, Notation::Let) } else { before != text };
        for (_, flags) in
            BuiltIn::all().iter().zip(&mut *fired).filter(|(own, _)| own.name() == pass.name() && has_fired)
        {
            *flags = [flags[0] || passes.len() == 1, true];
        }
        program = after;
    }
    Ok(program)
}

/// How the native program differs from the interpreted one, when it collects at every chance.
fn native_difference(program: &Program, level: Level) -> Done<Option<String>> {
    let expected = Some(Behaviour::of(program, STEPS)).filter(Behaviour::is_complete);
    let Some(expected) = expected else { return Ok(None) };
    let Ok(bytes) = std::panic::catch_unwind(|| build::executable(program.clone(), level)) else {
        return Ok(Some(phase::last_panic()));
    };
    let (_file, mut command) = build::in_memory(&bytes?)?;
    let native = command.env("KONTRA_GC_STRESS", "1").stdin(Stdio::null()).output().map_err(other)?;
    let agrees = native.stdout == expected.output && native.status.code() == Some(expected.end.is_err().into());
    let found = String::from_utf8_lossy(&native.stdout);
    Ok((!agrees).then(|| format!("interpreted, it {expected}; native code prints {found:?}, with {}", native.status)))
}

fn try_term(seed: u64, is_native: bool) -> Done<(Fired, Option<Box<Finding>>)> {
    let (term, mut fired, mut rng) =
        (generate(seed), vec![[false; 2]; BuiltIn::all().len()], fastrand::Rng::with_seed(seed));
    let all = Vec::from_iter(BuiltIn::all().iter().map(|pass| pass as &dyn Pass));
    let random = (0..rng.usize(2..12)).map(|_| all[rng.usize(..all.len())]).collect();
    let mut optimised = term.clone();
    for passes in all.iter().map(|&pass| vec![pass]).chain([random, Level::O1.passes(), Level::O2.passes()]) {
        match try_passes(&term, &passes, &mut fired) {
            Ok(result) => optimised = result,
            Err(finding) => return Ok((fired, Some(finding))),
        }
    }
    for (program, level) in [(term, Level::O0), (optimised, Level::O2)] {
        let text = print(&program, Notation::Let);
        if parse(&text).map(|again| print(&again, Notation::Let)).as_ref() != Ok(&text) {
            return Ok((
                fired,
                Some(
                    Finding(program, "this text does not parse back to itself".into(), "kontra cps FILE".into()).into(),
                ),
            ));
        }
        if let Some(first) = if is_native { native_difference(&program, level)? } else { None } {
            let reduced = reduce(&program, |smaller| {
                native_difference(smaller, level).is_ok_and(|difference| difference.is_some())
            });
            let difference = native_difference(&reduced, level)?.unwrap_or(first);
            return Ok((
                fired,
                Some(Finding(reduced, difference, "KONTRA_GC_STRESS=1 kontra run -O0 FILE".into()).into()),
            ));
        }
    }
    Ok((fired, None))
}

pub(super) fn fuzz(options: &Fuzz) -> Done {
    let (mut counts, mut done, mut failures) = (vec![[0u64; 2]; BuiltIn::all().len()], 0, 0);
    let is_native = |index: u64| index.checked_rem(options.native_every) == Some(0);
    while done < options.count && failures < MAX_FAILURES {
        let batch = done..options.count.min(done + BATCH);
        let try_one = |index| try_term(options.seed.wrapping_add(index), is_native(index));
        let results: Vec<_> =
            phase::during("fuzz", || batch.clone().into_par_iter().map(try_one).collect::<Done<_>>())?;
        for (index, (fired, finding)) in batch.clone().zip(results) {
            counts
                .iter_mut()
                .flatten()
                .zip(fired.into_iter().flatten())
                .for_each(|(count, has_fired)| *count += u64::from(has_fired));
            if let Some(finding) = finding {
                failures += 1;
                save(options, options.seed.wrapping_add(index), *finding)?;
            }
        }
        done = batch.end;
        let is_terminal = std::io::stderr().is_terminal();
        if is_terminal || done % (25 * BATCH) == 0 {
            tell(format!(
                "{done} of {} terms, {failures} failed{}",
                options.count,
                if is_terminal { "\r" } else { "\n" }
            ));
        }
    }
    let share = |count: u64| 100.0 * count as f64 / done.max(1) as f64;
    let row = |(pass, [alone, ever]): (&BuiltIn, [u64; 2])| {
        format!("{:16} {:11.1}% {:11.1}%\n", pass.name(), share(alone), share(ever))
    };
    say(format!(
        "{:16} {:>12} {:>12}\n{}",
        "pass",
        "fired alone",
        "in any order",
        String::from_iter(BuiltIn::all().iter().zip(counts).map(row))
    ))?;
    say(format!(
        "{done} terms, {} of them also run natively, {failures} failed\n",
        (0..done).filter(|&index| is_native(index)).count()
    ))?;
    (failures == 0).then_some(()).ok_or_else(|| other(format!("the reduced terms are in {}", options.output.display())))
}

fn save(options: &Fuzz, seed: u64, Finding(program, failure, command): Finding) -> Done {
    let path = options.output.join(format!("seed-{seed}.cps"));
    let header = format!("{}\n{failure}", command.replace("FILE", &path.display().to_string()));
    let text = String::from_iter(header.lines().flat_map(|line| ["-- ", line, "\n"])) + &print(&program, Notation::Let);
    std::fs::create_dir_all(&options.output)
        .map_err(|error| other(format!("cannot make {}: {error}", options.output.display())))?;
    tell(format!("seed {seed}: {}\n", failure.lines().next().unwrap_or_default()));
    kontra_backend::write_whole(&path, text.as_bytes(), false).map_err(other)
}
