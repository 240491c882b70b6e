//! The tokens that the lexer makes and the parser reads.

use super::ast::{Literal, Name};
use kontra_cps::Span;

/// Defines [`Token`] with a variant for each fixed spelling, so that a spelling is written down only once.
macro_rules! tokens {
    (
        always { $($always:ident $always_text:literal,)* }
        sometimes { $($(#[$doc:meta])* $sometimes:ident $sometimes_text:literal,)* }
    ) => {
        /// A word that is special only in some places, such as `forall` or `qualified`, is an ordinary `Identifier`.
        #[derive(Clone, Copy, PartialEq, Debug)]
        pub(super) enum Token<'a> {
            Identifier { qualifier: Option<&'a str>, text: &'a str },
            Operator { qualifier: Option<&'a str>, text: &'a str },
            Literal(Literal<'a>),
            /// What the layout rule puts before a line that is level with its block. The lexer never makes one.
            NextItem,
            /// What the layout rule puts before a line that is left of its block. The lexer never makes one.
            BlockEnd,
            EndOfFile,
            $($always,)*
            $($(#[$doc])* $sometimes,)*
        }

        impl Token<'_> {
            /// The keyword, reserved operator or punctuation mark that is spelled `text`, whatever the extensions.
            pub(super) fn reserved(text: &str) -> Option<Self> {
                match text {
                    $($always_text => Some(Self::$always),)*
                    _ => None,
                }
            }

            /// How a message writes the token, if it has a fixed spelling.
            pub(super) fn spelling(self) -> Option<&'static str> {
                match self {
                    $(Self::$always => Some($always_text),)*
                    $(Self::$sometimes => Some($sometimes_text),)*
                    _ => None,
                }
            }
        }
    };
}

tokens! {
    always {
        // Keywords
        Case "case",
        Class "class",
        Data "data",
        Default "default",
        Deriving "deriving",
        Do "do",
        Else "else",
        Foreign "foreign",
        If "if",
        Import "import",
        In "in",
        Infix "infix",
        Infixl "infixl",
        Infixr "infixr",
        Instance "instance",
        Let "let",
        Module "module",
        Newtype "newtype",
        Of "of",
        Then "then",
        Type "type",
        Where "where",
        Underscore "_",

        // Reserved operators
        At "@",
        Backslash "\\",
        Bar "|",
        DotDot "..",
        DoubleArrow "=>",
        DoubleColon "::",
        Equals "=",
        LeftArrow "<-",
        RightArrow "->",
        Tilde "~",

        // Punctuation
        Backquote "`",
        Comma ",",
        Semicolon ";",
        LeftParen "(",
        RightParen ")",
        LeftBracket "[",
        RightBracket "]",
        LeftBrace "{",
        RightBrace "}",
    }
    sometimes {
        /// A `!` in prefix position, under `BangPatterns`. Any other `!` is an `Operator`.
        Bang "!",
        /// An `@` in prefix position, under `TypeApplications`.
        TypeAt "@",
        /// A keyword under `RecursiveDo`.
        Mdo "mdo",
        /// A keyword under `RecursiveDo`.
        Rec "rec",
        /// The mark of a promoted constructor.
        Tick "'",
        /// A keyword under `ClosedOverloading`.
        Overload "overload",
        /// The pragma `{-# OVERLAPPING #-}`.
        Overlapping "OVERLAPPING",
        /// The pragma `{-# OVERLAPPABLE #-}`.
        Overlappable "OVERLAPPABLE",
        /// The pragma `{-# OVERLAPS #-}`.
        Overlaps "OVERLAPS",
    }
}

impl<'a> Token<'a> {
    /// An identifier without a qualifier.
    pub(super) fn identifier(text: &'a str) -> Self {
        Self::Identifier { qualifier: None, text }
    }

    /// An operator without a qualifier.
    pub(super) fn operator(text: &'a str) -> Self {
        Self::Operator { qualifier: None, text }
    }
}

/// A token and its place.
#[derive(Clone, Copy)]
pub(super) struct Lexeme<'a> {
    pub(super) token: Token<'a>,
    pub(super) span: Span,
    /// Columns count from 1. The end of the file is in column 0, so that it ends every indented block.
    pub(super) column: u32,
    /// Whether only white space and comments come before it on its line.
    pub(super) starts_line: bool,
}

impl<'a> Lexeme<'a> {
    /// The name that it is, if it is an identifier or an operator.
    pub(super) fn name(&self) -> Option<Name<'a>> {
        match self.token {
            Token::Identifier { qualifier, text } | Token::Operator { qualifier, text } => {
                Some(Name { qualifier, text, span: self.span })
            }
            _ => None,
        }
    }
}
