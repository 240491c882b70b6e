//! Finds the functions that a name on the command line stands for.

use super::authorship::Authorship;
use super::outline::{Definition, Depth, Outline, definitions, spans_of, top_level_bindings};
use crate::cli::failure::Failure;
use kontra_cps::{Binding, Program, Span};
use kontra_frontend::haskell::LIBRARY_PREFIX;
use std::collections::{BTreeSet, HashSet};

/// An error suggests no more names than fit on a line.
const MAX_SUGGESTIONS: usize = 6;
/// A suggestion may need one edit for this many characters of the name. With more, short names would all look alike.
const CHARACTERS_PER_EDIT: usize = 3;

/// A program after some passes, together with what it was before them.
pub(super) struct Lookup<'a> {
    pub(super) converted: &'a Program,
    pub(super) authorship: &'a Authorship,
    pub(super) program: &'a Program,
    pub(super) outline: &'a Outline,
}

impl<'a> Lookup<'a> {
    /// The definitions that a name stands for.
    pub(super) fn find(&self, name: &str) -> Vec<Definition<'a>> {
        let program = self.program;
        let mut found = definitions(program);
        found.retain(|definition| {
            let var = definition.binding.var;
            answers_to(program.name(var), name) || self.outline.name(var).trim_matches('`') == name
        });

        // A function of the source is known by its span, so that no anonymous `f` is taken for the user's `f`.
        let originals = self.originals(name);
        if originals.is_empty() {
            return self.likeliest(program, found);
        }
        let spans: HashSet<Span> = originals.iter().map(|original| self.converted.var_span(original.var)).collect();
        found.retain(|definition| {
            let span = program.var_span(definition.binding.var);
            spans.contains(&span) || (self.authorship.is_foreign(span) && definition.depth == Depth::TopLevel)
        });
        found
    }

    /// The top-level bindings of the converted program that a name stands for.
    fn originals(&self, name: &str) -> Vec<&'a Binding> {
        let converted = self.converted;
        top_level_bindings(converted).filter(|binding| answers_to(converted.name(binding.var), name)).collect()
    }

    /// Many local functions share a name such as `go`. This keeps the user's, or else those at the top level.
    fn likeliest(&self, program: &Program, mut found: Vec<Definition<'a>>) -> Vec<Definition<'a>> {
        let is_own = |definition: &Definition| self.authorship.is_own(program.var_span(definition.binding.var));
        let is_top_level = |definition: &Definition| definition.depth == Depth::TopLevel;
        if found.iter().any(is_own) {
            found.retain(is_own);
        } else if found.iter().any(is_top_level) {
            found.retain(is_top_level);
        }
        found
    }

    /// The bindings that a name stood for before the passes.
    fn former_bindings(&self, name: &str) -> Vec<&'a Binding> {
        let originals = self.originals(name);
        if !originals.is_empty() {
            return originals;
        }
        let mut found = definitions(self.converted);
        found.retain(|definition| answers_to(self.converted.name(definition.binding.var), name));
        self.likeliest(self.converted, found).into_iter().map(|definition| definition.binding).collect()
    }

    /// A comment for a name that has no definition, which says where its code has gone.
    pub(super) fn explain_absence(&self, name: &str) -> String {
        let former = self.former_bindings(name);
        if former.is_empty() {
            return format!("-- No function is called `{name}` here.\n");
        }
        let mut spans = HashSet::new();
        for binding in former {
            // A binding whose span is there already is inside an earlier one, or is a copy of it.
            if !spans.contains(&self.converted.var_span(binding.var)) {
                spans.extend(spans_of(self.converted, binding));
            }
        }
        spans.remove(&Span::default());
        // What a function of the user's took from the library is in many others too.
        if spans.iter().any(|&span| self.authorship.is_own(span)) {
            spans.retain(|&span| self.authorship.is_own(span));
        }

        let mut hosts = Vec::new();
        for binding in top_level_bindings(self.program) {
            if spans_of(self.program, binding).any(|span| spans.contains(&span)) {
                hosts.push(self.outline.name(binding.var).trim_matches('`'));
            }
        }
        let mut comment = format!("-- `{name}` has been inlined or removed.");
        if !hosts.is_empty() {
            comment.push_str(&format!(" Code from it is in {}.", quoted_list(&hosts)));
        }
        comment + "\n"
    }

    /// Fails if a name stands for nothing, either before or after the passes.
    pub(super) fn check(&self, name: &str) -> Result<(), Failure> {
        if !self.find(name).is_empty() || !self.former_bindings(name).is_empty() {
            return Ok(());
        }
        let mut message = format!("no function is called `{name}`");
        let similar = self.similar_names(name);
        let own = self.own_names();
        if !similar.is_empty() {
            message.push_str(&format!("\n  = note: did you mean {}?", quoted_list(&similar).replace("`, `", "` or `")));
        } else if !own.is_empty() {
            let shown = own.len().min(MAX_SUGGESTIONS);
            let others = if shown < own.len() { ", and more that --mine prints" } else { "" };
            message.push_str(&format!("\n  = note: your functions are {}{others}", quoted_list(&own[..shown])));
        }
        Err(Failure::Other(message))
    }

    /// The names that are the fewest edits from a misspelt one, if they are close.
    fn similar_names(&self, name: &str) -> Vec<&'a str> {
        let mut candidates = BTreeSet::new();
        for program in [self.converted, self.program] {
            for Definition { binding, depth } in definitions(program) {
                if depth == Depth::TopLevel || self.authorship.is_own(program.var_span(binding.var)) {
                    candidates.insert(program.name(binding.var));
                }
            }
        }

        let max_edits = name.chars().count() / CHARACTERS_PER_EDIT;
        let fewest = candidates.iter().map(|candidate| edits(name, candidate)).min().unwrap_or(0).min(max_edits);
        candidates.into_iter().filter(|candidate| edits(name, candidate) == fewest).take(MAX_SUGGESTIONS).collect()
    }

    fn own_names(&self) -> Vec<&'a str> {
        let mut names = BTreeSet::new();
        for binding in top_level_bindings(self.converted) {
            if binding.value.code().is_some() && self.authorship.is_own(self.converted.var_span(binding.var)) {
                names.insert(self.converted.name(binding.var));
            }
        }
        names.into_iter().collect()
    }
}

/// Whether a variable has a name, or is a copy of that function for some types, as `size.Int` is of `size`.
fn answers_to(own_name: &str, name: &str) -> bool {
    let Some(rest) = own_name.strip_prefix(name) else { return false };
    rest.is_empty() || rest.strip_prefix('.').is_some_and(|types| types.starts_with(char::is_uppercase))
}

/// How far a name is from a candidate. Leaving out the library's prefix or the types of a copy costs nothing.
fn edits(name: &str, candidate: &str) -> usize {
    let unprefixed = candidate.strip_prefix(LIBRARY_PREFIX).unwrap_or(candidate);
    let bare = unprefixed.split_once('.').map_or(unprefixed, |(function, _)| function);
    let name = name.strip_prefix(LIBRARY_PREFIX).unwrap_or(name);
    strsim::osa_distance(name, unprefixed).min(strsim::osa_distance(name, bare))
}

fn quoted_list(names: &[&str]) -> String {
    format!("`{}`", names.join("`, `"))
}
