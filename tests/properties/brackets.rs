//! The inference of brackets finds every division that the rules allow, and its errors blame what went wrong.

use fastrand::Rng;
use kontra::analysis::{Brackets, Occurrences, check_bracketed, check_pure};
use kontra::ir::{Atom, Command, CommandId, Primitive, Program, Representation, Value, Var, parse};

/// Each division of so many variables is tried.
const MAX_VARIABLES: usize = 11;

/// From the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Discipline {
    Neither,
    Bracketed,
    Pure,
}

/// Judges one division by the rules of docs/ir.md, as they are written. It covers the commands that [`Terms`] makes.
struct Judge<'a> {
    program: &'a Program,
    locals: &'a [Var],
}

impl Judge<'_> {
    fn program(&self) -> Discipline {
        let halt = self.program.halt();
        if self.is_local(halt.into()) { self.command(self.program.root(), &[halt], true) } else { Discipline::Neither }
    }

    fn is_local(&self, atom: Atom) -> bool {
        atom.var().is_some_and(|var| self.locals.contains(&var))
    }

    /// Whether a function has a local last, and there is no other among the operands.
    fn fits(&self, continuation: Var, operands: &[Atom]) -> bool {
        let count = operands.iter().filter(|&&operand| self.is_local(operand)).count();
        if self.is_local(continuation.into()) {
            count == 0
        } else {
            count == 1 && self.is_local(operands[operands.len() - 1])
        }
    }

    /// `own` has the variables that the innermost function has bound so far.
    fn command(&self, id: CommandId, own: &[Var], is_top: bool) -> Discipline {
        let command = &self.program[id];
        let mut verdict = Discipline::Pure;
        let mut require = |holds: bool, otherwise: Discipline| {
            if !holds {
                verdict = verdict.min(otherwise);
            }
        };
        command.for_each_use(|var| {
            if !own.contains(&var) {
                require(!self.is_local(var.into()), Discipline::Neither);
                require(self.program.representation(var) != Representation::World, Discipline::Bracketed);
            }
        });

        let mut inner = Discipline::Pure;
        match command {
            Command::Jump(target, arguments) => require(self.fits(*target, arguments), Discipline::Neither),
            Command::Let(binding, body) => {
                let is_label = self.is_local(binding.var.into());
                match &binding.value {
                    Value::Continuation(parameters, definition) => {
                        let atoms: Vec<Atom> = parameters.iter().map(|&var| var.into()).collect();
                        require(self.fits(binding.var, &atoms), Discipline::Neither);
                        let visible = if is_label { [own, parameters].concat() } else { parameters.clone() };
                        inner = self.command(*definition, &visible, is_top && is_label);
                    }
                    Value::Primitive(primitive, operands) => {
                        require(!is_label && !operands.iter().any(|&atom| self.is_local(atom)), Discipline::Neither);
                        require(is_top || *primitive != Primitive::World, Discipline::Bracketed);
                    }
                    other => panic!("no term has {other:?}"),
                }
                inner = inner.min(self.command(*body, &[own, &[binding.var]].concat(), is_top));
            }
            Command::Raise(exception) => require(!self.is_local(*exception), Discipline::Neither),
            other => panic!("no term has {other:?}"),
        }
        verdict.min(inner)
    }
}

/// Makes small closed terms, which need not be well typed. Few of them return, so that much is left undecided.
struct Terms {
    random: Rng,
    names: usize,
}

impl Terms {
    fn name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    fn command(&mut self, depth: u32, scope: &[String]) -> String {
        let (tokens, words): (Vec<&String>, Vec<&String>) = scope.iter().partition(|name| name.starts_with('w'));
        match self.random.u32(..10) {
            0..7 if depth > 0 => {
                let name = self.name("f");
                let count = if self.random.u32(..8) == 0 { 2 } else { 1 };
                let parameters: Vec<String> = (0..count).map(|_| self.name("x")).collect();
                let inner_depth = self.random.u32(..depth);
                let definition = self.command(inner_depth, &[scope, &parameters].concat());
                let body = self.command(depth - 1, &[scope, std::slice::from_ref(&name)].concat());
                format!("let {name}({}) = ({definition}) in {body}", parameters.join(", "))
            }
            7 => {
                let operation = match self.random.choice(tokens) {
                    Some(token) => format!("let {} = world.sync({token})", self.name("unit")),
                    None => format!("let {} = world()", self.name("w")),
                };
                let bound = operation.split(' ').nth(1).unwrap().to_owned();
                let visible = if bound.starts_with('w') { [scope, &[bound]].concat() } else { scope.to_vec() };
                format!("{operation} in {}", self.command(depth, &visible))
            }
            _ => {
                let target = *self.random.choice(&words).unwrap();
                let argument = *self.random.choice(&words).unwrap();
                match self.random.u32(..8) {
                    0 => format!("{target}(1)"),
                    1..5 if target != argument => format!("{target}({argument})"),
                    _ => "raise 0".into(),
                }
            }
        }
    }
}

fn variables(program: &Program) -> Vec<Var> {
    let mut vars = vec![program.halt()];
    for id in program.commands() {
        for binding in program[id].bindings() {
            vars.push(binding.var);
            vars.extend(binding.value.code().map_or(&[][..], |(parameters, _)| parameters));
        }
    }
    vars
}

fn best_by_brute_force(program: &Program, vars: &[Var]) -> Discipline {
    let mut best = Discipline::Neither;
    // The first variable is `k`, which is a local in any division that is worth judging.
    for choice in (1..1_u32 << vars.len()).step_by(2) {
        let locals: Vec<Var> = (0..vars.len()).filter(|bit| choice >> bit & 1 == 1).map(|bit| vars[bit]).collect();
        best = best.max(Judge { program, locals: &locals }.program());
    }
    best
}

#[test]
fn inference_agrees_with_brute_force() {
    let mut terms = Terms { random: Rng::with_seed(5), names: 0 };
    let mut counts = [0; 3];
    while counts.iter().sum::<u32>() < 4000 {
        let text = terms.command(4, &["k".into()]);
        let program = parse(&text).unwrap();
        let vars = variables(&program);
        if vars.len() > MAX_VARIABLES {
            continue;
        }

        let best = best_by_brute_force(&program, &vars);
        counts[best as usize] += 1;
        assert_eq!(check_bracketed(&program).is_ok(), best >= Discipline::Bracketed, "{text}");
        assert_eq!(check_pure(&program).is_ok(), best == Discipline::Pure, "{text}");
        if let Some(brackets) = Brackets::of(&program) {
            let locals: Vec<Var> = vars.into_iter().filter(|&var| brackets.is_local(var)).collect();
            assert_eq!(Judge { program: &program, locals: &locals }.program(), best, "{text}");
        }
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

/// The functions that never use their return parameters.
fn functions_that_never_return(program: &Program, brackets: &Brackets) -> Vec<Var> {
    let occurrences = Occurrences::of(program);
    let mut functions = Vec::new();
    for function in occurrences.continuations(program) {
        let Some(&last) = function.parameters.last() else { continue };
        if brackets.is_local(last) && occurrences.uses(last) == 0 {
            functions.push(function.var);
        }
    }
    functions
}

/// The program in which a function is renamed to `culprit`, and neither takes nor is passed its return continuation.
fn without_return_continuation(program: &Program, function: Var) -> Program {
    let occurrences = Occurrences::of(program);
    let mut program = program.clone();
    for &call in occurrences.calls(function) {
        let Command::Jump(_, arguments) = &mut program[call] else { unreachable!("a call is a jump") };
        arguments.pop();
    }

    let culprit = program.var("culprit");
    let binding = occurrences.binding_mut(&mut program, function).unwrap();
    binding.var = culprit;
    let Value::Continuation(parameters, _) = &mut binding.value else { unreachable!("it is a function") };
    parameters.pop();
    program.replace(program.root(), function, culprit.into());
    program
}

/// The IR of one of the examples, with all that it uses of the library.
fn converted(example: &str, level: &str) -> Program {
    let mut kontra = std::process::Command::new(env!("CARGO_BIN_EXE_kontra"));
    let output = kontra.args(["cps", level, example]).output().unwrap();
    parse(&String::from_utf8(output.stdout).unwrap()).unwrap()
}

#[test]
fn a_dropped_return_continuation_is_blamed_on_its_function() {
    let mut blamed = 0;
    for example in ["examples/primes.hs", "examples/evaluator.hs"] {
        for level in ["-O0", "-O1", "-O2"] {
            let program = converted(example, level);
            for function in functions_that_never_return(&program, &Brackets::of(&program).unwrap()) {
                if let Err(error) = check_bracketed(&without_return_continuation(&program, function)) {
                    assert!(error.message.starts_with("`culprit` is"), "{example} {level}: {error:?}");
                    blamed += 1;
                }
            }
        }
    }
    assert!(blamed >= 5, "only {blamed} programs lost their brackets");
}
