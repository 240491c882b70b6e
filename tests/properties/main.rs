//! Seeded properties of random terms.

mod brackets;
mod declarative;
mod json;
mod lambda;
mod passes;
mod random;
mod schemes;
mod spans;
mod transforms;

use fastrand::Rng;
use kontra_cps::{Notation, Type, parse, print};
use kontra_frontend::lambda::{Strategy, Style};
use kontra_typeck::infer;
use random::{Sample, well_typed_terms};
use std::path::Path;
use std::process::{Command, Output};

const STRATEGIES: [Strategy; 3] = [Strategy::Value, Strategy::Name, Strategy::Need];

#[test]
fn each_translation_preserves_typing() {
    for Sample { text, term } in well_typed_terms().take(1000) {
        for strategy in STRATEGIES {
            let program = term.convert(strategy, Style::Plotkin).unwrap();
            let covers = infer(&program).map(|typing| typing.covers(program.halt(), &term.translated_type(strategy)));
            assert_eq!(covers, Ok(true), "{strategy:?}: {text}");
        }
    }
}

#[test]
fn a_generated_term_parses_back_from_thieleckes_notation() {
    for program in (0..200).map(kontra::opt::generate) {
        let parsed = parse(&print(&program, Notation::Thielecke)).unwrap();
        assert_eq!(print(&parsed, Notation::Let), print(&program, Notation::Let));
    }
}

#[test]
fn printing_and_parsing_give_the_same_term() {
    for sample in well_typed_terms().take(300) {
        for strategy in STRATEGIES {
            let program = sample.term.convert(strategy, Style::Plotkin).unwrap();
            for notation in [Notation::Let, Notation::Thielecke] {
                let parsed = parse(&print(&program, notation)).unwrap();
                assert_eq!(print(&parsed, Notation::Let), print(&program, Notation::Let));
            }
        }
    }
}

#[test]
fn inference_agrees_with_the_declarative_rules() {
    let not = |ty| Type::Not(vec![ty]);
    let halt_types =
        [not(Type::Int), not(not(Type::Int)), not(not(Type::Var(0))), Type::Not(vec![Type::Int, Type::Var(0)])];

    let mut generator = Rng::with_seed(3);
    let mut derivable = 0;
    for _ in 0..20_000 {
        let text = random::command(&mut generator, 2, &["k".into()]);
        let program = parse(&text).unwrap();
        let typing = infer(&program);
        for halt in &halt_types {
            let is_inferred = typing.as_ref().is_ok_and(|typing| typing.covers(program.halt(), halt));
            assert_eq!(is_inferred, declarative::is_derivable(&program, halt), "{text} with k : {halt:?}");
            if is_inferred {
                derivable += 1;
            }
        }
    }
    assert!(derivable > 1000, "only {derivable} judgements held");
}

/// `kontra run`, with a collection at every allocation.
fn run(flag: &str, file: &Path) -> Output {
    let mut kontra = Command::new(env!("CARGO_BIN_EXE_kontra"));
    kontra.env("KONTRA_GC_STRESS", "1").args(["run", flag]).arg(file).output().unwrap()
}

#[test]
fn native_code_agrees_with_the_interpreter() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("term.lam");
    let integer_terms = well_typed_terms().filter(|sample| sample.term.source_type() == "Integer");
    for Sample { text, .. } in integer_terms.take(20) {
        std::fs::write(&file, &text).unwrap();
        let interpreted = run("--interpret", &file);
        assert!(interpreted.status.success(), "{text}");
        for strategy in ["--strategy=value", "--strategy=name", "--strategy=need"] {
            assert_eq!(run(strategy, &file), interpreted, "{strategy}: {text}");
        }
    }
}
