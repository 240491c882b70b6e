module Data.Kind (Type) where

-- The compiler knows the kind by its name, so this is only something to import.
data Type
