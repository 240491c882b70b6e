-- Defines the class `Read`, the lexer `lex`, and the instances for numbers, characters and lists.
--
-- Uses Char, Core, Foldable, List and Number, Enum for ranges, Exception for errors, Float and Int for the types that
-- it reads, and Show for `controlNames`.
--
-- The compiler knows `Read`, and derives `readsPrec`. Derived code also uses `readParen` and `readText`.
--
-- A reader gives every way in which a prefix of its text can be read, each with the text that is left. Readers are put
-- in sequence by list comprehensions, in which each step binds `s` again to what is left.

-- * The class

type ReadS a = String -> [(a, String)]

newtype ReadPrec a = ReadPrec {readPrec_to_S :: Int -> ReadS a}

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readPrec :: ReadPrec a
  readListPrec :: ReadPrec [a]
  readsPrec level = readPrec_to_S readPrec level
  readList = readBracketed
  readPrec = ReadPrec readsPrec
  readListPrec = ReadPrec (\_ -> readList)

-- Reads a list that is written as `[a, b]`.
readBracketed :: Read a => ReadS [a]
readBracketed = readListWith reads

readListWith :: ReadS a -> ReadS [a]
readListWith element = readParen False $ \s -> [result | s <- readText "[" s, result <- close s ++ elements s]
  where
    close s = [([], s) | s <- readText "]" s]
    elements s = [(x : xs, s) | (x, s) <- element s, (xs, s) <- close s ++ concatMap elements (readText "," s)]

reads :: Read a => ReadS a
reads = readsPrec 0

readEither :: Read a => String -> Either String a
readEither text = case [x | (x, rest) <- reads text, all isSpace rest] of
  [x] -> Right x
  [] -> Left "Prelude.read: no parse"
  _ -> Left "Prelude.read: ambiguous parse"

read :: Read a => String -> a
read text = either errorWithoutStackTrace id (readEither text)

readParen :: Bool -> ReadS a -> ReadS a
readParen needed inside text = (if needed then [] else inside text) ++ case dropWhile isSpace text of
  '(' : s -> [(x, rest) | (x, s) <- readParen False inside s, ')' : rest <- [dropWhile isSpace s]]
  _ -> []

-- Reads a constructor that has one field, given its name and the constructor itself.
readsWrapped :: Read a => String -> (a -> b) -> Int -> ReadS b
readsWrapped name wrap level =
  readParen (level > 10) (\text -> [(wrap x, rest) | s <- readText name text, (x, rest) <- readsPrec 11 s])

-- * Tokens

-- Skips the tokens of the first text at the start of the second, and gives what is left. The result is empty if they
-- are not there.
readText :: String -> String -> [String]
readText wanted text = case lex wanted of
  [(token@(_ : _), more)] -> [rest | (found, s) <- lex text, found == token, rest <- readText more s]
  _ -> [text]

lex :: ReadS String
lex text = case dropWhile isSpace text of
  [] -> [("", "")]
  s@(c : cs)
    | c `elem` "()[]{},;`" -> [([c], cs)]
    | c == '\'' -> [consumed s rest | (_, rest) <- readCharacter s]
    | c == '"' -> [consumed s rest | (_, rest) <- readString cs]
    | isDigit c -> [consumed s rest | (_, rest) <- readUnsigned s]
    | isAlpha c || c == '_' -> [span (\next -> isAlphaNum next || next == '_' || next == '\'') s]
    | isOperator c -> [span isOperator s]
    | otherwise -> []
  -- The categories from 18 to 21 are those of symbols.
  where isOperator c = c `elem` "!#$%&*+./<=>?@\\^|-~:" || c > '\DEL' && inRange (18, 21) (categoryNumber c)

-- Splits a text where a given suffix of it starts. It finds the place from the difference in their lengths.
consumed :: String -> String -> (String, String)
consumed text rest = (take (excess text rest) text, rest)
  where
    excess (_ : longer) (_ : shorter) = excess longer shorter
    excess left _ = length left

-- * Characters and strings

readLitChar :: ReadS Char
readLitChar ('\\' : s) = case s of
  '^' : c : rest | c >= '@' && c <= '_' -> [(chr (ord c - 64), rest)]
  'x' : rest -> code 16 rest
  'o' : rest -> code 8 rest
  c : rest | Just meaning <- lookup c (zip "abfnrtv\\\"'" "\a\b\f\n\r\t\v\\\"'") -> [(meaning, rest)]
           | isDigit c -> code 10 s
  _ -> take 1 [(c, drop (length name) s) | (name, c) <- zip controlNames (['\0' .. ' '] ++ "\DEL"), name `isPrefixOf` s]
  where code radix digits = [(chr (fromInteger n), rest) | (n, _, rest) <- readDigits radix digits, n <= 0x10FFFF]
readLitChar (c : rest) = [(c, rest)]
readLitChar [] = []

readCharacter :: ReadS Char
readCharacter text = [(c, rest) | '\'' : s <- [dropWhile isSpace text], (c, '\'' : rest) <- readLitChar s]

-- Reads a string literal, from just after its opening quotation mark.
readString :: ReadS String
readString text = case text of
  '"' : rest -> [("", rest)]
  '\\' : '&' : s -> readString s
  '\\' : c : s | isSpace c -> [result | '\\' : s <- [dropWhile isSpace s], result <- readString s]
  _ -> [(c : cs, rest) | (c, s) <- readLitChar text, (cs, rest) <- readString s]

-- * Numbers

-- Reads one or more digits in a radix. It gives their value, how many they are, and the text that is left.
readDigits :: Int -> String -> [(Integer, Int, String)]
readDigits radix = go 0 0
  where
    go !n !count (c : cs) | isHexDigit c && digitToInt c < radix =
      go (n * toInteger radix + toInteger (digitToInt c)) (count + 1) cs
    go n count rest = [(n, count, rest) | count > 0]

-- Reads a number exactly, as its digits and a power of ten. The power is `Nothing` if it is written as an integer.
readUnsigned :: ReadS (Integer, Maybe Integer)
readUnsigned ('0' : letter : s)
  | Just radix <- lookup letter (zip "xXoO" [16, 16, 8, 8]), [(n, _, rest)] <- readDigits radix s =
      [((n, Nothing), rest)]
readUnsigned text = readDecimal text

readDecimal :: ReadS (Integer, Maybe Integer)
readDecimal text = [scaled (fraction n s) | (n, _, s) <- readDigits 10 text]
  where
    fraction n ('.' : s) | [(part, count, rest)] <- readDigits 10 s =
      ((n * 10 ^ count + part, Just (toInteger (negate count))), rest)
    fraction n rest = ((n, Nothing), rest)
    scaled ((n, power), e : s) | e == 'e' || e == 'E', [(more, rest)] <- signedPower s =
      ((n, Just (maybe more (+ more) power)), rest)
    scaled plain = plain
    signedPower ('-' : s) = [(negate n, rest) | (n, _, rest) <- readDigits 10 s]
    signedPower s = [(n, rest) | (n, _, rest) <- readDigits 10 (if take 1 s == "+" then drop 1 s else s)]

-- Adds parentheses and a minus sign to a reader of unsigned numbers. As in GHC, a negative number needs no parentheses
-- at any precedence.
readsNegatable :: Num a => ReadS a -> Int -> ReadS a
readsNegatable unsigned _ text = case dropWhile isSpace text of
  '(' : s -> [(x, rest) | (x, s) <- readsNegatable unsigned 0 s, ')' : rest <- [dropWhile isSpace s]]
  '-' : s -> [(negate x, rest) | (x, rest) <- unsigned (dropWhile isSpace s)]
  s -> unsigned s

readsInteger :: Int -> ReadS Integer
readsInteger = readsNegatable (\s -> [(n, rest) | ((n, Nothing), rest) <- readUnsigned s])

readsIntegral :: Num a => Int -> ReadS a
readsIntegral level text = [(fromInteger n, rest) | (n, rest) <- readsInteger level text]

-- Gives the value of what `readUnsigned` has read. A huge exponent is cut down to one that gives the same infinity or
-- zero as a `Double`, so that the power is quick to compute.
decimalValue :: (Integer, Maybe Integer) -> Rational
decimalValue (n, power) =
  fromInteger n * 10 ^^ max (negate (400 + toInteger (bitLength n))) (min 400 (maybe 0 id power))

readsFloating :: Fractional a => Int -> ReadS a
readsFloating = readsNegatable $ \s -> case span isAlpha s of
  ("NaN", rest) -> [(0 / 0, rest)]
  ("Infinity", rest) -> [(1 / 0, rest)]
  _ -> [(fromRational (decimalValue number), rest) | (number, rest) <- readUnsigned s]

-- * Instances

instance Read Int where readsPrec = readsIntegral
instance Read Integer where readsPrec = readsInteger
instance Read Double where readsPrec = readsFloating
instance Read Float where readsPrec = readsFloating
instance Read a => Read [a] where readPrec = readListPrec

instance Read Char where
  readsPrec _ = readParen False readCharacter
  readList text = readParen False quoted text ++ readBracketed text
    where quoted s = [result | '"' : s <- [dropWhile isSpace s], result <- readString s]
