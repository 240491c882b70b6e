//! What can go wrong on a term, and how each kind of fault is reduced and shown again.

use super::campaign::{Campaign, GC_STRESS};
use crate::cli::arguments::External;
use crate::cli::failure::Failure;
use crate::cli::native::Discrepancy;
use crate::cli::passes::NamedPass;
use kontra_cps::{Diagnostic, Notation, Program, parse, print};
use kontra_opt::Level;
use kontra_workbench::{Checked, Reduced, Symptom, is_same_term, reduce};
use std::time::{Duration, Instant};

/// A reduction that starts a process for each candidate settles for what it has after this long.
const SLOW_REDUCTION_TIME: Duration = Duration::from_secs(60);

/// A term on which something goes wrong.
pub(super) enum Finding {
    IllTypedTerm {
        program: Program,
        error: Diagnostic,
    },
    Pass {
        input: Checked,
        failure: kontra_workbench::Failure,
    },
    /// Its text does not parse back to it.
    Text(Program),
    Native {
        term: Checked,
        /// How hard the back end optimised.
        level: Level,
        discrepancy: Discrepancy,
    },
}

/// A finding that is ready to be saved.
pub(super) struct Reproducer {
    pub(super) program: Program,
    pub(super) description: String,
    /// A shell command that shows it, if the term's path is added.
    pub(super) command: String,
}

impl Finding {
    /// A sentence that is the same for findings that are likely to show one bug.
    pub(super) fn kind(&self) -> String {
        match self {
            Finding::IllTypedTerm { .. } => "the generated term is ill typed".into(),
            Finding::Pass { failure, .. } => Symptom::of(failure).to_string(),
            Finding::Text(_) => "this text does not parse back to itself".into(),
            Finding::Native { level, discrepancy, .. } => format!("at -{level:?}, {}", discrepancy.summary),
        }
    }

    /// Whether each candidate of its reduction costs a process.
    pub(super) fn is_slow_to_reduce(&self) -> bool {
        match self {
            Finding::Pass { failure, .. } => NamedPass::find(failure.pass()).is_none(),
            Finding::Native { .. } => true,
            Finding::IllTypedTerm { .. } | Finding::Text(_) => false,
        }
    }

    pub(super) fn reduce(self, campaign: &Campaign) -> Reproducer {
        let kind = self.kind();
        let deadline = Instant::now() + SLOW_REDUCTION_TIME;
        match self {
            Finding::IllTypedTerm { program, error } => {
                Reproducer { program, description: format!("{kind}: {error}"), command: "kontra check".into() }
            }
            Finding::Pass { input, failure } => reduce_pass_failure(campaign, &input, failure, deadline),
            Finding::Text(program) => {
                let program = reduce(&program, |candidate| !parses_back(candidate));
                Reproducer { program, description: kind, command: "kontra cps".into() }
            }
            Finding::Native { term, level, mut discrepancy } => {
                let program = reduce_native_failure(campaign, &term, level, &mut discrepancy, deadline);
                let (variable, value) = GC_STRESS;
                let flags = external_flags(&External { pass_command: None, ..campaign.options.external.clone() });
                let command = format!("{variable}={value} kontra bisect --native --no-passes -{level:?}{flags}");
                Reproducer { program, description: kind + &discrepancy.detail, command }
            }
        }
    }
}

fn reduce_pass_failure(
    campaign: &Campaign,
    input: &Checked,
    failure: kontra_workbench::Failure,
    deadline: Instant,
) -> Reproducer {
    let mut command = String::from("kontra verify --run");
    if let Some(factor) = campaign.options.growth.max_growth {
        command.push_str(&format!(" --max-growth {factor}"));
    }
    let Reduced { program, failure } = if let Some(NamedPass { pass, .. }) = NamedPass::find(failure.pass()) {
        command.push_str(&format!(" --passes {}", failure.pass()));
        campaign.checker.reduce(input, &[pass], failure)
    } else {
        command.push_str(&external_flags(&campaign.options.external));
        campaign.passes.reduce(&campaign.checker, input, failure, Some(deadline))
    };
    Reproducer { program, description: failure.to_string(), command }
}

/// Each candidate that is accepted is the best so far, so `discrepancy` ends as that of the result.
fn reduce_native_failure(
    campaign: &Campaign,
    term: &Checked,
    level: Level,
    discrepancy: &mut Discrepancy,
    deadline: Instant,
) -> Program {
    reduce(term.program(), |candidate| {
        if Instant::now() > deadline {
            return false;
        }
        if let Ok(candidate) = campaign.checker.admit(candidate.clone())
            && candidate.can_stand_for(term)
            && let Ok(Some(own)) = native_discrepancy(campaign, &candidate, level)
            && own.summary == discrepancy.summary
        {
            *discrepancy = own;
            return true;
        }
        false
    })
}

/// The flags that give these options, each after a space.
fn external_flags(options: &External) -> String {
    let mut flags = String::new();
    if let Some(limit) = options.time_limit {
        flags.push_str(&format!(" --time-limit {}", limit.as_secs_f64()));
    }
    if let Some(script) = &options.pass_command {
        if options.json {
            flags.push_str(" --json");
        }
        for rule in &options.translate {
            flags.push_str(&format!(" --translate {}", shell_word(rule)));
        }
        flags.push_str(&format!(" --pass-command {}", shell_word(script)));
    }
    flags
}

/// A word that a shell reads as this text.
pub(super) fn shell_word(text: &str) -> String {
    let is_plain = |character: char| character.is_ascii_alphanumeric() || "/._-".contains(character);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.into()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

pub(super) fn parses_back(program: &Program) -> bool {
    let text = print(program, Notation::Let);
    // The text of the same term can differ in how it numbers holes.
    parse(&text).is_ok_and(|parsed| is_same_term(program, &parsed) || print(&parsed, Notation::Let) == text)
}

/// How a term's native code departs from the interpreter. It is run only if the term is known to end.
pub(super) fn native_discrepancy(
    campaign: &Campaign,
    term: &Checked,
    level: Level,
) -> Result<Option<Discrepancy>, Failure> {
    match term.run() {
        Some(run) if run.interruption().is_none() => Ok(campaign.native().run(term.program(), level)?.discrepancy(run)),
        _ => Ok(None),
    }
}
