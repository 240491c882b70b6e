-- Defines `Type`, and uses nothing.
-- The compiler knows the kind `Type` by its name, so this declaration only gives programs something to import.

module Data.Kind (Type) where

data Type
