-- Defines the class `Bitraversable`, its instances and its functions.
-- Uses Base, the modules of its superclasses and of the types that have an instance, and Data.Functor.Identity.

module Data.Bitraversable
  ( Bitraversable (..), bisequence, bisequenceA, bimapM, bifor, biforM, bimapAccumL, bimapAccumR, bimapDefault
  , bifoldMapDefault
  ) where

import Base
import Data.Bifoldable
import Data.Bifunctor
import Data.Functor.Const
import Data.Functor.Identity
import Data.Semigroup (Arg (..))

{-# WITH Data/Traversable/Threaded.inc #-}

class (Bifunctor t, Bifoldable t) => Bitraversable t where
  bitraverse :: Applicative f => (a -> f c) -> (b -> f d) -> t a b -> f (t c d)
  bitraverse f g both = bisequenceA (bimap f g both)

instance Bitraversable Either where bitraverse f g = either (fmap Left . f) (fmap Right . g)
instance Bitraversable Const where bitraverse f _ (Const x) = fmap Const (f x)
instance Bitraversable Arg where bitraverse f g (Arg a b) = liftA2 Arg (f a) (g b)
instance Bitraversable (,) where bitraverse f g ~(a, b) = liftA2 (,) (f a) (g b)
instance Bitraversable ((,,) z) where
  bitraverse f g ~(z, a, b) = liftA2 ((,,) z) (f a) (g b)
instance Bitraversable ((,,,) y z) where
  bitraverse f g ~(y, z, a, b) = liftA2 ((,,,) y z) (f a) (g b)
instance Bitraversable ((,,,,) x y z) where
  bitraverse f g ~(x, y, z, a, b) = liftA2 ((,,,,) x y z) (f a) (g b)
instance Bitraversable ((,,,,,) w x y z) where
  bitraverse f g ~(w, x, y, z, a, b) = liftA2 ((,,,,,) w x y z) (f a) (g b)
instance Bitraversable ((,,,,,,) v w x y z) where
  bitraverse f g ~(v, w, x, y, z, a, b) = liftA2 ((,,,,,,) v w x y z) (f a) (g b)

bisequence, bisequenceA :: (Bitraversable t, Applicative f) => t (f a) (f b) -> f (t a b)
bisequence = bitraverse id id
bisequenceA = bisequence

bimapM :: (Bitraversable t, Applicative f) => (a -> f c) -> (b -> f d) -> t a b -> f (t c d)
bimapM = bitraverse

bifor, biforM :: (Bitraversable t, Applicative f) => t a b -> (a -> f c) -> (b -> f d) -> f (t c d)
bifor both f g = bitraverse f g both
biforM = bifor

bimapDefault :: Bitraversable t => (a -> c) -> (b -> d) -> t a b -> t c d
bimapDefault f g both = runIdentity (bitraverse (Identity . f) (Identity . g) both)

bifoldMapDefault :: (Bitraversable t, Monoid m) => (a -> m) -> (b -> m) -> t a b -> m
bifoldMapDefault f g both = getConst (bitraverse (Const . f) (Const . g) both)

bimapAccumL, bimapAccumR :: Bitraversable t => (s -> a -> (s, c)) -> (s -> b -> (s, d)) -> s -> t a b -> (s, t c d)
bimapAccumL f g start both = threaded (bitraverse (accumulating f) (accumulating g) both) start
bimapAccumR f g start both =
  threaded (backwards (bitraverse (Backwards . accumulating f) (Backwards . accumulating g) both)) start
