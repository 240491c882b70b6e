-- Defines `printf` and `hPrintf`, and what a new instance of `PrintfArg` needs.
-- Uses Base, Data.Char for `toUpper`, and Data.Int, Data.Word and Numeric.Natural for the types that it can format.
--
-- The type at which `printf` is used decides how many arguments it takes. Each is converted to an `Argument` and
-- collected, until the result is a string or an action. Then `format` interprets the template.

module Text.Printf
  ( printf, hPrintf, PrintfType, HPrintfType, PrintfArg (..), IsChar (..), FieldFormatter, FieldFormat (..)
  , FormatAdjustment (..), FormatSign (..), ModifierParser, FormatParse (..), vFmt, formatString, formatChar, formatInt
  , formatInteger, formatRealFloat, errorBadFormat, errorShortFormat, errorMissingArgument, errorBadArgument, perror
  ) where

import Base
import Data.Char (toUpper)
import Data.Int
import Data.Word
import Numeric.Natural

-- * Directives

data FieldFormat = FieldFormat
  { fmtWidth :: Maybe Int
  , fmtPrecision :: Maybe Int
  , fmtAdjust :: Maybe FormatAdjustment
  , fmtSign :: Maybe FormatSign
  , fmtAlternate :: Bool
  , fmtModifiers :: String
  , fmtChar :: Char
  }

data FormatAdjustment = LeftAdjust | ZeroPad

data FormatSign = SignPlus | SignSpace

type FieldFormatter = FieldFormat -> ShowS

-- This is the end of a directive, which the argument's type reads, and the rest of the template.
data FormatParse = FormatParse {fpModifiers :: String, fpChar :: Char, fpRest :: String}

type ModifierParser = String -> FormatParse

-- Replaces the letter `v`, which asks for the usual style of a type.
vFmt :: Char -> FieldFormat -> FieldFormat
vFmt usual directive = if fmtChar directive == 'v' then directive {fmtChar = usual} else directive

withModifiers :: String -> ModifierParser
withModifiers allowed text = case span (`elem` allowed) text of
  (modifiers, letter : rest) -> FormatParse modifiers letter rest
  _ -> errorMissingArgument

-- The library's types all accept C's modifiers of length.
withLength :: ModifierParser
withLength = withModifiers "hlL"

-- * Arguments

class PrintfArg a where
  formatArg :: a -> FieldFormatter
  parseFormat :: a -> ModifierParser
  parseFormat _ = withModifiers ""

data Argument = Argument ModifierParser FieldFormatter

toArgument :: PrintfArg a => a -> Argument
toArgument x = Argument (parseFormat x) (formatArg x)

class IsChar c where
  toChar :: c -> Char
  fromChar :: Char -> c

instance IsChar Char where { toChar c = c; fromChar c = c }

instance PrintfArg Char where { formatArg = formatChar; parseFormat _ = withLength }
instance IsChar c => PrintfArg [c] where { formatArg = formatString; parseFormat _ = withLength }
instance PrintfArg Double where { formatArg = formatRealFloat; parseFormat _ = withLength }
instance PrintfArg Float where { formatArg = formatRealFloat; parseFormat _ = withLength }
instance PrintfArg Integer where { formatArg = formatInteger; parseFormat _ = withLength }
instance PrintfArg Natural where { formatArg = formatInteger . toInteger; parseFormat _ = withLength }
instance PrintfArg Int where { formatArg = formatInt; parseFormat _ = withLength }
instance PrintfArg Int8 where { formatArg = formatInt; parseFormat _ = withLength }
instance PrintfArg Int16 where { formatArg = formatInt; parseFormat _ = withLength }
instance PrintfArg Int32 where { formatArg = formatInt; parseFormat _ = withLength }
instance PrintfArg Int64 where { formatArg = formatInt; parseFormat _ = withLength }
instance PrintfArg Word where { formatArg = formatInt; parseFormat _ = withLength }
instance PrintfArg Word8 where { formatArg = formatInt; parseFormat _ = withLength }
instance PrintfArg Word16 where { formatArg = formatInt; parseFormat _ = withLength }
instance PrintfArg Word32 where { formatArg = formatInt; parseFormat _ = withLength }
instance PrintfArg Word64 where { formatArg = formatInt; parseFormat _ = withLength }

-- * Collecting the arguments

-- The constraint `Unit () a` makes `a` equal to `()`, through the dependency. So an instance can fit every `IO a`, and
-- still fix the result of a `printf` whose result is not used.
class Unit t a | t -> a where
  unit :: t -> a

instance Unit () () where unit = id

-- `collect` takes the template and the arguments so far, with the latest first.
class PrintfType r where
  collect :: String -> [Argument] -> r

instance IsChar c => PrintfType [c] where collect template = map fromChar . format template . reverse
instance Unit () a => PrintfType (IO a) where collect = collectFor stdout
instance (PrintfArg a, PrintfType r) => PrintfType (a -> r) where
  collect template given x = collect template (toArgument x : given)

class HPrintfType r where
  collectFor :: Handle -> String -> [Argument] -> r

instance Unit () a => HPrintfType (IO a) where
  collectFor handle template given = fmap unit (hPutStr handle (format template (reverse given)))
instance (PrintfArg a, HPrintfType r) => HPrintfType (a -> r) where
  collectFor handle template given x = collectFor handle template (toArgument x : given)

printf :: PrintfType r => String -> r
printf template = collect template []

hPrintf :: HPrintfType r => Handle -> String -> r
hPrintf handle template = collectFor handle template []

-- * Errors

perror :: String -> a
perror problem = errorWithoutStackTrace ("printf: " ++ problem)

errorBadFormat :: Char -> a
errorBadFormat letter = perror ("bad formatting char " ++ show letter)

errorShortFormat, errorMissingArgument, errorBadArgument :: a
errorShortFormat = perror "formatting string ended prematurely"
errorMissingArgument = perror "argument list ended prematurely"
errorBadArgument = perror "bad argument"

-- * The template

-- A directive is `%`, flags, a width, a precision after a point, modifiers, and a letter. A width or a precision of `*`
-- is taken from the arguments, and a negative width means the flag `-`.
format :: String -> [Argument] -> String
format template given = case template of
  [] -> if null given then "" else errorShortFormat
  '%' : '%' : rest -> '%' : format rest given
  '%' : directive ->
    let (flags, afterFlags) = span (`elem` "-+ 0#") directive
        (room, afterWidth, left) = number afterFlags given
        (places, afterPlaces, remaining) = case afterWidth of
          '.' : digits -> case number digits left of (n, s, others) -> (n <|> Just 0, s, others)
          _ -> (Nothing, afterWidth, left)
        adjustment | '-' `elem` flags || any (< 0) room = Just LeftAdjust
                   | otherwise = if '0' `elem` flags then Just ZeroPad else Nothing
        sign | '+' `elem` flags = Just SignPlus
             | otherwise = if ' ' `elem` flags then Just SignSpace else Nothing
    in case remaining of
         [] -> errorMissingArgument
         Argument parse formatter : others -> case parse afterPlaces of
           FormatParse modifiers letter rest ->
             let fieldFormat = FieldFormat (fmap abs room) places adjustment sign ('#' `elem` flags) modifiers letter
             in formatter fieldFormat (format rest others)
  c : rest -> c : format rest given

-- Reads a width or a precision, and gives it with the text and the arguments that are left. All that an argument can do
-- is format itself, so one for a `*` is formatted as a number and read back.
number :: String -> [Argument] -> (Maybe Int, String, [Argument])
number ('*' : _) [] = errorMissingArgument
number ('*' : rest) (Argument _ formatter : others) =
  case formatter (FieldFormat Nothing Nothing Nothing Nothing False "" 'd') "" of
    '-' : digits -> (fmap negate (decimal digits), rest, others)
    digits -> (decimal digits, rest, others)
number text others = case span isDigit text of (digits, rest) -> (decimal digits, rest, others)

decimal :: String -> Maybe Int
decimal digits = if null digits then Nothing else Just (foldl (\n c -> 10 * n + digitToInt c) 0 digits)

-- * Fields

formatString :: IsChar c => [c] -> FieldFormatter
formatString text directive
  | fmtChar directive `elem` "sv" = padded directive "" (maybe id take (precision directive) (map toChar text))
  | otherwise = errorBadFormat (fmtChar directive)

formatChar :: Char -> FieldFormatter
formatChar c directive = formatInteger (toInteger (ord c)) (vFmt 'c' directive)

formatInt :: (Integral a, Bounded a) => a -> FieldFormatter
formatInt n = formatWhole (Just (-2 * toInteger (minBound `asTypeOf` n))) (toInteger n)

formatInteger :: Integer -> FieldFormatter
formatInteger = formatWhole Nothing

-- The first argument is what makes a negative number of this type unsigned, if anything does. A modifier overrides it.
formatWhole :: Maybe Integer -> Integer -> FieldFormatter
formatWhole modulus n directive
  | letter `elem` "div" = padded directive (signOf directive (n < 0)) (atLeast (show (abs n)))
  | letter == 'c' = padded directive "" [chr (fromInteger n)]
  | Just (base, prefix) <- lookup letter styles =
      padded directive (if fmtAlternate directive && n /= 0 then prefix else "") $
        cased directive (atLeast (inBase base unsigned))
  | otherwise = errorBadFormat letter
  where
    letter = fmtChar directive
    styles = [('u', (10, "")), ('x', (16, "0x")), ('X', (16, "0X")), ('o', (8, "0")), ('b', (2, "0b"))]
    stated = fmap bit (lookup (fmtModifiers directive) [("hh", 8), ("h", 16), ("l", 32), ("ll", 64), ("L", 64)])
    unsigned = if n >= 0 then n else maybe errorMissingArgument (mod n) (stated <|> modulus)
    atLeast digits = replicate (maybe 0 id (precision directive) - length digits) '0' ++ digits
    inBase :: Integer -> Integer -> String
    inBase base m = (if m < base then "" else inBase base (quot m base)) ++ [intToDigit (fromInteger (rem m base))]

formatRealFloat :: RealFloat a => a -> FieldFormatter
formatRealFloat x directive = case cased directive shown of
  '-' : digits -> padded directive "-" digits
  digits -> padded directive (signOf directive False) digits
  where
    letter = fmtChar directive
    isModerate = x == 0 || abs x >= 0.1 && abs x < 1.0e7
    shown | letter `notElem` "fFeEgGv" = errorBadFormat letter
          | letter `elem` "fF" || letter `elem` "gGv" && isModerate = showFFloat (precision directive) x ""
          | otherwise = showEFloat (precision directive) x ""

-- A negative precision counts as none.
precision :: FieldFormat -> Maybe Int
precision directive = fmtPrecision directive >>= \places -> if places < 0 then Nothing else Just places

signOf :: FieldFormat -> Bool -> String
signOf directive isNegative = case fmtSign directive of
  _ | isNegative -> "-"
  Just SignPlus -> "+"
  Just SignSpace -> " "
  Nothing -> ""

cased :: FieldFormat -> String -> String
cased directive text = if isUpper (fmtChar directive) then map toUpper text else text

-- Fills the width of a field that has a prefix, such as a sign, and a body.
padded :: FieldFormat -> String -> String -> ShowS
padded directive prefix body rest = case fmtAdjust directive of
  Just LeftAdjust -> prefix ++ body ++ replicate spare ' ' ++ rest
  Just ZeroPad -> prefix ++ replicate spare '0' ++ body ++ rest
  Nothing -> replicate spare ' ' ++ prefix ++ body ++ rest
  where spare = maybe 0 id (fmtWidth directive) - length prefix - length body
