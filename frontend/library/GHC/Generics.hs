-- Defines the classes `Generic` and `Generic1`, so that a type can ask to derive them. Generics are not supported, so
-- they have no instances.
-- Uses Base.

module GHC.Generics (Generic, Generic1) where

import Base

class Generic (a :: *)

class Generic1 (f :: k -> *)
