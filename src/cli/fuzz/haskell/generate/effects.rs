//! Blocks of `IO` and `ST`, with references, arrays and exceptions.

use super::Generator;
use super::types::{Atom, Scope, Type};
use std::ops::RangeInclusive;

/// Enough for a write to come between two reads.
const STATEMENTS: RangeInclusive<usize> = 2..=4;
/// The length of the arrays that the prelude makes.
const ARRAY_LENGTH: usize = 3;

#[derive(Clone, Copy, PartialEq)]
enum Monad {
    Io,
    St,
}

/// A reference, or an element of an array.
#[derive(Clone)]
struct Cell {
    read: String,
    /// The action that writes it, without the value.
    write: String,
    ty: Type,
}

/// What the statements of a block can see. A pure expression sees no cell, so none leaves its thread.
#[derive(Clone)]
struct Block {
    monad: Monad,
    scope: Scope,
    cells: Vec<Cell>,
}

impl Generator {
    pub(super) fn main_statement(&mut self, scope: &Scope) -> String {
        match self.random.usize(..4) {
            0 => format!("print {}", self.annotated(&Scope { depth: scope.depth + 1, ..scope.clone() }, &Type::Int)),
            1 => format!("({} >>= print) `catch` \\(Fault n) -> print n", self.evaluation(scope)),
            _ => format!("{} >>= print", self.block(Monad::Io, &scope.deeper(), &Type::Int)),
        }
    }

    pub(super) fn state_thread(&mut self, scope: &Scope, ty: &Type) -> String {
        format!("(runST {})", self.block(Monad::St, scope, ty))
    }

    /// Evaluates a number that may throw. Haskell does not say which of several throws wins, so they are all alike.
    fn evaluation(&mut self, scope: &Scope) -> String {
        let throw = format!("(throw (Fault {}) :: Int)", self.random.usize(..100));
        let mut inner = scope.clone();
        inner.atoms.insert(0, Atom { text: throw, ty: Type::Int });
        format!("evaluate {}", self.annotated(&inner, &Type::Int))
    }

    fn block(&mut self, monad: Monad, scope: &Scope, ty: &Type) -> String {
        let mut block = Block { monad, scope: scope.clone(), cells: Vec::new() };
        let mut statements = vec![self.allocation(&mut block)];
        for _ in 0..self.random.usize(STATEMENTS) {
            statements.push(self.statement(&mut block));
        }

        // The result depends on what is left in every cell.
        let mut digests = Vec::new();
        for cell in &block.cells {
            let name = self.name("x");
            statements.push(format!("{name} <- {}", cell.read));
            digests.push(format!("digest {name}"));
        }
        let contents = Atom { text: format!("({})", digests.join(" `mix` ")), ty: Type::Int };
        let result = self.using(&block.scope, &contents, ty);
        format!("(do {{ {}; return ({result} :: {ty}) }})", statements.join("; "))
    }

    fn statement(&mut self, block: &mut Block) -> String {
        match self.random.usize(..5) {
            0 => self.allocation(block),
            1 => {
                let cell = self.pick(&block.cells);
                let name = self.name("x");
                block.scope = block.scope.with(&name, &cell.ty);
                format!("{name} <- {}", cell.read)
            }
            _ => self.action(block),
        }
    }

    fn allocation(&mut self, block: &mut Block) -> String {
        let name = self.name("r");
        let ty = self.any_type(&block.scope);
        let value = self.annotated(&block.scope, &ty);
        if block.monad == Monad::Io || self.random.bool() {
            let kind = if block.monad == Monad::Io { "IORef" } else { "STRef" };
            block.cells.push(Cell { read: format!("read{kind} {name}"), write: format!("write{kind} {name}"), ty });
            return format!("{name} <- new{kind} {value}");
        }

        // The two elements may be the same one.
        let computed = format!("(mod {} {ARRAY_LENGTH})", self.expression(&block.scope, &Type::Int));
        for index in ["0", &computed] {
            let read = format!("readArray {name} {index}");
            block.cells.push(Cell { read, write: format!("writeArray {name} {index}"), ty: ty.clone() });
        }
        format!("{name} <- {} {value}", if ty == Type::Int { "unboxed" } else { "boxed" })
    }

    /// An action with no result, which lets no exception out.
    fn action(&mut self, block: &Block) -> String {
        let scope = &block.scope;
        let is_io = block.monad == Monad::Io;
        match self.random.usize(..9) {
            0 => format!("(when {} {})", self.expression(scope, &Type::Bool), self.action(block)),
            1 => {
                let index = self.name("x");
                let inner = Block { scope: scope.with(&index, &Type::Int), ..block.clone() };
                format!("(forM_ [1 .. 3 :: Int] (\\{index} -> {}))", self.update(&inner))
            }
            2 => {
                let name = self.name("act");
                format!("(let {{ {name} = {} }} in {name} >> {} >> {name})", self.update(block), self.update(block))
            }
            3 if is_io => format!("(print {})", self.annotated(scope, &Type::Int)),
            4 | 5 if is_io => self.handled(block),
            _ => self.update(block),
        }
    }

    /// Reads one cell and writes another, or the same.
    fn update(&mut self, block: &Block) -> String {
        let source = self.pick(&block.cells);
        let target = self.pick(&block.cells);
        let old = Atom { text: self.name("x"), ty: source.ty };
        let new = self.using(&block.scope.with(&old.text, &old.ty), &old, &target.ty);
        let application = self.pick(&["$", "$!"]);
        format!("({} >>= \\{} -> {} {application} {new})", source.read, old.text, target.write)
    }

    fn handled(&mut self, block: &Block) -> String {
        let scope = &block.scope;
        let risk = if self.random.bool() {
            format!("({} >>= print)", self.evaluation(scope))
        } else {
            let condition = self.expression(scope, &Type::Bool);
            format!("when {condition} (throwIO (Fault {}))", self.expression(scope, &Type::Int))
        };
        let mut body = format!("({} >> {risk} >> {})", self.update(block), self.action(block));
        if self.one_in(3) {
            body = format!("({body} `finally` {})", self.update(block));
        }
        if self.one_in(3) {
            body = format!("({body} `catch` \\(ErrorCall _) -> print (0 :: Int))");
        }
        let code = self.name("x");
        let handler = self.update(&Block { scope: scope.with(&code, &Type::Int), ..block.clone() });
        format!("({body} `catch` \\(Fault {code}) -> print {code} >> {handler})")
    }
}
