//! Producers, transformers and consumers of finite lists, from the library and written as loops.

use super::Generator;
use super::expressions::convert;
use super::types::{Atom, Scope, Type};

/// A producer gives fewer elements than this, since loops nest.
const LENGTH_LIMIT: usize = 5;

/// A list and a loop that consumes it, for a `let` or a `where`.
pub(super) struct Pipeline {
    pub(super) bindings: String,
    pub(super) body: String,
}

impl Generator {
    pub(super) fn list(&mut self, scope: &Scope, element: &Type) -> String {
        let ty = Type::list(element);
        let other = self.type_of_depth(scope, 1);
        let others = Type::list(&other);
        match self.random.usize(..11) {
            0 => format!("[{}, {}]", self.expression(scope, element), self.expression(scope, element)),
            1 => format!("({} : {})", self.expression(scope, element), self.expression(scope, &ty)),
            2 => format!("({} ++ {})", self.expression(scope, &ty), self.expression(scope, &ty)),
            3 => format!("(map {} {})", self.lambda(scope, &[&other], element), self.annotated(scope, &others)),
            4 => {
                let selector = self.pick(&["filter", "takeWhile", "dropWhile"]);
                format!("({selector} {} {})", self.lambda(scope, &[element], &Type::Bool), self.expression(scope, &ty))
            }
            5 => {
                let combine = self.lambda(scope, &[&Type::Int, &other], element);
                format!("(zipWith {combine} [(1 :: Int) ..] {})", self.annotated(scope, &others))
            }
            6 => {
                let next = self.lambda(scope, &[element], element);
                format!("(take {} (iterate {next} {}))", self.length(scope), self.expression(scope, element))
            }
            7 => self.comprehension(scope, &other, element),
            8 => format!("(concatMap {} [1 .. {}])", self.lambda(scope, &[&Type::Int], &ty), self.length(scope)),
            _ => self.producer_loop(scope, element),
        }
    }

    fn length(&mut self, scope: &Scope) -> String {
        format!("(mod {} {LENGTH_LIMIT} :: Int)", self.expression(scope, &Type::Int))
    }

    fn comprehension(&mut self, scope: &Scope, source: &Type, element: &Type) -> String {
        let item = self.name("x");
        let index = self.name("x");
        let items = self.annotated(scope, &Type::list(source));
        let length = self.length(&scope.with(&item, source));
        let inner = scope.with(&item, source).with(&index, &Type::Int);
        let guard = self.expression(&inner, &Type::Bool);
        format!("[{} | {item} <- {items}, {index} <- [0 .. {length}], {guard}]", self.expression(&inner, element))
    }

    fn producer_loop(&mut self, scope: &Scope, element: &Type) -> String {
        let from = self.name("from");
        let limit = self.name("x");
        let index = self.name("x");
        let length = self.length(scope);
        let inner = scope.with(&limit, &Type::Int).with(&index, &Type::Int);
        let next = format!("{from} ({index} + 1)");
        let mut step = format!("{} : {next}", self.annotated(&inner, element));
        if self.one_in(3) {
            step = format!("if {} then {next} else {step}", self.expression(&inner, &Type::Bool));
        }
        format!("(let {{ {limit} = {length}; {from} {index} = if {index} > {limit} then [] else {step} }} in {from} 0)")
    }

    /// A fold from the library.
    pub(super) fn fold(&mut self, scope: &Scope, ty: &Type) -> String {
        let element = self.type_of_depth(scope, 1);
        let list = format!("({} :: [{element}])", self.list(scope, &element));
        let start = self.expression(scope, ty);
        match self.random.usize(..4) {
            0 => format!("(foldr {} {start} {list})", self.lambda(scope, &[&element, ty], ty)),
            1 => format!("(foldl {} {start} {list})", self.lambda(scope, &[ty, &element], ty)),
            2 => format!("(foldl' {} {start} {list})", self.lambda(scope, &[ty, &element], ty)),
            _ => {
                let consumer = self.pick(&["length", "sum . map digest", "digest . reverse", "digest . sortOn digest"]);
                convert(&Atom { text: format!("({consumer} $ {list})"), ty: Type::Int }, ty)
            }
        }
    }

    pub(super) fn consumed_list(&mut self, scope: &Scope, ty: &Type) -> String {
        let Pipeline { bindings, body } = self.pipeline(scope, ty);
        format!("(let {{ {bindings} }} in {body})")
    }

    pub(super) fn pipeline(&mut self, scope: &Scope, ty: &Type) -> Pipeline {
        let element = self.type_of_depth(scope, 1);
        let list = self.name("xs");
        let producer =
            if self.random.bool() { self.producer_loop(scope, &element) } else { self.list(scope, &element) };

        // The consumer is a loop with an accumulator, or one that works on the way back.
        let consumer = self.name("go");
        let total = self.name("x");
        let item = Atom { text: self.name("x"), ty: element.clone() };
        let step = self.using(&scope.with(&total, &Type::Int).with(&item.text, &element), &item, &Type::Int);
        let recursion = if self.one_in(3) {
            format!("mix {step} ({consumer} {total} rest)")
        } else {
            format!("{consumer} ({total} + {step}) rest")
        };
        let bindings = format!(
            "{list} = ({producer} :: [{element}]); {consumer} :: Int -> [{element}] -> Int; \
             {consumer} {total} [] = {total}; {consumer} {total} ({} : rest) = {recursion}",
            item.text
        );

        // A list that is used again must not be fused away.
        let result = Atom { text: self.name("x"), ty: Type::Int };
        let after = if self.one_in(3) { scope.with(&list, &Type::list(&element)) } else { scope.clone() };
        let zero = self.expression(&after, ty);
        let after = after.with(&result.text, &Type::Int);
        let other = if self.one_in(3) {
            self.dead_use(&after, &Atom { text: list.clone(), ty: Type::list(&element) }, ty)
        } else {
            self.using(&after, &result, ty)
        };
        let body = format!("(case {consumer} 0 {list} of {{ 0 -> {zero}; {} -> {other} }})", result.text);
        Pipeline { bindings, body }
    }
}
