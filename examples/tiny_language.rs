//! A front end for a tiny Lisp with call/cc. It has no type checker of its own: Kontra's inference is one.
//!
//!     cargo run --example tiny_language -- '(+ 1 (call/cc (fn escape (* 10 (escape 41)))))'
//!
//!     e ::= integer | x | (fn x e) | (e e) | (let x e e) | (if0 e e e) | (+ e e) | (- e e) | (* e e) | (call/cc e)

use kontra::ir::{Arm, Atom, Binding, Command, CommandId, Operand, Pattern, Primitive, Program, Span, Value, Var};
use kontra::opt::Level;
use std::error::Error;
use std::iter::Peekable;
use std::str::SplitWhitespace;

type Outcome<T> = Result<T, Box<dyn Error>>;

enum Tree<'a> {
    Word(&'a str),
    List(Vec<Tree<'a>>),
}

fn read<'a>(tokens: &mut Peekable<SplitWhitespace<'a>>) -> Outcome<Tree<'a>> {
    match tokens.next() {
        None => Err("the text ends too soon".into()),
        Some(")") => Err("there is a `)` too many".into()),
        Some("(") => {
            let mut items = Vec::new();
            while tokens.next_if_eq(&")").is_none() {
                items.push(read(tokens)?);
            }
            Ok(Tree::List(items))
        }
        Some(word) => Ok(Tree::Word(word)),
    }
}

/// Converts by value. The comments write `[e]k` for the command that passes the value of `e` to `k`.
///
/// Commands are built from the leaves up, so each method makes what runs last first.
struct Converter<'a> {
    program: Program,
    /// The source's variables, innermost last. Kontra's are unique, so this is the only scope to keep.
    scope: Vec<(&'a str, Var)>,
}

impl<'a> Converter<'a> {
    /// `[tree]k`.
    fn convert(&mut self, tree: &Tree<'a>, k: Var) -> Outcome<CommandId> {
        use Tree::{List, Word};
        let items = match tree {
            List(items) => items,
            Word(word) => {
                let atom = self.atom(word)?;
                return Ok(self.add(Command::Jump(k, vec![atom])));
            }
        };
        match &items[..] {
            [Word("fn"), Word(parameter), body] => self.lambda(parameter, body, k),
            [Word("let"), Word(name), value, body] => self.let_in(name, value, body, k),
            [Word("if0"), test, if_zero, otherwise] => self.if_zero(test, if_zero, otherwise, k),
            [Word("+"), left, right] => self.arithmetic(Primitive::IntAdd, left, right, k),
            [Word("-"), left, right] => self.arithmetic(Primitive::IntSub, left, right, k),
            [Word("*"), left, right] => self.arithmetic(Primitive::IntMul, left, right, k),
            [Word("call/cc"), function] => self.call_cc(function, k),
            [function, argument] => self.application(function, argument, k),
            _ => Err("a list is of no known form".into()),
        }
    }

    fn atom(&self, word: &str) -> Outcome<Atom> {
        if let Some(&(_, var)) = self.scope.iter().rfind(|(name, _)| *name == word) {
            return Ok(var.into());
        }
        match word.parse() {
            Ok(number) => Ok(Operand::Int(number).into()),
            Err(_) => Err(format!("`{word}` is not bound").into()),
        }
    }

    /// `let f(x, r) = [body]r in k(f)`.
    fn lambda(&mut self, parameter: &'a str, body: &Tree<'a>, k: Var) -> Outcome<CommandId> {
        let f = self.program.var("f");
        let function = self.function(parameter, body)?;
        let done = self.jump(k, &[f]);
        Ok(self.bind(f, function, done))
    }

    /// `(x, r) = [body]r`: a function is a continuation that also takes the place to return to.
    fn function(&mut self, parameter: &'a str, body: &Tree<'a>) -> Outcome<Value> {
        let x = self.program.var(parameter);
        let r = self.program.var("r");
        let body = self.convert_with(parameter, x, body, r)?;
        Ok(Value::Continuation(vec![x, r], body))
    }

    fn let_in(&mut self, name: &'a str, value: &Tree<'a>, body: &Tree<'a>, k: Var) -> Outcome<CommandId> {
        let x = self.program.var(name);
        let rest = self.convert_with(name, x, body, k)?;

        // The IR's `let` generalises and a parameter does not, so this is what makes functions polymorphic.
        if let Tree::List(items) = value
            && let [Tree::Word("fn"), Tree::Word(parameter), function_body] = &items[..]
        {
            let function = self.function(parameter, function_body)?;
            return Ok(self.bind(x, function, rest));
        }
        self.evaluate(value, x, rest)
    }

    /// Evaluates the test to `n`, and then `case n of { 0 -> [if_zero]k | _ -> [otherwise]k }`.
    fn if_zero(&mut self, test: &Tree<'a>, if_zero: &Tree<'a>, otherwise: &Tree<'a>, k: Var) -> Outcome<CommandId> {
        let n = self.program.var("n");
        let zero_arm = Arm::new(Pattern::Int(0), self.convert(if_zero, k)?);
        let other_arm = Arm::new(Pattern::Default, self.convert(otherwise, k)?);
        let case = self.add(Command::Case(n.into(), vec![zero_arm, other_arm]));
        self.evaluate(test, n, case)
    }

    /// Evaluates the operands to `a` and `b`, and then `let result = primitive(a, b) in k(result)`.
    fn arithmetic(&mut self, primitive: Primitive, left: &Tree<'a>, right: &Tree<'a>, k: Var) -> Outcome<CommandId> {
        let a = self.program.var("a");
        let b = self.program.var("b");
        let result = self.program.var("result");
        let done = self.jump(k, &[result]);
        let operation = self.bind(result, Value::Primitive(primitive, vec![a.into(), b.into()]), done);
        let after_left = self.evaluate(right, b, operation)?;
        self.evaluate(left, a, after_left)
    }

    /// Evaluates the function to `f`, and then `let escape(x, abandoned) = k(x) in f(escape, k)`. The captured
    /// continuation is a function that ignores its own.
    fn call_cc(&mut self, function: &Tree<'a>, k: Var) -> Outcome<CommandId> {
        let f = self.program.var("f");
        let escape = self.program.var("escape");
        let x = self.program.var("x");
        let abandoned = self.program.var("abandoned");
        let resume = self.jump(k, &[x]);
        let call = self.jump(f, &[escape, k]);
        let rest = self.bind(escape, Value::Continuation(vec![x, abandoned], resume), call);
        self.evaluate(function, f, rest)
    }

    /// Evaluates the function to `f` and the argument to `x`, and then `f(x, k)`.
    fn application(&mut self, function: &Tree<'a>, argument: &Tree<'a>, k: Var) -> Outcome<CommandId> {
        let f = self.program.var("f");
        let x = self.program.var("x");
        let call = self.jump(f, &[x, k]);
        let after_function = self.evaluate(argument, x, call)?;
        self.evaluate(function, f, after_function)
    }

    /// `let j(x) = rest in [tree]j`: evaluates a tree to `x`, and goes on to `rest`.
    fn evaluate(&mut self, tree: &Tree<'a>, x: Var, rest: CommandId) -> Outcome<CommandId> {
        let j = self.program.var("j");
        let first = self.convert(tree, j)?;
        Ok(self.bind(j, Value::Continuation(vec![x], rest), first))
    }

    /// `[tree]k`, with one more name in scope.
    fn convert_with(&mut self, name: &'a str, var: Var, tree: &Tree<'a>, k: Var) -> Outcome<CommandId> {
        self.scope.push((name, var));
        let converted = self.convert(tree, k);
        self.scope.pop();
        converted
    }

    fn jump(&mut self, target: Var, arguments: &[Var]) -> CommandId {
        let atoms = arguments.iter().map(|&var| Atom::from(var)).collect();
        self.add(Command::Jump(target, atoms))
    }

    fn bind(&mut self, var: Var, value: Value, body: CommandId) -> CommandId {
        self.add(Command::Let(Binding::new(var, value), body))
    }

    /// A real front end would give the place in its source, and get it back in Kontra's errors.
    fn add(&mut self, command: Command) -> CommandId {
        self.program.add(command, Span::default())
    }
}

fn translate(source: &str) -> Outcome<Program> {
    let spaced = source.replace('(', " ( ").replace(')', " ) ");
    let tree = read(&mut spaced.split_whitespace().peekable())?;
    let mut converter = Converter { program: Program::new(), scope: Vec::new() };
    let root = converter.convert(&tree, converter.program.halt())?;
    converter.program.set_root(root);
    Ok(converter.program)
}

/// Compiles a source text to an executable, runs that, and gives what it prints.
fn run(source: &str) -> Outcome<String> {
    let program = translate(source)?;
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("tiny");
    kontra::executable(&program, Level::O2, &path)?;
    let output = std::process::Command::new(path).output()?;
    Ok(String::from_utf8(output.stdout)?)
}

fn main() -> Outcome<()> {
    let source = std::env::args().nth(1).ok_or("give a program as the argument")?;
    print!("{}", run(&source)?);
    Ok(())
}

#[test]
fn programs_run_and_ill_typed_ones_are_refused() {
    assert_eq!(run("(+ 1 (call/cc (fn escape (* 10 (escape 41)))))").unwrap(), "42\n");
    assert_eq!(run("(let id (fn x x) (if0 ((id id) 1) 0 (let n 3 (- n 5))))").unwrap(), "-2\n");
    assert!(matches!(run("(1 2)").unwrap_err().downcast_ref(), Some(kontra::Error::Program(_))));
}
