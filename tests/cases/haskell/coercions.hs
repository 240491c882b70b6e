-- `coerce`, and the ways of deriving that rest on it.
{-# LANGUAGE DefaultSignatures, DeriveAnyClass, DeriveDataTypeable, DeriveGeneric, DerivingVia, FlexibleContexts #-}
{-# LANGUAGE FlexibleInstances, FunctionalDependencies, GeneralizedNewtypeDeriving, RankNTypes, StandaloneDeriving #-}
{-# LANGUAGE UndecidableInstances #-}
import Data.Coerce
import Data.Data (Data, Typeable)
import Data.IORef
import Data.Monoid
import GHC.Generics (Generic)

newtype Age = Age Int
  deriving stock (Show, Generic, Data, Typeable)
  deriving newtype (Eq, Ord, Num, Shared)
  deriving (Semigroup, Monoid) via Sum Int
  deriving anyclass Described

newtype Years = Years Age deriving newtype Show

class Shared a where
  bump :: IORef a -> IO ()
  applied :: (forall f. Functor f => f () -> f ()) -> a -> [a]
instance Shared Int where
  bump cell = modifyIORef cell (+ 1)
  applied f x = map (const x) (f [(), ()])

class Monad m => Masks m where masked :: ((forall a. m a -> m a) -> m b) -> m b
instance Masks IO where masked use = use (\action -> putStr "restored " >> action)
newtype App a = App (IO a) deriving newtype (Functor, Applicative, Monad, Masks)

data Perfect a = One a | Twice (Perfect (a, a))
class Total a where total :: Perfect a -> a
instance Total Int where total _ = 7
deriving newtype instance Total Age

class Described a where
  describe :: a -> String
  default describe :: Show a => a -> String
  describe x = "<" ++ show x ++ ">"
instance Described Bool
instance Described () where describe _ = "unit"
data Pair a = Pair a a deriving stock Show deriving anyclass Described

newtype Best a = Best (Maybe a) deriving stock Show
deriving via (First a) instance Semigroup (Best a)

newtype Wrapped f a = Wrapped (f a) deriving newtype (Functor, Applicative)
newtype Quiet a = Quiet (Maybe a) deriving stock Show deriving (Functor, Applicative) via Wrapped Maybe

class Holds e c | c -> e where held :: c -> e
instance Holds a [a] where held = head
newtype Boxed c = Boxed c deriving newtype (Holds e)

data Tag a = Tag deriving Show
newtype Chain a = Chain (Maybe (a, Chain a)) deriving stock Show
data Nest a = Flat a | Nest (Nest [a]) deriving Show

backwards :: (Coercible b a, Coercible c b) => [a] -> [c] -> [b] -> [c]
backwards xs _ _ = coerce xs

-- The coercion grows with the recursion, so it is built at run time.
deep :: Coercible a b => Nest a -> Nest b
deep (Flat x) = Flat (coerce x)
deep (Nest inner) = Nest (deep inner)

main :: IO ()
main = do
  cell <- newIORef (Age 1)
  bump cell
  modifyIORef (coerce cell) (* (10 :: Int))
  readIORef cell >>= print
  print (mconcat (applied id (Age 4)), coerce [Years 3] :: [Int], coerce (succ :: Int -> Int) (Age 1) :: Years)
  mapM_ putStrLn [describe (Age 2), describe True, describe (), describe (Pair 'a' 'b')]
  print (Best Nothing <> Best (Just 'x') <> Best (Just 'y'), (,) <$> Quiet (Just 1) <*> pure 'q', held (Boxed "hi"))
  print (coerce (Tag :: Tag Int) :: Tag Bool, coerce (Chain (Just (Age 1, Chain Nothing)) :: Chain Age) `asTypeOf` chain)
  print (backwards [1 :: Int] [Years 0] [Age 0], deep (Nest (Nest (Flat [[1 :: Int]]))) :: Nest Age)
  print (length (coerce [undefined :: Int] :: [Age]))
  let App masking = masked (\restore -> restore (pure 'x') >>= restore . App . print)
  masking >> print (total (One (Age 0)))
  where chain = Chain Nothing :: Chain Age
