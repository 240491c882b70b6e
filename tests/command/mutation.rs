//! No mutant of our own source files is a fault in Kontra. `KONTRA_MUTANTS=N` tries more, from another seed.

use crate::{Folder, Outcome};
use fastrand::Rng;
use std::path::Path;

const DEFAULT_COUNT: u64 = 100;

/// Each mutant is given to one of these.
const CALLS: [&str; 3] = ["build --emit obj --verify-each", "verify -O1", "explain"];

/// What a mutation may insert anywhere, to upset a lexer or a parser.
const STRAYS: [&str; 17] =
    ["(", ")", "{", "}", "\n", "\t", "\"", "'", "`", "\\", "_", "~", "!", "&", "é", "-", "9999999999999999999999"];

/// The most pieces that one mutation deletes or copies.
const MAX_RUN: usize = 11;

/// Adds the text of each case under a path, if its file has this extension.
fn collect_sources(path: &Path, extension: &str, sources: &mut Vec<String>) {
    if path.is_dir() {
        for entry in path.read_dir().unwrap() {
            collect_sources(&entry.unwrap().path(), extension, sources);
        }
    } else if path.extension().is_some_and(|own| own == extension) {
        let text = std::fs::read_to_string(path).unwrap();
        sources.extend(text.split("\n-- ----\n").map(String::from));
    }
}

/// Divides a text into words, and single characters of any other kind.
fn split_into_pieces(text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word_length = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
        let (piece, after) = rest.split_at(word_length.max(first.len_utf8()));
        pieces.push(piece);
        rest = after;
    }
    pieces
}

/// A source with one or two mutations.
fn mutant(random: &mut Rng, corpus: &[String]) -> String {
    let mut pieces = split_into_pieces(random.choice(corpus).unwrap());
    let donor = split_into_pieces(random.choice(corpus).unwrap());
    for _ in 0..random.usize(1..3) {
        mutate(random, &mut pieces, &donor);
    }
    pieces.concat()
}

fn mutate<'a>(random: &mut Rng, pieces: &mut Vec<&'a str>, donor: &[&'a str]) {
    let words: Vec<usize> = (0..pieces.len()).filter(|&at| pieces[at].starts_with(char::is_alphanumeric)).collect();
    let Some(&word) = random.choice(&words) else { return };
    let other_word = *random.choice(&words).unwrap();
    let run = word..pieces.len().min(word + random.usize(1..=MAX_RUN));
    let donor_start = random.usize(..donor.len());

    match random.u8(..10) {
        // Most mutations put a word in place of another, since those get past the parser to the checkers.
        0..5 => pieces[word] = pieces[other_word],
        5 => pieces.swap(word, other_word),
        6 => {
            pieces.drain(run);
        }
        7 => {
            let donated = donor[donor_start..].iter().copied().take(run.len());
            pieces.splice(word..word, donated);
        }
        8 => {
            let copy = pieces[run].to_vec();
            pieces.splice(other_word..other_word, copy);
        }
        _ => {
            let position = random.usize(..=pieces.len());
            pieces.insert(position, random.choice(STRAYS).unwrap());
        }
    }
}

/// A mutant may be accepted or refused. Anything else is a fault, and so is a refusal that blames Kontra's own work.
fn is_fault_in_kontra(outcome: &Outcome) -> bool {
    let blames_kontra = outcome.errors.contains("preserve typing") || outcome.errors.contains("the pass `");
    blames_kontra || !matches!(outcome.status, Some(0 | 1))
}

fn try_mutants(extension: &str) {
    let mut corpus = Vec::new();
    for path in ["examples", "tests/cases"] {
        collect_sources(Path::new(path), extension, &mut corpus);
    }
    // The order of a folder's entries must not change which mutants are made.
    corpus.sort();

    let count = std::env::var("KONTRA_MUTANTS").map_or(DEFAULT_COUNT, |count| count.parse().unwrap());
    let mut random = Rng::with_seed(count);
    let folder = Folder::new();
    let mut accepted = 0;
    let mut faults = String::new();
    for _ in 0..count {
        let text = mutant(&mut random, &corpus);
        let call = CALLS[random.usize(..CALLS.len())];
        folder.write(&format!("a.{extension}"), &text);
        let outcome = folder.run(&format!("timeout 60 kontra {call} -w a.{extension} > /dev/null"));
        if outcome.status == Some(0) {
            accepted += 1;
        }
        if is_fault_in_kontra(&outcome) {
            faults += &format!("\n==== kontra {call}: {:?}\n{}\n{text}", outcome.status, outcome.errors);
        }
    }

    assert!(faults.is_empty(), "{faults}");
    // The test is worth little unless some mutants reach the later phases, and some do not.
    assert!(accepted > count / 20 && accepted < count, "{accepted} of {count} mutants were accepted");
}

#[test]
fn mutants_of_haskell() {
    try_mutants("hs");
}

#[test]
fn mutants_of_lambda_terms() {
    try_mutants("lam");
}

#[test]
fn mutants_of_ir() {
    try_mutants("cps");
}
