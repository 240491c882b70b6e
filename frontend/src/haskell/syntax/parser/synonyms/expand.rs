//! Turns a pattern synonym into a *matcher* and a *builder* (Pickering, Érdi, Peyton Jones and Eisenberg, "Pattern
//! Synonyms"). The matcher gives its result as data, whose constructor carries what the pattern provides. So
//!
//! ```text
//! pattern P :: Required => Provided => A -> T u
//! pattern P x = pat
//! ```
//!
//! becomes these declarations, and name resolution reads the pattern `P q` as the view `(P -> Yes.P q)`.
//!
//! ```text
//! data Match.P u where
//!   No.P  :: T u -> Match.P u
//!   Yes.P :: Provided => A -> Match.P u
//!
//! P :: Required => T u -> Match.P u
//! P value | pat <- value = Yes.P x
//!         | otherwise    = No.P value
//!
//! build.P :: (Required, Provided) => A -> T u
//! build.P x = pat
//! ```
//!
//! The field of `No.P` is there to give `u` its kind. Without a signature there is no such field, and the data type has
//! a parameter for each of the synonym's, so that their types are inferred with the matcher's.

use super::{Definition, Direction, Head, Signature, Synonyms};
use crate::haskell::syntax::ast::{
    Binder, Clause, Constructor, Data, DataKeyword, Decl, Expr, ExprKind, GuardedExpr, Name, PatternSynonym, Statement,
    TypeExpr, TypeKind,
};
use crate::haskell::syntax::parser::Parsed;
use bumpalo::Bump;
use kontra_cps::{Diagnostic, Span};
use rustc_hash::FxHashMap;

impl<'a> Synonyms<'a> {
    /// The declarations that implement all the synonyms.
    pub(crate) fn expand(self, arena: &'a Bump) -> Parsed<Vec<Decl<'a>>> {
        let mut signatures = FxHashMap::default();
        for &signature @ Signature { name, .. } in &self.signatures {
            if let Some(first) = signatures.insert(name.text, signature) {
                let fault = Diagnostic::new(name.span, format!("`{name}` has two signatures"));
                return Err(fault.label(first.name.span, "first here"));
            }
        }

        let mut declarations = Vec::new();
        for definition in &self.definitions {
            let head = &definition.head;
            let mut expansion = Expansion { arena, head, span: head.name.span, declarations: &mut declarations };
            expansion.add_synonym(definition, signatures.remove(head.name.text))?;
        }
        match self.signatures.iter().find(|signature| signatures.contains_key(signature.name.text)) {
            Some(Signature { name, .. }) => {
                Err(Diagnostic::new(name.span, format!("`{name}` is declared here, but has no definition beside it")))
            }
            None => Ok(declarations),
        }
    }
}

/// A signature, divided for a synonym's number of parameters.
struct Typing<'a> {
    signature: Signature<'a>,
    /// The variables that the type of the scrutinee decides. Any other is hidden.
    universals: &'a [Binder<'a>],
    fields: &'a [TypeExpr<'a>],
    scrutinee: TypeExpr<'a>,
}

struct Expansion<'e, 'a> {
    arena: &'a Bump,
    head: &'e Head<'a>,
    /// The place of all that is generated.
    span: Span,
    declarations: &'e mut Vec<Decl<'a>>,
}

impl<'a> Expansion<'_, 'a> {
    fn add_synonym(&mut self, definition: &Definition<'a>, signature: Option<Signature<'a>>) -> Parsed<()> {
        let Head { name, parameters, is_record } = *self.head;
        let typing = signature.map(|signature| self.typing(signature)).transpose()?;
        let result = self.add_result_type(typing.as_ref());
        self.add_matcher(definition.pattern, typing.as_ref(), result);
        let builder = self.add_builder(definition, typing.as_ref());
        if is_record {
            self.add_selectors(typing.as_ref())?;
        }
        let success = self.helper("Yes");
        let synonym = PatternSynonym { name, success, builder, parameters, is_record, pattern: definition.pattern };
        self.declarations.push(Decl::PatternSynonym(self.arena.alloc(synonym)));
        Ok(())
    }

    fn typing(&self, signature: Signature<'a>) -> Parsed<Typing<'a>> {
        let mut fields = Vec::new();
        let mut scrutinee = signature.body;
        for parameter in self.head.parameters {
            let Some((field, rest)) = scrutinee.as_function() else {
                let message = format!("the signature of `{}` has no type for `{parameter}`", signature.name);
                return Err(Diagnostic::new(signature.body.span, message));
            };
            fields.push(field);
            scrutinee = rest;
        }

        let mut names = Vec::new();
        for ty in signature.required.iter().chain([&scrutinee]) {
            ty.free_variables(&mut names);
        }
        if let Some(Binder { name, .. }) = signature.existentials.iter().find(|own| names.contains(&own.name.text)) {
            return Err(Diagnostic::new(
                name.span,
                format!("`{name}` is hidden, so it cannot be in the pattern's type"),
            ));
        }
        let implicit = names.into_iter().map(|name| Binder { name: Name::plain(name, self.span), kind: None });
        let universals = signature.universals.unwrap_or_else(|| self.arena.alloc_slice_fill_iter(implicit));
        Ok(Typing { signature, universals, fields: self.slice(&fields), scrutinee })
    }

    /// Declares the data type that the matcher gives, and gives it applied to its parameters.
    fn add_result_type(&mut self, typing: Option<&Typing<'a>>) -> TypeExpr<'a> {
        let own_parameters = self.head.parameters.iter().map(|&name| Binder { name, kind: None });
        let parameters = match typing {
            Some(typing) => typing.universals,
            None => self.arena.alloc_slice_fill_iter(own_parameters),
        };
        let variables: Vec<_> = parameters.iter().map(|binder| self.ty(TypeKind::Var(binder.name.text))).collect();
        let name = self.helper("Match");
        let result = self.apply_type(name, &variables);

        let constructor = |name, context, fields| Constructor {
            name,
            variables: None,
            context,
            fields,
            labels: &[],
            is_infix: false,
            result: Some(result),
        };
        let constructors = match typing {
            Some(typing) => [
                constructor(self.helper("No"), &[], self.slice(&[typing.scrutinee])),
                constructor(self.helper("Yes"), typing.signature.provided, typing.fields),
            ],
            None => {
                [constructor(self.helper("No"), &[], &[]), constructor(self.helper("Yes"), &[], self.slice(&variables))]
            }
        };
        let constructors = self.slice(&constructors);
        let data = Data { keyword: DataKeyword::Data, name, parameters, kind: None, constructors, deriving: &[] };
        self.declarations.push(Decl::Data(self.arena.alloc(data)));
        result
    }

    fn add_matcher(&mut self, pattern: Expr<'a>, typing: Option<&Typing<'a>>, result: TypeExpr<'a>) {
        let value = self.expr(ExprKind::Name(self.helper("value")));
        let success = self.apply(self.helper("Yes"), &self.parameters());
        let failure = self.apply(self.helper("No"), typing.map(|_| value).as_slice());
        let results = [
            GuardedExpr { guards: self.slice(&[Statement::Bind(pattern, value)]), expr: success },
            GuardedExpr { guards: &[], expr: failure },
        ];
        let ty = typing.map(|typing| self.function_of_scrutinee(typing, result));
        self.add_function(self.head.name, ty, self.equation(&[value], &results));
    }

    fn add_builder(&mut self, definition: &Definition<'a>, typing: Option<&Typing<'a>>) -> Option<Name<'a>> {
        let equations = match definition.direction {
            Direction::Unidirectional => return None,
            Direction::Explicit(equations) => equations,
            Direction::Bidirectional => {
                // A pattern is parsed as an expression, and name resolution refuses it if it cannot be one.
                self.equation(&self.parameters(), &[GuardedExpr { guards: &[], expr: definition.pattern }])
            }
        };
        let ty = typing.map(|Typing { signature, .. }| {
            let binders =
                signature.universals.map(|universals| self.slice(&[universals, signature.existentials].concat()));
            self.quantified(binders, self.slice(&[signature.required, signature.provided].concat()), signature.body)
        });
        let name = self.helper("build");
        self.add_function(name, ty, equations);
        Some(name)
    }

    /// Adds `x (P x y) = x` for each parameter.
    fn add_selectors(&mut self, typing: Option<&Typing<'a>>) -> Parsed<()> {
        let parameters = self.parameters();
        let pattern = self.apply(self.head.name, &parameters);
        for (position, &label) in self.head.parameters.iter().enumerate() {
            let mut ty = None;
            if let Some(typing) = typing {
                let field = typing.fields[position];
                let mut variables = Vec::new();
                field.free_variables(&mut variables);
                if !variables.iter().all(|&name| typing.universals.iter().any(|binder| binder.name.text == name)) {
                    return Err(Diagnostic::new(label.span, "a field of a pattern synonym cannot have a hidden type"));
                }
                ty = Some(self.function_of_scrutinee(typing, field));
            }
            let result = GuardedExpr { guards: &[], expr: parameters[position] };
            self.add_function(label, ty, self.equation(&[pattern], &[result]));
        }
        Ok(())
    }

    // Pieces of syntax

    fn add_function(&mut self, name: Name<'a>, ty: Option<TypeExpr<'a>>, equations: &'a [Clause<'a>]) {
        if let Some(ty) = ty {
            self.declarations.push(Decl::Signature(self.slice(&[name]), ty));
        }
        self.declarations.push(Decl::Function(name, equations));
    }

    /// A name such as `build.P`.
    fn helper(&self, role: &str) -> Name<'a> {
        Name::plain(self.arena.alloc_str(&format!("{role}.{}", self.head.name.text)), self.span)
    }

    fn equation(&self, patterns: &[Expr<'a>], results: &[GuardedExpr<'a>]) -> &'a [Clause<'a>] {
        let patterns = self.slice(patterns);
        self.slice(&[Clause { patterns, results: self.slice(results), where_declarations: &[], span: self.span }])
    }

    fn parameters(&self) -> Vec<Expr<'a>> {
        self.head.parameters.iter().map(|&name| self.expr(ExprKind::Name(name))).collect()
    }

    fn apply(&self, name: Name<'a>, arguments: &[Expr<'a>]) -> Expr<'a> {
        let head = self.expr(ExprKind::Name(name));
        if arguments.is_empty() { head } else { self.expr(ExprKind::Apply(head, self.slice(arguments))) }
    }

    /// `forall universals. required => scrutinee -> result`
    fn function_of_scrutinee(&self, typing: &Typing<'a>, result: TypeExpr<'a>) -> TypeExpr<'a> {
        let function = self.apply_type(Name::plain("->", self.span), &[typing.scrutinee, result]);
        self.quantified(typing.signature.universals, typing.signature.required, function)
    }

    fn quantified(
        &self,
        binders: Option<&'a [Binder<'a>]>,
        context: &'a [TypeExpr<'a>],
        body: TypeExpr<'a>,
    ) -> TypeExpr<'a> {
        if binders.is_none() && context.is_empty() {
            body
        } else {
            self.ty(TypeKind::Forall { binders, context, body })
        }
    }

    fn apply_type(&self, name: Name<'a>, arguments: &[TypeExpr<'a>]) -> TypeExpr<'a> {
        arguments.iter().fold(self.ty(TypeKind::Con(name)), |head, &argument| self.ty(TypeKind::Apply(head, argument)))
    }

    fn expr(&self, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { kind: self.arena.alloc(kind), span: self.span }
    }

    fn ty(&self, kind: TypeKind<'a>) -> TypeExpr<'a> {
        TypeExpr { kind: self.arena.alloc(kind), span: self.span }
    }

    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }
}
