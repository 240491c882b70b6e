-- Defines `Dynamic`, a value that carries its type.
-- Uses Base and Data.Typeable.

module Data.Dynamic (Dynamic, Typeable, toDyn, fromDyn, fromDynamic, dynApply, dynApp, dynTypeRep) where

import Base
import Data.Typeable

data Dynamic = forall a. Typeable a => Dynamic a

instance Show Dynamic where
  showsPrec _ value = showString "<<" . shows (dynTypeRep value) . showString ">>"

instance Exception Dynamic

toDyn :: Typeable a => a -> Dynamic
toDyn = Dynamic

fromDynamic :: Typeable a => Dynamic -> Maybe a
fromDynamic (Dynamic x) = cast x

fromDyn :: Typeable a => Dynamic -> a -> a
fromDyn value fallback = maybe fallback id (fromDynamic value)

dynTypeRep :: Dynamic -> TypeRep
dynTypeRep (Dynamic x) = typeOf x

dynApply :: Dynamic -> Dynamic -> Maybe Dynamic
dynApply (Dynamic function) (Dynamic argument) = applyIfFunction shapeOfType function argument

applyIfFunction :: Typeable a => Shape f -> f -> a -> Maybe Dynamic
applyIfFunction Applied function argument = applyIfArrow function argument
applyIfFunction _ _ _ = Nothing

applyIfArrow :: forall g r a. (Typeable g, Typeable r, Typeable a) => g r -> a -> Maybe Dynamic
applyIfArrow function argument = case eqT :: Maybe (g :~: (->) a) of
  Just Refl -> Just (Dynamic (function argument))
  Nothing -> Nothing

dynApp :: Dynamic -> Dynamic -> Dynamic
dynApp function argument = maybe mismatch id (dynApply function argument)
  where mismatch = error ("dynApp: a " ++ show function ++ " cannot be applied to a " ++ show argument)
