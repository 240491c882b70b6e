//! A pass of your own, and its test. Nothing here mentions a type of the IR.
//!
//!     cargo run --example custom_pass

use kontra::ir::{Binding, Command, Notation, Operand, Primitive, Program, Value, parse, print};
use kontra::opt::{Pass, Verifier};

/// Replaces a multiplication by a constant with a shift.
struct Shift {
    name: &'static str,
    applies_to: fn(i64) -> bool,
}

impl Pass for Shift {
    fn name(&self) -> &str {
        self.name
    }

    fn run(&self, program: &mut Program) {
        for id in program.commands() {
            if let Command::Let(Binding { value: Value::Primitive(primitive @ Primitive::I64Mul, operands), .. }, _) =
                &mut program[id]
                && let Operand::I64(factor) = operands[1].operand
                && (self.applies_to)(factor)
            {
                *primitive = Primitive::I64Shl;
                operands[1] = Operand::I64(factor.trailing_zeros().into()).into();
            }
        }
    }
}

const RIGHT: Shift = Shift { name: "shift-powers", applies_to: |factor| factor.count_ones() == 1 };
const WRONG: Shift = Shift { name: "shift-everything", applies_to: |factor| factor > 0 };

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let program = parse("let f(n: i64) = let m = i64.mul(n, 8i64) in let x = i64.to_int(m) in k(x) in f(5i64)")?;
    println!("{}", print(&Verifier::new().run(&program, &[&RIGHT])?, Notation::Let));

    Verifier::test(&[&RIGHT], 0..1000)?;
    println!("{} is right on 1000 generated terms\n", RIGHT.name);

    let counterexample = Verifier::test(&[&WRONG], 0..100_000).err().ok_or("the wrong pass was not caught")?;
    println!("{} fails {counterexample}", WRONG.name);
    Ok(())
}

#[test]
fn one_pass_is_right_and_the_other_is_caught() {
    main().unwrap();
}
