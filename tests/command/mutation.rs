//! No mutant of our own source files is a fault in Kontra. `KONTRA_MUTANTS=N` tries more, from another seed.

use crate::Folder;
use fastrand::Rng;
use std::path::Path;

fn sources(path: &Path, extension: &str, found: &mut Vec<String>) {
    if path.is_dir() {
        path.read_dir().unwrap().for_each(|entry| sources(&entry.unwrap().path(), extension, found));
    } else if path.extension().is_some_and(|own| own == extension) {
        found.extend(std::fs::read_to_string(path).unwrap().split("\n-- ----\n").map(String::from));
    }
}

/// Words, and single characters of any other kind.
fn pieces(text: &str) -> Vec<&str> {
    let (mut rest, mut pieces) = (text, Vec::new());
    while let Some(first) = rest.chars().next() {
        let piece;
        (piece, rest) =
            rest.split_at(rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()).max(first.len_utf8()));
        pieces.push(piece);
    }
    pieces
}

/// Most changes put a word in place of another, since those get past the parser to the checkers.
fn mutant(random: &mut Rng, corpus: &[String]) -> String {
    let [mut own, other] = [(); 2].map(|()| pieces(random.choice(corpus).unwrap()));
    for _ in 0..random.usize(1..3) {
        let words = Vec::from_iter((0..own.len()).filter(|&at| own[at].starts_with(char::is_alphanumeric)));
        let (Some(&at), Some(&with)) = (random.choice(&words), random.choice(&words)) else { break };
        let (end, from) = (own.len().min(at + random.usize(1..12)), random.usize(..other.len()));
        match random.u8(..10) {
            0..5 => own[at] = own[with],
            5 => own.swap(at, with),
            6 => _ = own.drain(at..end),
            7 => _ = own.splice(at..at, other[from..].iter().copied().take(end - at)),
            8 => _ = own.splice(with..with, Vec::from(&own[at..end])),
            _ => own.insert(
                random.usize(..=own.len()),
                random
                    .choice([
                        "(",
                        ")",
                        "{",
                        "}",
                        "\n",
                        "\t",
                        "\"",
                        "'",
                        "`",
                        "\\",
                        "_",
                        "~",
                        "!",
                        "&",
                        "é",
                        "-",
                        "9999999999999999999999",
                    ])
                    .unwrap(),
            ),
        }
    }
    own.concat()
}

fn try_mutants(extension: &str) {
    let (mut corpus, folder) = (Vec::new(), Folder::new());
    ["examples", "tests/cases"].into_iter().for_each(|path| sources(Path::new(path), extension, &mut corpus));
    corpus.sort();
    let count = std::env::var("KONTRA_MUTANTS").map_or(100, |count| count.parse().unwrap());
    let (mut random, mut accepted, mut faults) = (Rng::with_seed(count), 0, String::new());
    for _ in 0..count {
        let (text, call) = (
            mutant(&mut random, &corpus),
            ["build --emit obj --verify-each", "verify -O1", "explain"][random.usize(..3)],
        );
        folder.write(&format!("a.{extension}"), &text);
        let outcome = folder.run(&format!("timeout 60 kontra {call} -w a.{extension} > /dev/null"));
        accepted += u64::from(outcome.status == Some(0));
        if !matches!(outcome.status, Some(0 | 1))
            || outcome.errors.contains("preserve typing")
            || outcome.errors.contains("the pass `")
        {
            faults += &format!("\n==== kontra {call}: {:?}\n{}\n{text}", outcome.status, outcome.errors);
        }
    }
    assert!(faults.is_empty(), "{faults}");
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
