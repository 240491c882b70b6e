-- Exports `coerce`, which changes a value's type through newtypes at no cost.
-- Uses Base.

module Data.Coerce (Coercible, coerce) where

import Base
