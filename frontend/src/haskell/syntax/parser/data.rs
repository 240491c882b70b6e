//! Parses `data` and `newtype` declarations, in the ordinary syntax and in that of GADTs.

use super::names::NameClass;
use super::types::DeclarationHead;
use super::{Parsed, Parser};
use crate::haskell::syntax::Extension;
use crate::haskell::syntax::ast::{Constructor, Data, DataKeyword, Decl, Deriving, Name, TypeExpr};
use crate::haskell::syntax::layout::Indentation;
use crate::haskell::syntax::token::Token;
use kontra_cps::Diagnostic;

/// The fields of a constructor.
#[derive(Default)]
struct Fields<'a> {
    types: Vec<TypeExpr<'a>>,
    /// The names of the fields, if they are those of a record.
    labels: Vec<Name<'a>>,
}

/// `a, b :: type`, in a record.
#[derive(Clone, Copy)]
struct FieldGroup<'a> {
    labels: &'a [Name<'a>],
    ty: TypeExpr<'a>,
}

/// The first field of an infix constructor, and the operator after it.
struct InfixStart<'a> {
    left: TypeExpr<'a>,
    operator: Name<'a>,
}

impl<'a> Parser<'a> {
    /// `data [context =>] T parameters [:: kind] [= constructors | where signatures] [deriving classes]`, or the same
    /// with `newtype`.
    pub(super) fn data_declaration(&mut self) -> Parsed<Decl<'a>> {
        let keyword = if self.eat(Token::Newtype) {
            DataKeyword::Newtype
        } else {
            self.expect(Token::Data)?;
            DataKeyword::Data
        };
        self.refuse_family()?;
        // A context on a data type only ever forbids programs, so it is ignored.
        self.optional_context();
        let DeclarationHead { name, parameters } = self.declaration_head("the type's name")?;
        let kind = self.optional_kind_signature()?;
        let mut data = Data { keyword, name, parameters, kind, constructors: &[], deriving: &[] };

        let mut deriving = Vec::new();
        if self.eat(Token::Equals) {
            data.constructors = self.separated(Token::Bar, Self::constructor)?;
        } else if self.at(Token::Where) {
            data.constructors = self.gadt_body(&mut deriving)?;
        }
        self.deriving_clauses(&mut deriving)?;
        data.deriving = self.slice(&deriving);

        let wraps_one_field = matches!(data.constructors, [Constructor { fields: [_], context: [], .. }]);
        if keyword == DataKeyword::Newtype && !wraps_one_field {
            return Err(Diagnostic::new(name.span, "a newtype has exactly one constructor, with exactly one field"));
        }
        Ok(Decl::Data(self.arena.alloc(data)))
    }

    // The ordinary syntax

    /// `[forall variables.] [context =>]`, and then `C types`, `C {fields}` or `type :+ type`.
    fn constructor(&mut self) -> Parsed<Constructor<'a>> {
        if self.at(Token::identifier("forall")) && !self.extensions.has(Extension::GADTs) {
            self.extensions.require(Extension::ExistentialQuantification, "`forall` on a constructor", self.span())?;
        }
        let variables = self.optional_forall()?;
        let context = self.optional_context();

        // A prefix constructor with its fields looks like a type. Only an operator after it shows that it is a type,
        // and so the left field of an infix constructor.
        if let Some(InfixStart { left, operator: name }) = self.attempt(Self::infix_start) {
            let right = self.type_application()?;
            if !name.is_constructor() {
                return Err(Diagnostic::new(name.span, "a constructor starts with a capital letter or a colon"));
            }
            let fields = self.slice(&[left, right]);
            return Ok(Constructor { name, variables, context, fields, labels: &[], is_infix: true, result: None });
        }

        let name = self.declared_name(NameClass::Constructor, "a constructor")?;
        let parsed = if self.at(Token::LeftBrace) { self.record_fields()? } else { self.positional_fields()? };
        let fields = self.slice(&parsed.types);
        let labels = self.slice(&parsed.labels);
        Ok(Constructor { name, variables, context, fields, labels, is_infix: false, result: None })
    }

    fn infix_start(&mut self) -> Option<InfixStart<'a>> {
        let left = self.type_application().ok()?;
        let Ok(Some(operator)) = self.optional_operator() else { return None };
        Some(InfixStart { left, operator })
    }

    fn positional_fields(&mut self) -> Parsed<Fields<'a>> {
        let mut fields = Fields::default();
        while self.at_type_argument() {
            fields.types.push(self.atomic_type()?);
        }
        Ok(fields)
    }

    /// `{a, b :: type, c :: type}`
    fn record_fields(&mut self) -> Parsed<Fields<'a>> {
        let mut fields = Fields::default();
        for group in self.record_braces(Self::field_group)? {
            for &label in group.labels {
                fields.labels.push(label);
                fields.types.push(group.ty);
            }
        }
        Ok(fields)
    }

    fn field_group(&mut self) -> Parsed<FieldGroup<'a>> {
        let labels = self.declared_names(NameClass::Variable, "a field's name")?;
        self.expect(Token::DoubleColon)?;
        Ok(FieldGroup { labels, ty: self.ty()? })
    }

    // The syntax of GADTs

    /// Parses `where` and a block of constructor signatures. A `deriving` clause is in the block too, if it is level
    /// with the signatures.
    fn gadt_body(&mut self, deriving: &mut Vec<Deriving<'a>>) -> Parsed<&'a [Constructor<'a>]> {
        self.extensions.require(Extension::GADTs, "a data type with `where`", self.span())?;
        self.expect(Token::Where)?;
        let mut constructors = Vec::new();
        self.block(Indentation::Deeper, |parser| {
            if parser.at(Token::Deriving) {
                parser.deriving_clauses(deriving)?;
            } else {
                constructors.extend(parser.constructor_signature()?);
            }
            Ok(())
        })?;
        Ok(self.slice(&constructors))
    }

    /// `A, B :: [forall variables.] [context =>] [{fields} ->] type`
    fn constructor_signature(&mut self) -> Parsed<Vec<Constructor<'a>>> {
        let names = self.declared_names(NameClass::Constructor, "a constructor")?;
        self.expect(Token::DoubleColon)?;
        let variables = self.optional_forall()?;
        let context = self.optional_context();

        let mut parsed = Fields::default();
        let is_record = self.at(Token::LeftBrace);
        if is_record {
            parsed = self.record_fields()?;
            self.expect(Token::RightArrow)?;
        }

        // Each parameter of the type is a field, and what is left is the result.
        let mut result = self.ty()?;
        while let Some((parameter, rest)) = result.as_function() {
            if is_record {
                let fault = Diagnostic::new(parameter.span, "this field of a record has no name");
                return Err(fault.note("all the fields of a record go between its braces"));
            }
            parsed.types.push(parameter);
            result = rest;
        }

        let fields = self.slice(&parsed.types);
        let labels = self.slice(&parsed.labels);
        let result = Some(result);
        let constructor = |&name| Constructor { name, variables, context, fields, labels, is_infix: false, result };
        Ok(names.iter().map(constructor).collect())
    }
}
