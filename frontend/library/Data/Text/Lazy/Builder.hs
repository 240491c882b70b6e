-- Defines the ways to make a builder of text.
-- Uses Packed.Text.Builder, which it also exports parts of, Packed.Builder, the modules of text, and Base.

module Data.Text.Lazy.Builder (module Data.Text.Lazy.Builder, Builder, toLazyText) where

import Base
import Packed.Block (withoutSurrogate)
import qualified Packed.Builder as Bytes
import qualified Packed.LazyText as Lazy
import Packed.Text (Text)
import Packed.Text.Builder
import Packed.Utf8 (encodeUtf8)

singleton :: Char -> Builder
singleton c = Builder (Bytes.Utf8 (withoutSurrogate c))

fromString :: String -> Builder
fromString text = fromChars text

fromText :: Text -> Builder
fromText text = Builder (Bytes.Block (encodeUtf8 text))

fromLazyText :: Lazy.Text -> Builder
fromLazyText text = Lazy.foldrChunks (\c later -> fromText c <> later) mempty text

flush :: Builder
flush = Builder Bytes.Flush

-- The size of the first buffer is only a hint, and one that grows by doubling has no use for it.
toLazyTextWith :: Int -> Builder -> Lazy.Text
toLazyTextWith _ builder = toLazyText builder
