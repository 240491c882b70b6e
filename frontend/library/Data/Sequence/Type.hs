-- Defines the type `Seq`, its instances, and the functions that they need.
-- Uses Base, Control.Monad.Fix, Control.Monad.Zip, Data.Containers.Shared and Data.Sequence.FingerTree.

module Data.Sequence.Type (module Data.Sequence.Type) where

import Base
import Control.Monad.Fix
import Control.Monad.Zip
import Data.Containers.Shared
import Data.Sequence.FingerTree

infixr 5 <|, ><
infixl 5 |>

newtype Seq a = Seq (Tree a)

(<|) :: a -> Seq a -> Seq a
x <| Seq tree = Seq (cons (Leaf x) tree)

(|>) :: Seq a -> a -> Seq a
Seq tree |> x = Seq (snoc tree (Leaf x))

(><) :: Seq a -> Seq a -> Seq a
Seq left >< Seq right = Seq (append left [] right)

fromList :: [a] -> Seq a
fromList list = foldl' (|>) (Seq Nil) list

fromFunction :: Int -> (Int -> a) -> Seq a
fromFunction count f
  | count < 0 = error "Data.Sequence.fromFunction called with negative len"
  | otherwise = Seq (generate taller count (\at -> Leaf (f at)))
  where
    taller nodeAt =
      let !width = 3 * nodeSize (nodeAt 0)
      in \i -> Node3 width (nodeAt (3 * i + 1)) (nodeAt (3 * i + 2)) (nodeAt (3 * i + 3))

hasPosition :: Seq a -> Int -> Bool
hasPosition (Seq tree) at = lessUnsigned at (size tree)

index :: Seq a -> Int -> a
index items@(Seq tree) at
  | hasPosition items at = element (leafAt at tree)
  | otherwise = error ("index out of bounds in call to: Data.Sequence.index " ++ show at)

mapWithIndex :: (Int -> a -> b) -> Seq a -> Seq b
mapWithIndex f (Seq tree) = Seq (mapTree f tree)

reverse :: Seq a -> Seq a
reverse (Seq tree) = Seq (mirror tree)

-- * Instances

instance Eq a => Eq (Seq a) where a == b = length a == length b && toList a == toList b
instance Ord a => Ord (Seq a) where compare a b = compare (toList a) (toList b)
instance Show a => Show (Seq a) where showsPrec level items = showsFromList level (shows (toList items))
instance Read a => Read (Seq a) where readsPrec = readsFromList fromList reads
instance a ~ Char => IsString (Seq a) where fromString = fromList
instance Monoid (Seq a) where mempty = Seq Nil
instance Semigroup (Seq a) where
  (<>) = (><)
  stimes count items
    | count <= 0 = mempty
    | otherwise = let half = stimes (quot count 2) items in if even count then half >< half else half >< half >< items

instance Functor Seq where fmap f = mapWithIndex (const f)
instance Foldable Seq where
  foldr f end (Seq tree) = foldrTree f end tree
  foldl' f start (Seq tree) = foldlTree' f start tree
  foldl f start items = foldr (flip f) start (reverse items)
  foldr' f end items = foldl' (flip f) end (reverse items)
  length (Seq tree) = size tree
  null items = length items == 0
instance Traversable Seq where traverse f (Seq tree) = fmap Seq (traverseTree f tree)
instance Applicative Seq where
  pure x = Seq (Single (Leaf x))
  functions <*> arguments = functions >>= (<$> arguments)
  first *> second = stimes (length first) second
instance Monad Seq where
  items >>= f = foldl' (\built x -> built >< f x) mempty items
  (>>) = (*>)
instance Alternative Seq where { empty = mempty; (<|>) = (><) }
instance MonadPlus Seq
instance MonadFix Seq where mfix f = fromList (mfix (toList . f))
instance MonadZip Seq where
  mzipWith f a b = fromList (zipWith f (toList a) (toList b))
  munzip pairs = (fmap fst pairs, fmap snd pairs)
