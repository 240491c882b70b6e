-- Defines the functions on lists that the Prelude does not have.
-- Uses Base, Data.Foldable and Data.Traversable, and exports their functions on lists too.

module Data.List
  ( module Data.List
  , Foldable (foldl, foldl', foldl1, foldr, foldr1, null, length, sum, product, maximum, minimum, elem)
  , (++), head, last, tail, init, map, reverse, concat, concatMap, and, or, any, all, scanl, scanl1, scanr, scanr1
  , iterate, iterate', repeat, replicate, cycle, take, drop, splitAt, takeWhile, dropWhile, span, break, isPrefixOf
  , notElem, lookup, filter, (!!), zip, zip3, zipWith, zipWith3, unzip, unzip3, lines, words, unlines, unwords
  , find, maximumBy, minimumBy, mapAccumL, mapAccumR
  ) where

import Base
import Data.Foldable (find, maximumBy, minimumBy)
import Data.Traversable (mapAccumL, mapAccumR)

infix 5 \\

-- * Building and rearranging

uncons :: [a] -> Maybe (a, [a])
uncons list = case list of { [] -> Nothing; x : xs -> Just (x, xs) }

singleton :: a -> [a]
singleton x = [x]

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse separator (first : others) = first : foldr (\x rest -> separator : x : rest) [] others

intercalate :: [a] -> [[a]] -> [a]
intercalate separator parts = concat (intersperse separator parts)

transpose :: [[a]] -> [[a]]
transpose rows = case dropWhile null rows of
  [] -> []
  left -> [x | x : _ <- left] : transpose [xs | _ : xs <- left]

subsequences, permutations, inits, tails :: [a] -> [[a]]
subsequences list = [] : nonEmpty list
  where
    nonEmpty [] = []
    nonEmpty (x : xs) = [x] : concatMap (\later -> [later, x : later]) (nonEmpty xs)
-- The order is GHC's: the permutations that move only the first n elements come before any that moves the next. For
-- each element `x` in turn, `moving` permutes the elements before it, puts `x` in front of one of them, and leaves the
-- elements after it alone. So an infinite list works too.
permutations list = list : moving [] list
  where
    moving _ [] = []
    moving before (x : after) =
      [front ++ x : back ++ after
          | order <- permutations before, (front, back@(_ : _)) <- zip (inits order) (tails order)]
        ++ moving (x : before) after
inits list = [] : zipWith (\count _ -> take count list) [1 ..] list
tails list = list : case list of { [] -> []; _ : xs -> tails xs }

-- * Folding and unfolding

foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' f list = case list of { [] -> emptyList "foldl1'"; x : xs -> foldl' f x xs }

scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl' f start list = go start list
  where go !total rest = total : case rest of { [] -> []; x : xs -> go (f total x) xs }

unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr step first = go first where go seed = case step seed of { Nothing -> []; Just (x, next) -> x : go next }

-- * Sublists

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd unwanted list = foldr (\x kept -> if unwanted x && null kept then [] else x : kept) [] list

stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix prefix list = if prefix `isPrefixOf` list then Just (drop (length prefix) list) else Nothing

group :: Eq a => [a] -> [[a]]
group list = groupBy (==) list

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy together list = go list
  where
    go [] = []
    go (first : others) = let (same, rest) = span (together first) others in (first : same) : go rest

isSuffixOf, isInfixOf, isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isSuffixOf suffix list = suffix == drop (length list - length suffix) list
isInfixOf part list = any (isPrefixOf part) (tails list)
isSubsequenceOf [] _ = True
isSubsequenceOf (x : xs) list = case dropWhile (/= x) list of { [] -> False; _ : rest -> isSubsequenceOf xs rest }

-- * Searching

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition wanted list = foldr (\x ~(yes, no) -> if wanted x then (x : yes, no) else (yes, x : no)) ([], []) list

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex wanted list = findIndex (wanted ==) list

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices wanted list = findIndices (wanted ==) list

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex wanted list = go 0 list
  where go !at rest = case rest of { [] -> Nothing; x : xs -> if wanted x then Just at else go (at + 1) xs }

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices wanted list = [at | (at, x) <- zip [0 ..] list, wanted x]

-- * Zipping more than three lists

zipWith4 :: (a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]
zipWith4 f as bs cs = zipWith ($) (zipWith3 f as bs cs)

zipWith5 :: (a -> b -> c -> d -> e -> f) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f]
zipWith5 f as bs cs ds = zipWith ($) (zipWith4 f as bs cs ds)

zipWith6 :: (a -> b -> c -> d -> e -> f -> g) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g]
zipWith6 f as bs cs ds es = zipWith ($) (zipWith5 f as bs cs ds es)

zipWith7 :: (a -> b -> c -> d -> e -> f -> g -> h) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g] -> [h]
zipWith7 f as bs cs ds es fs = zipWith ($) (zipWith6 f as bs cs ds es fs)

zip4 :: [a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]
zip4 = zipWith4 (,,,)

zip5 :: [a] -> [b] -> [c] -> [d] -> [e] -> [(a, b, c, d, e)]
zip5 = zipWith5 (,,,,)

zip6 :: [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [(a, b, c, d, e, f)]
zip6 = zipWith6 (,,,,,)

zip7 :: [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g] -> [(a, b, c, d, e, f, g)]
zip7 = zipWith7 (,,,,,,)

unzip4 :: [(a, b, c, d)] -> ([a], [b], [c], [d])
unzip4 = foldr (\(a, b, c, d) ~(as, bs, cs, ds) -> (a : as, b : bs, c : cs, d : ds)) ([], [], [], [])

unzip5 :: [(a, b, c, d, e)] -> ([a], [b], [c], [d], [e])
unzip5 = foldr (\(a, b, c, d, e) ~(as, bs, cs, ds, es) -> (a : as, b : bs, c : cs, d : ds, e : es)) ([], [], [], [], [])

unzip6 :: [(a, b, c, d, e, f)] -> ([a], [b], [c], [d], [e], [f])
unzip6 rows = (as, bs, cs, ds, es, fs)
  where ((as, bs, cs), (ds, es, fs)) = _unzipHalves [((a, b, c), (d, e, f)) | (a, b, c, d, e, f) <- rows] unzip3

unzip7 :: [(a, b, c, d, e, f, g)] -> ([a], [b], [c], [d], [e], [f], [g])
unzip7 rows = (as, bs, cs, ds, es, fs, gs)
  where
    ((as, bs, cs), (ds, es, fs, gs)) = _unzipHalves [((a, b, c), (d, e, f, g)) | (a, b, c, d, e, f, g) <- rows] unzip4

-- Unzips rows that have been split into a triple and the rest. A name that starts with an underscore is not exported.
_unzipHalves :: [((a, b, c), rest)] -> ([rest] -> columns) -> (([a], [b], [c]), columns)
_unzipHalves rows unzipRest = case unzip rows of (front, back) -> (unzip3 front, unzipRest back)

-- * Lists as sets

nub :: Eq a => [a] -> [a]
nub list = nubBy (==) list

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy same list = go [] list
  where
    go _ [] = []
    go seen (x : xs) = if any (`same` x) seen then go seen xs else x : go (x : seen) xs

delete :: Eq a => a -> [a] -> [a]
delete unwanted list = deleteBy (==) unwanted list

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy same unwanted list = go list
  where go rest = case rest of { [] -> []; x : xs -> if same unwanted x then xs else x : go xs }

(\\), union, intersect :: Eq a => [a] -> [a] -> [a]
list \\ unwanted = deleteFirstsBy (==) list unwanted
union first second = unionBy (==) first second
intersect first second = intersectBy (==) first second

deleteFirstsBy, unionBy, intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy same list unwanted = foldl (\left x -> deleteBy same x left) list unwanted
unionBy same first second = first ++ deleteFirstsBy same (nubBy same second) first
intersectBy same first second = if null first || null second then [] else filter (\x -> any (same x) second) first

-- * Sorting

insert :: Ord a => a -> [a] -> [a]
insert new list = insertBy compare new list

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy order new list = go list
  where
    go (x : xs) | GT <- order new x = x : go xs
    go rest = new : rest

sort :: Ord a => [a] -> [a]
sort list = sortBy compare list

sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn key list = map snd (sortBy (\(a, _) (b, _) -> compare a b) [let !k = key x in (k, x) | x <- list])

-- This is a stable, lazy merge sort. `runs` cuts the list into runs that rise or that strictly fall, and reverses the
-- falling ones, which cannot reorder equal elements. `halve` then merges neighbouring runs, until one is left. A list
-- that is already sorted takes linear time.
sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy order list = finish (runs list)
  where
    after x y = case order x y of { GT -> True; _ -> False }
    runs (x : y : rest) = if after x y then falling y [x] rest else rising y [x] rest
    runs short = [short]
    falling x run (y : rest) | after x y = falling y (x : run) rest
    falling x run rest = (x : run) : runs rest
    rising x run (y : rest) | not (after x y) = rising y (x : run) rest
    rising x run rest = let !ordered = reverse (x : run) in ordered : runs rest
    finish [only] = only
    finish several = finish (halve several)
    halve (first : second : rest) = let !merged = merge first second in merged : halve rest
    halve short = short
    merge lefts@(x : xs) rights@(y : ys) = if after x y then y : merge lefts ys else x : merge xs rights
    merge [] rights = rights
    merge lefts [] = lefts

-- * Counting with any type of number

genericLength :: Num n => [a] -> n
genericLength list = foldr (\_ count -> 1 + count) 0 list

genericTake, genericDrop :: Integral n => n -> [a] -> [a]
genericTake count list | count > 0, x : xs <- list = x : genericTake (count - 1) xs
                       | otherwise = []
genericDrop count list | count > 0, _ : xs <- list = genericDrop (count - 1) xs
                       | otherwise = list

genericSplitAt :: Integral n => n -> [a] -> ([a], [a])
genericSplitAt count list = (genericTake count list, genericDrop count list)

genericIndex :: Integral n => [a] -> n -> a
genericIndex list position = list !! fromIntegral position

genericReplicate :: Integral n => n -> a -> [a]
genericReplicate count x = genericTake count (repeat x)
