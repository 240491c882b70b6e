-- Defines `Type`, the kind of the types that have values. The kind `Constraint` is built in.
-- Uses Base.

module Data.Kind (Type, Constraint) where

import Base

type Type = *
