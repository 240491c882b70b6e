//! The syntax tree. Its nodes are in an arena, whose lifetime is `'a`, so they are cheap to copy.
//!
//! The parser leaves two questions to name resolution. It parses patterns as expressions, because it cannot tell them
//! apart until it meets a `=` or a `<-`. And it keeps operators in a flat list, because their fixities may be declared
//! later or in another module.

mod declarations;
mod modules;
mod types;

pub(crate) use declarations::{
    Associativity, Class, Constructor, Data, DataKeyword, Decl, Deriving, Fixity, Foreign, FunctionalDependency,
    MAX_PRECEDENCE, Overlap, PatternSynonym, Role, RoleAnnotation, Strategy, is_generated,
};
pub(crate) use modules::{Import, ImportList, ListEntry, Members, Module};
pub(crate) use types::{Binder, TypeExpr, TypeKind};

use kontra_cps::Span;
use std::fmt;

// Names and literals

/// An identifier or an operator as it is written, without any parentheses or backquotes around it.
///
/// The built-in constructors have names too: `()`, `(,)`, `[]`, `->` and so on.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    /// The `Data.Map` of `Data.Map.insert`.
    pub(crate) qualifier: Option<&'a str>,
    /// The `insert` of `Data.Map.insert`.
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

impl<'a> Name<'a> {
    /// A name without a qualifier.
    pub(crate) fn plain(text: &'a str, span: Span) -> Self {
        Self { qualifier: None, text, span }
    }

    /// Whether it is spelled like a constructor, a type or a class, rather than like a variable.
    pub(crate) fn is_constructor(self) -> bool {
        self.text.starts_with(|c: char| c.is_uppercase() || matches!(c, ':' | '(' | '['))
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(qualifier) = self.qualifier {
            write!(f, "{qualifier}.")?;
        }
        f.write_str(self.text)
    }
}

/// A numeric literal, kept exact. Its value is `digits` in `radix`, times ten to the `exponent`.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) struct Number<'a> {
    /// All the digits, without a prefix, a point or underscores: `1.25` has `125`.
    pub(crate) digits: &'a str,
    /// 2, 8, 10 or 16.
    pub(crate) radix: u32,
    /// `None` for an integer literal. A fractional one always has an exponent: `1.25` has -2.
    pub(crate) exponent: Option<i32>,
    /// Name resolution folds a minus sign into the literal. Under `NegativeLiterals`, the lexer does so too.
    pub(crate) negative: bool,
}

/// A literal, with its escapes decoded.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) enum Literal<'a> {
    Number(Number<'a>),
    /// A code point. It is not a `char`, because it may be a surrogate.
    Char(u32),
    /// UTF-8 in which surrogates are allowed. [`super::code_points`] decodes it.
    String(&'a [u8]),
}

// Expressions and patterns

/// An expression or a pattern.
#[derive(Clone, Copy)]
pub(crate) struct Expr<'a> {
    pub(crate) kind: &'a ExprKind<'a>,
    pub(crate) span: Span,
}

impl<'a> Expr<'a> {
    /// The name, if this is a constructor on its own.
    pub(crate) fn as_constructor(self) -> Option<Name<'a>> {
        match *self.kind {
            ExprKind::Name(name) if name.is_constructor() => Some(name),
            _ => None,
        }
    }
}

/// The forms of expressions and patterns. Name resolution refuses a form that stands in the wrong place.
#[derive(Clone, Copy)]
pub(crate) enum ExprKind<'a> {
    /// A variable or a constructor: `x`, `Just`, `(+)`, `()` or `(,)`.
    Name(Name<'a>),
    Literal(Literal<'a>),
    /// `f x y`: a function and one or more arguments.
    Apply(Expr<'a>, &'a [Expr<'a>]),
    /// `@type`, which is only ever an argument of an application.
    TypeArgument(TypeExpr<'a>),
    /// `a + b * c` or `-a`: a chain that has at least one operator or minus sign.
    Operators(&'a [ChainItem<'a>]),
    /// `(a * b +)`: a chain and the operator after it.
    LeftSection(&'a [ChainItem<'a>], Name<'a>),
    /// `(+ a * b)`: an operator and the chain after it.
    RightSection(Name<'a>, &'a [ChainItem<'a>]),
    /// `(e)`.
    Parenthesised(Expr<'a>),
    /// `\x y -> e`, which has one clause, or `\case`, which has any number of clauses with one pattern each.
    Lambda(&'a [Clause<'a>]),
    /// `let declarations in body`.
    Let(&'a [Decl<'a>], Expr<'a>),
    /// `if condition then yes else no`.
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// `if | guards -> e | …`.
    MultiWayIf(&'a [GuardedExpr<'a>]),
    /// `case scrutinee of alternatives`. Each alternative is a clause with one pattern.
    Case(Expr<'a>, &'a [Clause<'a>]),
    /// `do statements`. The parser does not check that there are any, or that the last is an expression.
    Do(&'a [Statement<'a>]),
    /// `mdo statements`.
    RecursiveDo(&'a [Statement<'a>]),
    /// `(a, b)`: two or more parts. A tuple section such as `(, b)` lacks some of them, but never all.
    Tuple(&'a [Option<Expr<'a>>]),
    /// `[a, b, c]` or `[]`.
    List(&'a [Expr<'a>]),
    /// `[first, second .. last]`.
    Range {
        first: Expr<'a>,
        second: Option<Expr<'a>>,
        last: Option<Expr<'a>>,
    },
    /// `[result | statements]`.
    Comprehension(Expr<'a>, &'a [Statement<'a>]),
    /// `[result | statements | statements]`, with two or more branches.
    ParallelComprehension(Expr<'a>, &'a [&'a [Statement<'a>]]),
    /// `subject {label = value}`. It is an update, unless the subject is a constructor.
    Record {
        subject: Expr<'a>,
        fields: Fields<'a>,
    },
    /// `e :: type`.
    Typed(Expr<'a>, TypeExpr<'a>),
    /// The pattern `_`.
    Wildcard,
    /// The pattern `name@p`.
    As(Name<'a>, Expr<'a>),
    /// The pattern `~p`.
    Lazy(Expr<'a>),
    /// The pattern `!p`.
    Bang(Expr<'a>),
    /// The pattern `function -> p`.
    View(Expr<'a>, Expr<'a>),
}

/// What is in the braces of a record.
#[derive(Clone, Copy)]
pub(crate) struct Fields<'a> {
    /// A pun `label` is here as `label = label`.
    pub(crate) named: &'a [FieldBinding<'a>],
    /// The place of the `..` that stands for the other fields.
    pub(crate) wildcard: Option<Span>,
}

/// `label = value`, in the braces of a record.
#[derive(Clone, Copy)]
pub(crate) struct FieldBinding<'a> {
    pub(crate) label: Name<'a>,
    pub(crate) value: Expr<'a>,
}

/// A link in a chain of operators. Operands and operators alternate, and a chain starts and ends with an operand. Each
/// operand may have one `Negate` before it.
#[derive(Clone, Copy)]
pub(crate) enum ChainItem<'a> {
    Operand(Expr<'a>),
    /// A binary operator: `+` or `` `div` ``.
    Operator(Name<'a>),
    /// A prefix minus sign.
    Negate(Span),
}

/// A statement of a `do` block, a qualifier of a list comprehension, or a guard.
#[derive(Clone, Copy)]
pub(crate) enum Statement<'a> {
    /// `pattern <- expression`.
    Bind(Expr<'a>, Expr<'a>),
    /// `let declarations`, with no `in`.
    Let(&'a [Decl<'a>]),
    /// `rec statements`, which is only ever in a `do` block.
    Rec(&'a [Statement<'a>], Span),
    /// An action or a condition.
    Expr(Expr<'a>),
}

/// An equation of a function, an alternative of a `case`, or the patterns and the body of a lambda.
#[derive(Clone, Copy)]
pub(crate) struct Clause<'a> {
    /// The right side of a variable or of a pattern binding has no patterns.
    pub(crate) patterns: &'a [Expr<'a>],
    /// The right sides. Only the last can be without guards.
    pub(crate) results: &'a [GuardedExpr<'a>],
    /// The declarations after `where`, which the guards and the right sides can see.
    pub(crate) where_declarations: &'a [Decl<'a>],
    /// The whole clause, apart from its `where`.
    pub(crate) span: Span,
}

/// One right side of a clause: `| guards = expr`.
#[derive(Clone, Copy)]
pub(crate) struct GuardedExpr<'a> {
    pub(crate) guards: &'a [Statement<'a>],
    pub(crate) expr: Expr<'a>,
}
