-- Defines `ZipList`, `WrappedMonad`, `WrappedArrow`, and a few functions on applicative functors.
-- Uses Base and Data.Functor.Const, from which it also exports the classes and `Const`, and Control.Arrow.

module Control.Applicative
  (module Control.Applicative, Applicative (..), Alternative (..), Const (..), (<$>), (<$)) where

import Base
import Control.Arrow (Arrow (..), ArrowPlus (..), ArrowZero (..), (>>^))
import Data.Functor.Const

infixl 4 <**>

(<**>) :: Applicative f => f a -> f (a -> b) -> f b
action <**> function = liftA2 (\x f -> f x) action function

liftA :: Applicative f => (a -> b) -> f a -> f b
liftA f action = pure f <*> action

liftA3 :: Applicative f => (a -> b -> c -> d) -> f a -> f b -> f c -> f d
liftA3 f first second third = liftA2 f first second <*> third

optional :: Alternative f => f a -> f (Maybe a)
optional action = fmap Just action <|> pure Nothing

newtype ZipList a = ZipList {getZipList :: [a]} deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

instance Applicative ZipList where
  pure x = ZipList (repeat x)
  liftA2 f (ZipList xs) (ZipList ys) = ZipList (zipWith f xs ys)

instance Alternative ZipList where
  empty = ZipList []
  ZipList xs <|> ZipList ys = ZipList (go xs ys)
    where go front back = case front of { [] -> back; x : rest -> x : go rest (drop 1 back) }

newtype WrappedMonad m a = WrapMonad {unwrapMonad :: m a}

instance Monad m => Functor (WrappedMonad m) where fmap = liftA
instance Monad m => Applicative (WrappedMonad m) where
  pure = WrapMonad . return
  function <*> action = function >>= \f -> action >>= pure . f
instance Monad m => Monad (WrappedMonad m) where m >>= f = WrapMonad (unwrapMonad m >>= unwrapMonad . f)
instance MonadPlus m => Alternative (WrappedMonad m) where
  empty = WrapMonad mzero
  WrapMonad x <|> WrapMonad y = WrapMonad (mplus x y)

newtype WrappedArrow a b c = WrapArrow {unwrapArrow :: a b c}

instance Arrow a => Functor (WrappedArrow a b) where fmap f (WrapArrow x) = WrapArrow (x >>^ f)
instance Arrow a => Applicative (WrappedArrow a b) where
  pure x = WrapArrow (arr (const x))
  liftA2 f (WrapArrow x) (WrapArrow y) = WrapArrow (x &&& y >>^ uncurry f)
instance ArrowPlus a => Alternative (WrappedArrow a b) where
  empty = WrapArrow zeroArrow
  WrapArrow x <|> WrapArrow y = WrapArrow (x <+> y)
