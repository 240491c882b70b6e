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

newtype ReadPrec a = ReadPrec {runReadPrec :: Int -> ReadS a}

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readPrec :: ReadPrec a
  readListPrec :: ReadPrec [a]
  readsPrec level = readPrec_to_S readPrec level
  readList = readBracketed
  readPrec = ReadPrec readsPrec
  readListPrec = ReadPrec (\_ -> readList)

-- Runs a reader, and puts the results that took less input first, as `ReadP` does. The input is measured only if there
-- are several.
readPrec_to_S :: ReadPrec a -> Int -> ReadS a
readPrec_to_S reader level text = case runReadPrec reader level text of
  results@(_ : _ : _) -> map snd (foldr insert [] [(length rest, result) | result@(_, rest) <- results])
  results -> results
  where
    insert new (old : others) | fst old > fst new = old : insert new others
    insert new others = new : others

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
readEither text = case [x | (x, rest) <- reads text, null (skipSpace rest)] of
  [x] -> Right x
  [] -> Left "Prelude.read: no parse"
  _ -> Left "Prelude.read: ambiguous parse"

read :: Read a => String -> a
read text = either errorWithoutStackTrace id (readEither text)

readParen :: Bool -> ReadS a -> ReadS a
readParen needed inside text = (if needed then [] else inside text) ++ case skipSpace text of
  '(' : s -> [(x, rest) | (x, s) <- readParen False inside s, ')' : rest <- [skipSpace s]]
  _ -> []

-- Reads a constructor that has one field, given its name and the constructor itself.
readsWrapped :: Read a => String -> (a -> b) -> Int -> ReadS b
readsWrapped name wrap level =
  readParen (level > 10) (\text -> [(wrap x, rest) | s <- readText name text, (x, rest) <- readsPrec 11 s])

-- * Tokens

-- This is one loop for all the readers, where each `dropWhile isSpace` would be compiled apart.
skipSpace :: String -> String
skipSpace (c : cs) | isSpace c = skipSpace cs
skipSpace text = text

-- Skips the tokens of the first text at the start of the second, and gives what is left. The result is empty if they
-- are not there.
readText :: String -> String -> [String]
readText wanted text = case lex wanted of
  [(token@(_ : _), more)] -> [rest | (found, s) <- lex text, found == token, rest <- readText more s]
  _ -> [text]

lex :: ReadS String
lex text = case skipSpace text of
  [] -> [("", "")]
  s@(c : cs)
    | c `elem` "()[]{},;`" -> [([c], cs)]
    | c == '\'' -> [splitAt (size + 2) s | take 1 cs /= "'", (_, size, '\'' : _) <- scanLitChar cs]
    | c == '"' -> [splitAt size s | size <- stringSize 1 cs]
    | isDigit c -> [splitAt (numberSize s) s]
    | isAlpha c || c == '_' -> [span (\next -> isAlphaNum next || next == '_' || next == '\'') s]
    | isSymbolChar c -> [span isSymbolChar s]
    | otherwise -> []

-- Beyond ASCII, the categories are connectors (11), dashes (12), other punctuation (17) and symbols (18 to 21).
isSymbolChar :: Char -> Bool
isSymbolChar c
  | c <= '\DEL' = c `elem` "!#$%&*+./<=>?@\\^|-~:"
  | otherwise = inRange (11, 12) (categoryNumber c) || inRange (17, 21) (categoryNumber c)

-- Adds to a count the characters up to the end of a string literal. The result is empty if the literal is malformed.
stringSize :: Int -> String -> [Int]
stringSize !size text = case text of
  '"' : _ -> [size + 1]
  _ | Just (gap, rest) <- emptyEscape text -> stringSize (size + gap) rest
    | [(_, more, rest)] <- scanLitChar text -> stringSize (size + more) rest
    | otherwise -> []

-- Counts the characters of the number at the start of a text.
numberSize :: String -> Int
numberSize ('0' : letter : s@(c : _))
  | letter `elem` "xX" && isHexDigit c = 2 + length (takeWhile isHexDigit s)
  | letter `elem` "oO" && isOctDigit c = 2 + length (takeWhile isOctDigit s)
numberSize text = digitsThen fraction text
  where
    digitsThen more s = case span isDigit s of (digits, rest) -> length digits + more rest
    fraction ('.' : s@(c : _)) | isDigit c = 1 + digitsThen power s
    fraction s = power s
    power (e : s) | e `elem` "eE" = case s of
      c : _ | isDigit c -> 1 + digitsThen (const 0) s
      sign : digits@(c : _) | sign `elem` "+-" && isDigit c -> 2 + digitsThen (const 0) digits
      _ -> 0
    power _ = 0

-- Splits a text where a given suffix of it starts. It finds the place from the difference in their lengths, so it takes
-- time for the whole text.
consumed :: String -> String -> (String, String)
consumed text rest = (take (excess text rest) text, rest)
  where
    excess (_ : longer) (_ : shorter) = excess longer shorter
    excess left _ = length left

-- * Characters and strings

-- Reads a character that may be an escape. It gives the character, the size of its text, and the text that is left.
scanLitChar :: String -> [(Char, Int, String)]
scanLitChar ('\\' : s) = case s of
  '^' : c : rest | c >= '@' && c <= '_' -> [(chr (ord c - 64), 3, rest)]
  c : rest | Just meaning <- lookup c (zip "abfnrtv\\\"'" "\a\b\f\n\r\t\v\\\"'") -> [(meaning, 2, rest)]
           | c `elem` "xX" -> code 2 16 rest
           | c `elem` "oO" -> code 2 8 rest
           | isDigit c -> code 1 10 s
  _ -> take 1 [(c, 1 + length name, drop (length name) s) | (name, c) <- named, name `isPrefixOf` s]
  where
    code prefix radix digits =
      [(chr (fromInteger n), prefix + count, rest) | (n, count, rest) <- readDigits radix digits, n <= 0x10FFFF]
    named = zip controlNames (['\0' .. ' '] ++ "\DEL")
scanLitChar (c : rest) = [(c, 1, rest)]
scanLitChar [] = []

readLitChar :: ReadS Char
readLitChar text = [(c, dropPadding rest) | (c, _, rest) <- scanLitChar text]

lexLitChar :: ReadS String
lexLitChar text = [(take size text, dropPadding rest) | (_, size, rest) <- scanLitChar text]

dropPadding :: String -> String
dropPadding text = case text of { '\\' : '&' : rest -> dropPadding rest; _ -> text }

-- Skips `\&` or a gap, which stand for nothing in a string. It gives their size and the text that is left.
emptyEscape :: String -> Maybe (Int, String)
emptyEscape ('\\' : '&' : rest) = Just (2, rest)
emptyEscape ('\\' : s) | (spaces@(_ : _), '\\' : rest) <- span isSpace s = Just (length spaces + 2, rest)
emptyEscape _ = Nothing

readCharacter :: ReadS Char
readCharacter text = [(c, rest) | '\'' : s <- [skipSpace text], (c, _, '\'' : rest) <- scanLitChar s]

-- Reads a string literal, from just after its opening quotation mark.
readString :: ReadS String
readString text = case text of
  '"' : rest -> [("", rest)]
  _ | Just (_, s) <- emptyEscape text -> readString s
    | otherwise -> [(c : cs, rest) | (c, _, s) <- scanLitChar text, (cs, rest) <- readString s]

-- * Numbers

-- Reads one or more digits in a radix. It gives their value, how many they are, and the text that is left.
readDigits :: Int -> String -> [(Integer, Int, String)]
readDigits !radix = go 0 0
  where
    go !n !count (c : cs) | digit <- digitValue c, digit < radix =
      go (n * toInteger radix + toInteger digit) (count + 1) cs
    go n count rest = [(n, count, rest) | count > 0]

-- Reads a number exactly, as its digits and a power of ten. The power is `Nothing` if it is written as an integer.
readUnsigned :: ReadS (Integer, Maybe Integer)
readUnsigned text = case radixAndDigits text of
  (10, _) -> readDecimal text
  (radix, digits) -> [((n, Nothing), rest) | (n, _, rest) <- readDigits radix digits]

-- Reads a number that is written as an integer. Nearly every program does, so this needs none of the code for fractions.
readNatural :: ReadS Integer
readNatural text = case radixAndDigits text of
  (radix, digits) -> case readDigits radix digits of
    (n, _, rest) : _ | radix /= 10 || not (continuesDecimal rest) -> [(n, rest)]
    _ -> []

-- Takes off a prefix such as `0x`, if a digit of that radix follows it.
radixAndDigits :: String -> (Int, String)
radixAndDigits ('0' : letter : digits)
  | radix <- radixOf letter, radix /= 10, c : _ <- digits, digitValue c < radix = (radix, digits)
  where radixOf c = case c of { 'x' -> 16; 'X' -> 16; 'o' -> 8; 'O' -> 8; _ -> 10 }
radixAndDigits text = (10, text)

-- Says whether a text starts with a fraction or an exponent.
continuesDecimal :: String -> Bool
continuesDecimal text = case afterMark of { c : _ -> isDigit c; [] -> False }
  where
    afterMark = case text of
      '.' : s -> s
      e : s | e == 'e' || e == 'E' -> case s of { '+' : digits -> digits; '-' : digits -> digits; _ -> s }
      _ -> []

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
readsNegatable unsigned _ text = case skipSpace text of
  '(' : s -> [(x, rest) | (x, s) <- readsNegatable unsigned 0 s, ')' : rest <- [skipSpace s]]
  '-' : s -> [(negate x, rest) | (x, rest) <- unsigned (skipSpace s)]
  s -> unsigned s

readsInteger :: Int -> ReadS Integer
readsInteger = readsNegatable readNatural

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
instance Read a => Read [a] where readsPrec = runReadPrec readListPrec

instance Read Char where
  readsPrec _ = readParen False readCharacter
  readList text = readParen False quoted text ++ readBracketed text
    where quoted s = [result | '"' : s <- [skipSpace s], result <- readString s]
