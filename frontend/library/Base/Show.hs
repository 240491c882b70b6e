-- Defines the class `Show`, its helpers, and its instances for lists, `Int`, `Integer` and `Char`.
--
-- Uses Char, Core, Int, List and Number, and Sized for `quotUnsigned`.
--
-- The compiler knows `Show`, and derives `showsPrec`. Derived code also uses `showString` and `showParen`.

-- * The class

type ShowS = String -> String

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ x rest = show x ++ rest
  show x = showsPrec 0 x ""
  showList items rest = showListWith shows items rest

showListWith :: (a -> ShowS) -> [a] -> ShowS
showListWith _ [] rest = '[' : ']' : rest
showListWith each (first : others) rest =
  '[' : each first (foldrList (\x later -> ',' : each x later) (']' : rest) others)

shows :: Show a => a -> ShowS
shows x rest = showsPrec 0 x rest

showChar :: Char -> ShowS
showChar c rest = c : rest

showString :: String -> ShowS
showString = (++)

showParen :: Bool -> ShowS -> ShowS
showParen needed inside rest = if needed then '(' : inside (')' : rest) else inside rest

instance Show a => Show [a] where
  showsPrec _ list rest = showList list rest

-- * Integers

instance Show Int where
  showsPrec level n rest
    | n >= 0 = unsignedDigits n rest
    | level > 6 = '(' : '-' : unsignedDigits (negate n) (')' : rest)
    | otherwise = '-' : unsignedDigits (negate n) rest

-- Shows a number that is read as unsigned. That also suits the negation of `minBound`, which has wrapped round.
unsignedDigits :: Int -> ShowS
unsignedDigits n rest = if higher == 0 then digit : rest else unsignedDigits higher (digit : rest)
  where
    !higher = quotUnsigned n 10
    !digit = unsafeChr (48 + n - 10 * higher)

foreign import prim "int.decimal" decimalBytes :: Integer -> Bytes

instance Show Integer where
  showsPrec level n rest
    | bitLength n < 64 = showsPrec level (integerToInt n) rest
    | otherwise = showParen (level > 6 && n < 0) (asciiOnto (decimalBytes n) 0) rest

-- * Characters and strings

instance Show Char where
  showsPrec _ '\'' rest = "'\\''" ++ rest
  showsPrec _ c rest = '\'' : showLitChar c ('\'' : rest)
  showList text rest =
    '"' : foldrList (\c later -> if c == '"' then '\\' : c : later else showLitChar c later) ('"' : rest) text

-- Shows a character as it is written in a literal. Where the text that follows would be read as part of the escape,
-- `\&` is put between them.
showLitChar :: Char -> ShowS
showLitChar c rest
  | c == '\\' = c : c : rest
  | c >= ' ' && c < '\DEL' = c : rest
  | c > '\DEL' = '\\' : unsignedDigits (ord c) (apartFrom isDigit)
  | c >= '\a' && c <= '\r' = '\\' : "abtnvfr" !! (ord c - 7) : rest
  | otherwise = '\\' : controlNames !! min 33 (ord c) ++ if c == '\SO' then apartFrom (== 'H') else rest
  where apartFrom continues = case rest of { next : _ | continues next -> '\\' : '&' : rest; _ -> rest }

-- These are the names of the codes from 0 to 32, and then that of 127.
controlNames :: [String]
controlNames =
  words "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB \
  \ESC FS GS RS US SP DEL"
