//! `fuzz --lang hs`: tries generated Haskell programs in parallel, and saves those that fail.

mod generate;
mod sample;
mod trial;

use super::campaign::DEFAULT_NATIVE_EVERY;
use crate::cli::arguments::Fuzz;
use crate::cli::console::{write_stderr, write_stdout};
use crate::cli::failure::Failure;
use crate::cli::files::write_text;
use generate::generate;
use rayon::iter::{IntoParallelIterator, ParallelIterator};
use sample::Sample;
use std::collections::HashSet;
use trial::{Finding, Trial};

/// The programs that are tried in parallel. Results are taken between batches, so they do not depend on timing.
const BATCH: u64 = 100;

pub(super) fn fuzz(options: &Fuzz) -> Result<(), Failure> {
    if options.print {
        return write_stdout(generate(options.seed).text());
    }

    let mut summaries = HashSet::new();
    let mut failures = 0;
    let mut native = 0;
    let mut with_ghc = 0;
    let mut done = 0;
    while done < options.count {
        let numbers = done..options.count.min(done.saturating_add(BATCH));
        let try_program = |number| trial(options, number).run(&generate(seed(options, number)).text());
        let findings: Result<Vec<_>, Failure> = numbers.clone().into_par_iter().map(try_program).collect();
        for (number, finding) in numbers.zip(findings?) {
            done += 1;
            native += u64::from(trial(options, number).is_native);
            with_ghc += u64::from(trial(options, number).asks_ghc);
            let Some(finding) = finding else { continue };
            failures += 1;
            write_stdout(format!("seed {}: {}\n", seed(options, number), finding.summary))?;
            if summaries.insert(finding.summary.clone()) {
                reduce_and_save(options, number, finding)?;
            }
        }
        if done < options.count {
            write_stderr(format!("{done} of {} programs, {failures} failed\n", options.count));
        }
    }

    write_stdout(format!(
        "{done} programs, {native} of them also run natively and {with_ghc} by GHC, {failures} failed\n"
    ))?;
    if failures > 0 {
        return Err(Failure::Other(format!("the reduced programs are in {}", options.output.display())));
    }
    Ok(())
}

fn seed(options: &Fuzz, number: u64) -> u64 {
    options.seed.wrapping_add(number)
}

/// What is done with the program with this number, which counts from the first seed.
fn trial(options: &Fuzz, number: u64) -> Trial {
    let is_one_in = |every: u64| every != 0 && number.is_multiple_of(every);
    Trial {
        is_native: is_one_in(options.native_every.unwrap_or(DEFAULT_NATIVE_EVERY)),
        asks_ghc: is_one_in(options.ghc_every.unwrap_or(0)),
        time_limit: options.external.time_limit(),
    }
}

fn reduce_and_save(options: &Fuzz, number: u64, finding: Finding) -> Result<(), Failure> {
    let seed = seed(options, number);
    let trial = trial(options, number);
    let same_finding = |sample: &Sample| match trial.run(&sample.text()) {
        Ok(Some(again)) if again.summary == finding.summary => Some(again),
        _ => None,
    };
    let reduced = generate(seed).reduce(|candidate| same_finding(candidate).is_some());
    let Finding { summary, detail } = same_finding(&reduced).unwrap_or(finding);

    // The finding goes last, so that the line numbers in it hold.
    let mut text = format!("{}\n-- Seed {seed}: {summary}\n", reduced.text());
    for line in detail.lines() {
        text.push_str(&format!("-- {line}\n"));
    }
    let folder = &options.output;
    std::fs::create_dir_all(folder)
        .map_err(|error| Failure::Other(format!("cannot create {}: {error}", folder.display())))?;
    write_text(&folder.join(format!("seed-{seed}.hs")), &text).map_err(Failure::Other)
}
