-- Defines the instances and the classification of `Char`, access to `Bytes`, and conversion between strings and UTF-8.
--
-- Uses Bits, Core, Int and Number for arithmetic on codes, Enum for the classes, Foldable, IO, List and Monad for
-- packing strings, and Exception and Show for errors.
--
-- The compiler knows `unpackAscii` and `unpackUtf8`, to which it translates string literals, and supplies
-- `unicodeTable`.

-- * Primitives

foreign import prim "identity" ord :: Char -> Int
foreign import prim "identity" unsafeChr :: Int -> Char
foreign import prim "bytes.length" byteCount :: Bytes -> Int
-- These two read outside `IO`, so they are only for bytes that will not change. `wordAt` counts in words of 8 bytes.
foreign import prim "bytes.get8" byteAt :: Bytes -> Int -> Int
foreign import prim "bytes.get64" wordAt :: Bytes -> Int -> Int
foreign import prim "bytes.new" newBytes :: Int -> IO Bytes
foreign import prim "bytes.get8" readByte :: Bytes -> Int -> IO Int
foreign import prim "bytes.set8" writeByte :: Bytes -> Int -> Int -> IO ()
foreign import prim "bytes.get64" readWord :: Bytes -> Int -> IO Int
foreign import prim "bytes.set64" writeWord :: Bytes -> Int -> Int -> IO ()
foreign import prim "bytes.clone" copyBytes :: Bytes -> IO Bytes
foreign import ccall "kontra_decode_name" decodeName :: Bytes -> Int -> Int -> Int
foreign import prim "unicode" unicodeTable :: Bytes

-- * Instances

chr :: Int -> Char
chr code = if lessUnsigned code 0x110000 then unsafeChr code else badCharacter code

badCharacter :: Int -> a
badCharacter code = errorWithoutStackTrace ("Prelude.chr: bad argument: " ++ showsPrec 9 code "")

instance Eq Char where
  a == b = ord a == ord b

instance Ord Char where
  compare = compareByLess
  a < b = ord a < ord b
  a <= b = ord a <= ord b
  a > b = ord a > ord b
  a >= b = ord a >= ord b

instance Bounded Char where
  minBound = '\0'
  maxBound = '\x10FFFF'

instance Enum Char where
  toEnum = chr
  fromEnum = ord
  enumFrom c = [c .. maxBound]
  enumFromThen a b = [a, b .. if b >= a then maxBound else minBound]

-- * Strings as bytes

unpackAscii :: Bytes -> String
unpackAscii bytes = asciiOnto bytes 0 []

-- Lazily unpacks the bytes from a position onwards, in front of another string.
asciiOnto :: Bytes -> Int -> String -> String
asciiOnto bytes at rest
  | at == byteCount bytes = rest
  | otherwise = let !c = unsafeChr (byteAt bytes at) in c : asciiOnto bytes (at + 1) rest

-- Decodes a literal lazily. It does not check the encoding, but bad bytes still give valid characters.
unpackUtf8 :: Bytes -> String
unpackUtf8 bytes = go 0
  where
    go at | at >= byteCount bytes = []
          | otherwise = let lead = byteAt bytes at in gather (leadingBits lead) (at + 1) (continuationCount lead)
    gather !code at left
      | left == 0 || at == byteCount bytes = unsafeChr (min code 0x10FFFF) : go at
      | otherwise = gather (shiftL code 6 .|. byteAt bytes at .&. 63) (at + 1) (left - 1)

-- The first byte of a character in UTF-8 says how many bytes follow it, and holds the top bits of the code.
continuationCount, leadingBits :: Int -> Int
continuationCount lead = if lead < 0xC0 then 0 else if lead < 0xE0 then 1 else if lead < 0xF0 then 2 else 3
leadingBits lead = if lead < 0xC0 then lead else lead .&. shiftR 63 (continuationCount lead)

encodedLength :: Char -> Int
encodedLength c = if c < '\x80' then 1 else if c < '\x800' then 2 else if c < '\x10000' then 3 else 4

-- Writes a character at a position, and gives the position after it. The bytes are written from the last to the first,
-- six bits at a time. The first is marked by as many leading ones as there are bytes.
writeUtf8 :: Bytes -> Int -> Char -> IO Int
writeUtf8 bytes at c
  | c < '\x80' = at + 1 <$ writeByte bytes at (ord c)
  | otherwise = go (count - 1) (ord c)
  where
    count = encodedLength c
    go :: Int -> Int -> IO Int
    go 0 code = at + count <$ writeByte bytes at (rightInt 0xFF00 count .|. code)
    go left code = writeByte bytes (at + left) (0x80 .|. code .&. 63) >> go (left - 1) (rightInt code 6)

-- * Names from the operating system

-- Arguments, variables and paths may be any bytes. As in GHC, a byte that is no part of a character of UTF-8 is
-- escaped as the surrogate 0xDC00 + byte, so that the name can be given back unchanged.
isSurrogate, isEscapedByte, isPackable :: Char -> Bool
isSurrogate c = lessUnsigned (ord c - 0xD800) 0x800
isEscapedByte c = lessUnsigned (ord c - 0xDC80) 0x80
isPackable c = c /= '\0' && (isEscapedByte c || not (isSurrogate c))

-- `decodeName` gives the code of the character at a position, times 8, plus the number of bytes that it takes.
unpackSystem :: Bytes -> String
unpackSystem bytes = go 0
  where
    go at | at == byteCount bytes = []
          | otherwise = let !decoded = decodeName bytes at (byteCount bytes)
                            !c = unsafeChr (rightInt decoded 3)
                        in c : go (at + (decoded .&. 7))

systemLength :: String -> Int
systemLength text = sum (map (\c -> if isEscapedByte c then 1 else encodedLength c) text)

packSystem :: String -> IO Bytes
packSystem text = newBytes (systemLength text) >>= \bytes -> bytes <$ fill bytes 0 text
  where
    fill _ _ [] = return ()
    fill bytes at (c : cs)
      | isEscapedByte c = writeByte bytes at (ord c - 0xDC00) >> fill bytes (at + 1) cs
      | otherwise = writeUtf8 bytes at c >>= \next -> fill bytes next cs

-- * Classifying characters

-- Finds, by binary search, the word of the table for the run that a character is in. Its bits from 41 up are the first
-- code of the run. build.rs describes the rest.
unicodeEntry :: Char -> Int
unicodeEntry c = search 0 (quot (byteCount unicodeTable) 8)
  where
    search low high
      | high - low == 1 = wordAt unicodeTable low
      | shiftR (wordAt unicodeTable middle) 41 <= ord c = search middle high
      | otherwise = search low middle
      where middle = quot (low + high) 2

-- Gives the position of a character's general category among the constructors of `Data.Char.GeneralCategory`: 0 to 4
-- are letters (upper, lower and title case come first), 5 to 7 are marks, 8 to 10 are numbers, and 18 to 21 are
-- symbols.
categoryNumber :: Char -> Int
categoryNumber c = shiftR (unicodeEntry c) 36 .&. 31

-- ASCII is classified without the table. Its digits start at 48, its capitals at 65 and its small letters at 97, so
-- setting the bit worth 32 turns a capital into a small letter. In `isUpper`, the mask 29 accepts the categories 0 and
-- 2.
isDigit, isOctDigit, isHexDigit, isAsciiUpper, isAsciiLower, isUpper, isLower, isAlpha, isAlphaNum, isSpace
  :: Char -> Bool
isDigit c = lessUnsigned (ord c - 48) 10
isOctDigit c = lessUnsigned (ord c - 48) 8
isHexDigit c = isDigit c || lessUnsigned ((ord c .|. 32) - 97) 6
isAsciiUpper c = lessUnsigned (ord c - 65) 26
isAsciiLower c = lessUnsigned (ord c - 97) 26
isUpper c = if c < '\128' then isAsciiUpper c else categoryNumber c .&. 29 == 0
isLower c = if c < '\128' then isAsciiLower c else categoryNumber c == 1
isAlpha c = if c < '\128' then isAsciiLower (unsafeChr (ord c .|. 32)) else categoryNumber c <= 4
isAlphaNum c = if c < '\128' then isAlpha c || isDigit c else isLetterOrNumber (categoryNumber c)
  where isLetterOrNumber category = category <= 4 || category >= 8 && category <= 10
isSpace c
  | c < '\128' = c == ' ' || lessUnsigned (ord c - 9) 5
  | otherwise = case ord c of
      { 0xA0 -> True; 0x1680 -> True; 0x202F -> True; 0x205F -> True; 0x3000 -> True
      ; code -> lessUnsigned (code - 0x2000) 11 }

digitToInt :: Char -> Int
digitToInt c
  | isHexDigit c = digitValue c
  | otherwise = errorWithoutStackTrace ("Char.digitToInt: not a digit " ++ show c)

-- Gives 16 for what is not a hexadecimal digit.
digitValue :: Char -> Int
digitValue c
  | isDigit c = ord c - 48
  | isHexDigit c = (ord c .|. 32) - 87
  | otherwise = 16

intToDigit :: Int -> Char
intToDigit n
  | lessUnsigned n 16 = unsafeChr (n + if n < 10 then 48 else 87)
  | otherwise = errorWithoutStackTrace ("Char.intToDigit: not a digit " ++ show n)
