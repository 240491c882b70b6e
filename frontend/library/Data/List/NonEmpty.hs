-- Defines the functions on lists that have at least one element. Most go through the function of Data.List that has
-- the same name.
-- Uses Base, from which it also exports the type, and Data.List.

module Data.List.NonEmpty (module Data.List.NonEmpty, NonEmpty (..)) where

import Base
import Data.Function (on)
import qualified Data.List as List

infixr 5 <|
infixl 9 !!

-- * To and from lists

nonEmpty :: [a] -> Maybe (NonEmpty a)
nonEmpty list = case list of { [] -> Nothing; x : xs -> Just (x :| xs) }

fromList :: [a] -> NonEmpty a
fromList list = case list of { [] -> errorWithoutStackTrace "NonEmpty.fromList: empty list"; x : xs -> x :| xs }

toList :: NonEmpty a -> [a]
toList ~(x :| xs) = x : xs

-- Applies a function on lists that gives an empty list only if it is given one.
_viaList :: ([a] -> [b]) -> NonEmpty a -> NonEmpty b
_viaList f items = fromList (f (toList items))

-- * Basic functions

singleton :: a -> NonEmpty a
singleton x = x :| []

(<|), cons :: a -> NonEmpty a -> NonEmpty a
x <| rest = x :| toList rest
cons = (<|)

uncons :: NonEmpty a -> (a, Maybe (NonEmpty a))
uncons ~(x :| xs) = (x, nonEmpty xs)

head, last :: NonEmpty a -> a
head (x :| _) = x
last items = List.last (toList items)

tail, init :: NonEmpty a -> [a]
tail (_ :| xs) = xs
init items = List.init (toList items)

length :: NonEmpty a -> Int
length (_ :| xs) = 1 + List.length xs

(!!) :: NonEmpty a -> Int -> a
items !! position
  | position < 0 = errorWithoutStackTrace "NonEmpty.!! negative argument"
  | otherwise = toList items List.!! position

xor :: NonEmpty Bool -> Bool
xor (x :| xs) = foldl' (/=) x xs

-- * Transforming

map :: (a -> b) -> NonEmpty a -> NonEmpty b
map = fmap

reverse, cycle :: NonEmpty a -> NonEmpty a
reverse = _viaList List.reverse
cycle = _viaList List.cycle

intersperse :: a -> NonEmpty a -> NonEmpty a
intersperse separator = _viaList (List.intersperse separator)

transpose :: NonEmpty (NonEmpty a) -> NonEmpty (NonEmpty a)
transpose rows = fmap fromList (_viaList List.transpose (fmap toList rows))

scanl :: Foldable f => (b -> a -> b) -> b -> f a -> NonEmpty b
scanl f start items = fromList (List.scanl f start (Base.toList items))

scanr :: Foldable f => (a -> b -> b) -> b -> f a -> NonEmpty b
scanr f end items = fromList (List.scanr f end (Base.toList items))

scanl1, scanr1 :: (a -> a -> a) -> NonEmpty a -> NonEmpty a
scanl1 f = _viaList (List.scanl1 f)
scanr1 f = _viaList (List.scanr1 f)

inits, tails :: Foldable f => f a -> NonEmpty [a]
inits items = fromList (List.inits (Base.toList items))
tails items = fromList (List.tails (Base.toList items))

-- * Building

iterate :: (a -> a) -> a -> NonEmpty a
iterate step first = fromList (List.iterate step first)

repeat :: a -> NonEmpty a
repeat x = x :| List.repeat x

unfoldr, unfold :: (a -> (b, Maybe a)) -> a -> NonEmpty b
unfoldr step seed = case step seed of (x, next) -> x :| maybe [] (toList . unfoldr step) next
unfold = unfoldr

some1 :: Alternative f => f a -> f (NonEmpty a)
some1 item = liftA2 (:|) item (many item)

-- * Sublists

take, drop :: Int -> NonEmpty a -> [a]
take count items = List.take count (toList items)
drop count items = List.drop count (toList items)

splitAt :: Int -> NonEmpty a -> ([a], [a])
splitAt count items = List.splitAt count (toList items)

takeWhile, dropWhile, filter :: (a -> Bool) -> NonEmpty a -> [a]
takeWhile wanted items = List.takeWhile wanted (toList items)
dropWhile unwanted items = List.dropWhile unwanted (toList items)
filter wanted items = List.filter wanted (toList items)

span, break, partition :: (a -> Bool) -> NonEmpty a -> ([a], [a])
span wanted items = List.span wanted (toList items)
break ends items = List.break ends (toList items)
partition wanted items = List.partition wanted (toList items)

isPrefixOf :: Eq a => [a] -> NonEmpty a -> Bool
isPrefixOf prefix items = List.isPrefixOf prefix (toList items)

nub :: Eq a => NonEmpty a -> NonEmpty a
nub = nubBy (==)

nubBy :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty a
nubBy same = _viaList (List.nubBy same)

-- * Grouping

group :: (Foldable f, Eq a) => f a -> [NonEmpty a]
group = groupBy (==)

groupBy :: Foldable f => (a -> a -> Bool) -> f a -> [NonEmpty a]
groupBy together items = List.map fromList (List.groupBy together (Base.toList items))

groupWith :: (Foldable f, Eq b) => (a -> b) -> f a -> [NonEmpty a]
groupWith key = groupBy ((==) `on` key)

groupAllWith :: Ord b => (a -> b) -> [a] -> [NonEmpty a]
groupAllWith key list = groupWith key (List.sortBy (compare `on` key) list)

group1 :: Eq a => NonEmpty a -> NonEmpty (NonEmpty a)
group1 = groupBy1 (==)

groupBy1 :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupBy1 together = _viaList (groupBy together)

groupWith1 :: Eq b => (a -> b) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupWith1 key = _viaList (groupWith key)

groupAllWith1 :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupAllWith1 key = _viaList (groupAllWith key)

-- * Sorting

insert :: (Foldable f, Ord a) => a -> f a -> NonEmpty a
insert new items = fromList (List.insert new (Base.toList items))

sort :: Ord a => NonEmpty a -> NonEmpty a
sort = sortBy compare

sortBy :: (a -> a -> Ordering) -> NonEmpty a -> NonEmpty a
sortBy order = _viaList (List.sortBy order)

sortWith :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty a
sortWith key = sortBy (compare `on` key)

-- * Zipping

zip :: NonEmpty a -> NonEmpty b -> NonEmpty (a, b)
zip = zipWith (,)

zipWith :: (a -> b -> c) -> NonEmpty a -> NonEmpty b -> NonEmpty c
zipWith f ~(x :| xs) ~(y :| ys) = f x y :| List.zipWith f xs ys

unzip :: Functor f => f (a, b) -> (f a, f b)
unzip pairs = (fmap fst pairs, fmap snd pairs)
