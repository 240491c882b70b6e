//! The classic transforms preserve typing and behaviour, do what they are named for, and are caught when they are wrong.

use crate::random::{command, well_typed_terms};
use fastrand::Rng;
use kontra::analysis::{Brackets, FreeVariables, Occurrences};
use kontra::ir::{Command, CommandId, Diagnostic, Field, Notation, Primitive, Program, Type, Value, Var, parse, print};
use kontra::opt::{Fault, Pass, Tester, Translation, Verifier, generate};
use kontra::transforms::{ClosureConvert, Defunctionalise, LambdaLift};
use kontra_frontend::lambda::{Strategy, Style};
use std::collections::HashSet;

const TRANSFORMS: [&dyn Pass; 3] = [&LambdaLift::new(), &ClosureConvert::new(), &Defunctionalise::new()];

const SEEDS: u64 = 120;

/// Generated terms are closed and give `k` an `int`. These others are open, and give it polymorphic continuations.
fn terms() -> Vec<Program> {
    let mut terms: Vec<Program> = (0..SEEDS).map(generate).filter(|term| term.coercion_type().is_none()).collect();
    for sample in well_typed_terms().take(60) {
        terms.extend(
            [Strategy::Value, Strategy::Name, Strategy::Need]
                .map(|strategy| sample.term.convert(strategy, Style::Plotkin).unwrap()),
        );
    }
    let mut random = Rng::with_seed(3);
    for _ in 0..3000 {
        let program = parse(&command(&mut random, 4, &["k".into(), "free".into()])).unwrap();
        if kontra::infer(&program).is_ok() {
            terms.push(program);
        }
    }
    terms
}

/// Runs a pass under the verifier on all the terms, and checks each continuation that it is meant to have converted.
fn check_continuations(pass: &dyn Pass, is_right: impl Fn(&Facts, Var) -> bool) {
    let terms = terms();
    let mut refused = 0;
    for term in &terms {
        let output = match Verifier::new().running(200_000).step(term, pass) {
            Ok(output) => output,
            Err(failure) if failure.fault() == Fault::Refused => {
                refused += 1;
                continue;
            }
            Err(failure) => panic!("{failure}\n{}", print(term, Notation::Let)),
        };
        let facts = Facts::of(&output);
        for continuation in facts.occurrences.continuations(&output) {
            let var = continuation.var;
            let is_fine = facts.natives.contains(&var) || is_right(&facts, var);
            assert!(is_fine, "`{}` in\n{}", output.name(var), print(&output, Notation::Let));
        }
    }
    assert!(20 * refused < terms.len(), "{refused} of {} terms are refused", terms.len());
}

struct Facts<'a> {
    program: &'a Program,
    occurrences: Occurrences,
    free: FreeVariables,
    /// What the top level binds, and the free variables.
    globals: HashSet<Var>,
    /// What the manual says stays a continuation: the operands of `force` and `catch`, and locals beside a `poly lazy`.
    natives: HashSet<Var>,
}

impl<'a> Facts<'a> {
    fn of(program: &'a Program) -> Self {
        let bound = |id: CommandId| program[id].bindings().iter().map(|binding| binding.var);
        let mut globals: HashSet<Var> = program.spine(program.root()).flat_map(bound).collect();
        globals.extend(kontra::ir::check_scope(program).unwrap());

        let variables: Vec<Var> = program.commands().into_iter().flat_map(bound).collect();
        let mut natives = HashSet::new();
        if variables.iter().any(|&var| program.is_poly(var)) {
            let brackets = Brackets::of(program).unwrap();
            natives.extend(variables.iter().filter(|&&var| brackets.is_local(var)));
        }
        for id in program.commands() {
            if matches!(program[id], Command::Force(..) | Command::Catch(_)) {
                program[id].for_each_use(|var| _ = natives.insert(var));
            }
        }
        Self { program, occurrences: Occurrences::of(program), free: FreeVariables::of(program), globals, natives }
    }

    fn is_top_level_code(&self, var: Var) -> bool {
        self.globals.contains(&var) && self.occurrences.continuation(self.program, var).is_some()
    }
}

#[test]
fn after_lambda_lifting_an_inner_continuation_only_calls_one_at_the_top_level() {
    check_continuations(&LambdaLift::new(), |facts, var| {
        let body = facts.occurrences.continuation(facts.program, var).unwrap().body;
        let last = facts.program.spine(body).last().unwrap();
        let only_wraps = facts
            .program
            .spine(body)
            .all(|id| facts.program[id].bindings().iter().all(|binding| matches!(binding.value, Value::Construct(..))));
        let calls_top_level = facts.program[last].target().is_some_and(|target| facts.is_top_level_code(target));
        facts.globals.contains(&var) || (only_wraps && calls_top_level)
    });
}

#[test]
fn after_closure_conversion_a_function_captures_only_code_and_k() {
    check_continuations(&ClosureConvert::new(), |facts, var| {
        let is_allowed = |&captured: &Var| captured == facts.program.halt() || facts.is_top_level_code(captured);
        facts.globals.contains(&var) && facts.free.captured_by(var).iter().all(is_allowed)
    });
}

#[test]
fn after_defunctionalisation_no_continuation_is_a_value() {
    check_continuations(&Defunctionalise::new(), |facts, var| !facts.occurrences.escapes(var));
}

#[test]
fn each_takes_the_output_of_each() {
    for first in TRANSFORMS {
        for second in TRANSFORMS {
            if let Err(counterexample) = Tester::new(&[first, second]).run(40..55) {
                panic!("{counterexample}");
            }
        }
    }
}

#[test]
fn a_refused_program_is_left_as_it_is() {
    let text = "data W f = W(f int) let g(x, r) = force x(r) in let w = W(g) in k(w)";
    let original = parse(text).unwrap();
    for pass in [&ClosureConvert::new() as &dyn Pass, &Defunctionalise::new()] {
        let failure = Verifier::new().step(&original, pass).unwrap_err();
        let reason = failure.refusal().unwrap();
        assert!(reason.message.contains("`(->)`"), "{failure}");
        assert!(text[reason.span.range()].contains("W(g)"), "{}", &text[reason.span.range()]);

        let mut program = original.clone();
        pass.run(&mut program);
        assert_eq!(print(&program, Notation::Let), print(&original, Notation::Let));
    }
}

#[test]
fn they_use_only_the_public_api() {
    let mut folders = vec![std::path::PathBuf::from("src/transforms")];
    let mut files = 0;
    while let Some(folder) = folders.pop() {
        for entry in std::fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            if path.is_dir() {
                folders.push(path);
                continue;
            }
            let text = std::fs::read_to_string(&path).unwrap();
            assert!(!text.contains("kontra_") && !text.contains("crate::"), "{}", path.display());
            files += 1;
        }
    }
    assert!(files >= TRANSFORMS.len());
}

/// A transform with a slip, which is made in its output.
struct Wrong<'a> {
    pass: &'a dyn Pass,
    slip: fn(&mut Program),
}

impl Pass for Wrong<'_> {
    fn name(&self) -> &str {
        "wrong"
    }

    fn run(&self, program: &mut Program) {
        _ = self.try_run(program);
    }

    fn try_run(&self, program: &mut Program) -> Result<Translation, Diagnostic> {
        let translation = self.pass.try_run(program)?;
        (self.slip)(program);
        Ok(translation)
    }
}

#[track_caller]
fn caught(pass: &dyn Pass, fault: Fault, slip: fn(&mut Program)) {
    let mut terms = terms().into_iter().chain((SEEDS..1000).map(generate));
    let wrong = Wrong { pass, slip };
    let is_caught = |term| Verifier::new().running(200_000).step(&term, &wrong).is_err_and(|own| own.fault() == fault);
    assert!(terms.any(is_caught));
}

/// Gives each polymorphic field of the constructors with this prefix one instance of its scheme.
fn make_monomorphic(program: &mut Program, prefix: &str) {
    let constructors: Vec<_> = program.data().flat_map(|(_, data)| data.constructors.clone()).collect();
    for id in constructors {
        if !program[id].name.starts_with(prefix) {
            continue;
        }
        let outer = program[program[id].data].parameters + program[id].existentials;
        let mut fields = Vec::new();
        for field in &program[id].fields {
            let mut types: Vec<Type> = (0..outer).map(Type::Var).collect();
            types.extend(vec![Type::Int; field.quantified as usize]);
            fields.push(Field::from(field.ty.substitute(&types)));
        }
        program.set_fields(id, fields);
    }
}

/// Swaps the last two fields where a constructor with this prefix is built, and not where it is matched.
fn swap_fields(program: &mut Program, prefix: &str) {
    for id in program.commands() {
        let mut command = program.take(id);
        for binding in command.bindings_mut() {
            if let Value::Construct(constructor, fields) = &mut binding.value
                && program[*constructor].name.starts_with(prefix)
                && let [.., first, second] = &mut fields[..]
            {
                std::mem::swap(first, second);
            }
        }
        program[id] = command;
    }
}

fn drop_signatures(program: &mut Program) {
    for id in program.commands() {
        for binding in program[id].bindings().to_vec() {
            program.set_signature(binding.var, None);
        }
    }
}

#[test]
fn a_wrong_lambda_lifting_is_caught() {
    caught(&LambdaLift::new(), Fault::IllTyped, |program| make_monomorphic(program, "Poly_"));
    caught(&LambdaLift::new(), Fault::IllTyped, drop_signatures);

    // Two parameters of the same type are in another order than the arguments.
    caught(&LambdaLift::new(), Fault::Behaviour, |program| {
        let spine: Vec<_> = program.spine(program.root()).collect();
        for id in spine {
            let mut swapped = program.clone();
            if let [binding] = swapped[id].bindings_mut()
                && let Value::Continuation(parameters, _) = &mut binding.value
                && let [first, second, ..] = &mut parameters[..]
            {
                std::mem::swap(first, second);
                if kontra::infer(&swapped).is_ok() {
                    *program = swapped;
                }
            }
        }
    });
}

#[test]
fn a_wrong_closure_conversion_is_caught() {
    caught(&ClosureConvert::new(), Fault::IllTyped, |program| make_monomorphic(program, "Env_"));
    caught(&ClosureConvert::new(), Fault::LessGeneral, |program| make_monomorphic(program, "Env_"));
    caught(&ClosureConvert::new(), Fault::Behaviour, |program| swap_fields(program, "Env_"));

    // The code is given the closure in place of its environment.
    caught(&ClosureConvert::new(), Fault::IllTyped, |program| {
        for id in program.commands() {
            if let Command::Case(closure, arms) = program[id].clone()
                && let [arm] = &arms[..]
                && let Command::Jump(code, arguments) = &mut program[arm.body]
                && arm.pattern.fields().first() == Some(code)
                && let Some(environment) = arguments.first_mut()
            {
                *environment = closure;
            }
        }
    });
}

#[test]
fn a_wrong_defunctionalisation_is_caught() {
    caught(&Defunctionalise::new(), Fault::IllTyped, drop_signatures);
    caught(&Defunctionalise::new(), Fault::Behaviour, |program| swap_fields(program, "Fn_"));

    // The witnesses are not used.
    caught(&Defunctionalise::new(), Fault::IllTyped, |program| {
        for id in program.commands() {
            if let Command::Let(binding, body) = program[id].clone()
                && let Value::Primitive(Primitive::Cast, operands) = &binding.value
            {
                program.replace(body, binding.var, operands[0]);
            }
        }
    });
}
