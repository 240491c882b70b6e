-- Defines nothing of its own. It exports `unsafePerformIO` and `unsafeInterleaveIO` from Base.

module System.IO.Unsafe (unsafePerformIO, unsafeInterleaveIO) where

import Base
