{-# LANGUAGE FlexibleContexts, FlexibleInstances, FunctionalDependencies, RankNTypes, ScopedTypeVariables #-}
{-# LANGUAGE ExistentialQuantification, GADTs, KindSignatures, GeneralizedNewtypeDeriving, DeriveFunctor #-}
{-# LANGUAGE UndecidableInstances #-}
-- Classes, higher ranks and local equalities, used together.
import Control.Monad.ST
import Control.Monad.State
import Data.Functor.Identity
import Data.STRef

default (Int, Float)

newtype Fix f = In (f (Fix f))
data ListF a r = Nil | Cons a r deriving (Show, Functor)
cata :: Functor f => (f a -> a) -> Fix f -> a
cata step (In t) = step (fmap (cata step) t)

newtype Compose f g a = Compose (f (g a)) deriving (Show, Eq)
data Rose f a = Rose a (f (Rose f a))
newtype Church = Church { run :: forall a. (a -> a) -> a -> a }
type Lens s a = forall f. Functor f => (a -> f a) -> s -> f s
newtype Const c a = Const { getConst :: c } deriving Functor

first :: Lens (a, b) a
first f (a, b) = fmap (\c -> (c, b)) (f a)
view :: Lens s a -> s -> a
view l = getConst . l Const
over :: Lens s a -> (a -> a) -> s -> s
over l f = runIdentity . l (Identity . f)

data Z
data S n
class Nat n where count :: n -> Int
instance Nat Z where count _ = 0
instance forall n. Nat n => Nat (S n) where count _ = 1 + count (undefined :: n)
class Add a b c | a b -> c where add :: a -> b -> c; add = undefined
instance Add Z b b
instance Add a b c => Add (S a) b (S c)
reify :: Int -> (forall n. Nat n => n -> r) -> r
reify 0 k = k (undefined :: Z)
reify i k = reify (i - 1) (\(_ :: n) -> k (undefined :: S n))

class Variadic r where gather :: [String] -> r
instance Variadic [[Char]] where gather = reverse
instance (Show a, Variadic r) => Variadic (a -> r) where gather seen x = gather (show x : seen)

class Container f where
  empty :: f a
  member :: Eq a => a -> f a -> Bool
  insert :: (Ord a, Show a) => a -> f a -> f a
instance Container [] where { empty = []; member = elem; insert = (:) }

data Showable = forall a. (Show a, Num a) => Showable { payload :: a, label :: String }
data Equal :: * -> * -> * where Refl :: Equal a a
data Dict a where Dict :: Ord a => Dict a
data Rep :: * -> * where
  RInt :: Rep Int
  RList :: { element :: Rep a } -> Rep [a]
  RFun :: Rep a -> Rep b -> Rep (a -> b)
same :: Rep a -> Rep b -> Maybe (Equal a b)
same RInt RInt = Just Refl
same (RList a) (RList b) = do { Refl <- same a b; return Refl }
same (RFun a b) (RFun c d) | Just Refl <- same a c, Just Refl <- same b d = Just Refl
same _ _ = Nothing
ordered :: Rep a -> Maybe (Dict a)
ordered RInt = Just Dict
ordered (RList a) = case ordered a of { Just Dict -> Just Dict; Nothing -> Nothing }
ordered _ = Nothing
data Dynamic = forall a. Dynamic (Rep a) a
apply :: Dynamic -> Dynamic -> Maybe Dynamic
apply (Dynamic (RFun a b) f) (Dynamic c x) = fmap (\Refl -> Dynamic b (f x)) (same a c) :: Maybe Dynamic
apply _ _ = Nothing

newtype Counter a = Counter (StateT Int IO a) deriving (Functor, Applicative, Monad, MonadState Int, MonadIO)
newtype Metres = Metres Double deriving (Eq, Ord, Show, Num, Fractional, Real, RealFrac, Enum)
data Free f a = Pure a | Free (f (Free f a)) deriving Functor
data Cont r a = Cont ((a -> r) -> r) | Pairs [(Int, a)] deriving Functor

main :: IO ()
main = do
  let list = In (Cons 1 (In (Cons 2 (In Nil))))
      (small, large) = (minBound, maxBound)
      twice f = f . f
  print (cata (\t -> case t of { Nil -> 0; Cons a r -> a + r }) list, Compose [Just 1], 2 ^ 64, 1 / 3, small && large)
  print (run (Church (twice twice)) (+ 1) 0, view (first . first) ((1, 2), 3), over first negate (1, 'a'), twice tail "abc")
  print (count (add (undefined :: S (S Z)) (undefined :: S Z)), reify 5 count, gather [] 'a' True () :: [String], member 1 (insert 1 empty :: [Int]))
  print [label s ++ case s of Showable { payload = p } -> show (p + 1) | s <- [Showable (1 :: Int) "a", Showable (1.5 :: Double) "b"]]
  case apply (Dynamic (RFun RInt (RList RInt)) (replicate 2)) (Dynamic RInt 7) of
    Just (Dynamic rep v) | Just Dict <- ordered rep -> print (v <= v)
  let Counter action = modify (+ 1) >> get >>= liftIO . print
  runStateT action 1 >>= print
  print (round (Metres 2.5 * 3), [Metres 1 .. 2], runST $ newSTRef 1 >>= \r -> modifySTRef r (* 3) >> readSTRef r)
  print (case fmap (+ 1) (Free [Pure 1]) of Free [Pure n] -> n, case fmap show (Cont ($ 1)) of Cont k -> k length)
