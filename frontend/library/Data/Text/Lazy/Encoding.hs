-- Defines the conversions between lazy text and bytes, which stream.
-- Uses Data.Text.Encoding and its Error, Packed.LazyText, Packed.LazyByteString, Packed.ByteString, Packed.Builder and
-- Base.

module Data.Text.Lazy.Encoding where

import Base
import qualified Data.Text.Encoding as Strict
import Data.Text.Encoding.Error
import Packed.Builder (Builder)
import qualified Packed.ByteString as Strict
import Packed.LazyByteString (ByteString)
import qualified Packed.LazyByteString as Bytes
import Packed.LazyText (Text)
import qualified Packed.LazyText as Text

{-# WITH Data/Text/Encoding.inc #-}

_decoderPrefix :: String
_decoderPrefix = "Data.Text.Lazy.Encoding.Fusion.streamUtf"

encodeUtf8 :: Text -> ByteString
encodeUtf8 text = Text.foldrChunks (Bytes.Chunk . Strict.encodeUtf8) Bytes.Empty text

encodeUtf8Builder :: Text -> Builder
encodeUtf8Builder text = Text.foldrChunks (\c later -> Strict.encodeUtf8Builder c <> later) mempty text

decodeLatin1 :: ByteString -> Text
decodeLatin1 bytes = Bytes.foldrChunks (Text.Chunk . Strict.decodeLatin1) Text.Empty bytes

decodeUtf8With :: OnDecodeError -> ByteString -> Text
decodeUtf8With onError bytes = go (Strict.streamDecodeUtf8With onError Strict.empty) bytes
  where
    go (Strict.Some text left continue) rest = Text.chunk text $ case rest of
      Bytes.Chunk c cs -> go (continue c) cs
      Bytes.Empty -> Text.fromStrict (Strict.decodeUtf8With (\_ -> onError reason) left)
    reason = "Data.Text.Lazy.Encoding.decodeUtf8With: Invalid UTF-8 stream"
