-- Defines `UnicodeException`, and the ways to deal with input that cannot be decoded.
-- Uses Base, Data.Word, and Numeric for hexadecimal.

module Data.Text.Encoding.Error where

import Base
import Data.Word (Word8)
import Numeric (showHex)

data UnicodeException = DecodeError String (Maybe Word8) | EncodeError String (Maybe Char) deriving Eq

instance Exception UnicodeException

instance Show UnicodeException where
  show failure = case failure of
    DecodeError reason byte -> _cannot "decode" "byte" (fmap fromIntegral byte) reason
    EncodeError reason c -> _cannot "encode" "character" (fmap ord c) reason

_cannot :: String -> String -> Maybe Int -> String -> String
_cannot verb noun code reason =
  "Cannot " ++ verb ++ ' ' : maybe "input" (\n -> noun ++ " '\\x" ++ showHex n "'") code ++ ": " ++ reason

-- A handler is given a description and the bad input, and may give something to stand in its place.
type OnError a b = String -> Maybe a -> Maybe b
type OnDecodeError = OnError Word8 Char
type OnEncodeError = OnError Char Word8

strictDecode, lenientDecode :: OnDecodeError
strictDecode reason byte = throw (DecodeError reason byte)
lenientDecode = replace '\xFFFD'

strictEncode :: OnEncodeError
strictEncode reason c = throw (EncodeError reason c)

ignore :: OnError a b
ignore _ _ = Nothing

replace :: b -> OnError a b
replace substitute _ _ = Just substitute
