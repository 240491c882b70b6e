//! Seeded properties of random terms.

mod declarative;
mod passes;

use fastrand::Rng;
use kontra_cps::{Notation, Type, parse, print};
use kontra_frontend::lambda::{Strategy, Term};
use kontra_typeck::infer;

const STRATEGIES: [Strategy; 3] = [Strategy::Value, Strategy::Name, Strategy::Need];

fn lambda(random: &mut Rng, depth: u32, scope: u32) -> String {
    let inner = |random: &mut Rng, scope| lambda(random, depth - 1, scope);
    match random.u32(..if depth == 0 { 2 } else { 10 }) {
        0 | 1 if scope > 0 && random.u32(..5) > 0 => format!("x{}", random.u32(..scope)),
        0 | 1 => (random.u128(..) >> random.u32(..128)).to_string(),
        2..=4 => format!("(λx{scope}. {})", inner(random, scope + 1)),
        5 | 6 => format!("({} {})", inner(random, scope), inner(random, scope)),
        7 | 8 => format!("(let x{scope} = {} in {})", inner(random, scope), inner(random, scope + 1)),
        _ => format!("({} * {})", inner(random, scope), inner(random, scope)),
    }
}

fn well_typed_terms() -> impl Iterator<Item = (String, Term)> {
    let mut random = Rng::with_seed(2);
    let texts = std::iter::repeat_with(move || lambda(&mut random, 5, 0)).filter(|text| text.len() > 60);
    texts.filter_map(|text| Term::parse(&text).ok().map(|term| (text, term)))
}

fn command(random: &mut Rng, depth: u32, scope: &[String]) -> String {
    let arity = random.usize(1..3);
    if depth == 0 || random.u32(..5) == 0 {
        let mut atom = |literals| scope.get(random.usize(..scope.len() + literals)).map_or("1", String::as_str);
        return format!("{}({})", atom(0), (0..arity).map(|_| atom(1)).collect::<Vec<_>>().join(", "));
    }
    let parameters: Vec<_> = (0..arity).map(|index| format!("x{depth}_{index}")).collect();
    let definition = command(random, depth - 1, &[scope, &parameters].concat());
    let body = command(random, depth - 1, &[scope, &[format!("f{depth}")]].concat());
    format!("let f{depth}({}) = {definition} in {body}", parameters.join(", "))
}

#[test]
fn each_translation_preserves_typing() {
    for (text, term) in well_typed_terms().take(1000) {
        for strategy in STRATEGIES {
            let program = term.convert(strategy);
            let covers = infer(&program).map(|typing| typing.covers(program.halt(), &term.translated_type(strategy)));
            assert_eq!(covers, Ok(true), "{strategy:?}: {text}");
        }
    }
}

#[test]
fn printing_and_parsing_give_the_same_term() {
    for program in well_typed_terms().take(300).flat_map(|(_, term)| STRATEGIES.map(|strategy| term.convert(strategy)))
    {
        for notation in [Notation::Let, Notation::Thielecke] {
            let back = parse(&print(&program, notation)).unwrap();
            assert_eq!(print(&back, Notation::Let), print(&program, Notation::Let));
        }
    }
}

#[test]
fn inference_agrees_with_the_declarative_rules() {
    let mut random = Rng::with_seed(3);
    let not = |ty| Type::Not(vec![ty]);
    let halts = [not(Type::Int), not(not(Type::Int)), not(not(Type::Var(0))), Type::Not(vec![Type::Int, Type::Var(0)])];
    let mut derivable = 0;
    for text in std::iter::repeat_with(|| command(&mut random, 2, &["k".into()])).take(20_000) {
        let program = parse(&text).unwrap();
        for halt in &halts {
            let inferred = infer(&program).is_ok_and(|typing| typing.covers(program.halt(), halt));
            assert_eq!(inferred, declarative::derivable(&program, halt), "{text} with k : {halt:?}");
            derivable += usize::from(inferred);
        }
    }
    assert!(derivable > 1000, "only {derivable} judgements held");
}

#[test]
fn native_code_agrees_with_the_interpreter() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("term.lam");
    for (text, _) in well_typed_terms().filter(|(_, term)| term.source_type() == "Integer").take(20) {
        std::fs::write(&file, &text).unwrap();
        let run = |mode| {
            let mut kontra = std::process::Command::new(env!("CARGO_BIN_EXE_kontra"));
            kontra.env("KONTRA_GC_STRESS", "1").args(["run", mode]).arg(&file).output().unwrap()
        };
        let wanted = run("--interpret");
        assert!(wanted.status.success(), "{text}");
        for strategy in ["--strategy=value", "--strategy=name", "--strategy=need"] {
            assert_eq!(run(strategy), wanted, "{strategy}: {text}");
        }
    }
}
