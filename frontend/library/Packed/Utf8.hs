-- Defines the conversions between text and bytes that cannot fail. Text is UTF-8 already, so most share their bytes.
-- Uses Packed.Text, Packed.ByteString, Packed.Block and Base.

module Packed.Utf8 where

import Packed.Block
import Packed.ByteString (ByteString)
import qualified Packed.ByteString as Bytes
import Packed.Text (Text)
import qualified Packed.Text as Text
import Base

encodeUtf8 :: Text -> ByteString
encodeUtf8 (Text.Slice bytes start count) = Bytes.Slice bytes start count

-- The functions on text rely on its being valid, so the caller must have made sure.
fromValidUtf8 :: ByteString -> Text
fromValidUtf8 (Bytes.Slice bytes start count) = Text.Slice bytes start count

-- Splits off the longest prefix that is valid.
spanUtf8 :: ByteString -> (Text, ByteString)
spanUtf8 whole@(Bytes.Slice bytes start count) = case Bytes.splitBytes (validUtf8Length bytes start count) whole of
  (valid, rest) -> (fromValidUtf8 valid, rest)

decodeLatin1 :: ByteString -> Text
decodeLatin1 whole
  | Bytes.null (Bytes.dropWhileCodes (< 0x80) whole) = fromValidUtf8 whole
  | otherwise = Text.unfoldCodes Bytes.unconsCode whole
