//! What one call of `fuzz` tests.

use crate::cli::arguments::Fuzz;
use crate::cli::native::Native;
use crate::cli::pass_command::PassCommand;
use crate::cli::passes::NamedPass;
use crate::cli::pipeline::Pipeline;
use crate::cli::subprocess::Errors;
use kontra_opt::{BuiltIn, Pass};
use kontra_workbench::{Checker, Corpus, GENERATED_TERM_STEPS, Inputs, Running};

/// Native code takes far longer than the rest, so by default only one term in this many reaches it.
pub(super) const DEFAULT_NATIVE_EVERY: u64 = 10;

/// With this in its environment, native code collects at every chance.
pub(super) const GC_STRESS: (&str, &str) = ("KONTRA_GC_STRESS", "1");

static NO_INPUTS: Inputs = Inputs { stdin: Vec::new(), arguments: Vec::new() };

/// What is under test.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subject {
    /// Every optimisation, the pipelines, the text form and the back end.
    Kontra,
    ChosenPasses,
    Command,
}

pub(super) struct Campaign<'a> {
    pub(super) options: &'a Fuzz,
    pub(super) subject: Subject,
    /// The passes under test, each once.
    pub(super) passes: Pipeline,
    pub(super) checker: Checker,
    /// Where the terms come from. If it is empty, they are generated.
    pub(super) corpus: Corpus,
}

impl<'a> Campaign<'a> {
    pub(super) fn new(options: &'a Fuzz, corpus: Corpus) -> Self {
        let command = PassCommand::of(&options.external, Errors::Kept);
        let subject = if command.is_some() {
            Subject::Command
        } else if options.passes.is_empty() {
            Subject::Kontra
        } else {
            Subject::ChosenPasses
        };

        let mut built_in: Vec<&dyn Pass> = Vec::new();
        for named in NamedPass::all() {
            let is_default = subject == Subject::Kontra && BuiltIn::named(named.name()).is_some();
            if is_default || options.passes.iter().any(|chosen| chosen.name() == named.name()) {
                built_in.push(named.pass);
            }
        }

        let running = Running { max_growth: options.growth.max_growth, ..Running::for_steps(GENERATED_TERM_STEPS) };
        let checker = Checker { running: Some(running), comparing: options.proving.options() };
        Self { options, subject, passes: Pipeline::new(built_in, command), checker, corpus }
    }

    /// Whether the term with this number, which counts from the first seed, is compiled to native code.
    pub(super) fn is_native(&self, number: u64) -> bool {
        // A mutant of a real program could do anything to the machine, so it is only interpreted.
        let default =
            if self.subject == Subject::Kontra && self.options.corpus.is_empty() { DEFAULT_NATIVE_EVERY } else { 0 };
        let every = self.options.native_every.unwrap_or(default);
        every != 0 && number.is_multiple_of(every)
    }

    pub(super) fn native(&self) -> Native<'static> {
        Native { inputs: &NO_INPUTS, time_limit: self.options.external.time_limit(), environment: &[GC_STRESS] }
    }
}
