-- Defines `Lift`, which adds a pure case to an applicative functor, and `Errors`, which collects failures with it.
-- Uses Base, Data.Functor.Classes and Data.Functor.Constant.

module Control.Applicative.Lift (module Control.Applicative.Lift) where

import Base
import Data.Functor.Classes
import Data.Functor.Constant

data Lift f a = Pure a | Other (f a) deriving (Functor, Foldable, Traversable)

instance Applicative f => Applicative (Lift f) where
  pure = Pure
  Pure f <*> argument = fmap f argument
  Other function <*> Pure x = Other (fmap (\f -> f x) function)
  Other function <*> Other argument = Other (function <*> argument)
instance Alternative f => Alternative (Lift f) where
  empty = Other empty
  Pure x <|> _ = Pure x
  Other first <|> second = mapLift (first <|>) second

elimLift :: (a -> r) -> (f a -> r) -> Lift f a -> r
elimLift ifPure _ (Pure x) = ifPure x
elimLift _ ifOther (Other action) = ifOther action

unLift :: Applicative f => Lift f a -> f a
unLift = elimLift pure id

mapLift :: (f a -> g a) -> Lift f a -> Lift g a
mapLift f = elimLift Pure (Other . f)

-- * Collecting errors

type Errors e = Lift (Constant e)

failure :: e -> Errors e a
failure e = Other (Constant e)

runErrors :: Errors e a -> Either e a
runErrors = elimLift Right (Left . getConstant)

eitherToErrors :: Either e a -> Errors e a
eitherToErrors = either failure Pure

-- * Comparing, reading and showing

instance Eq1 f => Eq1 (Lift f) where
  liftEq equal (Pure x) (Pure y) = equal x y
  liftEq equal (Other x) (Other y) = liftEq equal x y
  liftEq _ _ _ = False
instance Ord1 f => Ord1 (Lift f) where
  liftCompare order (Pure x) (Pure y) = order x y
  liftCompare _ (Pure _) (Other _) = LT
  liftCompare _ (Other _) (Pure _) = GT
  liftCompare order (Other x) (Other y) = liftCompare order x y
instance Read1 f => Read1 (Lift f) where
  liftReadsPrec one list =
    readsData (readsUnaryWith one "Pure" Pure <> readsUnaryWith (liftReadsPrec one list) "Other" Other)
instance Show1 f => Show1 (Lift f) where
  liftShowsPrec one _ level (Pure x) = showsUnaryWith one "Pure" level x
  liftShowsPrec one list level (Other x) = showsUnaryWith (liftShowsPrec one list) "Other" level x

instance (Eq1 f, Eq a) => Eq (Lift f a) where (==) = eq1
instance (Ord1 f, Ord a) => Ord (Lift f a) where compare = compare1
instance (Read1 f, Read a) => Read (Lift f a) where readsPrec = readsPrec1
instance (Show1 f, Show a) => Show (Lift f a) where showsPrec = showsPrec1
