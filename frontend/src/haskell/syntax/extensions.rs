//! The language extensions, and the pragmas that turn them on.

use kontra_cps::{Diagnostic, Span};

macro_rules! extensions {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum Extension { $($name),* }

        const ALL: &[(&str, Extension)] = &[$((stringify!($name), Extension::$name)),*];
    };
}

extensions! {
    BangPatterns ClosedOverloading Cpp DeriveFoldable DeriveFunctor DeriveTraversable ExistentialQuantification
    ExplicitForAll FlexibleContexts FlexibleInstances FunctionalDependencies GADTs GeneralizedNewtypeDeriving
    InstanceSigs KindSignatures LambdaCase MultiParamTypeClasses NoImplicitPrelude NoMonomorphismRestriction RankNTypes
    ScopedTypeVariables StandaloneDeriving Strict StrictData TupleSections UnicodeSyntax
}

/// These ask for what is always so here.
const ALWAYS: &[&str] = &[
    "BinaryLiterals",
    "ConstrainedClassMethods",
    "DoAndIfThenElse",
    "EmptyCase",
    "EmptyDataDecls",
    "EmptyDataDeriving",
    "ForeignFunctionInterface",
    "Haskell2010",
    "Haskell98",
    "ImplicitPrelude",
    "MonomorphismRestriction",
    "NondecreasingIndentation",
    "NumericUnderscores",
    "PatternGuards",
    "PostfixOperators",
    "Safe",
    "Trustworthy",
    "TypeSynonymInstances",
    "UndecidableInstances",
];

#[derive(Clone, Copy, Default)]
pub(crate) struct Extensions(u32);

impl Extensions {
    pub(crate) fn has(self, extension: Extension) -> bool {
        self.0 >> extension as u32 & 1 != 0
    }

    /// What the library is written in.
    pub(crate) fn of_library() -> Self {
        let mut extensions = Self::default();
        let names = "BangPatterns DeriveTraversable FlexibleContexts FlexibleInstances FunctionalDependencies GADTs \
            GeneralizedNewtypeDeriving NoImplicitPrelude RankNTypes ScopedTypeVariables StandaloneDeriving";
        names.split(' ').for_each(|name| _ = extensions.enable_named(name));
        extensions
    }

    fn enable(&mut self, extension: Extension) {
        use Extension::*;
        self.0 |= 1 << extension as u32;
        let implied: &[Extension] = match extension {
            Strict => &[StrictData, BangPatterns],
            FunctionalDependencies => &[MultiParamTypeClasses],
            DeriveTraversable => &[DeriveFunctor, DeriveFoldable],
            RankNTypes | ScopedTypeVariables | ExistentialQuantification => &[ExplicitForAll],
            _ => &[],
        };
        implied.iter().for_each(|&implied| self.enable(implied));
    }

    pub(crate) fn with(mut self, name: &str) -> Self {
        self.enable_named(name);
        self
    }

    pub(crate) fn enable_named(&mut self, name: &str) -> bool {
        let name = match name {
            "CPP" => "Cpp",
            "Rank2Types" => "RankNTypes",
            "GADTSyntax" => "GADTs",
            "GeneralisedNewtypeDeriving" => "GeneralizedNewtypeDeriving",
            other => other,
        };
        ALL.iter().find(|(known, _)| *known == name).map(|&(_, extension)| self.enable(extension)).is_some()
            || ALWAYS.contains(&name)
    }

    /// Adds what the pragmas at the head of a file ask for. The file starts at `base` among the sources.
    pub(crate) fn read_pragmas(&mut self, text: &str, base: usize) -> Result<(), Diagnostic> {
        let mut rest = text.trim_start();
        loop {
            let length = if rest.starts_with("--") || rest.starts_with('#') {
                rest.find('\n')
            } else {
                rest.starts_with("{-").then(|| super::lexer::comment_length(rest)).flatten()
            };
            let Some(length) = length else { return Ok(()) };
            let inside = rest[..length].strip_prefix("{-#").and_then(|pragma| pragma.strip_suffix("#-}")).unwrap_or("");
            let mut words = inside.split([' ', ',', '\n', '\r', '\t']).filter(|word| !word.is_empty());
            let is_language = words.next().is_some_and(|word| word.eq_ignore_ascii_case("LANGUAGE"));
            for word in words {
                let name = if is_language {
                    Some(word)
                } else {
                    word.strip_prefix("-X").or((word == "-cpp").then_some("CPP"))
                };
                if let Some(name) = name.filter(|name| !self.enable_named(name)) {
                    let start = base + word.as_ptr() as usize - text.as_ptr() as usize;
                    return Err(Diagnostic::new(
                        Span::new(start..start + word.len()),
                        format!("the extension `{name}` is not supported"),
                    ));
                }
            }
            rest = rest[length..].trim_start();
        }
    }

    pub(crate) fn require(self, extension: Extension, what: &str, span: Span) -> Result<(), Diagnostic> {
        let fault = || Diagnostic::new(span, format!("{what} needs the extension {extension:?}"));
        let advice = || format!("put {{-# LANGUAGE {extension:?} #-}} at the top of the file");
        self.has(extension).then_some(()).ok_or_else(|| fault().note(advice()))
    }
}
