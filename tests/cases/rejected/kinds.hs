data N = Z
x :: f 'Z -- ERROR needs the extension DataKinds
-- ----
data N = Z
type T = Z -- ERROR needs the extension DataKinds
-- ----
type T = 3 -- ERROR needs the extension DataKinds
-- ----
{-# LANGUAGE KindSignatures #-}
data T (a :: Bool) -- ERROR needs the extension DataKinds
-- ----
{-# LANGUAGE KindSignatures #-}
data T (a :: k) -- ERROR needs the extension PolyKinds
-- ----
data a + b = L a -- ERROR needs the extension TypeOperators
-- ----
import Data.Kind (type Type) -- ERROR needs the extension ExplicitNamespaces
-- ----
type Both a = (Show a, Eq a) -- ERROR needs the extension ConstraintKinds
-- ----
f :: c a => p c -> a -- ERROR needs the extension ConstraintKinds
f = undefined
-- ----
type T :: * -- ERROR needs the extension StandaloneKindSignatures
data T
-- ----
x = "a" :: [_] -- ERROR needs the extension PartialTypeSignatures
-- ----
data T = T _ -- ERROR a wildcard can stand for a type only inside a definition
-- ----
{-# LANGUAGE KindSignatures, NoStarIsType #-}
data T (a :: *) -- ERROR needs the extension StarIsType
-- ----
{-# LANGUAGE DataKinds, KindSignatures #-}
data T (a :: Bool)
type U = T 'Nothing -- ERROR this has kind `Maybe a`, but `Bool` is expected here
-- ----
{-# LANGUAGE DataKinds #-}
type Mixed = '[Int, Maybe] -- ERROR has kind
-- ----
{-# LANGUAGE KindSignatures #-}
type Pair = (Int, Bool :: * -> *) -- ERROR this has kind `*`, but `* -> *` is expected here
-- ----
{-# LANGUAGE PolyKinds #-}
data T (a :: k) = T a -- ERROR this has kind `k`, but `*` is expected here
-- ----
{-# LANGUAGE StandaloneKindSignatures #-}
type T :: * -> *
data T a b -- ERROR has kind
-- ----
{-# LANGUAGE StandaloneKindSignatures #-}
type T :: * -- ERROR has no definition
-- ----
{-# LANGUAGE DataKinds, KindSignatures #-}
data T :: Bool -- ERROR must end in `*`
-- ----
{-# LANGUAGE ConstraintKinds #-}
type Mixed a = (Show a, Int) -- ERROR this has kind `*`, but `Constraint` is expected here
-- ----
{-# LANGUAGE TypeOperators #-}
infix 4 +
data a + b
type T = Int + Int + Int -- ERROR cannot be mixed
-- ----
{-# LANGUAGE DataKinds #-}
import Data.Proxy
x = (Proxy :: Proxy 1) :: Proxy 2 -- ERROR `1` is not `2`
-- ----
{-# LANGUAGE ConstraintKinds, GADTs #-}
data Dict c = c => Dict
x :: Dict (Show Int, Num Bool)
x = Dict -- ERROR there is no instance `Num Bool`
-- ----
{-# LANGUAGE ConstraintKinds, GADTs #-}
data Dict c = c => Dict
x :: Dict c
x = Dict -- ERROR there is no instance `c`
-- ----
{-# LANGUAGE TypeFamilies #-}
type family F a -- ERROR type families are not supported
-- ----
{-# LANGUAGE TypeFamilies #-}
data family F a -- ERROR type families are not supported
-- ----
{-# LANGUAGE TypeFamilies #-}
type instance F Int = Int -- ERROR type families are not supported
-- ----
{-# LANGUAGE TypeFamilies #-}
class C a where
  type F a -- ERROR this is an associated type
-- ----
{-# LANGUAGE InstanceSigs #-}
newtype Box a = Box a
instance Functor Box where
  fmap :: (a -> a) -> Box a -> Box a -- ERROR `fmap` has type
  fmap f (Box v) = Box (f v)
-- ----
{-# LANGUAGE InstanceSigs #-}
data T = T
instance Eq T where
  (==) :: a -> a -> Bool
  T == _ = True -- ERROR this pattern has type `T`
-- ----
{-# LANGUAGE InstanceSigs #-}
data T = T
instance Show T where
  show :: T -> String -- ERROR has no definition
  showsPrec _ _ = id
