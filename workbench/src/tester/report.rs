//! What a test covered. A pass that never fires, or whose runs are all cut short, has not been tested.

use crate::{Cost, Outcome, Remark};
use kontra_opt::Pass;
use std::collections::BTreeMap;
use std::fmt;

/// What a test that found no fault has covered. As text, it is a table and the warnings.
#[derive(Clone, Debug)]
pub struct Report {
    terms: u64,
    passes: Vec<PassReport>,
}

/// What one pass did, over all the terms of a test.
#[derive(Clone, Debug)]
pub struct PassReport {
    name: String,
    tried: u64,
    refused: u64,
    fired: u64,
    cut_short: u64,
    before: Cost,
    after: Cost,
    remarks: BTreeMap<Remark, Sightings>,
}

/// The terms on which one remark was made.
#[derive(Clone, Copy, Debug)]
struct Sightings {
    count: u64,
    first_seed: u64,
}

impl PassReport {
    /// The pass's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// On how many terms it was run.
    pub fn tried(&self) -> u64 {
        self.tried
    }

    /// How many more it [refused](crate::Fault::Refused).
    pub fn refused(&self) -> u64 {
        self.refused
    }

    /// How many of those that it was run on it changed, other than by renaming.
    pub fn fired(&self) -> u64 {
        self.fired
    }

    /// On how many of them behaviour was not compared to the end, since a run was cut short or the term cannot run.
    pub fn cut_short(&self) -> u64 {
        self.cut_short
    }

    /// The total cost of the other terms, as the pass was given them.
    pub fn before(&self) -> Cost {
        self.before
    }

    /// Their total cost as it left them.
    pub fn after(&self) -> Cost {
        self.after
    }
}

impl Report {
    /// How many terms were tried.
    pub fn terms(&self) -> u64 {
        self.terms
    }

    /// One report for each pass, in the order in which they were given.
    pub fn passes(&self) -> &[PassReport] {
        &self.passes
    }

    /// A sentence for each reason to doubt the test: a pass never fired or refused terms, runs were cut short, a term's ending changed
    /// in a way that may be right, or a pass lost bracketing or purity.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for pass in &self.passes {
            for warning in self.warnings_about(pass) {
                // A pipeline may have a pass several times.
                if !warnings.contains(&warning) {
                    warnings.push(warning);
                }
            }
        }
        warnings
    }

    fn warnings_about(&self, pass: &PassReport) -> Vec<String> {
        let PassReport { name, tried, refused, cut_short, .. } = pass;
        let tried = count_of(*tried, "term");
        let mut warnings = Vec::new();
        if !self.passes.iter().any(|other| other.name == *name && other.fired > 0) {
            warnings.push(format!("the pass `{name}` never fired in {tried}, so it has not been tested"));
        }
        if *refused > 0 {
            warnings.push(format!("the pass `{name}` refused {}, which are not counted", count_of(*refused, "term")));
        }
        if *cut_short > 0 {
            let share = format!("{cut_short} of {tried}");
            warnings.push(format!("after the pass `{name}`, behaviour was not compared to the end on {share}"));
        }
        for (remark, Sightings { count, first_seed }) in &pass.remarks {
            let terms = format!("seen {}, first from seed {first_seed}", count_of(*count, "time"));
            warnings.push(format!("after the pass `{name}`, {} ({terms})", remark.text()));
        }
        warnings
    }
}

fn count_of(count: u64, noun: &str) -> String {
    if count == 1 { format!("1 {noun}") } else { format!("{count} {noun}s") }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_row(f, ["pass", "terms", "fired", "cut short", "steps", "allocations"])?;
        for pass in &self.passes {
            let steps = format!("{} → {}", pass.before.steps, pass.after.steps);
            let allocations = format!("{} → {}", pass.before.allocations, pass.after.allocations);
            let tried = pass.tried.to_string();
            let fired = pass.fired.to_string();
            write_row(f, [&pass.name, &tried, &fired, &pass.cut_short.to_string(), &steps, &allocations])?;
        }
        for warning in self.warnings() {
            writeln!(f, "warning: {warning}")?;
        }
        Ok(())
    }
}

fn write_row(f: &mut fmt::Formatter<'_>, cells: [&str; 6]) -> fmt::Result {
    let [pass, terms, fired, cut_short, steps, allocations] = cells;
    writeln!(f, "{pass:16} {terms:>7} {fired:>7} {cut_short:>10} {steps:>22} {allocations:>20}")
}

/// A report that is being written. It is a type of its own so that its methods are not part of the stable interface.
pub struct Tally(Report);

impl Tally {
    /// One with nothing counted yet. A pass is known by its position here.
    pub fn new(passes: &[&dyn Pass]) -> Self {
        let empty = |pass: &&dyn Pass| PassReport {
            name: pass.name().into(),
            tried: 0,
            refused: 0,
            fired: 0,
            cut_short: 0,
            before: Cost::default(),
            after: Cost::default(),
            remarks: BTreeMap::new(),
        };
        Self(Report { terms: 0, passes: passes.iter().map(empty).collect() })
    }

    /// Counts one more term.
    pub fn count_term(&mut self) {
        self.0.terms += 1;
    }

    /// Adds one run of a pass to its row of the table.
    pub fn count_run(&mut self, pass: usize, outcome: &Outcome) {
        let row = &mut self.0.passes[pass];
        if outcome.is_refused {
            row.refused += 1;
            return;
        }
        row.tried += 1;
        row.fired += u64::from(outcome.has_fired);
        match outcome.costs {
            Some((before, after)) => {
                row.before.add(before);
                row.after.add(after);
            }
            None => row.cut_short += 1,
        }
    }

    /// Adds the remarks on one run of a pass to the warnings.
    pub fn count_remarks(&mut self, pass: usize, seed: u64, outcome: &Outcome) {
        for &remark in &outcome.remarks {
            let sightings = self.0.passes[pass].remarks.entry(remark);
            sightings.or_insert(Sightings { count: 0, first_seed: seed }).count += 1;
        }
    }

    /// The finished report.
    pub fn into_report(self) -> Report {
        self.0
    }
}
