-- Defines `TextEncoding`, and the codecs for UTF-16, UTF-32, and UTF-8 with a byte order mark.
-- Uses Base, whose streams it reads and writes as bytes.

module Packed.Codec (TextEncoding (..), Form (..), Order (..), Scheme (..), newCodec) where

import Base

-- The last kind has a name, and makes the codec for a stream.
data TextEncoding = Utf8 | Latin1 | Char8 | CodecEncoding String (Stream -> IO Codec)
instance Show TextEncoding where
  show encoding = case encoding of { Utf8 -> "UTF-8"; CodecEncoding name _ -> name; _ -> "ISO-8859-1" }

data Form = Form8 | Form16 | Form32

data Order = BigEndian | LittleEndian

-- A marked text starts with a byte order mark. It is written as big-endian, and read as that if the mark is missing.
data Scheme = Marked Form | Unmarked Form Order

byteOrderMark :: Int
byteOrderMark = 0xFEFF

-- This is the status for EILSEQ.
illegalSequence :: Int
illegalSequence = -84

isScalarValue :: Int -> Bool
isScalarValue code = code <= 0x10FFFF && not (inRange (0xD800, 0xDFFF) code)

newCodec :: String -> Scheme -> Stream -> IO Codec
newCodec name scheme stream = do
  input <- fmap (Input stream) (newIORef [])
  readingScheme <- newIORef scheme
  writingScheme <- newIORef scheme
  return Codec
    { codecName = name
    , freshCodec = newCodec name scheme
    , readCode = readCharacter input readingScheme
    , writeCodes = writeCharacters stream writingScheme
    , bytesAhead = inputAhead input
    }

-- * Writing

encode :: Form -> Order -> Int -> [Int]
encode form order code = case form of
  Form8 | code < 0x80 -> [code]
        | otherwise ->
            let count = encodedLength (unsafeChr code)
                lead = rightInt 0xFF00 count .&. 0xFF .|. rightInt code (6 * (count - 1))
            in lead : [0x80 .|. rightInt code (6 * later) .&. 63 | later <- [count - 2, count - 3 .. 0]]
  Form16 | code < 0x10000 -> unit 2 code
         | otherwise -> unit 2 (0xD800 + rightInt (code - 0x10000) 10) ++ unit 2 (0xDC00 + (code .&. 0x3FF))
  Form32 -> unit 4 code
  where unit size value = fromLowest order [rightInt value (8 * place) .&. 0xFF | place <- [0 .. size - 1]]

-- Converts between the bytes of a unit as they are stored and the same bytes with the least significant first.
fromLowest :: Order -> [Int] -> [Int]
fromLowest BigEndian = reverse
fromLowest LittleEndian = id

-- What comes before a character that cannot be encoded is written all the same.
writeCharacters :: Stream -> IORef Scheme -> Bytes -> Int -> Int -> IO Int
writeCharacters stream state buffer count flushes = readIORef state >>= \scheme -> case scheme of
  Marked form -> do
    writeIORef state (Unmarked form BigEndian)
    status <- writeBytes stream (encode form BigEndian byteOrderMark) 0
    if status < 0 then return status else writeCharacters stream state buffer count flushes
  Unmarked form order -> do
    (valid, rest) <- fmap (span isScalarValue) (mapM (readWord buffer) [0 .. count - 1])
    status <- writeBytes stream (concatMap (encode form order) valid) flushes
    return (if status < 0 || null rest then status else illegalSequence)

writeBytes :: Stream -> [Int] -> Int -> IO Int
writeBytes stream bytes flushes = do
  let count = length bytes
  buffer <- newBytes (8 * count)
  mapM_ (uncurry (writeWord buffer)) (zip [0 ..] bytes)
  writeStream stream buffer count binaryEncoding flushes

-- * Looking ahead

-- A stream shows only its next byte, so the bytes of a character are taken from it and kept until that is read.
data Input = Input {inputStream :: Stream, inputAhead :: IORef [Int]}

-- This is what the input starts with: a code and the number of its bytes, or what a read gives when there is none.
data Decoded = Decoded !Int !Int | Stopped !Int

-- Passes on the first so many bytes of the input, which stay ahead.
withBytes :: Input -> Reading -> Int -> ([Int] -> IO Decoded) -> IO Decoded
withBytes input reading count use = do
  ahead <- readIORef (inputAhead input)
  if length ahead >= count then use (take count ahead) else do
    byte <- readStream (inputStream input) binaryEncoding (if reading == peeking then taking else reading)
    if byte < 0 then return (Stopped byte)
    else if byte == noCharacter then return (Stopped (if null ahead then noCharacter else illegalSequence))
    else writeIORef (inputAhead input) (ahead ++ [byte]) >> withBytes input reading count use

consume :: Input -> Int -> IO ()
consume input count = readIORef (inputAhead input) >>= \ahead -> writeIORef (inputAhead input) $! drop count ahead

-- Returns the bytes that are ahead to a stream that can seek, so that its position is that of the program.
giveBack :: Input -> IO ()
giveBack input = do
  count <- fmap length (readIORef (inputAhead input))
  when (count > 0) $ do
    status <- seekStream (inputStream input) (negate count) fromHere
    when (status >= 0) (consume input count)
  where fromHere = 1

-- * Reading

decode :: Input -> Reading -> Form -> Order -> IO Decoded
decode input reading form order = case form of
  Form8 -> withBytes input reading 1 $ \leads ->
    let count = 1 + continuationCount (head leads) in withBytes input reading count (return . fromUtf8)
  Form16 -> withBytes input reading 2 $ \first ->
    if inRange (0xD800, 0xDBFF) (unit first)
      then withBytes input reading 4 (\both -> return (fromSurrogates (unit first) (unit (drop 2 both))))
      else return (scalar (unit first) 2)
  Form32 -> withBytes input reading 4 (\bytes -> return (scalar (unit bytes) 4))
  where unit bytes = foldr (\byte higher -> byte + leftInt higher 8) 0 (fromLowest order bytes)

scalar :: Int -> Int -> Decoded
scalar code size = if isScalarValue code then Decoded code size else Stopped illegalSequence

fromSurrogates :: Int -> Int -> Decoded
fromSurrogates high low
  | inRange (0xDC00, 0xDFFF) low = Decoded (0x10000 + leftInt (high - 0xD800) 10 + (low - 0xDC00)) 4
  | otherwise = Stopped illegalSequence

-- The bytes are valid only if they are what the code is written as.
fromUtf8 :: [Int] -> Decoded
fromUtf8 bytes
  | isScalarValue code && encode Form8 BigEndian code == bytes = Decoded code (length bytes)
  | otherwise = Stopped illegalSequence
  where code = foldl' (\higher byte -> leftInt higher 6 .|. byte .&. 63) (leadingBits (head bytes)) (tail bytes)

-- Decodes the next character. The first time, it skips a mark and settles the order of the bytes.
nextCharacter :: Input -> IORef Scheme -> Reading -> IO Decoded
nextCharacter input state reading = readIORef state >>= \scheme -> case scheme of
  Unmarked form order -> decode input reading form order
  Marked form -> do
    let size = case form of { Form8 -> 1; Form16 -> 2; Form32 -> 4 }
        settle order = writeIORef state (Unmarked form order) >> nextCharacter input state reading
    withBytes input reading size $ \start -> do
      let order = case form of
            Form8 -> BigEndian
            _ -> if start == encode form LittleEndian byteOrderMark then LittleEndian else BigEndian
      decode input reading form order >>= \first -> case first of
        Decoded code count -> when (code == byteOrderMark) (consume input count) >> settle order
        Stopped _ -> return first

readCharacter :: Input -> IORef Scheme -> Reading -> IO Int
readCharacter input state reading = do
  decoded <- nextCharacter input state reading
  result <- case decoded of
    Decoded code count -> code <$ when (reading /= peeking) (consume input count)
    Stopped status -> return (if reading == takingIfReady then noCharacter else status)
  result <$ giveBack input
