-- Defines the functions on sequences.
-- Uses Base, Data.Array.Base for `fromArray`, Data.List for sorting, Data.Sequence.FingerTree for the algorithms, and
-- Data.Sequence.Type, from which it also exports the type and some functions.

module Data.Sequence
  ( module Data.Sequence, Seq (Empty, (:<|), (:|>)), (<|), (|>), (><), fromList, fromFunction, index, mapWithIndex
  , reverse
  ) where

import Base hiding (index, reverse)
import qualified Base
import Control.Monad.Zip (MonadZip (..))
import Data.Array.Base (Array, numElements, unsafeAt)
import qualified Data.List as List
import Data.Sequence.FingerTree
import Data.Sequence.Type

infixr 5 :<, :<|
infixl 5 :>, :|>

-- * Building sequences

empty :: Seq a
empty = Seq Nil

singleton :: a -> Seq a
singleton = pure

fromArray :: Ix i => Array i a -> Seq a
fromArray table = fromFunction (numElements table) (unsafeAt table)

-- All the nodes of a level are one shared node, so this takes logarithmic time and space.
replicate :: Int -> a -> Seq a
replicate count x = _unlessNegative "replicate" count (Seq (generate taller count (const (Leaf x))))
  where taller nodeAt = let node = nodeAt 0 in const (node3 node node node)

replicateA, replicateM :: Applicative f => Int -> f a -> f (Seq a)
replicateA count action = _unlessNegative "replicateA" count (sequenceA (replicate count action))
replicateM = replicateA

iterateN :: Int -> (a -> a) -> a -> Seq a
iterateN count f start = _unlessNegative "iterateN" count (fromList (Base.take count (iterate f start)))

_unlessNegative :: String -> Int -> a -> a
_unlessNegative name count result =
  if count < 0 then error (name ++ " takes a nonnegative integer argument") else result

cycleTaking :: Int -> Seq a -> Seq a
cycleTaking count items
  | count <= 0 = empty
  | null items = error "cycleTaking cannot take a positive number of elements from an empty cycle."
  | otherwise = let (rounds, spare) = quotRem count (length items) in stimes rounds items >< take spare items

unfoldr :: (b -> Maybe (a, b)) -> b -> Seq a
unfoldr step seed = fromList (List.unfoldr step seed)

unfoldl :: (b -> Maybe (b, a)) -> b -> Seq a
unfoldl step = go empty
  where go !built seed = maybe built (\(next, x) -> go (x <| built) next) (step seed)

-- * Queries and views

null :: Seq a -> Bool
null = Base.null

length :: Seq a -> Int
length = Base.length

data ViewL a = EmptyL | a :< Seq a deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)
data ViewR a = EmptyR | Seq a :> a deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

viewl :: Seq a -> ViewL a
viewl (Seq tree) = case tree of
  Single (Leaf x) -> x :< empty
  Deep _ prefix _ _ | Leaf x <- firstOf prefix -> let !rest = dropFirst tree in x :< Seq rest
  _ -> EmptyL

viewr :: Seq a -> ViewR a
viewr (Seq tree) = case tree of
  Single (Leaf x) -> empty :> x
  Deep _ _ _ suffix | Leaf x <- lastOf suffix -> let !rest = dropLast tree in Seq rest :> x
  _ -> EmptyR

pattern Empty :: Seq a
pattern Empty = Seq Nil

pattern (:<|) :: a -> Seq a -> Seq a
pattern x :<| rest <- (viewl -> x :< rest)
  where x :<| rest = x <| rest

pattern (:|>) :: Seq a -> a -> Seq a
pattern rest :|> x <- (viewr -> rest :> x)
  where rest :|> x = rest |> x

-- * Positions

lookup :: Int -> Seq a -> Maybe a
lookup at items@(Seq tree)
  | hasPosition items at, Leaf x <- leafAt at tree = Just x
  | otherwise = Nothing

(!?) :: Seq a -> Int -> Maybe a
items !? at = lookup at items

adjust, adjust' :: (a -> a) -> Int -> Seq a -> Seq a
adjust f = _replace (\old -> Leaf (f old))
adjust' f = _replace (\old -> Leaf $! f old)

update :: Int -> a -> Seq a -> Seq a
update at new items = _replace (\_ -> Leaf new) at items

_replace :: (a -> Node a) -> Int -> Seq a -> Seq a
_replace f at items@(Seq tree) = if hasPosition items at then Seq (replaceAt f at tree) else items

splitAt :: Int -> Seq a -> (Seq a, Seq a)
splitAt count items@(Seq tree)
  | count <= 0 = (empty, items)
  | count >= length items = (items, empty)
  | otherwise = case splitTree count tree of
      Split !front node back -> let !rest = cons node back in (Seq front, Seq rest)

take, drop, deleteAt :: Int -> Seq a -> Seq a
take count items@(Seq tree)
  | count <= 0 = empty
  | count >= length items = items
  | otherwise = case splitTree count tree of Split front _ _ -> Seq front
drop count items@(Seq tree)
  | count <= 0 = items
  | count >= length items = empty
  | otherwise = case splitTree (count - 1) tree of Split _ _ back -> Seq back
deleteAt at items@(Seq tree)
  | hasPosition items at, Split front _ back <- splitTree at tree = Seq front >< Seq back
  | otherwise = items

insertAt :: Int -> a -> Seq a -> Seq a
insertAt at x items = case splitAt at items of (Seq front, Seq back) -> Seq (append front [Leaf x] back)

inits, tails :: Seq a -> Seq (Seq a)
inits items = fromFunction (length items + 1) (`take` items)
tails items = fromFunction (length items + 1) (`drop` items)

chunksOf :: Int -> Seq a -> Seq (Seq a)
chunksOf width items
  | null items = empty
  | width <= 0 = error "chunksOf: A non-empty sequence can only be broken up into positively-sized chunks."
  | otherwise = go empty items
  where
    go !chunks rest
      | null rest = chunks
      | otherwise = case splitAt width rest of (one, more) -> go (chunks |> one) more

-- * Searching

findIndicesL, findIndicesR :: (a -> Bool) -> Seq a -> [Int]
findIndicesL wanted items = foldrWithIndex (\at x later -> if wanted x then at : later else later) [] items
findIndicesR wanted items = [length items - 1 - at | at <- findIndicesL wanted (reverse items)]

findIndexL, findIndexR :: (a -> Bool) -> Seq a -> Maybe Int
findIndexL wanted items = List.find (const True) (findIndicesL wanted items)
findIndexR wanted items = List.find (const True) (findIndicesR wanted items)

elemIndicesL, elemIndicesR :: Eq a => a -> Seq a -> [Int]
elemIndicesL x = findIndicesL (x ==)
elemIndicesR x = findIndicesR (x ==)

elemIndexL, elemIndexR :: Eq a => a -> Seq a -> Maybe Int
elemIndexL x = findIndexL (x ==)
elemIndexR x = findIndexR (x ==)

-- The part at the end where the search starts comes first.
breakl, breakr, spanl, spanr :: (a -> Bool) -> Seq a -> (Seq a, Seq a)
breakl stop items = maybe (items, empty) (`splitAt` items) (findIndexL stop items)
breakr stop items = case splitAt (maybe 0 (+ 1) (findIndexR stop items)) items of (front, back) -> (back, front)
spanl wanted = breakl (not . wanted)
spanr wanted = breakr (not . wanted)

takeWhileL, takeWhileR, dropWhileL, dropWhileR, filter :: (a -> Bool) -> Seq a -> Seq a
takeWhileL wanted = fst . spanl wanted
takeWhileR wanted = fst . spanr wanted
dropWhileL unwanted = snd . spanl unwanted
dropWhileR unwanted = snd . spanr unwanted
filter wanted items = foldl' (\kept x -> if wanted x then kept |> x else kept) empty items

partition :: (a -> Bool) -> Seq a -> (Seq a, Seq a)
partition wanted items = foldl' place (empty, empty) items
  where place (!kept, !others) x = if wanted x then (kept |> x, others) else (kept, others |> x)

-- * Sorting
--
-- Every sort is stable, including those that need not be.

sort, unstableSort :: Ord a => Seq a -> Seq a
sort = sortBy compare
unstableSort = sort

sortBy, unstableSortBy :: (a -> a -> Ordering) -> Seq a -> Seq a
sortBy order items = fromList (List.sortBy order (toList items))
unstableSortBy = sortBy

sortOn, unstableSortOn :: Ord b => (a -> b) -> Seq a -> Seq a
sortOn key items = fromList (List.sortOn key (toList items))
unstableSortOn = sortOn

-- * Folds and scans

foldrWithIndex :: (Int -> a -> b -> b) -> b -> Seq a -> b
foldrWithIndex f end items = foldr (\x later !at -> f at x (later (at + 1))) (const end) items 0

foldlWithIndex :: (b -> Int -> a -> b) -> b -> Seq a -> b
foldlWithIndex f start items =
  foldl (\earlier x !at -> f (earlier (at - 1)) at x) (const start) items (length items - 1)

foldMapWithIndex :: Monoid m => (Int -> a -> m) -> Seq a -> m
foldMapWithIndex f items = fold (mapWithIndex f items)

traverseWithIndex :: Applicative f => (Int -> a -> f b) -> Seq a -> f (Seq b)
traverseWithIndex f items = sequenceA (mapWithIndex f items)

scanl :: (b -> a -> b) -> b -> Seq a -> Seq b
scanl f start items = fromList (Base.scanl f start (toList items))

scanr :: (a -> b -> b) -> b -> Seq a -> Seq b
scanr f end items = reverse (scanl (flip f) end (reverse items))

scanl1, scanr1 :: (a -> a -> a) -> Seq a -> Seq a
scanl1 f items = case viewl items of
  EmptyL -> error "scanl1 takes a nonempty sequence as an argument"
  x :< rest -> scanl f x rest
scanr1 f items = case viewr items of
  EmptyR -> error "scanr1 takes a nonempty sequence as an argument"
  rest :> x -> scanr f x rest

intersperse :: a -> Seq a -> Seq a
intersperse separator items = fromList (List.intersperse separator (toList items))

-- * Zipping

zip :: Seq a -> Seq b -> Seq (a, b)
zip = zipWith (,)

zip3 :: Seq a -> Seq b -> Seq c -> Seq (a, b, c)
zip3 = zipWith3 (,,)

zip4 :: Seq a -> Seq b -> Seq c -> Seq d -> Seq (a, b, c, d)
zip4 = zipWith4 (,,,)

zipWith :: (a -> b -> c) -> Seq a -> Seq b -> Seq c
zipWith = mzipWith

zipWith3 :: (a -> b -> c -> d) -> Seq a -> Seq b -> Seq c -> Seq d
zipWith3 f a b = zipWith ($) (zipWith f a b)

zipWith4 :: (a -> b -> c -> d -> e) -> Seq a -> Seq b -> Seq c -> Seq d -> Seq e
zipWith4 f a b c = zipWith ($) (zipWith3 f a b c)

unzip :: Seq (a, b) -> (Seq a, Seq b)
unzip = munzip

unzipWith :: (a -> (b, c)) -> Seq a -> (Seq b, Seq c)
unzipWith f items = unzip (fmap f items)
