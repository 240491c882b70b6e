//! Generates Haskell programs that are well typed, that end, and whose output the language fixes.
//!
//! - Typing: an expression is generated for a wanted type, and is annotated unless its context determines that type.
//! - Termination: a definition sees only earlier ones. Recursion is on fuel, on a finite value or on a smaller type.
//! - One output: only an expression under `evaluate` can throw, and all its throws are of the same exception.
//!
//! Blocks have explicit braces, so a declaration is one line and any text can be put inside any other.

mod bindings;
mod church;
mod classes;
mod data;
mod effects;
mod expressions;
mod lists;
mod types;

use super::sample::Sample;
use bindings::Place;
use classes::Class;
use data::DataType;
use fastrand::Rng;
use std::ops::RangeInclusive;
use types::{Bound, ClassId, Function, Scope, Type, VALUE};

/// Small programs are quick to compile, and these are enough for features to meet.
const DECLARATION_GROUPS: RangeInclusive<usize> = 2..=5;
const FREE_STATEMENTS: RangeInclusive<usize> = 1..=2;
/// The size of an expression is exponential in its depth.
const EXPRESSION_DEPTH: usize = 2;
const TYPE_DEPTH: usize = 2;

pub(super) fn generate(seed: u64) -> Sample {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        names: 0,
        classes: vec![Class::value()],
        data_types: vec![DataType::maybe()],
        top: Scope { depth: EXPRESSION_DEPTH, ..Scope::default() },
        sample: Sample::default(),
    };
    generator.program();
    generator.sample
}

struct Generator {
    random: Rng,
    /// How many names have been made.
    names: usize,
    classes: Vec<Class>,
    data_types: Vec<DataType>,
    /// What has been declared at the top level.
    top: Scope,
    sample: Sample,
}

impl Generator {
    fn program(&mut self) {
        for _ in 0..self.random.usize(DECLARATION_GROUPS) {
            match self.random.usize(..10) {
                0 | 1 => self.declare_data(),
                2 => self.declare_record(),
                3 => self.declare_gadt(),
                4 => self.declare_rank_two(),
                5 => self.declare_class(),
                6 => self.declare_church_loop(),
                _ => self.declare_function(),
            }
        }

        // Each function is called at least once, so that little of the program is dead.
        let scope = self.top.with("input", &Type::Int);
        for function in &scope.functions {
            let call = self.call(&scope.deeper(), function, &Type::Int);
            self.sample.statements.push(format!("print ({call} :: Int)"));
        }
        for _ in 0..self.random.usize(FREE_STATEMENTS) {
            let statement = self.main_statement(&scope);
            self.sample.statements.push(statement);
        }
    }

    fn declare(&mut self, declaration: String) {
        self.sample.declarations.push(declaration);
    }

    fn declare_function(&mut self) {
        let definition = self.function_definition(&self.top.clone(), Place::TopLevel);
        self.declare(definition.text);
        self.top.functions.push(definition.function);
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn one_in(&mut self, count: usize) -> bool {
        self.random.usize(..count) == 0
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())].clone()
    }

    /// Prefers the last items, which are the innermost bindings and the likeliest to be still unused.
    fn pick_recent<T: Clone>(&mut self, items: &[T]) -> T {
        let earliest = self.random.usize(..items.len());
        self.pick(&items[earliest..])
    }

    fn variable_in(&mut self, class: ClassId) -> Bound {
        Bound { name: self.name("t"), class }
    }

    fn variable_in_any_class(&mut self) -> Bound {
        let class = self.random.usize(VALUE..self.classes.len());
        self.variable_in(class)
    }

    fn constraint(&self, variable: &Bound) -> String {
        format!("{} {}", self.classes[variable.class].name, variable.name)
    }

    /// The type of a function, as a signature gives it.
    fn scheme(&self, function: &Function) -> String {
        match &function.quantified {
            Some(variable) => format!("forall {}. {} => {}", variable.name, self.constraint(variable), function.ty()),
            None => function.ty().to_string(),
        }
    }

    fn any_type(&mut self, scope: &Scope) -> Type {
        self.type_of_depth(scope, TYPE_DEPTH)
    }

    fn type_of_depth(&mut self, scope: &Scope, depth: usize) -> Type {
        if depth == 0 || self.random.bool() {
            if !scope.variables.is_empty() && !self.one_in(3) {
                return self.pick_recent(&scope.variables).ty();
            }
            return if self.one_in(5) { Type::Bool } else { Type::Int };
        }
        let inner = self.type_of_depth(scope, depth - 1);
        match self.random.usize(..6) {
            0 | 1 => Type::list(&inner),
            2 => Type::pair(&inner, &self.type_of_depth(scope, depth - 1)),
            3 => Type::function(&self.type_of_depth(scope, 0), &inner),
            _ => Type::data(&self.any_data_type().name, &inner),
        }
    }
}
