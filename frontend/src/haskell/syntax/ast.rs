//! The syntax tree. Its nodes are in an arena, whose lifetime is `'a`, so they are cheap to copy.
//!
//! The parser leaves two questions to name resolution. It parses patterns as expressions, because it cannot tell them
//! apart until it meets a `=` or a `<-`. And it keeps operators in a flat list, because their fixities may be declared
//! later or in another module.

use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Hint, Span};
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

// Types

/// A type, a constraint or a kind.
#[derive(Clone, Copy)]
pub(crate) struct TypeExpr<'a> {
    pub(crate) kind: &'a TypeKind<'a>,
    pub(crate) span: Span,
}

/// The forms of types. The types of functions, lists and tuples are applications of their constructors.
#[derive(Clone, Copy)]
pub(crate) enum TypeKind<'a> {
    /// A type variable.
    Var(&'a str),
    /// The name of a type or a class, or one of `->`, `[]`, `()`, `(,)` and so on, or the kind `*`.
    Con(Name<'a>),
    /// `'C`: a data constructor as a type. Promoted lists and tuples are applications of their constructors.
    Promoted(Name<'a>),
    /// A natural number or a string.
    Literal(Literal<'a>),
    /// `_`.
    Wildcard,
    /// `a + b * c`: operands and two or more operators, which alternate. A single operator is parsed as an application.
    Operators(&'a [TypeExpr<'a>]),
    /// A type and one argument.
    Apply(TypeExpr<'a>, TypeExpr<'a>),
    /// `forall binders. context => body`. The binders are `None` if only a context was written.
    Forall { binders: Option<&'a [Binder<'a>]>, context: &'a [TypeExpr<'a>], body: TypeExpr<'a> },
    /// `name :: type`, in the braces of a context: the overloaded name has a definition at that type.
    Overloaded(Name<'a>, TypeExpr<'a>),
    /// `(type :: kind)`.
    Kinded(TypeExpr<'a>, TypeExpr<'a>),
    /// `!type`, for a constructor's field.
    Strict(TypeExpr<'a>),
    /// `~type`, for a constructor's field under `StrictData`.
    Lazy(TypeExpr<'a>),
}

impl<'a> TypeExpr<'a> {
    /// The head of an application and all its arguments. Any other type is a head with no arguments.
    pub(crate) fn spine(self) -> (Self, Vec<Self>) {
        let mut head = self;
        let mut arguments = Vec::new();
        while let TypeKind::Apply(function, argument) = *head.kind {
            arguments.push(argument);
            head = function;
        }
        arguments.reverse();
        (head, arguments)
    }

    /// The parameter and the result, if this is the type of a function.
    pub(crate) fn as_function(self) -> Option<(Self, Self)> {
        if let TypeKind::Apply(partial, result) = *self.kind
            && let TypeKind::Apply(head, parameter) = *partial.kind
            && let TypeKind::Con(Name { text: "->", .. }) = head.kind
        {
            return Some((parameter, result));
        }
        None
    }

    /// This type and all inside it, kinds included.
    fn descendants(self) -> impl Iterator<Item = Self> {
        let mut worklist = vec![self];
        std::iter::from_fn(move || {
            let ty = worklist.pop()?;
            match *ty.kind {
                TypeKind::Var(_)
                | TypeKind::Con(_)
                | TypeKind::Promoted(_)
                | TypeKind::Literal(_)
                | TypeKind::Wildcard => {}
                TypeKind::Operators(chain) => worklist.extend(chain),
                TypeKind::Apply(first, second) | TypeKind::Kinded(first, second) => worklist.extend([first, second]),
                TypeKind::Forall { binders, context, body } => {
                    worklist.extend(binders.unwrap_or_default().iter().filter_map(|binder| binder.kind));
                    worklist.extend(context);
                    worklist.push(body);
                }
                TypeKind::Overloaded(_, inner) | TypeKind::Strict(inner) | TypeKind::Lazy(inner) => {
                    worklist.push(inner)
                }
            }
            Some(ty)
        })
    }

    /// The names of types, classes and promoted constructors in it.
    pub(crate) fn constants(self) -> impl Iterator<Item = Self> {
        self.descendants().filter(|ty| matches!(ty.kind, TypeKind::Con(_) | TypeKind::Promoted(_)))
    }

    /// The overloaded names that the type's contexts constrain.
    pub(crate) fn overloaded_names(self) -> Vec<Name<'a>> {
        let mut names = Vec::new();
        for ty in self.descendants() {
            if let TypeKind::Overloaded(name, _) = *ty.kind {
                names.push(name);
            }
        }
        names
    }

    /// Appends the type's free variables to `found`, from left to right, unless they are there already. A kind's
    /// variables come before those of the type that has the kind.
    pub(crate) fn free_variables(self, found: &mut Vec<&'a str>) {
        match *self.kind {
            TypeKind::Var(name) => {
                if !found.contains(&name) {
                    found.push(name);
                }
            }
            TypeKind::Con(_) | TypeKind::Promoted(_) | TypeKind::Literal(_) | TypeKind::Wildcard => {}
            TypeKind::Operators(chain) => {
                for item in chain {
                    ensure_sufficient_stack(|| item.free_variables(found));
                }
            }
            TypeKind::Apply(function, argument) => ensure_sufficient_stack(|| {
                function.free_variables(found);
                argument.free_variables(found);
            }),
            TypeKind::Kinded(inner, kind) => ensure_sufficient_stack(|| {
                kind.free_variables(found);
                inner.free_variables(found);
            }),
            TypeKind::Overloaded(_, inner) | TypeKind::Strict(inner) | TypeKind::Lazy(inner) => {
                inner.free_variables(found)
            }
            TypeKind::Forall { binders, context, body } => {
                let mut inside = Vec::new();
                for constraint in context {
                    constraint.free_variables(&mut inside);
                }
                body.free_variables(&mut inside);

                let binders = binders.unwrap_or_default();
                for name in inside {
                    let is_bound = binders.iter().any(|binder| binder.name.text == name);
                    if !is_bound && !found.contains(&name) {
                        found.push(name);
                    }
                }
            }
        }
    }
}

/// A type variable at the place that binds it: `a` or `(a :: kind)`.
#[derive(Clone, Copy)]
pub(crate) struct Binder<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) kind: Option<TypeExpr<'a>>,
}

// Declarations

/// A declaration. Only the first four forms can be local, or be in the body of a class or an instance.
#[derive(Clone, Copy)]
pub(crate) enum Decl<'a> {
    /// `f, g :: type`.
    Signature(&'a [Name<'a>], TypeExpr<'a>),
    /// `infixl 6 +, -`.
    Fixity(Fixity, &'a [Name<'a>]),
    /// `{-# INLINE f #-}` or `{-# NOINLINE f #-}`. These come last in their block.
    Hint(Hint, &'a str),
    /// The adjacent equations of a function, or the one equation of a variable.
    Function(Name<'a>, &'a [Clause<'a>]),
    /// `(x, y) = e`: a pattern other than a variable, and a clause with no patterns of its own.
    Pattern(Expr<'a>, &'a Clause<'a>),
    /// `data` or `newtype`.
    Data(&'a Data<'a>),
    /// `type Name parameters = body`.
    Synonym {
        name: Name<'a>,
        parameters: &'a [Binder<'a>],
        body: TypeExpr<'a>,
    },
    /// `type T :: kind`.
    KindSignature(Name<'a>, TypeExpr<'a>),
    Class(&'a Class<'a>),
    /// `instance head where body`. The head includes any context.
    Instance {
        overlap: Overlap,
        head: TypeExpr<'a>,
        body: &'a [Decl<'a>],
    },
    /// `deriving instance head`.
    DerivedInstance {
        overlap: Overlap,
        deriving: Deriving<'a>,
    },
    /// `default f, g :: type`, in a class.
    DefaultSignature(&'a [Name<'a>], TypeExpr<'a>),
    Roles(RoleAnnotation<'a>),
    /// `default (types)`, and the span of the keyword.
    Default(&'a [TypeExpr<'a>], Span),
    Foreign(&'a Foreign<'a>),
    /// It follows the declarations that implement it.
    PatternSynonym(&'a PatternSynonym<'a>),
    /// One definition of an overloaded name (`ClosedOverloading`).
    Overload {
        name: Name<'a>,
        clauses: &'a [Clause<'a>],
        signature: Option<TypeExpr<'a>>,
    },
}

/// How an operator groups with others of the same precedence.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Associativity {
    /// `infixl`.
    Left,
    /// `infixr`.
    Right,
    /// `infix`.
    None,
}

/// How an operator groups with its neighbours.
#[derive(Clone, Copy)]
pub(crate) struct Fixity {
    pub(crate) associativity: Associativity,
    /// From 0 to [`MAX_PRECEDENCE`]. A higher one binds more tightly.
    pub(crate) precedence: u8,
}

/// The highest precedence, which an operator has unless it is given another.
pub(super) const MAX_PRECEDENCE: u8 = 9;

impl Default for Fixity {
    fn default() -> Self {
        Self { associativity: Associativity::Left, precedence: MAX_PRECEDENCE }
    }
}

impl Fixity {
    /// Whether an operator takes the operand between it and the next one. It is `None` if the two cannot be mixed.
    pub(crate) fn goes_before(self, next: Self) -> Option<bool> {
        if self.precedence != next.precedence {
            return Some(self.precedence > next.precedence);
        }
        match (self.associativity, next.associativity) {
            (Associativity::Left, Associativity::Left) => Some(true),
            (Associativity::Right, Associativity::Right) => Some(false),
            _ => None,
        }
    }
}

/// A `data` or `newtype` declaration.
#[derive(Clone, Copy)]
pub(crate) struct Data<'a> {
    pub(crate) keyword: DataKeyword,
    pub(crate) name: Name<'a>,
    pub(crate) parameters: &'a [Binder<'a>],
    /// The kind that the type has once it is applied to `parameters`, as in `data T a :: * -> *`.
    pub(crate) kind: Option<TypeExpr<'a>>,
    pub(crate) constructors: &'a [Constructor<'a>],
    /// The classes of the `deriving` clauses.
    pub(crate) deriving: &'a [Deriving<'a>],
}

/// A request for a derived instance.
#[derive(Clone, Copy)]
pub(crate) struct Deriving<'a> {
    pub(crate) strategy: Option<Strategy<'a>>,
    /// In a clause, the class without its last argument. Standing alone, the whole head with its context.
    pub(crate) head: TypeExpr<'a>,
}

/// Where a derived instance gets its methods.
#[derive(Clone, Copy)]
pub(crate) enum Strategy<'a> {
    /// From the type's constructors.
    Stock,
    /// From the instance for a newtype's field.
    Newtype,
    /// From the defaults of the class.
    AnyClass,
    /// From the instance for this type, which has the same values.
    Via(TypeExpr<'a>),
}

/// `type role T nominal _`.
#[derive(Clone, Copy)]
pub(crate) struct RoleAnnotation<'a> {
    pub(crate) name: Name<'a>,
    /// One for each parameter. `None` leaves it to inference.
    pub(crate) roles: &'a [Option<Role>],
}

/// How `coerce` may change an argument of a type. Later roles allow less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// To any type.
    Phantom,
    /// To a type with the same values.
    Representational,
    /// Not at all.
    Nominal,
}

/// The word that a [`Data`] declaration starts with.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DataKeyword {
    Data,
    /// A newtype has exactly one constructor, with one field and no context.
    Newtype,
}

/// A data constructor, in the ordinary syntax or in that of GADTs.
#[derive(Clone, Copy)]
pub(crate) struct Constructor<'a> {
    pub(crate) name: Name<'a>,
    /// The variables of its `forall`, if one was written.
    pub(crate) variables: Option<&'a [Binder<'a>]>,
    /// The constraints before its `=>`.
    pub(crate) context: &'a [TypeExpr<'a>],
    /// The types of its fields, with their marks of strictness.
    pub(crate) fields: &'a [TypeExpr<'a>],
    /// The names of the fields, in the same order, if it is a record. Otherwise there are none.
    pub(crate) labels: &'a [Name<'a>],
    /// Whether it is declared between its two fields, which is then how `Show` and `Read` write it.
    pub(crate) is_infix: bool,
    /// The type that it constructs. Only the syntax of GADTs gives one.
    pub(crate) result: Option<TypeExpr<'a>>,
}

/// A `class` declaration.
#[derive(Clone, Copy)]
pub(crate) struct Class<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) parameters: &'a [Binder<'a>],
    /// The superclasses.
    pub(crate) context: &'a [TypeExpr<'a>],
    pub(crate) dependencies: &'a [FunctionalDependency<'a>],
    /// The signatures, the fixities and the default definitions of the methods.
    pub(crate) body: &'a [Decl<'a>],
}

/// `from -> to`: the parameters of a class that determine some others.
#[derive(Clone, Copy)]
pub(crate) struct FunctionalDependency<'a> {
    pub(crate) from: &'a [Name<'a>],
    pub(crate) to: &'a [Name<'a>],
}

/// What the pragma of an instance says about another instance that fits the same constraint.
#[derive(Clone, Copy, Default)]
pub(crate) struct Overlap {
    /// `OVERLAPPING` or `OVERLAPS`: this instance is chosen over a more general one.
    pub(crate) overlapping: bool,
    /// `OVERLAPPABLE` or `OVERLAPS`: a more specific instance is chosen over this one.
    pub(crate) overlappable: bool,
}

/// A `foreign import`.
#[derive(Clone, Copy)]
pub(crate) struct Foreign<'a> {
    /// The Haskell variable that it defines.
    pub(crate) name: Name<'a>,
    /// Whether it imports a primitive of the compiler, which only the library may do, rather than a C function.
    pub(crate) is_primitive: bool,
    /// The name of the primitive or of the C function.
    pub(crate) entity: &'a str,
    pub(crate) ty: TypeExpr<'a>,
}

/// Ties together the declarations that the parser makes of a pattern synonym.
#[derive(Clone, Copy)]
pub(crate) struct PatternSynonym<'a> {
    /// The synonym's name, which is also that of the function that matches it.
    pub(crate) name: Name<'a>,
    /// The constructor with which that function gives the values of the parameters.
    pub(crate) success: Name<'a>,
    /// The function that the synonym is in an expression, if it is bidirectional.
    pub(crate) builder: Option<Name<'a>>,
    pub(crate) parameters: &'a [Name<'a>],
    /// Whether each parameter is also a selector.
    pub(crate) is_record: bool,
    pub(crate) pattern: Expr<'a>,
}

/// Whether a name is that of a helper of a pattern synonym. It has a word and then a dot, so no source can spell it.
pub(crate) fn is_generated(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.contains('.')
}

// Modules

/// An entry of an import or export list.
#[derive(Clone, Copy)]
pub(crate) enum ListEntry<'a> {
    /// A variable, or the `P` of `pattern P`.
    Value(Name<'a>),
    /// A type or a class, with some of its members.
    Type(Name<'a>, Members<'a>),
    /// `module M`.
    Module(Name<'a>),
}

impl<'a> ListEntry<'a> {
    pub(crate) fn name(self) -> Name<'a> {
        match self {
            Self::Value(name) | Self::Type(name, _) | Self::Module(name) => name,
        }
    }
}

/// The constructors, fields or methods that come with a type or a class in an import or export list.
#[derive(Clone, Copy)]
pub(crate) enum Members<'a> {
    /// `T (..)`, or `T (.., P)` with some pattern synonyms to bundle with the type.
    All(&'a [Name<'a>]),
    /// `T (A, b)`. A `T` on its own lists none.
    Listed(&'a [Name<'a>]),
}

/// Which of a module's exports an import takes.
#[derive(Clone, Copy)]
pub(crate) enum ImportList<'a> {
    /// There is no list.
    All,
    /// `(entries)`.
    Only(&'a [ListEntry<'a>]),
    /// `hiding (entries)`.
    Hiding(&'a [ListEntry<'a>]),
}

/// An `import` declaration.
#[derive(Clone, Copy)]
pub(crate) struct Import<'a> {
    /// The text of a module's name is the whole of it, dots included, and it has no qualifier.
    pub(crate) module: Name<'a>,
    /// The qualifier of the imported names: what follows `as`, or else the module's name.
    pub(crate) alias: &'a str,
    /// Whether the names can be used only with their qualifier.
    pub(crate) is_qualified: bool,
    pub(crate) list: ImportList<'a>,
}

/// The contents of one file.
pub(crate) struct Module<'a> {
    /// `None` if the file has no `module` header.
    pub(crate) name: Option<Name<'a>>,
    /// `None` if there is no export list.
    pub(crate) exports: Option<&'a [ListEntry<'a>]>,
    /// The imports that are written. The implicit one of the Prelude is not among them.
    pub(crate) imports: Vec<Import<'a>>,
    pub(crate) declarations: Vec<Decl<'a>>,
}
