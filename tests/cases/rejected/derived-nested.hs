-- Rebuilding a nested type that is no functor would take a function for each depth.
{-# LANGUAGE GeneralizedNewtypeDeriving #-}
data Perfect a = One a | Twice (Perfect (a, a))
class Total a where total :: Perfect a -> a
instance Total Int where total _ = 0
newtype Age = Age Int deriving Total -- ERROR cannot be derived
