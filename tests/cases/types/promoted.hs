-- Functions over promoted indices need no signatures, and their types are shown as they would be written.
{-# LANGUAGE DataKinds, PolyKinds, TypeOperators, GADTs, AllowAmbiguousTypes, TypeFamilies, TypeApplications #-}
import GHC.Types (Type)

data N = Z | S N

data Vec :: N -> Type -> Type where
  Nil :: Vec Z a
  Cons :: a -> Vec n a -> Vec (S n) a

data HList (ts :: [Type]) where
  HNil :: HList '[]
  HCons :: t -> HList ts -> HList (t : ts)

data Member t ts where
  Here :: Member t (t : ts)
  There :: Member t ts -> Member t (u : ts)

data a :+: b = L a | R b
data P a = P

-- expect: mapV :: (a -> b) -> Vec c a -> Vec c b
mapV f Nil = Nil
mapV f (Cons x xs) = Cons (f x) (mapV f xs)

-- expect: headV :: Vec ('S a) b -> b
headV (Cons x _) = x

-- expect: get :: Member a b -> HList b -> a
get Here (HCons x _) = x
get (There i) (HCons _ xs) = get i xs

-- expect: two :: HList '[Char, Bool]
two = HCons 'a' (HCons True HNil)

-- expect: push :: HList a -> HList (Char ': a)
push xs = HCons 'a' xs

-- expect: inject :: a -> (b :+: a) :+: c
inject x = L (R x)

-- expect: literals :: P '( '[ 'Z], 16, "a\"b")
literals = P :: P '( '[Z], 0x10, "a\34b")

-- expect: ambiguous :: Show a => Int
ambiguous :: Show a => Int
ambiguous = 1

-- expect: never :: Vec 'Z a -> Int
never :: Vec Z a -> Int
never Nil = 0
never (Cons _ _) = 2 -- WARNING this pattern is inaccessible

newtype Tagged (tag :: k) a = Tagged a
class Named (a :: k) where name :: P a

-- expect: kindsComeFirst :: (Tagged Maybe Char, P 'Z)
kindsComeFirst = (Tagged @_ @Maybe 'a', name @N @Z)
instance Named Z where name = P
