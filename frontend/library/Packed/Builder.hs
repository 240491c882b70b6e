-- Defines the `Builder` of bytes, on which that of text is built too.
-- Uses Packed.ByteString, Packed.LazyByteString, Packed.Block and Base.
--
-- A builder is a lazy tree, so joining two takes constant time. One loop walks the tree and fills a buffer, and makes
-- no unknown call on the way. It never divides a leaf, so a character stays within one chunk.

module Packed.Builder (Builder (..), eachOf, integerDec, toLazyByteString) where

import Packed.Block
import Packed.ByteString (ByteString (..), copyTo, finished, size)
import Packed.LazyByteString (chunk)
import qualified Packed.LazyByteString as Lazy
import Base

data Builder
  = Blank
  | Append Builder Builder
  | Block !ByteString
  -- This is so many bytes of a number, from the lowest up.
  | LowBytes !Int !Int
  | Utf8 !Char
  | Decimal !Int
  -- This ends the chunk.
  | Flush

instance Semigroup Builder where (<>) = Append
instance Monoid Builder where mempty = Blank
instance IsString Builder where fromString text = eachOf Utf8 text

eachOf :: (a -> Builder) -> [a] -> Builder
eachOf build list = foldrList (\x later -> let !first = build x in Append first later) Blank list

integerDec :: Integer -> Builder
integerDec n
  | bitLength n < 64 = Decimal (fromInteger n)
  | otherwise = let digits = decimalBytes n in Block (Slice digits 0 (byteCount digits))

-- No leaf but a block is longer than the least `Int` in decimal.
maxLeafSize :: Int
maxLeafSize = 20

-- A block of this size becomes a chunk by itself, which is cheaper than a copy.
sharedBlockSize :: Int
sharedBlockSize = 8192

toLazyByteString :: Builder -> Lazy.ByteString
toLazyByteString builder = chunksFrom smallChunk [builder]

-- Runs a stack of builders, from a new buffer of this size.
chunksFrom :: Int -> [Builder] -> Lazy.ByteString
chunksFrom capacity stack = unsafePerformIO (newBytes capacity >>= \bytes -> fill bytes 0 Blank stack)

-- Runs a builder and then those on the stack, until the chunk ends. The later chunks are made when they are needed.
fill :: Bytes -> Int -> Builder -> [Builder] -> IO Lazy.ByteString
fill !bytes !used builder stack = case builder of
  Blank -> continue used
  Append first second -> fill bytes used first (second : stack)
  Flush -> endChunk (chunksFrom smallChunk stack)
  Block block | size block >= sharedBlockSize -> endChunk (Lazy.Chunk block (chunksFrom smallChunk stack))
              | lacks (size block) -> makeRoom (size block)
              | otherwise -> copyTo bytes used block >> continue (used + size block)
  _ | lacks maxLeafSize -> makeRoom maxLeafSize
  LowBytes count bits -> writeLowBytes bytes used count bits >> continue (used + count)
  Utf8 c -> writeUtf8 bytes used c >>= continue
  Decimal n | n < 0 -> writeByte bytes used (ord '-') >> writeDigits bytes (used + 1) (negate n) >>= continue
            | otherwise -> writeDigits bytes used n >>= continue
  where
    continue !end = case stack of
      next : others -> fill bytes end next others
      [] -> fmap Lazy.fromStrict (finished bytes end)
    endChunk later = fmap (\c -> chunk c later) (finished bytes used)
    lacks room = used + room > byteCount bytes
    makeRoom room
      | byteCount bytes >= largeChunk = endChunk (chunksFrom largeChunk (builder : stack))
      | otherwise = withRoom room bytes used >>= \larger -> fill larger used builder stack

writeLowBytes :: Bytes -> Int -> Int -> Int -> IO ()
writeLowBytes !bytes !at !count !bits =
  when (count > 0) (writeByte bytes at bits >> writeLowBytes bytes (at + 1) (count - 1) (rightInt bits 8))

-- Writes a number that is read as unsigned, which suits the negation of `minBound` too, and gives the end.
writeDigits :: Bytes -> Int -> Int -> IO Int
writeDigits !bytes !start !number = end <$ go (end - 1) number
  where
    !end = endAfter (start + 1) 10
    -- No `Int` has more than 19 digits, and 10^19 still fits an unsigned word.
    endAfter :: Int -> Int -> Int
    endAfter !at power = if lessUnsigned number power then at else endAfter (at + 1) (10 * power)
    go :: Int -> Int -> IO ()
    go at !n = when (at >= start) $ do
      let !higher = quotUnsigned n 10
      writeByte bytes at (ord '0' + n - 10 * higher)
      go (at - 1) higher
