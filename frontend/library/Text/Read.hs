-- Defines `readMaybe`, and the parts of a `Read` instance that is written with `ReadPrec`.
-- Uses Base, Text.ParserCombinators.ReadPrec and Text.Read.Lexeme, and exports names from each.

module Text.Read
  ( module Text.Read, module Text.ParserCombinators.ReadPrec, Lexeme (..)
  , Read (..), ReadS, reads, read, readParen, lex, readEither
  ) where

import Base
import Text.ParserCombinators.ReadPrec
import Text.Read.Lexeme

readMaybe :: Read a => String -> Maybe a
readMaybe text = either (const Nothing) Just (readEither text)

parens :: ReadPrec a -> ReadPrec a
parens (ReadPrec inside) = ReadPrec (\level -> inside level <> readParen True (inside minPrec))

lexP :: ReadPrec Lexeme
lexP = fmap classify (ReadPrec (\_ -> lex))

readListDefault :: Read a => ReadS [a]
readListDefault = runReadPrec readListPrec minPrec

readListPrecDefault :: Read a => ReadPrec [a]
readListPrecDefault = ReadPrec (\_ -> readBracketed)
