//! Compares a function before and after a pass, up to the names of its variables.
//!
//! The printer numbers namesakes in order, so one new `n` would rename every later one. Instead, each new variable is
//! paired with at most one old one, whose name it takes over, and two lines are equal if their variables are paired. A
//! poor pairing makes the list of changes longer, but it cannot hide one.

use super::code::{Code, Variable};
use super::origins::OriginId;
use super::texts::TextId;
use similar::{Algorithm, DiffOp, DiffTag};
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::time::{Duration, Instant};

/// After this long, one comparison settles for a coarser list of changes.
const DIFF_TIME_LIMIT: Duration = Duration::from_secs(1);

/// A run of old lines, and the new ones that replace them.
pub(super) struct Change {
    pub(super) old: Range<usize>,
    pub(super) new: Range<usize>,
}

/// Lists the changes from `old` to `new`, and names the variables of `new` after those of `old`.
pub(super) fn follow(old: &Code, new: &mut Code) -> Vec<Change> {
    let pairing = Pairing::of(old, new);

    let mut changes = Vec::new();
    for operation in pairing.compare(old, new, Likeness::Nothing) {
        if operation.tag() != DiffTag::Equal {
            changes.push(Change { old: operation.old_range(), new: operation.new_range() });
            continue;
        }
        // A pass may build a command again without its span.
        for (old_line, new_line) in operation.old_range().zip(operation.new_range()) {
            new.lines[new_line].place = new.lines[new_line].place.or(old.lines[old_line].place);
        }
    }
    rename(old, new, &pairing);
    changes
}

/// What two variables that have no partners must share for their lines to count as equal.
#[derive(Clone, Copy)]
enum Likeness {
    Origin,
    Stem,
    /// No such lines are equal.
    Nothing,
}

/// What a variable counts as in a comparison.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Key<'a> {
    /// The old variable with this index, or its partner.
    Old(usize),
    New(usize),
    Origin(OriginId),
    Stem(&'a str),
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
struct LineKey<'a> {
    template: TextId,
    mentions: Vec<&'a Key<'a>>,
}

struct Pairing {
    /// For each new variable, the index of its old partner.
    partners: Vec<Option<usize>>,
    /// For each old variable, whether it has a partner.
    is_taken: Vec<bool>,
}

impl Pairing {
    fn of(old: &Code, new: &Code) -> Self {
        let mut pairing =
            Self { partners: vec![None; new.variables.len()], is_taken: vec![false; old.variables.len()] };
        if is_renaming(old, new) {
            for index in 0..new.variables.len() {
                pairing.pair(index, index);
            }
            return pairing;
        }

        // The best evidence goes first. Copies share an origin, so the lines around them must tell them apart.
        pairing.pair_along_lines(old, new, Likeness::Origin);
        pairing.pair_by_origin(old, new);
        pairing.pair_along_lines(old, new, Likeness::Stem);
        pairing
    }

    /// Pairs two variables, unless either has a partner.
    fn pair(&mut self, old_index: usize, new_index: usize) {
        if !self.is_taken[old_index] && self.partners[new_index].is_none() {
            self.is_taken[old_index] = true;
            self.partners[new_index] = Some(old_index);
        }
    }

    /// Pairs the variables that stand in the same holes of lines that are alike.
    fn pair_along_lines(&mut self, old: &Code, new: &Code, likeness: Likeness) {
        for operation in self.compare(old, new, likeness) {
            if operation.tag() != DiffTag::Equal {
                continue;
            }
            for (old_line, new_line) in old.lines[operation.old_range()].iter().zip(&new.lines[operation.new_range()]) {
                for (&old_index, &new_index) in old_line.mentions.iter().zip(&new_line.mentions) {
                    self.pair(old_index, new_index);
                }
            }
        }
    }

    /// Pairs the remaining variables of each origin, in order.
    fn pair_by_origin(&mut self, old: &Code, new: &Code) {
        let mut waiting: HashMap<OriginId, Vec<usize>> = HashMap::new();
        for (index, variable) in old.variables.iter().enumerate().rev() {
            if !self.is_taken[index] {
                waiting.entry(variable.origin).or_default().push(index);
            }
        }
        for (index, variable) in new.variables.iter().enumerate() {
            if self.partners[index].is_none()
                && let Some(old_index) = waiting.get_mut(&variable.origin).and_then(Vec::pop)
            {
                self.pair(old_index, index);
            }
        }
    }

    /// Aligns the lines. Indentation is left out, so that code that only moves sideways has not changed.
    fn compare(&self, old: &Code, new: &Code, likeness: Likeness) -> Vec<DiffOp> {
        let mut old_keys = Vec::new();
        for (index, variable) in old.variables.iter().enumerate() {
            let own = Key::Old(index);
            old_keys.push(if self.is_taken[index] { own } else { likeness.key(variable).unwrap_or(own) });
        }
        let mut new_keys = Vec::new();
        for (index, variable) in new.variables.iter().enumerate() {
            new_keys.push(match self.partners[index] {
                Some(partner) => Key::Old(partner),
                None => likeness.key(variable).unwrap_or(Key::New(index)),
            });
        }

        let old_lines = line_keys(old, &old_keys);
        let new_lines = line_keys(new, &new_keys);
        let deadline = Some(Instant::now() + DIFF_TIME_LIMIT);
        similar::capture_diff_slices_deadline(Algorithm::Patience, &old_lines, &new_lines, deadline)
    }
}

impl Likeness {
    fn key(self, variable: &Variable) -> Option<Key<'_>> {
        match self {
            Likeness::Stem if !variable.is_shared() => Some(Key::Stem(&variable.stem)),
            Likeness::Stem | Likeness::Origin => Some(Key::Origin(variable.origin)),
            Likeness::Nothing => None,
        }
    }
}

fn line_keys<'a>(code: &Code, keys: &'a [Key<'a>]) -> Vec<LineKey<'a>> {
    let mut lines = Vec::with_capacity(code.lines.len());
    for line in &code.lines {
        let mentions = line.mentions.iter().map(|&index| &keys[index]).collect();
        lines.push(LineKey { template: line.template, mentions });
    }
    lines
}

/// Whether only the names of local variables differ. Variables are numbered by first mention, so their indices agree.
fn is_renaming(old: &Code, new: &Code) -> bool {
    let mut lines = old.lines.iter().zip(&new.lines);
    let mut variables = old.variables.iter().zip(&new.variables);
    old.lines.len() == new.lines.len()
        && lines.all(|(old, new)| old.template == new.template && old.mentions == new.mentions)
        && variables.all(|(old, new)| old.origin == new.origin || !(old.is_shared() || new.is_shared()))
}

/// Gives each variable of `new` a name that no other in it has.
fn rename(old: &Code, new: &mut Code, pairing: &Pairing) {
    let mut taken = HashSet::new();
    let mut is_named = vec![false; new.variables.len()];

    // A function keeps its printed name, which is the same in all that mention it.
    for (index, variable) in new.variables.iter().enumerate() {
        is_named[index] = variable.is_function && taken.insert(variable.name.clone());
    }
    for (index, variable) in new.variables.iter_mut().enumerate() {
        if !is_named[index]
            && let Some(partner) = pairing.partners[index]
            && taken.insert(old.variables[partner].name.clone())
        {
            variable.name.clone_from(&old.variables[partner].name);
            is_named[index] = true;
        }
    }

    // The rest also avoid the names in the removed lines, which are shown beside them.
    taken.extend(old.variables.iter().map(|variable| variable.name.clone()));
    let mut last_suffixes: HashMap<String, usize> = HashMap::new();
    for (index, variable) in new.variables.iter_mut().enumerate() {
        while !is_named[index] && !taken.insert(variable.name.clone()) {
            let suffix = last_suffixes.entry(variable.stem.clone()).or_default();
            *suffix += 1;
            let quote = if variable.name.starts_with('`') { "`" } else { "" };
            variable.name = format!("{quote}{}_{suffix}{quote}", variable.stem);
        }
    }
}
