-- Defines the `Builder` of text, which is a builder of bytes that is only ever given valid UTF-8.
-- Uses Packed.Builder, the modules of the types that it converts between and Base.

module Packed.Text.Builder where

import Base
import Packed.Block (withoutSurrogate)
import qualified Packed.Builder as Bytes
import qualified Packed.LazyByteString as Bytes
import qualified Packed.LazyText as Lazy
import Packed.Utf8 (fromValidUtf8)

newtype Builder = Builder Bytes.Builder

instance Semigroup Builder where Builder a <> Builder b = Builder (a <> b)
instance Monoid Builder where mempty = Builder mempty
instance IsString Builder where fromString = fromChars
instance Eq Builder where a == b = toLazyText a == toLazyText b
instance Ord Builder where compare a b = compare (toLazyText a) (toLazyText b)
instance Show Builder where showsPrec level builder = showsPrec level (toLazyText builder)

fromChars :: String -> Builder
fromChars text = Builder (Bytes.eachOf (Bytes.Utf8 . withoutSurrogate) text)

toLazyText :: Builder -> Lazy.Text
toLazyText (Builder builder) =
  Bytes.foldrChunks (Lazy.Chunk . fromValidUtf8) Lazy.Empty (Bytes.toLazyByteString builder)
