//! A front end for a tiny Lisp with call/cc. It has no type checker of its own: Kontra's inference is one.
//!
//!     cargo run --example tiny_language -- '(+ 1 (call/cc (fn escape (* 10 (escape 41)))))'
//!
//!     e ::= integer | x | (fn x e) | (e e) | (let x e e) | (if0 e e e) | (+ e e) | (- e e) | (* e e) | (call/cc e)

use kontra::ir::{Arm, Atom, Binding, Command, CommandId, Operand, Pattern, Primitive, Program, Span, Value, Var};
use kontra::opt::Level;
use std::error::Error;

type Outcome<T> = Result<T, Box<dyn Error>>;

enum Tree<'a> {
    Word(&'a str),
    List(Vec<Tree<'a>>),
}

fn read<'a>(tokens: &mut std::iter::Peekable<impl Iterator<Item = &'a str>>) -> Outcome<Tree<'a>> {
    match tokens.next().ok_or("the text ends too soon")? {
        ")" => Err("there is a `)` too many".into()),
        "(" => {
            let mut items = Vec::new();
            while tokens.next_if_eq(&")").is_none() {
                items.push(read(tokens)?);
            }
            Ok(Tree::List(items))
        }
        word => Ok(Tree::Word(word)),
    }
}

/// Converts by value. Kontra's variables are unique, so the only scope to keep is that of the source.
struct Converter<'a> {
    program: Program,
    scope: Vec<(&'a str, Var)>,
}

impl<'a> Converter<'a> {
    fn add(&mut self, command: Command) -> CommandId {
        self.program.add(command, Span::default())
    }

    fn jump(&mut self, target: Var, arguments: &[Var]) -> CommandId {
        self.add(Command::Jump(target, arguments.iter().map(|&var| var.into()).collect()))
    }

    fn bind(&mut self, var: Var, value: Value, body: CommandId) -> CommandId {
        self.add(Command::Let(Binding::new(var, value), body))
    }

    /// `let j(x) = rest in [tree]j`.
    fn then(&mut self, tree: &Tree<'a>, x: Var, rest: CommandId) -> Outcome<CommandId> {
        let j = self.program.var("j");
        let first = self.convert(tree, j)?;
        Ok(self.bind(j, Value::Continuation(vec![x], rest), first))
    }

    fn under(&mut self, name: &'a str, var: Var, body: &Tree<'a>, k: Var) -> Outcome<CommandId> {
        self.scope.push((name, var));
        let converted = self.convert(body, k);
        self.scope.pop();
        converted
    }

    fn function(&mut self, parameter: &'a str, body: &Tree<'a>) -> Outcome<Value> {
        let [x, r] = [parameter, "r"].map(|name| self.program.var(name));
        Ok(Value::Continuation(vec![x, r], self.under(parameter, x, body, r)?))
    }

    fn atom(&self, word: &str) -> Outcome<Atom> {
        let variable = self.scope.iter().rfind(|(name, _)| *name == word).map(|&(_, var)| Operand::Var(var));
        Ok(variable.or(word.parse().ok().map(Operand::Int)).ok_or(format!("`{word}` is not bound"))?.into())
    }

    /// `[tree]k`: the command that passes the tree's value to `k`.
    fn convert(&mut self, tree: &Tree<'a>, k: Var) -> Outcome<CommandId> {
        use Tree::{List, Word};
        let items = match tree {
            Word(word) => return Ok(self.add(Command::Jump(k, vec![self.atom(word)?]))),
            List(items) => &items[..],
        };
        let [a, b, c] = ["a", "b", "c"].map(|name| self.program.var(name));
        match items {
            [Word("fn"), Word(parameter), body] => {
                let (function, rest) = (self.function(parameter, body)?, self.jump(k, &[a]));
                Ok(self.bind(a, function, rest))
            }
            [Word("let"), Word(name), value, body] => {
                let rest = self.under(name, a, body, k)?;
                // The IR's `let` generalises and a parameter does not, so this is what makes functions polymorphic.
                if let List(items) = value
                    && let [Word("fn"), Word(parameter), body] = &items[..]
                {
                    return self.function(parameter, body).map(|function| self.bind(a, function, rest));
                }
                self.then(value, a, rest)
            }
            [Word("if0"), test, zero, other] => {
                let arms = [(Pattern::Int(0), self.convert(zero, k)?), (Pattern::Default, self.convert(other, k)?)];
                let case =
                    self.add(Command::Case(a.into(), arms.map(|(pattern, body)| Arm::new(pattern, body)).into()));
                self.then(test, a, case)
            }
            [Word(sign @ ("+" | "-" | "*")), left, right] => {
                let primitive = match *sign {
                    "+" => Primitive::IntAdd,
                    "-" => Primitive::IntSub,
                    _ => Primitive::IntMul,
                };
                let done = self.jump(k, &[c]);
                let operation = self.bind(c, Value::Primitive(primitive, vec![a.into(), b.into()]), done);
                self.then(right, b, operation).and_then(|rest| self.then(left, a, rest))
            }
            // `let escape(b, c) = k(b) in a(escape, k)`: the continuation is a function that ignores its own.
            [Word("call/cc"), function] => {
                let escape = self.program.var("escape");
                let (resume, call) = (self.jump(k, &[b]), self.jump(a, &[escape, k]));
                let rest = self.bind(escape, Value::Continuation(vec![b, c], resume), call);
                self.then(function, a, rest)
            }
            [function, argument] => {
                let call = self.jump(a, &[b, k]);
                self.then(argument, b, call).and_then(|rest| self.then(function, a, rest))
            }
            _ => Err("a list is of no known form".into()),
        }
    }
}

/// Compiles a source text to an executable, runs that, and gives what it prints.
fn run(source: &str) -> Outcome<String> {
    let spaced = source.replace('(', " ( ").replace(')', " ) ");
    let tree = read(&mut spaced.split_whitespace().peekable())?;
    let mut converter = Converter { program: Program::new(), scope: Vec::new() };
    let root = converter.convert(&tree, converter.program.halt())?;
    converter.program.set_root(root);

    let folder = tempfile::tempdir()?;
    let path = folder.path().join("tiny");
    kontra::executable(&converter.program, Level::O2, &path)?;
    Ok(String::from_utf8(std::process::Command::new(path).output()?.stdout)?)
}

fn main() -> Outcome<()> {
    print!("{}", run(&std::env::args().nth(1).ok_or("give a program as the argument")?)?);
    Ok(())
}

#[test]
fn programs_run_and_ill_typed_ones_are_refused() {
    assert_eq!(run("(+ 1 (call/cc (fn escape (* 10 (escape 41)))))").unwrap(), "42\n");
    assert_eq!(run("(let id (fn x x) (if0 ((id id) 1) 0 (let n 3 (- n 5))))").unwrap(), "-2\n");
    assert!(matches!(run("(1 2)").unwrap_err().downcast_ref(), Some(kontra::Error::Program(_))));
}
