//! An evaluator for generated terms that shares nothing with the front end. Its continuations are Rust closures.

use super::generate::{Builtin, Expression, Form, Variable};
use kontra_cps::IBig;
use kontra_cps::support::ensure_sufficient_stack;
use std::collections::HashMap;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    ByValue,
    ByName,
}

#[derive(Debug, PartialEq)]
pub enum Outcome {
    Prints(String),
    Loops,
}

type Then<T> = Rc<dyn Fn(T) -> Outcome>;

/// What a variable stands for. By value, it only gives a value that is already known.
type Operand = Rc<dyn Fn(Then<Value>) -> Outcome>;

#[derive(Clone)]
enum Value {
    Integer(IBig),
    Bool(bool),
    Char(char),
    Pair(Operand, Operand),
    Function(Rc<dyn Fn(Operand, Then<Value>) -> Outcome>),
}

#[derive(Clone)]
struct Scope {
    order: Order,
    variables: HashMap<Variable, Operand>,
}

pub fn evaluate(expression: &Expression, order: Order) -> Outcome {
    let scope = Scope { order, variables: HashMap::new() };
    show(&scope.delay(expression), Rc::new(Outcome::Prints))
}

fn show(operand: &Operand, then: Then<String>) -> Outcome {
    operand(Rc::new(move |value| match value {
        Value::Integer(number) => then(number.to_string()),
        Value::Bool(true) => then("True".into()),
        Value::Bool(false) => then("False".into()),
        Value::Char(letter) => then(format!("'{letter}'")),
        Value::Function(_) => then("<function>".into()),
        Value::Pair(first, second) => {
            let then = then.clone();
            let after_first = move |left: String| {
                let then = then.clone();
                show(&second, Rc::new(move |right| then(format!("({left},{right})"))))
            };
            show(&first, Rc::new(after_first))
        }
    }))
}

fn known(value: Value) -> Operand {
    Rc::new(move |then| then(value.clone()))
}

fn call(function: &Value, argument: Operand, then: Then<Value>) -> Outcome {
    let Value::Function(function) = function else { panic!("only a function is called") };
    function(argument, then)
}

fn operate(symbol: &str, left: &Value, right: &Value) -> Value {
    let (Value::Integer(a), Value::Integer(b)) = (left, right) else { panic!("the operands are integers") };
    match symbol {
        "+" => Value::Integer(a + b),
        "-" => Value::Integer(a - b),
        "*" => Value::Integer(a * b),
        "==" => Value::Bool(a == b),
        "<" => Value::Bool(a < b),
        "<=" => Value::Bool(a <= b),
        _ => panic!("{symbol} is no operator"),
    }
}

fn apply_builtin(builtin: Builtin, operand: Value, then: Then<Value>) -> Outcome {
    match (builtin, operand) {
        (Builtin::Fst, Value::Pair(first, _)) => first(then),
        (Builtin::Snd, Value::Pair(_, second)) => second(then),
        (Builtin::CallCc, function) => {
            let captured = then.clone();
            let escape = Value::Function(Rc::new(move |argument, _| argument(captured.clone())));
            call(&function, known(escape), then)
        }
        _ => panic!("only a pair is projected"),
    }
}

impl Scope {
    fn with(&self, x: Variable, operand: Operand) -> Self {
        let mut scope = self.clone();
        scope.variables.insert(x, operand);
        scope
    }

    fn delay(&self, expression: &Expression) -> Operand {
        let scope = self.clone();
        let expression = expression.clone();
        Rc::new(move |then| ensure_sufficient_stack(|| scope.run(&expression, then)))
    }

    /// Goes on with an argument, which is evaluated first or not, as the order says.
    fn pass(&self, expression: &Expression) -> Rc<dyn Fn(Then<Operand>) -> Outcome> {
        let delayed = self.delay(expression);
        match self.order {
            Order::ByName => Rc::new(move |then| then(delayed.clone())),
            Order::ByValue => Rc::new(move |then| delayed(Rc::new(move |value| then(known(value))))),
        }
    }

    /// A function whose body may call it as `own_name`.
    fn closure(&self, own_name: Option<Variable>, parameter: Variable, body: &Expression) -> Value {
        let scope = self.clone();
        let body = body.clone();
        Value::Function(Rc::new(move |argument, then| {
            let mut inner = scope.with(parameter, argument);
            if let Some(name) = own_name {
                inner = inner.with(name, known(scope.closure(own_name, parameter, &body)));
            }
            inner.delay(&body)(then)
        }))
    }

    fn run(&self, form: &Form, then: Then<Value>) -> Outcome {
        match *form {
            Form::Integer(number) => then(Value::Integer(number.into())),
            Form::Bool(truth) => then(Value::Bool(truth)),
            Form::Char(letter) => then(Value::Char(letter)),
            Form::Variable(x) => self.variables[&x](then),
            Form::Loop => Outcome::Loops,
            Form::Lambda(x, ref body) => then(self.closure(None, x, body)),
            Form::Builtin(builtin) => then(Value::Function(Rc::new(move |argument, then| {
                argument(Rc::new(move |operand| apply_builtin(builtin, operand, then.clone())))
            }))),
            Form::Apply(ref function, ref argument) => {
                in_turn(&*self.delay(function), self.pass(argument), move |f, x| call(&f, x, then.clone()))
            }
            Form::Pair(ref first, ref second) => {
                in_turn(&*self.pass(first), self.pass(second), move |a, b| then(Value::Pair(a, b)))
            }
            Form::Operator(symbol, ref left, ref right) => {
                in_turn(&*self.delay(left), self.delay(right), move |a, b| then(operate(symbol, &a, &b)))
            }
            Form::If(ref condition, ref yes, ref no) => {
                let yes = self.delay(yes);
                let no = self.delay(no);
                self.delay(condition)(Rc::new(move |value| match value {
                    Value::Bool(true) => yes(then.clone()),
                    Value::Bool(false) => no(then.clone()),
                    _ => panic!("a condition is a boolean"),
                }))
            }
            Form::Let(x, ref bound, ref body) => {
                let function = self.closure(None, x, body);
                self.pass(bound)(Rc::new(move |operand| call(&function, operand, then.clone())))
            }
            Form::LetRec { function, parameter, ref definition, ref body } => {
                let closure = self.closure(Some(function), parameter, definition);
                self.with(function, known(closure)).delay(body)(then)
            }
        }
    }
}

/// Runs two computations from left to right, and goes on with both results.
fn in_turn<A: Clone + 'static, B: 'static>(
    first: &dyn Fn(Then<A>) -> Outcome,
    second: Rc<dyn Fn(Then<B>) -> Outcome>,
    then: impl Fn(A, B) -> Outcome + 'static,
) -> Outcome {
    let then = Rc::new(then);
    first(Rc::new(move |a| {
        let then = then.clone();
        second(Rc::new(move |b| ensure_sufficient_stack(|| then(a.clone(), b))))
    }))
}
