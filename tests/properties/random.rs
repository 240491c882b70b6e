//! Random λ-terms, and random commands of the bare calculus.

use fastrand::Rng;
use kontra_frontend::lambda::{Generalisation, Term};

const LAMBDA_DEPTH: u32 = 5;
/// Most random terms that are well typed are a literal or little more, and those are left out.
const MIN_LAMBDA_LENGTH: usize = 61;

/// A well-typed λ-term, and its text.
pub struct Sample {
    pub text: String,
    pub term: Term,
}

/// An endless series of terms, which is the same on every call.
pub fn well_typed_terms() -> impl Iterator<Item = Sample> {
    let mut random = Rng::with_seed(2);
    std::iter::repeat_with(move || well_typed_term(&mut random))
}

fn well_typed_term(random: &mut Rng) -> Sample {
    loop {
        let text = lambda_term(random, LAMBDA_DEPTH, 0);
        if text.len() >= MIN_LAMBDA_LENGTH
            && let Ok(term) = Term::parse(&text, Generalisation::Restricted)
        {
            return Sample { text, term };
        }
    }
}

/// A term in which `scope` variables are bound, from `x0` up. It may be ill typed.
fn lambda_term(random: &mut Rng, depth: u32, scope: u32) -> String {
    let subterm = |random: &mut Rng, scope| lambda_term(random, depth - 1, scope);
    let choices = if depth == 0 { 2 } else { 10 };
    match random.u32(..choices) {
        0 | 1 => lambda_leaf(random, scope),
        2..=4 => format!("(λx{scope}. {})", subterm(random, scope + 1)),
        5 | 6 => format!("({} {})", subterm(random, scope), subterm(random, scope)),
        7 | 8 => format!("(let x{scope} = {} in {})", subterm(random, scope), subterm(random, scope + 1)),
        _ => format!("({} * {})", subterm(random, scope), subterm(random, scope)),
    }
}

/// Mostly a variable, and otherwise an integer of up to 128 bits.
fn lambda_leaf(random: &mut Rng, scope: u32) -> String {
    if scope > 0 && random.u32(..5) > 0 {
        format!("x{}", random.u32(..scope))
    } else {
        (random.u128(..) >> random.u32(..128)).to_string()
    }
}

/// A command of jumps and `let`s, over these variables. It may be ill typed.
pub fn command(random: &mut Rng, depth: u32, scope: &[String]) -> String {
    let arity = random.usize(1..3);
    if depth == 0 || random.u32(..5) == 0 {
        return jump(random, arity, scope);
    }
    let name = format!("f{depth}");
    let parameters: Vec<String> = (0..arity).map(|index| format!("x{depth}_{index}")).collect();
    let definition = command(random, depth - 1, &[scope, &parameters].concat());
    let body = command(random, depth - 1, &[scope, std::slice::from_ref(&name)].concat());
    format!("let {name}({}) = {definition} in {body}", parameters.join(", "))
}

fn jump(random: &mut Rng, arity: usize, scope: &[String]) -> String {
    let target = &scope[random.usize(..scope.len())];
    let mut arguments = Vec::new();
    for _ in 0..arity {
        // One choice more than there are variables stands for a literal.
        let variable = scope.get(random.usize(..=scope.len()));
        arguments.push(variable.map_or("1", String::as_str));
    }
    format!("{target}({})", arguments.join(", "))
}
