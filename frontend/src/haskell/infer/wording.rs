//! Words a mismatch or a missing instance, with advice on its likeliest cause.

use super::context::Context;
use crate::haskell::core::{StatementRole, TypeDefinition, TypeId};
use crate::unify::{Clash, Node, Ty};
use kontra_cps::{Diagnostic, Span};

const MISSING_ARGUMENT: &str = "is an argument missing?";
const RUN_THE_ACTION: &str =
    "an `IO` action is not the value that it gives: run it in a `do` block with `x <- …`, and then use `x`";

/// What sort of value a type has, as far as advice is concerned.
#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Action,
    Function,
    Tuple,
    String,
    List,
    Optional,
    Character,
    WholeNumber,
    Fraction,
    Other,
}

/// Mismatches.
impl Context<'_, '_> {
    /// `what` names the thing at `span` that has the type `found`.
    pub(super) fn mismatch(&self, what: &str, span: Span, found: Ty, expected: Ty, clash: Clash) -> Diagnostic {
        let types = &self.types;
        let mut names = self.printer().names_for(&[found, expected]);
        let mut show = |ty| self.printer().show_with(ty, &mut names);
        let message = format!("{what} has type `{}`, but `{}` is expected here", show(found), show(expected));
        let fault = Diagnostic::new(span, message);

        let lacks_argument = self.sort(found) == Sort::Function && self.sort(expected) != Sort::Function;
        if matches!(clash, Clash::Differ(..))
            && !lacks_argument
            && types.head(found) != types.head(expected)
            && let Some(advice) = self.statement_advice(span, Some(found), expected)
        {
            return fault.note(advice);
        }

        let note = match clash {
            Clash::Infinite { unknown, solution } => {
                format!("`{}` would have to be `{}`, and a type cannot contain itself", show(unknown), show(solution))
            }
            Clash::Escape(rigid) => {
                format!("the type `{}` is known only inside its pattern or signature, and cannot leave it", show(rigid))
            }
            Clash::Differ(rigid, other) | Clash::Differ(other, rigid) if types.is_rigid(rigid) => {
                if let Some(advice) = self.capital_advice(rigid) {
                    return fault.note(advice);
                }
                let other = if self.is_unapplied(other) { self.in_words(other) } else { format!("`{}`", show(other)) };
                format!("`{}` stands for any type at all, so it cannot be taken to be {other}", show(rigid))
            }
            Clash::Differ(..) if lacks_argument => MISSING_ARGUMENT.into(),
            Clash::Differ(..) if let Some(advice) = self.conversion_advice(found, expected) => advice.into(),
            Clash::Differ(left, right) if self.is_unapplied(left) || self.is_unapplied(right) => {
                format!("{} is not {}", self.in_words(left), self.in_words(right))
            }
            // The parts that differ are worth naming only if they are not the whole type.
            Clash::Differ(left, right) if !types.same(left, found) => {
                format!("`{}` is not `{}`", show(left), show(right))
            }
            Clash::Differ(..) => return fault,
        };
        fault.note(note)
    }

    /// The advice for a statement of a `do` block that is not an action of type `expected`, if `span` is a statement.
    fn statement_advice(&self, span: Span, found: Option<Ty>, expected: Ty) -> Option<String> {
        let role = *self.tables.statements.get(&span.range())?;
        if !self.types.is_application(expected) {
            return None;
        }
        let action = match (self.sort(expected), self.types.head(expected)) {
            (Sort::Function, _) => return None,
            (Sort::Action, _) => "an `IO` action".into(),
            (Sort::List | Sort::String, _) => "a list".into(),
            (_, Some(monad)) => format!("an action of the monad `{}`", self.tables[monad].name),
            (_, None) => "an action of its monad".into(),
        };
        let remedy = match role {
            _ if found.is_some_and(|ty| self.sort(ty) == Sort::Action) => {
                "an `IO` action runs only in a block of `IO` actions, or through `liftIO`".into()
            }
            _ if found.is_some_and(|ty| self.is_list_of_actions(ty)) => {
                "to run a list of actions, use `mapM_` in place of `map`, or `sequence_`".into()
            }
            StatementRole::Bound(name) => format!("to name a plain value, write `let {name} = …` in place of `<-`"),
            StatementRole::Discarded => "to name a plain value, write `let x = …`".into(),
            StatementRole::Last => "to make a plain value the block's result, write `return (…)`".into(),
        };
        Some(format!("this `do` block expects {action} here; {remedy}"))
    }

    /// How to get from one sort of value to another.
    fn conversion_advice(&self, found: Ty, expected: Ty) -> Option<&'static str> {
        if self.types.head(found) == self.types.head(expected) {
            return None;
        }
        Some(match (self.sort(found), self.sort(expected)) {
            (_, Sort::Function) => return None,
            (Sort::Action, _) => RUN_THE_ACTION,
            (_, Sort::Action) if self.is_list_of_actions(found) => {
                "a list of actions is not an action: use `mapM_` in place of `map`, or `sequence_`"
            }
            (_, Sort::Action) => {
                "an `IO` action is expected: `return` makes one that gives a value, and `print` one that shows it"
            }
            (Sort::WholeNumber, Sort::WholeNumber | Sort::Fraction) => "convert the number with `fromIntegral`",
            (Sort::Fraction, Sort::WholeNumber) => "convert the number with `round`, `floor` or `truncate`",
            (Sort::Fraction, Sort::Fraction) => "convert the number with `realToFrac`",
            (Sort::WholeNumber | Sort::Fraction, Sort::String) => "`show` turns a number into a string",
            (Sort::String, Sort::WholeNumber | Sort::Fraction) => "`read` turns a string into a number",
            (Sort::Character, Sort::String) | (Sort::String, Sort::Character) => {
                "'a' is a character, and \"a\" is a string, which is a list of characters"
            }
            (Sort::Optional, _) if self.holds(found, expected) => {
                "a `Maybe` value may be `Nothing`: take it apart with `case` or `maybe`"
            }
            (_, Sort::Optional) if self.holds(expected, found) => "`Just` makes a `Maybe` value from a plain one",
            _ => return None,
        })
    }

    /// The advice for a type variable such as `int`, which was surely meant to be a type.
    fn capital_advice(&self, variable: Ty) -> Option<String> {
        let name = self.types.name(variable);
        let types = ["Bool", "Char", "Double", "Float", "Int", "Integer", "String"];
        let meant = types.into_iter().find(|meant| meant.eq_ignore_ascii_case(name))?;
        Some(format!("`{name}` starts with a small letter, so it is a type variable; did you mean `{meant}`?"))
    }
}

/// Missing instances.
impl Context<'_, '_> {
    /// A guess at why a constraint that arose at `span` has no instance.
    pub(super) fn instance_advice(&self, constraint: Ty, span: Span) -> Option<String> {
        let class = self.tables.known_name(self.types.class_of(constraint));
        let subject = self.types.last_argument(constraint)?;
        let is_derivable = matches!(class, "Eq" | "Ord" | "Show" | "Read" | "Enum" | "Bounded");
        match self.types.head_node(subject) {
            Node::Rigid { .. } if self.types.is_rigid(subject) && self.capital_advice(subject).is_some() => {
                self.capital_advice(subject)
            }
            Node::Rigid { .. } => Some(format!(
                "add `{}` to the context of the signature or constructor",
                self.printer().show(constraint)
            )),
            Node::Con(_) if self.is_numeric(constraint) => Some(self.number_advice(class, subject, span)),
            Node::Con(TypeId::ARROW) => Some(format!("this is a function: {MISSING_ARGUMENT}")),
            Node::Con(id) if is_derivable && !self.tables.is_library_type(id) => {
                Some(format!("add `deriving {class}` to the declaration of `{}`", self.tables[id].name))
            }
            Node::Con(_) if self.sort(subject) == Sort::Action => Some(RUN_THE_ACTION.into()),
            _ => None,
        }
    }

    /// Whether a constraint's class is one of the Report's numeric classes.
    pub(super) fn is_numeric(&self, constraint: Ty) -> bool {
        let class = self.tables.known_name(self.types.class_of(constraint));
        matches!(class, "Num" | "Real" | "Integral" | "Fractional" | "Floating" | "RealFrac" | "RealFloat")
    }

    fn number_advice(&self, class: &str, subject: Ty, span: Span) -> String {
        let shown = self.printer().show(subject);
        match self.sort(subject) {
            Sort::Function => {
                format!("a function is used as a number: {MISSING_ARGUMENT} A negative argument is written `f (-1)`")
            }
            Sort::WholeNumber => format!(
                "`{shown}` has only whole numbers, but this needs fractions: convert with `fromIntegral`, or divide \
                 with `div`"
            ),
            Sort::Fraction if class == "Integral" => format!(
                "`{shown}` has fractions, but this needs whole numbers: convert with `round`, `floor` or `truncate`"
            ),
            Sort::String => {
                "a string is not a number: `show` turns a number into a string, `read` does the reverse, and `++` \
                 joins strings"
                    .into()
            }
            _ if let Some(advice) = self.statement_advice(span, None, subject) => advice,
            Sort::List => {
                "a list is not a number: `[x]` is a list of one element, and `x : xs` puts one in front".into()
            }
            Sort::Tuple => "a tuple is not a number: a function of two arguments is called as `f x y`".into(),
            Sort::Action => "an `IO` action is not a number: `x <- …` gets a number from an action, and `return` or \
                             `print` makes an action from a number"
                .into(),
            _ if class == "Num" => format!("`{shown}` is not a type of numbers, but it is used as one here"),
            _ => format!("this needs a number of the class `{class}`, and `{shown}` is not in that class"),
        }
    }
}

/// Questions about types.
impl Context<'_, '_> {
    fn sort(&self, ty: Ty) -> Sort {
        let Some(head) = self.types.head(ty) else { return Sort::Other };
        if self.tables.tuple_size(head).is_some() {
            return Sort::Tuple;
        }
        match self.tables.known_name(head) {
            "IO" => Sort::Action,
            "->" => Sort::Function,
            "[]" if self.types.last_argument(ty).is_some_and(|element| self.is_named(element, "Char")) => Sort::String,
            "[]" => Sort::List,
            "Maybe" => Sort::Optional,
            "Char" => Sort::Character,
            "Int" | "Integer" | "Word" => Sort::WholeNumber,
            "Double" | "Float" | "Ratio" => Sort::Fraction,
            _ => Sort::Other,
        }
    }

    /// Whether the head of a type is the library's constructor of this name.
    pub(super) fn is_named(&self, ty: Ty, name: &str) -> bool {
        self.types.head(ty).is_some_and(|head| self.tables.known_name(head) == name)
    }

    fn is_list_of_actions(&self, ty: Ty) -> bool {
        self.is_named(ty, "[]") && self.types.last_argument(ty).is_some_and(|element| self.is_named(element, "IO"))
    }

    /// Whether the last argument of `container` has the same constructor as `element`.
    fn holds(&self, container: Ty, element: Ty) -> bool {
        self.types.last_argument(container).is_some_and(|held| self.types.head(held) == self.types.head(element))
    }

    /// Whether a type is a constructor that lacks arguments, such as `IO` or `Either a`.
    fn is_unapplied(&self, ty: Ty) -> bool {
        let Some(head) = self.types.head(ty) else { return false };
        let parameter_count = match self.tables[head].definition {
            TypeDefinition::BuiltIn(count) => count,
            _ => self.tables[head].kind.map_or(0, |kind| self.types.parameters(kind.ty).len()),
        };
        self.types.arguments(ty).len() < parameter_count
    }

    /// What to call a value whose type has the same constructor as this one.
    fn in_words(&self, ty: Ty) -> String {
        let Some(head) = self.types.head(ty) else { return format!("`{}`", self.printer().show(ty)) };
        if let Some(size) = self.tables.tuple_size(head) {
            return format!("a tuple of {size} parts");
        }
        if matches!(self.tables[head].definition, TypeDefinition::Forall(..)) {
            return "a polymorphic value".into();
        }
        match self.sort(ty) {
            Sort::Action => "an `IO` action".into(),
            Sort::Function => "a function".into(),
            Sort::List | Sort::String => "a list".into(),
            _ => format!("a value of the type `{}`", self.tables[head].name),
        }
    }
}
