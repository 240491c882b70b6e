-- Defines the instances of the lifted classes for `Map` and `Set`.
-- It is loaded once all that it imports has been.

module Instances.Classes.Map () where

import Base
import Data.Containers.Shared
import Data.Functor.Classes
import Data.Map.Tree

instance Eq k => Eq1 (Map k) where liftEq = liftEq2 (==)
instance Eq2 Map where liftEq2 keys values a b = size a == size b && liftEq (liftEq2 keys values) (assocs a) (assocs b)
instance Ord k => Ord1 (Map k) where liftCompare = liftCompare2 compare
instance Ord2 Map where liftCompare2 keys values a b = liftCompare (liftCompare2 keys values) (assocs a) (assocs b)
instance Show k => Show1 (Map k) where liftShowsPrec = liftShowsPrec2 showsPrec showList
instance Show2 Map where
  liftShowsPrec2 key keys value values level tree =
    showsFromList level (liftShowList2 key keys value values (assocs tree))
instance (Ord k, Read k) => Read1 (Map k) where
  liftReadsPrec value values = readsFromList fromEntries (liftReadList value values)
instance Eq1 Set where liftEq same (Set a) (Set b) = liftEq2 same (==) a b
instance Ord1 Set where liftCompare order (Set a) (Set b) = liftCompare2 order compare a b
instance Show1 Set where liftShowsPrec _ list level set = showsFromList level (list (toList set))
