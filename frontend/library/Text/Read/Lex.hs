-- Defines `ReadP` parsers for Haskell's tokens and for numbers.
-- Uses Base for the lexer, Text.Read.Lexeme, and Text.ParserCombinators.ReadP.

module Text.Read.Lex (module Text.Read.Lex, Lexeme (..), isSymbolChar) where

import Base hiding (lex)
import qualified Base
import Text.ParserCombinators.ReadP
import Text.Read.Lexeme

-- * Tokens

lex :: ReadP Lexeme
lex = fmap classify hsLex

expect :: Lexeme -> ReadP ()
expect wanted = lex >>= \found -> unless (found == wanted) pfail

hsLex :: ReadP String
hsLex = skipSpaces >> look >>= \text -> choice [string token | (token, _) <- Base.lex text]

lexChar :: ReadP Char
lexChar = look >>= \text -> choice [c <$ count size get <* padding | (c, size, _) <- scanLitChar text]
  where padding = (string "\\&" >> padding) <++ return ()

-- * Parsing numbers

readIntP :: Num a => a -> (Char -> Bool) -> (Char -> Int) -> ReadP a
readIntP base isOne valueOf = fmap (foldl' (\n c -> n * base + fromIntegral (valueOf c)) 0) (munch1 isOne)

readOctP, readDecP, readHexP :: (Eq a, Num a) => ReadP a
readOctP = readIntP 8 isOctDigit digitToInt
readDecP = readIntP 10 isDigit digitToInt
readHexP = readIntP 16 isHexDigit digitToInt

-- * The values of number tokens

type Number = Rational

numberToRational :: Number -> Rational
numberToRational number = number

numberToInteger :: Number -> Maybe Integer
numberToInteger number = case properFraction number of
  (whole, 0) -> Just whole
  _ -> Nothing

-- Gives the whole part, and the given number of decimal places.
numberToFixed :: Integer -> Number -> Maybe (Integer, Integer)
numberToFixed places number = case properFraction number of
  (whole, fraction) -> Just (whole, truncate (fraction * 10 ^ places))

-- Gives nothing for a number far above a range of decimal exponents, and zero for one far below it.
numberToRangedRational :: (Int, Int) -> Number -> Maybe Rational
numberToRangedRational (lowest, highest) number
  | number >= 10 ^^ (highest + 3) = Nothing
  | number < 10 ^^ (lowest - 4) = Just 0
  | otherwise = Just number
