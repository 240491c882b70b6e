//! The syntax tree. Patterns are parsed as expressions, and operators stay in a flat list until fixities are known.

use kontra_cps::Span;

#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) qualifier: Option<&'a str>,
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

impl<'a> Name<'a> {
    pub(crate) fn plain(text: &'a str, span: Span) -> Self {
        Self { qualifier: None, text, span }
    }

    pub(crate) fn is_constructor(self) -> bool {
        self.text.starts_with(|c: char| c.is_uppercase() || matches!(c, ':' | '(' | '['))
    }
}

impl std::fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.qualifier.iter().try_for_each(|qualifier| write!(f, "{qualifier}."))?;
        f.write_str(self.text)
    }
}

/// `digits` in `radix`, times ten to the `exponent`. Only a fractional literal has an exponent.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) struct Number<'a> {
    pub(crate) digits: &'a str,
    pub(crate) radix: u32,
    pub(crate) exponent: Option<i32>,
    pub(crate) negative: bool,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) enum Literal<'a> {
    Number(Number<'a>),
    Char(u32),
    /// UTF-8, with surrogates allowed.
    String(&'a [u8]),
}

#[derive(Clone, Copy)]
pub(crate) struct Expr<'a> {
    pub(crate) kind: &'a ExprKind<'a>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum ExprKind<'a> {
    Name(Name<'a>),
    Literal(Literal<'a>),
    Apply(Expr<'a>, &'a [Expr<'a>]),
    Operators(&'a [Item<'a>]),
    LeftSection(&'a [Item<'a>], Name<'a>),
    RightSection(Name<'a>, &'a [Item<'a>]),
    Parenthesised(Expr<'a>),
    /// A lambda has one clause, and `\case` any number.
    Lambda(&'a [Clause<'a>]),
    Let(&'a [Decl<'a>], Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    Case(Expr<'a>, &'a [Clause<'a>]),
    Do(&'a [Statement<'a>]),
    Tuple(&'a [Option<Expr<'a>>]),
    List(&'a [Expr<'a>]),
    Range(Expr<'a>, Option<Expr<'a>>, Option<Expr<'a>>),
    Comprehension(Expr<'a>, &'a [Statement<'a>]),
    Record(Expr<'a>, &'a [(Name<'a>, Expr<'a>)]),
    Typed(Expr<'a>, TypeExpr<'a>),
    Wildcard,
    As(Name<'a>, Expr<'a>),
    Lazy(Expr<'a>),
    Bang(Expr<'a>),
}

#[derive(Clone, Copy)]
pub(crate) enum Item<'a> {
    Operand(Expr<'a>),
    Operator(Name<'a>),
    Negate(Span),
}

#[derive(Clone, Copy)]
pub(crate) enum Statement<'a> {
    Bind(Expr<'a>, Expr<'a>),
    Let(&'a [Decl<'a>]),
    Expr(Expr<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct Clause<'a> {
    pub(crate) patterns: &'a [Expr<'a>],
    /// Each with its guards, which may be none.
    pub(crate) results: &'a [(&'a [Statement<'a>], Expr<'a>)],
    pub(crate) wheres: &'a [Decl<'a>],
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) struct TypeExpr<'a> {
    pub(crate) kind: &'a TypeKind<'a>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) enum TypeKind<'a> {
    Var(&'a str),
    /// Also `->`, `[]`, `()`, `(,)` and the kind `*`.
    Con(Name<'a>),
    Apply(TypeExpr<'a>, TypeExpr<'a>),
    /// The variables are absent if only a context was written.
    Forall(Option<&'a [Binder<'a>]>, &'a [TypeExpr<'a>], TypeExpr<'a>),
    Kinded(TypeExpr<'a>, TypeExpr<'a>),
    Strict(TypeExpr<'a>),
}

impl<'a> TypeExpr<'a> {
    /// What is applied, and to what.
    pub(crate) fn spine(mut self) -> (Self, Vec<Self>) {
        let mut arguments = Vec::new();
        while let TypeKind::Apply(head, last) = *self.kind {
            arguments.push(last);
            self = head;
        }
        arguments.reverse();
        (self, arguments)
    }

    pub(crate) fn as_function(self) -> Option<(Self, Self)> {
        let (head, arguments) = self.spine();
        (matches!(head.kind, TypeKind::Con(Name { text: "->", .. })) && arguments.len() == 2)
            .then(|| (arguments[0], arguments[1]))
    }

    /// Adds the variables that no `forall` in it binds, in order.
    pub(crate) fn free_variables(self, found: &mut Vec<&'a str>) {
        match *self.kind {
            TypeKind::Var(name) => found.extend((!found.contains(&name)).then_some(name)),
            TypeKind::Con(_) => {}
            TypeKind::Apply(head, last) => [head, last]
                .iter()
                .for_each(|ty| kontra_cps::support::ensure_sufficient_stack(|| ty.free_variables(found))),
            TypeKind::Kinded(inner, _) | TypeKind::Strict(inner) => inner.free_variables(found),
            TypeKind::Forall(binders, context, body) => {
                let mut inner = Vec::new();
                context.iter().chain([&body]).for_each(|ty| ty.free_variables(&mut inner));
                inner.retain(|name| {
                    !found.contains(name) && !binders.unwrap_or(&[]).iter().any(|binder| binder.name.text == *name)
                });
                found.extend(inner);
            }
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Binder<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) kind: Option<TypeExpr<'a>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Associativity {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy)]
pub(crate) struct Fixity(pub(crate) Associativity, pub(crate) u8);

impl Default for Fixity {
    fn default() -> Self {
        Self(Associativity::Left, 9)
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Decl<'a> {
    Signature(&'a [Name<'a>], TypeExpr<'a>),
    Fixity(Fixity, &'a [Name<'a>]),
    /// All the equations of a function, or the one of a variable.
    Function(Name<'a>, &'a [Clause<'a>]),
    Pattern(Expr<'a>, &'a Clause<'a>),
    Data(&'a Data<'a>),
    Synonym(Name<'a>, &'a [Binder<'a>], TypeExpr<'a>),
    Class(&'a Class<'a>),
    /// The head with its context, and the methods, which a derived instance lacks.
    Instance(Overlap, TypeExpr<'a>, Option<&'a [Decl<'a>]>),
    Default(&'a [TypeExpr<'a>], Span),
    Foreign(&'a Foreign<'a>),
    Overload(Name<'a>, &'a [Clause<'a>], Option<TypeExpr<'a>>),
}

#[derive(Clone, Copy)]
pub(crate) struct Data<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) parameters: &'a [Binder<'a>],
    pub(crate) kind: Option<TypeExpr<'a>>,
    pub(crate) is_newtype: bool,
    pub(crate) constructors: &'a [Constructor<'a>],
    pub(crate) deriving: &'a [TypeExpr<'a>],
}

#[derive(Clone, Copy)]
pub(crate) struct Constructor<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) variables: Option<&'a [Binder<'a>]>,
    pub(crate) context: &'a [TypeExpr<'a>],
    pub(crate) fields: &'a [TypeExpr<'a>],
    /// One for each field of a record.
    pub(crate) labels: &'a [Name<'a>],
    pub(crate) is_infix: bool,
    /// Given in the syntax of GADTs.
    pub(crate) result: Option<TypeExpr<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Class<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) parameters: &'a [Binder<'a>],
    pub(crate) context: &'a [TypeExpr<'a>],
    pub(crate) dependencies: &'a [[&'a [Name<'a>]; 2]],
    pub(crate) body: &'a [Decl<'a>],
}

#[derive(Clone, Copy)]
pub(crate) struct Foreign<'a> {
    pub(crate) name: Name<'a>,
    /// A primitive of the IR, which only the library may import, rather than a C function.
    pub(crate) is_primitive: bool,
    pub(crate) entity: &'a str,
    pub(crate) ty: TypeExpr<'a>,
}

/// An entry of an import or export list.
#[derive(Clone, Copy)]
pub(crate) enum Entry<'a> {
    Value(Name<'a>),
    /// A type or class, with the parts listed, or with all of them.
    Type(Name<'a>, Option<&'a [Name<'a>]>),
    Module(Name<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct Import<'a> {
    pub(crate) module: Name<'a>,
    pub(crate) alias: &'a str,
    pub(crate) is_qualified: bool,
    pub(crate) is_hiding: bool,
    pub(crate) entries: Option<&'a [Entry<'a>]>,
}

pub(crate) struct Module<'a> {
    pub(crate) name: Option<Name<'a>>,
    pub(crate) exports: Option<&'a [Entry<'a>]>,
    pub(crate) imports: Vec<Import<'a>>,
    pub(crate) declarations: Vec<Decl<'a>>,
}

/// What the pragma of an instance says about another that also fits.
#[derive(Clone, Copy, Default)]
pub(crate) struct Overlap {
    pub(crate) wins: bool,
    pub(crate) yields: bool,
}
