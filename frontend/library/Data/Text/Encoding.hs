-- Defines the conversions between strict text and bytes. The descriptions of errors are those that GHC's programs show.
-- Uses Packed.Text, Packed.ByteString, Packed.Builder, Packed.Utf8, Data.Text.Encoding.Error, Data.Word and Base.

module Data.Text.Encoding (module Data.Text.Encoding, encodeUtf8, decodeLatin1) where

import Base
import Data.Text.Encoding.Error
import Data.Word (Word8)
import Packed.Builder (Builder (Block))
import Packed.ByteString (ByteString)
import qualified Packed.ByteString as Bytes
import Packed.Text (Text)
import qualified Packed.Text as Text
import Packed.Utf8

{-# WITH Data/Text/Encoding.inc #-}

_decoderPrefix :: String
_decoderPrefix = "Data.Text.Internal.Encoding.Fusion.streamUtf"

encodeUtf8Builder :: Text -> Builder
encodeUtf8Builder text = Block (encodeUtf8 text)

decodeUtf8With :: OnDecodeError -> ByteString -> Text
decodeUtf8With onError bytes =
  fst (_decodeUntil Bytes.null (onError "Data.Text.Internal.Encoding.decodeUtf8: Invalid UTF-8 stream") bytes)

-- Decodes until the bytes that are left pass a test, and gives those too. The handler is asked about each bad byte.
_decodeUntil :: (ByteString -> Bool) -> (Maybe Word8 -> Maybe Char) -> ByteString -> (Text, ByteString)
_decodeUntil isDone onError bytes = go [] bytes
  where
    go earlier input = case spanUtf8 input of
      (valid, rest)
        | isDone rest -> let !text = Text.concat (reverse (valid : earlier)) in (text, rest)
        | otherwise ->
            let !substitute = maybe Text.empty (Text.singletonCode . ord) (onError (Just (firstByte rest)))
            in go (substitute : valid : earlier) (Bytes.tail rest)
    firstByte rest = fromIntegral (Bytes.indexCode rest 0)

-- * Decoding piece by piece

-- This has the text so far, the start of a character that is not complete yet, and the way to go on.
data Decoding = Some !Text !ByteString (ByteString -> Decoding)

instance Show Decoding where
  showsPrec level (Some text left _) =
    showParen (level > 10) (showString "Some " . shows text . showChar ' ' . shows left . showString " _")

streamDecodeUtf8 :: ByteString -> Decoding
streamDecodeUtf8 bytes = streamDecodeUtf8With strictDecode bytes

streamDecodeUtf8With :: OnDecodeError -> ByteString -> Decoding
streamDecodeUtf8With onError bytes = case _decodeUntil _isIncomplete (onError reason) bytes of
  (text, left) -> Some text left (\more -> streamDecodeUtf8With onError (Bytes.append left more))
  where reason = "Data.Text.Internal.Encoding.streamDecodeUtf8With: Invalid UTF-8 stream"

-- Tests whether bytes that start with no whole character could still become one. Every first byte allows either 0x80
-- or 0xA0 as the second, and both may come later.
_isIncomplete :: ByteString -> Bool
_isIncomplete bytes = Bytes.null bytes || Bytes.size bytes < Text.maxWidth && any completes [0x80, 0xA0]
  where completes filler = not (Text.null (fst (spanUtf8 (bytes <> Bytes.packWith id (replicate 3 filler)))))
