-- Defines `printf` and `hPrintf`.
-- Uses Base, Data.Char for `toUpper`, and Data.Int and Data.Word for the types that it can format.
--
-- The type at which `printf` is used decides how many arguments it takes. Each is converted to an `Argument` and
-- collected, until the result is a string or an action. Then `format` interprets the template.

module Text.Printf (printf, hPrintf, PrintfType, HPrintfType, PrintfArg, IsChar) where

import Base
import Data.Char (toUpper)
import Data.Int
import Data.Word

-- * Arguments

-- A whole number comes with its width in bits, if it has one, so that it can be shown as unsigned. A fraction is a
-- function that shows it, given the letter of a style and a number of places.
data Argument = Whole Integer (Maybe Int) | Fraction (Char -> Maybe Int -> String) | Character Char | Text String

class PrintfArg a where
  toArgument :: a -> Argument

class IsChar c where
  toChar :: c -> Char
  fromChar :: Char -> c

instance IsChar Char where { toChar c = c; fromChar c = c }

whole :: (Integral a, Bits a) => a -> Argument
whole n = Whole (toInteger n) (bitSizeMaybe n)

fraction :: RealFloat a => a -> Argument
fraction x = Fraction $ \letter places -> case letter of
  'f' -> showFFloat places x ""
  'e' -> showEFloat places x ""
  _ | x == 0 || abs x >= 0.1 && abs x < 1.0e7 -> showFFloat places x ""
    | otherwise -> showEFloat places x ""

instance PrintfArg Char where toArgument = Character
instance IsChar c => PrintfArg [c] where toArgument = Text . map toChar
instance PrintfArg Double where toArgument = fraction
instance PrintfArg Float where toArgument = fraction
instance PrintfArg Integer where toArgument = whole
instance PrintfArg Int where toArgument = whole
instance PrintfArg Int8 where toArgument = whole
instance PrintfArg Int16 where toArgument = whole
instance PrintfArg Int32 where toArgument = whole
instance PrintfArg Int64 where toArgument = whole
instance PrintfArg Word where toArgument = whole
instance PrintfArg Word8 where toArgument = whole
instance PrintfArg Word16 where toArgument = whole
instance PrintfArg Word32 where toArgument = whole
instance PrintfArg Word64 where toArgument = whole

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

-- * Formatting

misuse :: String -> a
misuse problem = errorWithoutStackTrace ("printf: " ++ problem)

-- A directive is `%`, flags, a width, a precision after a point, modifiers of length, which are ignored, and a letter.
-- A width or a precision of `*` is taken from the arguments, and a negative width means the flag `-`.
format :: String -> [Argument] -> String
format template given = case template of
  [] -> if null given then "" else misuse "formatting string ended prematurely"
  '%' : '%' : rest -> '%' : format rest given
  '%' : directive ->
    let (flags, afterFlags) = span (`elem` "-+ 0#") directive
        (room, afterWidth, left) = number afterFlags given
        (places, afterPlaces, remaining) = case afterWidth of
          '.' : digits -> case number digits left of (n, s, others) -> (if n < 0 then Nothing else Just n, s, others)
          _ -> (Nothing, afterWidth, left)
    in case (dropWhile (`elem` "hlL") afterPlaces, remaining) of
         (letter : rest, x : others) -> field (['-' | room < 0] ++ flags) (abs room) places letter x
             ++ format rest others
         _ -> misuse "argument list ended prematurely"
  c : rest -> c : format rest given
  where
    number ('*' : rest) (Whole n _ : others) = (fromInteger n, rest, others)
    number text others =
      case span isDigit text of (digits, rest) -> (foldl (\n c -> 10 * n + digitToInt c) 0 digits, rest, others)

-- Formats one argument, given the flags, the width, the precision and the letter of its directive.
field :: String -> Int -> Maybe Int -> Char -> Argument -> String
field flags room places letter x = case x of
  Text text | letter `elem` "sv" -> padded "" (maybe id take places text)
  Character c | letter `elem` "cv" -> padded "" [c]
              | otherwise -> field flags room places letter (Whole (toInteger (ord c)) Nothing)
  Whole n bits
    | letter `elem` "div" -> padded (sign (n < 0)) (atLeast (show (abs n)))
    | letter == 'c' -> padded "" [chr (fromInteger n)]
    | Just (base, prefix) <- lookup letter
        [('u', (10, "")), ('x', (16, "0x")), ('X', (16, "0X")), ('o', (8, "0")), ('b', (2, "0b"))] ->
        let unsigned = if n >= 0 then n else n + maybe (misuse "argument list ended prematurely") bit bits
        in padded (if '#' `elem` flags && n /= 0 then prefix else "") (cased (atLeast (inBase base unsigned)))
  Fraction shown | Just style <- lookup letter (zip "fFeEgGv" "ffeeggg") -> case cased (shown style places) of
    '-' : digits -> padded "-" digits
    digits -> padded (sign False) digits
  _ -> misuse ("bad formatting char " ++ show letter)
  where
    sign isNegative = if isNegative then "-" else take 1 (filter (`elem` flags) "+ ")
    cased text = if isUpper letter then map toUpper text else text
    atLeast digits = replicate (maybe 0 id places - length digits) '0' ++ digits
    inBase :: Integer -> Integer -> String
    inBase base n = (if n < base then "" else inBase base (quot n base)) ++ [intToDigit (fromInteger (rem n base))]
    padded prefix body
      | '-' `elem` flags = prefix ++ body ++ replicate spare ' '
      | '0' `elem` flags = prefix ++ replicate spare '0' ++ body
      | otherwise = replicate spare ' ' ++ prefix ++ body
      where spare = room - length prefix - length body
