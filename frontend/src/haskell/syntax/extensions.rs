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
    AllowAmbiguousTypes,
    BangPatterns,
    BinaryLiterals,
    BlockArguments,
    ClosedOverloading,
    ConstraintKinds,
    Cpp,
    DataKinds,
    DefaultSignatures,
    DeriveAnyClass,
    DeriveDataTypeable,
    DeriveFoldable,
    DeriveFunctor,
    DeriveGeneric,
    DeriveTraversable,
    DerivingStrategies,
    DerivingVia,
    DisambiguateRecordFields,
    DuplicateRecordFields,
    EmptyCase,
    ExistentialQuantification,
    ExplicitForAll,
    ExplicitNamespaces,
    ExtendedDefaultRules,
    FlexibleContexts,
    FlexibleInstances,
    FunctionalDependencies,
    GADTs,
    GeneralizedNewtypeDeriving,
    HexFloatLiterals,
    ImplicitParams,
    ImplicitPrelude,
    ImportQualifiedPost,
    InstanceSigs,
    KindSignatures,
    LambdaCase,
    MonomorphismRestriction,
    MultiParamTypeClasses,
    MultiWayIf,
    NamedFieldPuns,
    NegativeLiterals,
    NumDecimals,
    NumericUnderscores,
    OverlappingInstances,
    OverloadedStrings,
    PackageImports,
    ParallelListComp,
    PartialTypeSignatures,
    PatternSynonyms,
    PolyKinds,
    RankNTypes,
    RecordWildCards,
    RecursiveDo,
    RoleAnnotations,
    ScopedTypeVariables,
    StandaloneDeriving,
    StandaloneKindSignatures,
    StarIsType,
    Strict,
    StrictData,
    TupleSections,
    TypeApplications,
    TypeFamilies,
    TypeInType,
    TypeOperators,
    UnicodeSyntax,
    ViewPatterns,
}

/// Other names for some of those extensions.
const ALIASES: &[(&str, Extension)] = &[
    ("CPP", Extension::Cpp),
    ("GADTSyntax", Extension::GADTs),
    ("GeneralisedNewtypeDeriving", Extension::GeneralizedNewtypeDeriving),
    ("PatternSignatures", Extension::ScopedTypeVariables),
    ("PolymorphicComponents", Extension::RankNTypes),
    ("RecordPuns", Extension::NamedFieldPuns),
    ("Rank2Types", Extension::RankNTypes),
];

/// Names that are accepted in either form and change nothing. Kontra always allows what they ask for, or they only ask
/// GHC to accept less. `DeriveLift` is here because it is part of GHC2021, though nothing can import `Lift`.
const WITHOUT_EFFECT: &[&str] = &[
    "AutoDeriveTypeable",
    "CUSKs",
    "ConstrainedClassMethods",
    "DatatypeContexts",
    "DeriveLift",
    "DoAndIfThenElse",
    "EmptyDataDecls",
    "EmptyDataDeriving",
    "ForeignFunctionInterface",
    "ImpredicativeTypes",
    "MonadFailDesugaring",
    "MonoLocalBinds",
    "NamedWildCards",
    "NondecreasingIndentation",
    "PatternGuards",
    "PostfixOperators",
    "RelaxedPolyRec",
    "Safe",
    "TraditionalRecordSyntax",
    "Trustworthy",
    "TypeSynonymInstances",
    "UndecidableInstances",
    "UndecidableSuperClasses",
    "Unsafe",
];

/// GHC's extensions that Kontra does not have. Only their `No` forms are accepted.
const NEVER_ON: &[&str] = &[
    "ApplicativeDo",
    "Arrows",
    "LinearTypes",
    "MagicHash",
    "MonadComprehensions",
    "NPlusKPatterns",
    "OverloadedLabels",
    "OverloadedLists",
    "QuantifiedConstraints",
    "QuasiQuotes",
    "RebindableSyntax",
    "TemplateHaskell",
    "TemplateHaskellQuotes",
    "TransformListComp",
    "TypeFamilyDependencies",
    "UnboxedSums",
    "UnboxedTuples",
];

/// The extensions that are on in every language, unless a pragma turns them off.
const STANDARD: &[Extension] = &[
    Extension::BinaryLiterals,
    Extension::EmptyCase,
    Extension::ImplicitPrelude,
    Extension::MonomorphismRestriction,
    Extension::NumericUnderscores,
    Extension::StarIsType,
];

/// What the language GHC2021 adds to those.
const GHC2021: &[Extension] = &[
    Extension::BangPatterns,
    Extension::ConstraintKinds,
    Extension::DeriveDataTypeable,
    Extension::DeriveGeneric,
    Extension::DeriveTraversable,
    Extension::ExistentialQuantification,
    Extension::FlexibleContexts,
    Extension::FlexibleInstances,
    Extension::GADTs,
    Extension::GeneralizedNewtypeDeriving,
    Extension::HexFloatLiterals,
    Extension::ImportQualifiedPost,
    Extension::InstanceSigs,
    Extension::KindSignatures,
    Extension::MultiParamTypeClasses,
    Extension::PolyKinds,
    Extension::RankNTypes,
    Extension::ScopedTypeVariables,
    Extension::StandaloneDeriving,
    Extension::StandaloneKindSignatures,
    Extension::TupleSections,
    Extension::TypeApplications,
    Extension::TypeOperators,
];

/// What the language GHC2024 adds to GHC2021.
const GHC2024: &[Extension] = &[
    Extension::DataKinds,
    Extension::DerivingStrategies,
    Extension::DisambiguateRecordFields,
    Extension::LambdaCase,
    Extension::RoleAnnotations,
];

/// The languages, each with the groups that it adds to the standard extensions.
const LANGUAGES: &[(&str, &[&[Extension]])] =
    &[("Haskell98", &[]), ("Haskell2010", &[]), ("GHC2021", &[GHC2021]), ("GHC2024", &[GHC2021, GHC2024])];

/// The extensions that the library is written in. Its files have no `LANGUAGE` pragmas.
const LIBRARY: &[Extension] = &[
    Extension::BangPatterns,
    Extension::ConstraintKinds,
    Extension::DataKinds,
    Extension::DefaultSignatures,
    Extension::DeriveTraversable,
    Extension::FlexibleContexts,
    Extension::FlexibleInstances,
    Extension::FunctionalDependencies,
    Extension::GADTs,
    Extension::GeneralizedNewtypeDeriving,
    Extension::PatternSynonyms,
    Extension::PolyKinds,
    Extension::RankNTypes,
    Extension::RoleAnnotations,
    Extension::ScopedTypeVariables,
    Extension::StandaloneDeriving,
    Extension::StandaloneKindSignatures,
    Extension::TypeOperators,
    Extension::ViewPatterns,
];

impl Extension {
    /// The other extensions that this one turns on.
    fn implied(self) -> &'static [Self] {
        match self {
            Self::DeriveTraversable => &[Self::DeriveFunctor, Self::DeriveFoldable],
            Self::DerivingVia => &[Self::DerivingStrategies],
            Self::ExistentialQuantification | Self::RankNTypes | Self::ScopedTypeVariables => &[Self::ExplicitForAll],
            Self::FunctionalDependencies => &[Self::MultiParamTypeClasses],
            Self::PolyKinds => &[Self::KindSignatures],
            Self::DuplicateRecordFields | Self::RecordWildCards => &[Self::DisambiguateRecordFields],
            Self::Strict => &[Self::StrictData, Self::BangPatterns],
            Self::TypeFamilies => &[Self::ExplicitNamespaces, Self::KindSignatures],
            Self::TypeInType => &[Self::DataKinds, Self::PolyKinds],
            Self::TypeOperators => &[Self::ExplicitNamespaces],
            _ => &[],
        }
    }

    fn named(name: &str) -> Option<Self> {
        NAMES.iter().chain(ALIASES).find(|&&(known, _)| known == name).map(|&(_, extension)| extension)
    }

    /// Its bit in [`Extensions`].
    fn bit(self) -> u128 {
        const { assert!(NAMES.len() <= u128::BITS as usize) };
        1 << self as u32
    }

    /// Its bit, and those of all that it implies.
    fn bits(self) -> u128 {
        self.bit() | bits_of(self.implied())
    }

    /// The error for a construct that needs this extension. `what` describes the construct.
    pub(super) fn missing(self, what: &str, span: Span) -> Diagnostic {
        Diagnostic::new(span, format!("{what} needs the extension {self:?}"))
            .note(format!("put {{-# LANGUAGE {self:?} #-}} at the top of the file"))
    }
}

fn bits_of(extensions: &[Extension]) -> u128 {
    extensions.iter().fold(0, |bits, extension| bits | extension.bits())
}

/// A language, and the extensions that have been turned on or off. Those count wherever the language is named, as in GHC.
#[derive(Clone, Copy)]
pub(crate) struct Extensions {
    language: u128,
    turned_on: u128,
    turned_off: u128,
}

impl Default for Extensions {
    fn default() -> Self {
        Self { language: bits_of(STANDARD), turned_on: 0, turned_off: 0 }
    }
}

impl Extensions {
    /// The extensions of the library, and of the code that is generated for derived instances.
    pub(crate) fn of_library() -> Self {
        Self { turned_on: bits_of(LIBRARY), turned_off: Extension::ImplicitPrelude.bit(), ..Self::default() }
    }

    pub(crate) fn has(self, extension: Extension) -> bool {
        (self.language | self.turned_on) & !self.turned_off & extension.bit() != 0
    }

    /// Fails unless an extension is on. `what` describes the construct that needs it.
    pub(crate) fn require(self, extension: Extension, what: &str, span: Span) -> Result<(), Diagnostic> {
        if self.has(extension) { Ok(()) } else { Err(extension.missing(what, span)) }
    }

    /// Follows a word of a `LANGUAGE` pragma: a language, an extension, or one after `No`. Tells whether it is supported.
    pub(crate) fn enable_named(&mut self, name: &str) -> bool {
        let negated = name.strip_prefix("No");
        if let Some(&(_, added)) = LANGUAGES.iter().find(|&&(language, _)| language == name) {
            self.language = bits_of(STANDARD) | bits_of(&added.concat());
        } else if let Some(extension) = Extension::named(name) {
            self.turned_on |= extension.bits();
            self.turned_off &= !extension.bits();
        } else if let Some(extension) = negated.and_then(Extension::named) {
            self.turned_off |= extension.bit();
        } else {
            let is_harmless = |name| WITHOUT_EFFECT.contains(&name) || NEVER_ON.contains(&name);
            return WITHOUT_EFFECT.contains(&name) || negated.is_some_and(is_harmless);
        }
        true
    }

    /// This set after such a word. One that is not supported is ignored.
    pub(crate) fn with(mut self, name: &str) -> Self {
        self.enable_named(name);
        self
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
        assert!(extensions.enable_named("NondecreasingIndentation"));
        assert!(extensions.enable_named("NoTemplateHaskell"));
        assert!(!extensions.enable_named("TemplateHaskell"));
        assert!(!extensions.enable_named("NoSuchThing"));
        assert_eq!(extensions.turned_on | extensions.turned_off, 0);
    }

    #[test]
    fn the_last_word_counts_but_a_language_comes_first() {
        let after = |words: &[&str]| words.iter().fold(Extensions::default(), |extensions, word| extensions.with(word));
        assert!(after(&["GHC2021"]).has(Extension::BangPatterns));
        assert!(!after(&["NoBangPatterns", "GHC2021"]).has(Extension::BangPatterns));
        assert!(!after(&["GHC2021", "Haskell2010"]).has(Extension::BangPatterns));
        assert!(after(&["NoBangPatterns", "Strict"]).has(Extension::BangPatterns));
        assert!(after(&["Strict", "NoStrict"]).has(Extension::StrictData));
    }
}
