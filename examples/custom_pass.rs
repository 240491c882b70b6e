//! A pass of your own, and its test. Nothing here mentions a type of the IR.
//!
//!     cargo run --example custom_pass

use kontra::ir::{Command, Notation, Operand, Primitive, Program, Value, parse, print};
use kontra::opt::{Pass, Verifier};

/// Replaces a multiplication by a constant with a shift.
struct Shift {
    name: &'static str,
    /// Chooses the factors to rewrite.
    applies_to: fn(i64) -> bool,
}

impl Pass for Shift {
    fn name(&self) -> &str {
        self.name
    }

    fn run(&self, program: &mut Program) {
        for id in program.commands() {
            // Look for `let x = i64.mul(a, factor) in …`.
            let Command::Let(binding, _) = &mut program[id] else { continue };
            let Value::Primitive(Primitive::I64Mul, operands) = &binding.value else { continue };
            let Operand::I64(factor) = operands[1].operand else { continue };

            if (self.applies_to)(factor) {
                let count = Operand::I64(factor.trailing_zeros().into());
                binding.value = Value::Primitive(Primitive::I64Shl, vec![operands[0], count.into()]);
            }
        }
    }
}

const RIGHT: Shift = Shift { name: "shift-powers", applies_to: |factor| factor.count_ones() == 1 };
const WRONG: Shift = Shift { name: "shift-everything", applies_to: |factor| factor > 0 };

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Run a pass on one program. Inference checks its output.
    let program = parse("let f(n: i64) = let m = i64.mul(n, 8i64) in let x = i64.to_int(m) in k(x) in f(5i64)")?;
    let optimised = Verifier::new().run(&program, &[&RIGHT])?;
    println!("{}", print(&optimised, Notation::Let));

    // Test it on generated terms, whose behaviour is compared as well.
    Verifier::test(&[&RIGHT], 0..1000)?;
    println!("{} is right on 1000 generated terms\n", RIGHT.name);

    // A wrong pass gives a counterexample, reduced to a few lines.
    let Err(counterexample) = Verifier::test(&[&WRONG], 0..100_000) else {
        return Err("the wrong pass was not caught".into());
    };
    println!("{} fails {counterexample}", WRONG.name);
    Ok(())
}

#[test]
fn one_pass_is_right_and_the_other_is_caught() {
    main().unwrap();
}
