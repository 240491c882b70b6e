-- Defines the conversions between `Char` and C's characters. C's strings are pointers, and so are missing.
-- Uses Base and Foreign.C.Types.

module Foreign.C.String (module Foreign.C.String) where

import Base
import Foreign.C.Types

castCharToCChar :: Char -> CChar
castCharToCChar = fromIntegral . ord

castCharToCSChar :: Char -> CSChar
castCharToCSChar = fromIntegral . ord

castCharToCUChar :: Char -> CUChar
castCharToCUChar = fromIntegral . ord

castCCharToChar :: CChar -> Char
castCCharToChar = castCUCharToChar . fromIntegral

castCSCharToChar :: CSChar -> Char
castCSCharToChar = castCUCharToChar . fromIntegral

castCUCharToChar :: CUChar -> Char
castCUCharToChar = unsafeChr . fromIntegral

-- Tells whether a character survives the way to a string of C, in UTF-8, and back.
charIsRepresentable :: Char -> IO Bool
charIsRepresentable c = return (c /= '\0' && not (isSurrogate c))
