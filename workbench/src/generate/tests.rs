use super::generate;
use crate::behaviour::Recorder;
use kontra_cps::analysis::{Brackets, Construct};
use kontra_cps::{Notation, Primitive, Profile, Stop, Value, print};
use kontra_typeck::check_runnable;
use std::collections::HashSet;

const SEEDS: std::ops::Range<u64> = 0..1000;

#[test]
fn terms_are_well_typed_and_stay_in_range() {
    for seed in SEEDS {
        let term = generate(seed);
        if let Err(fault) = check_runnable(&term) {
            panic!("seed {seed}: {}", crate::excerpt::show_in_listing(&term, fault));
        }
        let run = Profile::of(&term, &mut Recorder::new(), super::MAX_STEPS);
        assert!(!matches!(run.end, Err(Stop::StepLimit | Stop::OutOfRange | Stop::Foreign(_))), "seed {seed}");
    }
}

#[test]
fn every_construct_and_every_primitive_is_run() {
    let mut constructs = HashSet::new();
    let mut primitives = HashSet::new();
    for seed in SEEDS {
        let term = generate(seed);
        for (id, _) in Profile::of(&term, &mut Recorder::new(), super::MAX_STEPS).visits() {
            constructs.extend(Construct::in_command(&term, &term[id]));
            for binding in term[id].bindings() {
                if let Value::Primitive(primitive, _) = binding.value {
                    primitives.insert(primitive);
                }
            }
        }
    }
    assert_eq!(Vec::from_iter(Construct::ALL.iter().filter(|own| !constructs.contains(own))), [&Construct::Jump; 0]);
    let missing = Vec::from_iter(Primitive::ALL.iter().filter(|own| !primitives.contains(own)));
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn most_of_a_term_runs_and_each_discipline_has_its_share() {
    let mut sizes = Vec::new();
    let mut reached = 0;
    let mut steps = 0;
    let mut disciplines = Vec::new();
    for seed in SEEDS {
        let term = generate(seed);
        sizes.push(term.size());
        let run = Profile::of(&term, &mut Recorder::new(), super::MAX_STEPS);
        reached += run.visits().count();
        steps += run.visits().map(|(_, count)| count).sum::<u64>();
        disciplines.push(Brackets::of(&term).map(|brackets| brackets.is_pure()));
    }
    let total: usize = sizes.iter().sum();
    let shares = [Some(true), Some(false), None].map(|kind| disciplines.iter().filter(|&&own| own == kind).count());
    println!("{total} commands, {reached} reached, {steps} steps; pure, impure and unbracketed: {shares:?}");
    assert!(100 * reached >= 80 * total);
    assert!(shares.iter().all(|&share| share >= sizes.len() / 5));
    assert!(4 * sizes[..20].iter().sum::<usize>() < 3 * sizes[sizes.len() - 20..].iter().sum::<usize>());
}

#[test]
fn a_seed_gives_one_term() {
    assert_eq!(print(&generate(777), Notation::Let), print(&generate(777), Notation::Let));
}
