//! Inferred types as data.

use kontra::analysis::Scheme;
use kontra::infer;
use kontra::ir::{Arm, Binding, Command, Field, Pattern, Program, Value, Var, check_scope, parse};
use kontra::opt::generate;

/// All the variables that a program binds or has free.
fn variables(program: &Program) -> Vec<Var> {
    let mut vars = check_scope(program).unwrap();
    for id in program.commands() {
        for binding in program[id].bindings() {
            vars.push(binding.var);
            vars.extend(binding.value.code().map_or(&[][..], |(parameters, _)| parameters));
        }
        vars.extend(program[id].arms().iter().flat_map(|arm| arm.pattern.fields()));
    }
    vars
}

fn named(program: &Program, name: &str) -> Var {
    variables(program).into_iter().find(|&var| program.name(var) == name).unwrap()
}

fn scheme(program: &Program, name: &str) -> Scheme {
    infer(program).unwrap().scheme(named(program, name)).unwrap()
}

/// Checks a variable's type, and how many of its variables are quantified.
#[track_caller]
fn assert_scheme(program: &Program, name: &str, ty: &str, quantified: usize) {
    let scheme = scheme(program, name);
    assert_eq!(program.show_type(scheme.ty()), ty);
    assert_eq!(scheme.quantified().len(), quantified);
}

#[test]
fn a_variable_is_quantified_only_by_the_binding_that_generalises_it() {
    let program = parse("let outer(x, r) = (let inner(y, s) = s(x, z) in r(0)) in outer(1, k)").unwrap();
    assert_scheme(&program, "outer", "¬(a, ¬int)", 1);
    assert_scheme(&program, "inner", "¬(c, ¬(a, b))", 1);
    assert_scheme(&program, "x", "a", 0);
    assert_scheme(&program, "z", "a", 0);

    let x = scheme(&program, "x").shared()[0];
    let z = scheme(&program, "z").shared()[0];
    assert_eq!(scheme(&program, "outer").quantified(), [x]);
    assert_eq!(scheme(&program, "inner").shared(), [x, z]);
    assert!(x.may_be_lazy() && !x.is_rigid());
}

#[test]
fn a_field_quantifies_its_own_variables_and_shares_its_existentials() {
    let text = "data P = exists e. P(e, forall a. ¬(a, e)) case p of { P(x, f) -> f(1, x) }";
    let program = parse(text).unwrap();
    assert_scheme(&program, "f", "¬(b, a)", 1);
    let hidden = scheme(&program, "x").shared()[0];
    assert_eq!(scheme(&program, "f").shared(), [hidden]);
    assert!(hidden.is_rigid() && !hidden.may_be_lazy());
}

#[test]
fn a_signed_group_quantifies_its_holes_too() {
    let program = parse("let rec f(x, y) : forall a. ¬(a, _) = g(y) and g(z) = f(1, z) in f(1, 2)").unwrap();
    assert_scheme(&program, "f", "¬(a, b)", 2);
    assert_scheme(&program, "g", "¬a", 1);
    assert!(scheme(&program, "x").shared()[0].is_rigid());
}

#[test]
fn only_a_poly_thunk_is_generalised() {
    let text = "data L a = Nil let lazy t(r) = r(Nil) in let poly lazy p(s) = s(Nil) in k(0)";
    let program = parse(text).unwrap();
    assert_scheme(&program, "t", "lazy (L a)", 0);
    assert_scheme(&program, "p", "lazy (L a)", 1);
}

#[test]
fn an_arrow_is_shown_as_its_negation() {
    let program = parse("data F = F((->) int bytes) case p of { F(f) -> k(0) }").unwrap();
    assert_scheme(&program, "f", "¬(lazy int, ¬bytes)", 0);
}

#[test]
fn a_scheme_can_be_refused() {
    let doublings: String =
        (1..=5).map(|n| format!("let f{n}(x, r) = let j(y) = f{0}(y, r) in f{0}(x, j) in ", n - 1)).collect();
    let mut program = parse(&format!("let f0(x, r) = let v(p) = p(x, x) in r(v) in {doublings} k(0)")).unwrap();
    let stranger = program.var("stranger");
    let typing = infer(&program).unwrap();
    assert!(typing.scheme(named(&program, "f5")).unwrap_err().message.contains("limit of 1000000 nodes"));
    assert_eq!(typing.scheme(stranger).unwrap_err().message, "`stranger` does not occur in the program");
}

#[test]
fn the_scheme_of_each_variable_is_its_inferred_type() {
    for seed in 0..100 {
        let term = generate(seed);
        let typing = infer(&term).unwrap();
        for var in variables(&term) {
            let scheme = typing.scheme(var).unwrap();
            assert_eq!(scheme.ty().variable_count() as usize, scheme.variables().len(), "seed {seed}");
            // `covers` can match no variable of a written type with a rigid one.
            let has_rigid = scheme.variables().iter().any(|variable| variable.is_rigid());
            assert!(has_rigid || typing.covers(var, scheme.ty()), "seed {seed}: {}", typing.show(var));
        }
    }
}

/// Stores the variable of each plain `let` in a constructor that is declared from its scheme, and has the `let`'s body
/// take it out again. Gives the number of the polymorphic ones.
fn box_bindings(program: &mut Program) -> usize {
    let typing = infer(program).unwrap();
    let mut plan = Vec::new();
    for id in program.commands() {
        let Command::Let(binding, body) = &program[id] else { continue };
        let scheme = typing.scheme(binding.var).unwrap();
        if !scheme.variables().iter().any(|variable| variable.may_be_lazy()) {
            plan.push((binding.var, *body, scheme));
        }
    }

    // Inner bindings go first, so that each body is still where the plan found it.
    let mut polymorphic = 0;
    for (var, body, scheme) in plan.into_iter().rev() {
        let field = Field::polymorphic(scheme.quantified().len() as u32, scheme.ty().clone());
        let data = program.declare_data("Box", scheme.shared().len() as u32);
        let constructor = program.declare_constructor(data, "Box", 0, vec![field]);
        let boxed = program.var("box");
        let unboxed = program.fresh_like(var);
        program.set_poly(unboxed, false);
        program.replace(body, var, unboxed.into());

        let command = program.take(body);
        let arm = Arm::new(Pattern::Constructor(constructor, vec![unboxed]), program.add_near(body, command));
        program[body] = Command::Case(boxed.into(), vec![arm]);
        program.bind_before(body, Binding::new(boxed, Value::Construct(constructor, vec![var.into()])));
        polymorphic += usize::from(!scheme.quantified().is_empty());
    }
    polymorphic
}

/// This is the step of closure conversion that needs types. It fails if a shared variable is taken for a quantified one,
/// or a variable that is used at two types for a shared one.
#[test]
fn a_declaration_made_from_a_scheme_can_hold_its_variable() {
    let mut polymorphic = 0;
    for seed in 0..150 {
        let mut term = generate(seed);
        // A boxed local or token would spoil purity, which `poly lazy` needs.
        if variables(&term).into_iter().any(|var| term.is_poly(var)) {
            continue;
        }
        polymorphic += box_bindings(&mut term);
        let typing = infer(&term).unwrap_or_else(|error| panic!("seed {seed}: {error:?}"));
        assert_eq!(typing.check_runnable(), Ok(()), "seed {seed}");
    }
    assert!(polymorphic > 20, "only {polymorphic} variables were polymorphic");
}
