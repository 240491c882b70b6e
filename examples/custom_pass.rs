//! A pass of your own, and its test. Nothing here mentions a type of the IR.
//!
//!     cargo run --example custom_pass

use kontra::analysis::Occurrences;
use kontra::ir::{Command, Notation, Program, Value, parse, print};
use kontra::opt::{Pass, Tester, Verifier};

/// Drops the bindings that nothing uses.
struct DropUnused {
    name: &'static str,
    may_drop: fn(&Value) -> bool,
}

impl Pass for DropUnused {
    fn name(&self) -> &str {
        self.name
    }

    fn run(&self, program: &mut Program) {
        let occurrences = Occurrences::of(program);
        for id in program.commands() {
            let Command::Let(binding, _) = &program[id] else { continue };
            if occurrences.uses(binding.var) == 0 && (self.may_drop)(&binding.value) {
                program.unbind(id);
            }
        }
    }
}

const RIGHT: DropUnused = DropUnused { name: "drop-code", may_drop: |value| value.code().is_some() };
const WRONG: DropUnused = DropUnused { name: "drop-even-effects", may_drop: |_| true };

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Run a pass on one program. Inference checks its output.
    let program = parse("let f(x) = k(x) in let unused(y) = f(y) in f(5)")?;
    println!("{}", print(&Verifier::new().run(&program, &[&RIGHT])?, Notation::Let));

    // Test it on generated terms, whose behaviour is compared as well. The report says how often it fired.
    let report = Tester::new(&[&RIGHT]).run(0..1000)?;
    println!("{report}");

    // A wrong pass gives a counterexample, reduced to a few lines.
    let counterexample = Verifier::test(&[&WRONG], 0..1000).err().ok_or("the wrong pass was not caught")?;
    println!("{} fails {counterexample}", WRONG.name);
    Ok(())
}

#[test]
fn one_pass_is_right_and_the_other_is_caught() {
    main().unwrap();
}
