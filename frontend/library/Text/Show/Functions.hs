-- Defines an instance of `Show` for functions.
-- Uses Base.

module Text.Show.Functions () where

import Base

instance Show (a -> b) where show _ = "<function>"
