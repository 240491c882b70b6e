//! The language extensions, and sets of them.

use kontra_cps::{Diagnostic, Span};

/// Defines [`Extension`] together with the table of its names.
macro_rules! extensions {
    ($($name:ident,)*) => {
        /// An extension that can be on or off. Pragmas and messages call it by the name of its variant.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum Extension {
            $($name,)*
        }

        const NAMES: &[(&str, Extension)] = &[$((stringify!($name), Extension::$name),)*];
    };
}

extensions! {
    BangPatterns,
    ClosedOverloading,
    Cpp,
    DeriveFoldable,
    DeriveFunctor,
    DeriveTraversable,
    ExistentialQuantification,
    ExplicitForAll,
    FlexibleContexts,
    FlexibleInstances,
    FunctionalDependencies,
    GADTs,
    GeneralizedNewtypeDeriving,
    InstanceSigs,
    KindSignatures,
    LambdaCase,
    MultiParamTypeClasses,
    NoImplicitPrelude,
    NoMonomorphismRestriction,
    RankNTypes,
    ScopedTypeVariables,
    StandaloneDeriving,
    Strict,
    StrictData,
    TupleSections,
    UnicodeSyntax,
}

/// Other names for some of those extensions.
const ALIASES: &[(&str, Extension)] = &[
    ("CPP", Extension::Cpp),
    ("GADTSyntax", Extension::GADTs),
    ("GeneralisedNewtypeDeriving", Extension::GeneralizedNewtypeDeriving),
    ("Rank2Types", Extension::RankNTypes),
];

/// Names that are accepted and change nothing, because they ask for what is the default here.
const WITHOUT_EFFECT: &[&str] = &[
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

/// The extensions that the library is written in. Its files have no `LANGUAGE` pragmas.
const LIBRARY: &[Extension] = &[
    Extension::BangPatterns,
    Extension::DeriveTraversable,
    Extension::FlexibleContexts,
    Extension::FlexibleInstances,
    Extension::FunctionalDependencies,
    Extension::GADTs,
    Extension::GeneralizedNewtypeDeriving,
    Extension::NoImplicitPrelude,
    Extension::RankNTypes,
    Extension::ScopedTypeVariables,
    Extension::StandaloneDeriving,
];

impl Extension {
    /// The other extensions that this one turns on.
    fn implied(self) -> &'static [Self] {
        match self {
            Self::DeriveTraversable => &[Self::DeriveFunctor, Self::DeriveFoldable],
            Self::ExistentialQuantification | Self::RankNTypes | Self::ScopedTypeVariables => &[Self::ExplicitForAll],
            Self::FunctionalDependencies => &[Self::MultiParamTypeClasses],
            Self::Strict => &[Self::StrictData, Self::BangPatterns],
            _ => &[],
        }
    }

    /// Its bit in [`Extensions`].
    fn bit(self) -> u64 {
        const { assert!(NAMES.len() <= u64::BITS as usize) };
        1 << self as u32
    }

    /// The error for a construct that needs this extension. `what` describes the construct.
    pub(super) fn missing(self, what: &str, span: Span) -> Diagnostic {
        Diagnostic::new(span, format!("{what} needs the extension {self:?}"))
            .note(format!("put {{-# LANGUAGE {self:?} #-}} at the top of the file"))
    }
}

/// A set of extensions. Whatever a member implies is a member too.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extensions(u64);

impl Extensions {
    /// The extensions of the library, and of the code that is generated for derived instances.
    pub(crate) fn of_library() -> Self {
        let mut extensions = Self::default();
        for &extension in LIBRARY {
            extensions.enable(extension);
        }
        extensions
    }

    pub(crate) fn has(self, extension: Extension) -> bool {
        self.0 & extension.bit() != 0
    }

    /// Fails unless an extension is on. `what` describes the construct that needs it.
    pub(crate) fn require(self, extension: Extension, what: &str, span: Span) -> Result<(), Diagnostic> {
        if self.has(extension) { Ok(()) } else { Err(extension.missing(what, span)) }
    }

    /// Turns on the extension with this name. Returns whether the name is supported.
    pub(crate) fn enable_named(&mut self, name: &str) -> bool {
        for &(known, extension) in NAMES.iter().chain(ALIASES) {
            if known == name {
                self.enable(extension);
                return true;
            }
        }
        WITHOUT_EFFECT.contains(&name)
    }

    /// This set and the extension with this name. A name that is not supported is ignored.
    pub(crate) fn with(mut self, name: &str) -> Self {
        self.enable_named(name);
        self
    }

    fn enable(&mut self, extension: Extension) {
        self.0 |= extension.bit();
        for &implied in extension.implied() {
            self.enable(implied);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_alias_turns_on_its_extension_and_what_that_implies() {
        let extensions = Extensions::default().with("Rank2Types");
        assert!(extensions.has(Extension::RankNTypes));
        assert!(extensions.has(Extension::ExplicitForAll));
        assert!(!extensions.has(Extension::ScopedTypeVariables));
    }

    #[test]
    fn a_name_can_be_supported_without_having_an_effect() {
        let mut extensions = Extensions::default();
        assert!(extensions.enable_named("EmptyCase"));
        assert!(!extensions.enable_named("TemplateHaskell"));
        assert_eq!(extensions.0, 0);
    }
}
