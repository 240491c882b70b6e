//! Church-encoded actions: loops that give a polymorphic function, and call the next turn's at some instance.

use super::Generator;
use super::types::{Function, Type};

/// The order in which an action takes its two arguments.
#[derive(Clone, Copy)]
enum Order {
    ContinuationFirst,
    StateFirst,
}

impl Order {
    fn arrange(self, continuation: &str, state: &str, separator: &str) -> String {
        match self {
            Order::ContinuationFirst => format!("{continuation}{separator}{state}"),
            Order::StateFirst => format!("{state}{separator}{continuation}"),
        }
    }
}

impl Generator {
    /// A type of actions, a loop that builds one, and a function that runs it.
    pub(super) fn declare_church_loop(&mut self) {
        let name = self.name("A");
        let run = self.name("run");
        let order = self.pick(&[Order::ContinuationFirst, Order::ContinuationFirst, Order::StateFirst]);
        let parameters = order.arrange("(Int -> r)", "Int", " -> ");
        self.declare(format!("newtype {name} = {name} {{ {run} :: forall r. {parameters} -> r }}"));

        let function = self.name("loop");
        let rest = format!("{function} (fuel - 1)");
        let (binding, rest) = match self.random.usize(..3) {
            0 => (String::new(), format!("{run} ({rest})")),
            1 => (format!("let {{ rest = {rest} }} in "), format!("{run} rest")),
            _ => (format!("case {rest} of {name} rest -> "), "rest".into()),
        };
        let lambda = format!("\\{} ->", order.arrange("next", "state", " "));
        let turn = self.church_turn(order, &rest);
        let signature = if self.random.bool() { format!("{function} :: Int -> {name}; ") } else { String::new() };
        self.declare(format!(
            "{signature}{function} fuel = if fuel <= (0 :: Int) then {name} ({lambda} next state) \
             else ({binding}{name} ({lambda} {turn}))"
        ));

        let head = format!("(\\fuel -> {run} ({function} (mod fuel 5)) {})", order.arrange("id", "fuel", " "));
        self.top.functions.push(Function { head, quantified: None, parameters: vec![Type::Int], result: Type::Int });
    }

    /// The body of an action, which runs the rest of the loop at its own result type or at another.
    fn church_turn(&mut self, order: Order, rest: &str) -> String {
        let scope = self.top.deeper().with("fuel", &Type::Int).with("state", &Type::Int);
        let state = self.expression(&scope, &Type::Int);
        let run_rest = |continuation: &str| format!("{rest} {}", order.arrange(continuation, &state, " "));
        match self.random.usize(..4) {
            0 => run_rest("next"),
            1 => run_rest("(next . mix fuel)"),
            2 => run_rest(&format!("(\\after -> {rest} {})", order.arrange("next", "after", " "))),
            _ => {
                let other = self.any_type(&scope);
                let result = self.annotated(&scope.with("after", &Type::Int), &other);
                format!("next (digest ({}))", run_rest(&format!("(\\after -> {result})")))
            }
        }
    }
}
