-- Defines the class `Data`, so that a type can ask to derive it. Generics are not supported, so it has no instances.
-- Uses Data.Typeable, which it also exports.

module Data.Data (Data, module Data.Typeable) where

import Data.Typeable

class Typeable a => Data a
