-- Defines the instances of the lifted classes for `Seq`.
-- It is loaded once all that it imports has been.

module Instances.Classes.Sequence () where

import Base
import Data.Containers.Shared
import Data.Functor.Classes
import Data.Sequence.Type

instance Eq1 Seq where liftEq same a b = length a == length b && liftEq same (toList a) (toList b)
instance Ord1 Seq where liftCompare order a b = liftCompare order (toList a) (toList b)
instance Show1 Seq where liftShowsPrec _ list level items = showsFromList level (list (toList items))
instance Read1 Seq where liftReadsPrec _ list = readsFromList fromList list
