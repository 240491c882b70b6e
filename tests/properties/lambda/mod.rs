//! Each translation of a random λ-term keeps its type, and prints what a direct evaluator gives.

mod evaluate;
mod generate;

use evaluate::{Order, Outcome, evaluate};
use generate::{Control, Expression, expression};
use kontra_cps::{Command, Foreign, Host, Program, Scalar, Stop, interpret};
use kontra_frontend::lambda::{Generalisation, Strategy, Style, Term};
use kontra_typeck::infer;

const TERMS: u64 = 400;
/// Far more steps than a generated term takes if it ends.
const STEPS_TO_END: u64 = 10_000_000;
/// More steps than most generated terms take, so a translation that skips a loop is seen to end.
const STEPS_TO_LOOP: u64 = 3_000;

#[derive(Default)]
struct Output(String);

impl Host for Output {
    fn print(&mut self, line: &str) {
        self.0 += line;
        self.0.push('\n');
    }

    fn call(&mut self, function: &Foreign, arguments: &[Scalar]) -> Result<Scalar<'static>, String> {
        let ("putchar", &[Scalar::I64(byte)]) = (function.symbol.as_str(), arguments) else {
            return Err(format!("a λ-term called {}", function.symbol));
        };
        self.0.push(char::from(byte as u8));
        Ok(Scalar::I64(byte))
    }
}

fn check_translations(expression: &Expression, strategy: Strategy, expected: &Outcome) {
    let term = Term::parse(&expression.to_string(), Generalisation::Restricted).expect("the term is well typed");
    for style in [Style::Plotkin, Style::OnePass] {
        let case = format!("{strategy:?}, {style:?}: {expression}");
        let program = term.convert(strategy, style).unwrap();
        let covers = infer(&program).map(|typing| typing.covers(program.halt(), &term.translated_type(strategy)));
        assert_eq!(covers, Ok(true), "{case}");

        // A term that can only loop has a variable for its type, and so nothing to print.
        let Some(program) = term.convert_for_running(strategy, style).unwrap() else {
            assert_eq!(*expected, Outcome::Loops, "{case}");
            continue;
        };
        assert_eq!(infer(&program).and_then(|typing| typing.check_runnable()), Ok(()), "{case}");
        let mut output = Output::default();
        match expected {
            Outcome::Loops => {
                assert_eq!(interpret(&program, &mut output, Some(STEPS_TO_LOOP)), Err(Stop::StepLimit), "{case}");
                assert_eq!(output.0, "", "{case}");
            }
            Outcome::Prints(text) => {
                assert_eq!(interpret(&program, &mut output, Some(STEPS_TO_END)), Ok(()), "{case}");
                assert_eq!(output.0, format!("{text}\n"), "{case}");
            }
        }
    }
}

/// Checks the terms under these strategies, and that the order of evaluation matters to some of them.
fn check_terms(control: Control, lazy_strategies: &[Strategy]) {
    let mut differing = 0;
    for seed in 0..TERMS {
        let expression = expression(seed, control);
        let by_value = evaluate(&expression, Order::ByValue);
        let by_name = evaluate(&expression, Order::ByName);
        check_translations(&expression, Strategy::Value, &by_value);
        for &strategy in lazy_strategies {
            check_translations(&expression, strategy, &by_name);
        }
        if by_value != by_name {
            differing += 1;
        }
    }
    assert!(differing >= 10, "the order of evaluation mattered to only {differing} terms");
}

#[test]
fn terms_without_callcc_keep_their_types_and_values() {
    check_terms(Control::Pure, &[Strategy::Name, Strategy::Need]);
}

#[test]
fn terms_with_callcc_keep_their_types_and_values() {
    check_terms(Control::CallCc, &[Strategy::Name]);
}

/// Whether the program binds a continuation `j` only to jump to it at once.
fn has_administrative_redex(program: &Program) -> bool {
    for id in program.commands() {
        if let Command::Let(binding, body) = &program[id]
            && program.name(binding.var) == "j"
            && program.spine(*body).any(|later| program[later].target() == Some(binding.var))
        {
            return true;
        }
    }
    false
}

#[test]
fn only_plotkins_style_leaves_administrative_redexes() {
    let mut with_redexes = 0;
    for seed in 0..TERMS {
        let text = expression(seed, Control::Pure).to_string();
        let term = Term::parse(&text, Generalisation::Restricted).unwrap();
        for strategy in [Strategy::Value, Strategy::Name, Strategy::Need] {
            assert!(
                !has_administrative_redex(&term.convert(strategy, Style::OnePass).unwrap()),
                "{strategy:?}: {text}"
            );
            if has_administrative_redex(&term.convert(strategy, Style::Plotkin).unwrap()) {
                with_redexes += 1;
            }
        }
    }
    assert!(with_redexes > TERMS, "only {with_redexes} translations had a redex");
}
