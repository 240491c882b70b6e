//! Parses declarations.

use super::Extension;
use super::ast::*;
use super::cursor::{Parsed, Parser};
use super::lexer::Token;
use kontra_cps::{Diagnostic, Span};

impl<'a> Parser<'a> {
    pub(crate) fn local_declarations(&mut self) -> Parsed<&'a [Decl<'a>]> {
        let declarations = self.block(false, Self::value_declaration)?;
        Ok(self.slice(&self.gather(declarations)))
    }

    /// Joins the adjacent equations of each function.
    pub(super) fn gather(&self, declarations: Vec<Decl<'a>>) -> Vec<Decl<'a>> {
        let continues = |a: &Decl, b: &Decl| match (a, b) {
            (Decl::Function(f, [first]), Decl::Function(g, _)) => f.text == g.text && !first.patterns.is_empty(),
            _ => false,
        };
        let clause =
            |equation: &Decl<'a>| if let Decl::Function(_, [clause]) = equation { Some(*clause) } else { None };
        let join = |run: &[Decl<'a>]| match run {
            [Decl::Function(name, _), _, ..] => {
                Decl::Function(*name, self.slice(&Vec::from_iter(run.iter().filter_map(clause))))
            }
            _ => run[0],
        };
        declarations.chunk_by(continues).map(join).collect()
    }

    pub(super) fn top_declaration(&mut self) -> Parsed<Decl<'a>> {
        let (start, Token::Fixed(keyword)) = (self.span(), self.peek()) else { return self.value_declaration() };
        let parse = match keyword {
            "data" => |parser: &mut Self, _| parser.data(false),
            "newtype" => |parser: &mut Self, _| parser.data(true),
            "type" => Self::synonym,
            "class" => Self::class,
            "instance" => {
                |parser: &mut Self, _| Ok(Decl::Instance(parser.overlap(), parser.ty()?, Some(parser.members()?)))
            }
            "deriving" => Self::standalone_deriving,
            "default" => |parser: &mut Self, start| {
                parser.atomic_type().map(|types| Decl::Default(parser.as_context(types), start))
            },
            "foreign" => Self::foreign,
            "overload" => Self::overload,
            _ => return self.value_declaration(),
        };
        self.advance();
        parse(self, start)
    }

    fn value_declaration(&mut self) -> Parsed<Decl<'a>> {
        let keywords =
            [("infixl", Associativity::Left), ("infixr", Associativity::Right), ("infix", Associativity::None)];
        if let Some((_, associativity)) = keywords.into_iter().find(|(keyword, _)| self.eat(keyword)) {
            return self.fixity(associativity);
        }
        if let Some(names) = self.attempt(Self::signed_names) {
            return Ok(Decl::Signature(names, self.ty()?));
        }
        let start = self.span();
        let (items, _) = self.items(false)?;
        let left = self.finish_left_side(start, &items)?;
        Ok(match self.function_head(left)? {
            Some((name, patterns)) => Decl::Function(name, self.arena.alloc([self.clause(start, &patterns, "=")?])),
            None => Decl::Pattern(left, self.arena.alloc(self.clause(start, &[], "=")?)),
        })
    }

    fn finish_left_side(&mut self, start: Span, items: &[Item<'a>]) -> Parsed<Expr<'a>> {
        let left = self.join(start, items);
        if !self.at("=") && !self.at("|") && matches!(self.peek(), Token::NextItem | Token::BlockEnd | Token::End) {
            let fault = Diagnostic::new(left.span, "this is not a declaration: it has no `=` or `::`");
            return Err(fault.note("if it continues the line before, or belongs to a block there, indent it further"));
        }
        Ok(left)
    }

    /// `f, g ::`.
    fn signed_names(&mut self) -> Option<&'a [Name<'a>]> {
        let follows = |offset| matches!(self.ahead(offset), Token::Fixed("::" | ","));
        if !(follows(1) || self.at("(") && follows(3)) {
            return None;
        }
        self.separated(",", |parser| parser.new_name(false, "a name")).ok().filter(|_| self.eat("::"))
    }

    /// The function that the left side of an equation defines, and its patterns, unless it is a pattern itself.
    fn function_head(&self, left: Expr<'a>) -> Parsed<Option<(Name<'a>, Vec<Expr<'a>>)>> {
        Ok(match *left.kind {
            ExprKind::Name(name) if !name.is_constructor() => Some((name, Vec::new())),
            ExprKind::Parenthesised(inner) => self.function_head(inner)?.filter(|(_, patterns)| !patterns.is_empty()),
            ExprKind::Apply(head, last) => {
                self.function_head(head)?.map(|(name, first)| (name, [&first, last].concat()))
            }
            ExprKind::Operators(items) => {
                let variable = |(at, item): (usize, &Item<'a>)| match *item {
                    Item::Operator(name) if !name.is_constructor() => Some((at, name)),
                    _ => None,
                };
                let Some((at, name)) = items.iter().enumerate().find_map(variable) else { return Ok(None) };
                if let (Some(Item::Operand(next)), "!") = (items.get(at + 1), name.text)
                    && next.span.range().start == name.span.range().end
                    && let Item::Operand(before) = items[at - 1]
                    && before.span.range().end < name.span.range().start
                {
                    self.require(Extension::BangPatterns, "a pattern with `!`", name.span)?;
                }
                Some((name, [&items[..at], &items[at + 1..]].map(|side| self.join(left.span, side)).into()))
            }
            _ => None,
        })
    }

    fn fixity(&mut self, associativity: Associativity) -> Parsed<Decl<'a>> {
        let mut level = 9;
        if let Token::Literal(Literal::Number(Number { digits, .. })) = self.peek() {
            level = digits
                .parse()
                .ok()
                .filter(|&level| level <= 9)
                .ok_or_else(|| self.unexpected("a precedence from 0 to 9"))?;
            self.advance();
        }
        let operators =
            self.separated(",", |parser| parser.operator()?.ok_or_else(|| parser.unexpected("an operator")))?;
        Ok(Decl::Fixity(Fixity(associativity, level), operators))
    }

    fn members(&mut self) -> Parsed<&'a [Decl<'a>]> {
        if self.eat("where") { self.local_declarations() } else { Ok(&[]) }
    }

    fn synonym(&mut self, _: Span) -> Parsed<Decl<'a>> {
        let (name, parameters) = (self.word(true, "the type's name")?, self.binders()?);
        self.expect("=")?;
        Ok(Decl::Synonym(name, parameters, self.ty()?))
    }

    fn class(&mut self, start: Span) -> Parsed<Decl<'a>> {
        let (context, name, parameters) = (self.context(), self.word(true, "the class's name")?, self.binders()?);
        if parameters.len() != 1 {
            self.require(Extension::MultiParamTypeClasses, "a class without exactly one parameter", self.since(start))?;
        }
        let mut dependencies = &[][..];
        if self.eat("|") {
            let names = |parser: &mut Self| {
                parser.binders().map(|side| &*parser.arena.alloc_slice_fill_iter(side.iter().map(|b| b.name)))
            };
            dependencies =
                self.separated(",", |parser| Ok([names(parser)?, parser.expect("->").and_then(|()| names(parser))?]))?;
            self.require(Extension::FunctionalDependencies, "a functional dependency", self.since(start))?;
        }
        Ok(Decl::Class(self.arena.alloc(Class { name, parameters, context, dependencies, body: self.members()? })))
    }

    fn standalone_deriving(&mut self, start: Span) -> Parsed<Decl<'a>> {
        self.expect("instance")?;
        self.require(Extension::StandaloneDeriving, "`deriving instance`", start)?;
        Ok(Decl::Instance(self.overlap(), self.ty()?, None))
    }

    fn overlap(&mut self) -> Overlap {
        let both = self.eat("OVERLAPS");
        Overlap { wins: both || self.eat("OVERLAPPING"), yields: both || self.eat("OVERLAPPABLE") }
    }

    fn foreign(&mut self, start: Span) -> Parsed<Decl<'a>> {
        if self.eat_word("export") {
            return Err(Diagnostic::new(self.since(start), "`foreign export` is not supported"));
        }
        self.expect("import")?;
        let is_primitive = self.is_library && self.eat_word("prim");
        // On x86-64 the two conventions are one.
        if !is_primitive && !self.eat_word("ccall") && !self.eat_word("stdcall") {
            return Err(self.unexpected("`ccall`"));
        }
        _ = self.ahead(1) != Token::Fixed("::") && (self.eat_word("safe") || self.eat_word("unsafe"));
        let mut entity = None;
        if let Token::Literal(Literal::String(text)) = self.peek() {
            let words = str::from_utf8(text).unwrap_or_default().split_whitespace();
            entity = words.rev().find(|word| *word != "static" && !word.ends_with(".h"));
            self.advance();
        }
        let name = self.new_name(false, "a variable")?;
        self.expect("::")?;
        Ok(Decl::Foreign(self.arena.alloc(Foreign {
            name,
            is_primitive,
            entity: entity.unwrap_or(name.text),
            ty: self.ty()?,
        })))
    }

    fn overload(&mut self, start: Span) -> Parsed<Decl<'a>> {
        match *self.local_declarations()? {
            [Decl::Function(name, clauses)] => Ok(Decl::Overload(name, clauses, None)),
            [Decl::Signature(&[signed], ty), Decl::Function(name, clauses)] if signed.text == name.text => {
                Ok(Decl::Overload(name, clauses, Some(ty)))
            }
            _ => Err(Diagnostic::new(start, "`overload` takes one definition, and perhaps its signature before it")),
        }
    }

    fn data(&mut self, is_newtype: bool) -> Parsed<Decl<'a>> {
        // A context on a data type only ever forbids programs, so it is ignored.
        self.context();
        let (name, parameters, kind) = (self.word(true, "the type's name")?, self.binders()?, self.kind()?);
        let (mut constructors, mut deriving) = (&[][..], &[][..]);
        if self.eat("=") {
            constructors = self.separated("|", Self::constructor)?;
        } else if self.at("where") {
            self.require(Extension::GADTs, "a data type with `where`", self.span())?;
            self.advance();
            let groups = self.block(false, |parser| {
                if !parser.at("deriving") {
                    return parser.signed_constructors();
                }
                parser.deriving().map(|classes| deriving = classes).map(|()| Vec::new())
            })?;
            constructors = self.slice(&groups.concat());
        }
        if self.at("deriving") {
            deriving = self.deriving()?;
        }
        if is_newtype && !matches!(constructors, [Constructor { fields: [_], context: [], .. }]) {
            return Err(Diagnostic::new(name.span, "a newtype has exactly one constructor, with exactly one field"));
        }
        Ok(Decl::Data(self.arena.alloc(Data { name, parameters, kind, is_newtype, constructors, deriving })))
    }

    fn deriving(&mut self) -> Parsed<&'a [TypeExpr<'a>]> {
        self.expect("deriving")?;
        self.atomic_type().map(|classes| self.as_context(classes))
    }

    fn constructor(&mut self) -> Parsed<Constructor<'a>> {
        let start = self.span();
        if self.peek() == Token::Word(None, "forall") && !self.extensions.has(Extension::GADTs) {
            self.require(Extension::ExistentialQuantification, "`forall` on a constructor", start)?;
        }
        let (variables, context) = (self.quantifier()?, self.context());
        let mut constructor = Constructor {
            name: Name::plain("", start),
            variables,
            context,
            fields: &[],
            labels: &[],
            is_infix: false,
            result: None,
        };
        let infix = self.attempt(|parser| Some((parser.application_type().ok()?, parser.operator().ok()??)));
        if let Some((left, name)) = infix {
            let right = self.application_type()?;
            (constructor.name, constructor.fields, constructor.is_infix) = (name, self.slice(&[left, right]), true);
        } else {
            constructor.name = self.new_name(true, "a constructor")?;
            let mut fields = Vec::new();
            while matches!(
                self.peek(),
                Token::Word(..) | Token::Fixed("(" | "[" | "!" | "~") | Token::Operator(None, "!")
            ) {
                fields.push(self.atomic_type()?);
            }
            constructor.fields = self.slice(&fields);
            if fields.is_empty() && self.eat("{") {
                self.record(&mut constructor)?;
            }
        }
        match constructor.name.is_constructor() {
            true => Ok(constructor),
            false => {
                Err(Diagnostic::new(constructor.name.span, "a constructor starts with a capital letter or a colon"))
            }
        }
    }

    fn record(&mut self, constructor: &mut Constructor<'a>) -> Parsed<()> {
        let groups = self.until("}", |parser| {
            let labels = parser.separated(",", |parser| parser.new_name(false, "a field's name"))?;
            parser.expect("::")?;
            Ok((labels, parser.ty()?))
        })?;
        let (labels, fields): (Vec<_>, Vec<_>) =
            groups.iter().flat_map(|&(labels, ty)| labels.iter().map(move |&label| (label, ty))).unzip();
        (constructor.labels, constructor.fields) = (self.slice(&labels), self.slice(&fields));
        Ok(())
    }

    /// `A, B :: type`, in the syntax of GADTs.
    fn signed_constructors(&mut self) -> Parsed<Vec<Constructor<'a>>> {
        let names = self.separated(",", |parser| parser.new_name(true, "a constructor"))?;
        self.expect("::")?;
        let (variables, context) = (self.quantifier()?, self.context());
        let mut constructor =
            Constructor { name: names[0], variables, context, fields: &[], labels: &[], is_infix: false, result: None };
        if self.eat("{") {
            self.record(&mut constructor)?;
            self.expect("->")?;
        }
        let (mut result, mut fields) = (self.ty()?, Vec::from(constructor.fields));
        while let Some((field, rest)) = result.as_function() {
            fields.push(field);
            result = rest;
        }
        let fields = self.slice(&fields);
        Ok(names.iter().map(|&name| Constructor { name, fields, result: Some(result), ..constructor }).collect())
    }
}
