//! Mutants of the kinds that real compilers have had. Each is a plausible optimisation that fires on its own narrow
//! pattern, and lacks one side condition. Its comment gives the rewrite, or what the rewrite overlooks.

mod access;
mod algebra;
mod allocations;
mod bits;
mod calls;
mod cases;
mod conversions;
mod division;
mod exceptions;
mod floats;
mod loops;
mod memory;
mod motion;
mod overflow;
mod sharing;
mod thunks;
mod typing;

use crate::mutant::{Bug, Group, Mutant};
use crate::site::{Fired, Site};

struct Written {
    name: &'static str,
    /// A program on which the pass is wrong. It follows the prelude that the test below gives.
    #[cfg_attr(not(test), expect(dead_code))]
    witness: &'static str,
    rewrite: fn(&mut Site) -> Fired,
}

struct Area {
    name: &'static str,
    bug: Bug,
    passes: &'static [Written],
}

const AREAS: &[Area] = &[
    Area { name: "division", bug: Bug::Behaviour, passes: division::PASSES },
    Area { name: "overflow", bug: Bug::Behaviour, passes: overflow::PASSES },
    Area { name: "bits", bug: Bug::Behaviour, passes: bits::PASSES },
    Area { name: "floats", bug: Bug::Behaviour, passes: floats::PASSES },
    Area { name: "conversions", bug: Bug::Behaviour, passes: conversions::PASSES },
    Area { name: "memory", bug: Bug::Behaviour, passes: memory::PASSES },
    Area { name: "allocations", bug: Bug::Behaviour, passes: allocations::PASSES },
    Area { name: "sharing", bug: Bug::Behaviour, passes: sharing::PASSES },
    Area { name: "motion", bug: Bug::Behaviour, passes: motion::PASSES },
    Area { name: "exceptions", bug: Bug::Behaviour, passes: exceptions::PASSES },
    Area { name: "thunks", bug: Bug::Behaviour, passes: thunks::PASSES },
    Area { name: "cases", bug: Bug::Behaviour, passes: cases::PASSES },
    Area { name: "loops", bug: Bug::Behaviour, passes: loops::PASSES },
    Area { name: "calls", bug: Bug::Behaviour, passes: calls::PASSES },
    Area { name: "typing", bug: Bug::Typing, passes: typing::PASSES },
];

impl Area {
    fn mutant(&self, pass: &Written) -> Mutant {
        let name = format!("{}/{}", self.name, pass.name);
        Mutant { name, group: Group::Written, bug: self.bug, rewrite: Box::new(pass.rewrite) }
    }
}

pub fn mutants() -> Vec<Mutant> {
    AREAS.iter().flat_map(|area| area.passes.iter().map(|pass| area.mutant(pass))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::score::STEPS;
    use kontra::ir::{Stop, check_closed, parse};
    use kontra::opt::{Behaviour, Fault, Verifier};

    const PRELUDE: &str = "
        data Option a = None | Some(a)
        data Pair a b = Pair(a, b)
        data Either a b = Left(a) | Right(b)
        data Colour = Red | Green | Blue
        data Identity = Identity(forall a. ¬(a, ¬a))
        data Later = Later(lazy int)
        newtype Age = Age(int)
        foreign putchar(world, i32) -> i32
        foreign pow(f64, f64) -> f64
        foreign floor(f64) -> f64
        let w = world() in
        let cell = cell.new(w, &0) in
        let array = array.new(w, 2i64, &0) in
        let bytes = bytes.new(w, 16i64) in
        let nan = f64.from_bits(-1i64) in
        let show(x: i64) = let n = i64.to_int(x) in k(n) in
        let show_bits(x: f64) = let bits = f64.to_bits(x) in show(bits) in
        let recover(exception, v: world, r) = r(exception) in
    ";

    fn check_witness(mutant: &Mutant, witness: &str) -> Result<(), String> {
        // The witness is a correct program, which breaks no promise that the IR trusts.
        let program = parse(&format!("{PRELUDE}{witness}")).map_err(|error| format!("does not parse: {error}"))?;
        check_closed(&program).map_err(|error| format!("is open: {error}"))?;
        kontra::infer(&program).map_err(|error| format!("is ill typed: {error}"))?;
        let behaviour = Behaviour::of(&program, STEPS);
        if !behaviour.is_complete() || behaviour.end == Err(Stop::OutOfRange) {
            return Err(format!("{behaviour}"));
        }

        let expected = match mutant.bug {
            Bug::Behaviour => Fault::Behaviour,
            Bug::Typing => Fault::IllTyped,
        };
        match Verifier::new().running(STEPS).step(&program, mutant) {
            Err(failure) if failure.fault() == expected => Ok(()),
            Err(failure) => Err(format!("shows another fault: {failure}")),
            Ok(_) => Err("shows no fault".into()),
        }
    }

    #[test]
    fn each_pass_is_wrong_on_its_witness() {
        let mut problems = Vec::new();
        for area in AREAS {
            for pass in area.passes {
                let mutant = area.mutant(pass);
                if let Err(problem) = check_witness(&mutant, pass.witness) {
                    problems.push(format!("the witness of {} {problem}", mutant.name));
                }
            }
        }
        assert!(problems.is_empty(), "{}", problems.join("\n"));
    }

    #[test]
    fn no_pass_is_wrong_on_the_prelude_alone() {
        let program = parse(&format!("{PRELUDE} k(0)")).unwrap();
        for mutant in mutants() {
            assert!(Verifier::new().running(STEPS).step(&program, &mutant).is_ok(), "{}", mutant.name);
        }
    }
}
