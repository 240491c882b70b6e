-- Defines `GeneralCategory`, the tests on characters that Base does not need, and conversion between cases.
-- Uses Base for the table of Unicode properties, and exports its tests too.

module Data.Char
  ( module Data.Char, Char, ord, chr, isDigit, isOctDigit, isHexDigit, isAsciiUpper, isAsciiLower, isUpper, isLower
  , isAlpha, isAlphaNum, isSpace, digitToInt, intToDigit, showLitChar, readLitChar, lexLitChar
  ) where

import Base

-- build.rs numbers the categories in this order.
data GeneralCategory
  = UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
  | NonSpacingMark | SpacingCombiningMark | EnclosingMark | DecimalNumber | LetterNumber | OtherNumber
  | ConnectorPunctuation | DashPunctuation | OpenPunctuation | ClosePunctuation | InitialQuote | FinalQuote
  | OtherPunctuation | MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol
  | Space | LineSeparator | ParagraphSeparator | Control | Format | Surrogate | PrivateUse | NotAssigned
  deriving (Eq, Ord, Show, Read, Enum, Bounded, Ix)

generalCategory :: Char -> GeneralCategory
generalCategory c = toEnum (categoryNumber c)

isAscii, isLatin1, isControl, isPrint, isLetter, isMark, isNumber, isPunctuation, isSymbol, isSeparator :: Char -> Bool
isAscii c = c < '\128'
isLatin1 c = c < '\256'
isControl c = c < ' ' || c >= '\DEL' && c < '\xA0'
isPrint c = if isAscii c then not (isControl c) else generalCategory c <= Space
isLetter = isAlpha
isMark c = inRange (NonSpacingMark, EnclosingMark) (generalCategory c)
isNumber c = inRange (DecimalNumber, OtherNumber) (generalCategory c)
isPunctuation c = inRange (ConnectorPunctuation, OtherPunctuation) (generalCategory c)
isSymbol c = inRange (MathSymbol, OtherSymbol) (generalCategory c)
isSeparator c = inRange (Space, ParagraphSeparator) (generalCategory c)

-- A word of the table has the distances to the upper and to the lower case, in 18 bits each, with 0x20000 added.
toUpper, toLower, toTitle :: Char -> Char
toUpper c | isAscii c = if isAsciiLower c then unsafeChr (ord c - 32) else c
          | otherwise = unsafeChr (ord c + (shiftR (unicodeEntry c) 18 .&. 0x3FFFF) - 0x20000)
toLower c | isAscii c = if isAsciiUpper c then unsafeChr (ord c + 32) else c
          | otherwise = unsafeChr (ord c + (unicodeEntry c .&. 0x3FFFF) - 0x20000)
-- Only the four Latin digraphs have a title case of their own. Its code lies between those of their other two cases.
-- Georgian uses its capitals only for whole words, so a small letter is its own title case.
toTitle c | inRange ('\x10D0', '\x10FF') c = c
          | otherwise = head ([title | title <- "\453\456\459\498", abs (ord c - ord title) <= 1] ++ [toUpper c])
