-- Runs seeded random operations on each container and on a list, and names those after which the two disagree.
-- prints: ("IntMap",[])
-- prints: ("IntSet",[])
-- prints: ("Map",[])
-- prints: ("Seq",[])
import Data.Bits (shiftR)
import Data.Foldable (foldl', toList)
import qualified Data.IntMap.Strict as IntMap
import qualified Data.IntSet as IntSet
import Data.List (sort)
import qualified Data.Map as Map
import Data.Maybe (listToMaybe)
import Data.Sequence (Seq, ViewL (..), ViewR (..), (<|), (><), (|>))
import qualified Data.Sequence as Seq

steps :: Int
steps = 120

randoms :: Int -> [Int]
randoms seed = map (`shiftR` 20) (tail (iterate (\s -> s * 6364136223846793005 + 1442695040888963407) seed))

-- Keys are near to each other, far apart, or at the ends of the range, and have both signs.
key :: Int -> Int
key n = case n `mod` 7 of
  0 -> n
  1 -> minBound + n `mod` 3
  2 -> maxBound - n `mod` 3
  3 -> n `mod` 400 - 200
  _ -> n `mod` 24 - 8

-- An operation has a name, and what it does to the container and to the list.
data Operation c e = Operation String (c -> c) ([e] -> [e])

-- The operations are made from a random number and a few more. The test is given a random number too.
disagreements :: c -> (Int -> [Int] -> [Operation c e]) -> (Int -> c -> [e] -> Bool) -> [String]
disagreements start operations agree = go steps (randoms 17) start []
  where
    go left (pick : n : probe : count : later) container model
      | left > 0 =
          let choices = operations n (take (count `mod` 14) later)
              Operation name real expected = choices !! (pick `mod` length choices)
              next = real container
              nextModel = expected model
          in if agree probe next nextModel then go (left - 1) (drop 14 later) next nextModel else [name]
    go _ _ _ _ = []

-- Merges entries into a list that is in order, adding the values of equal keys.
addAll :: [(Int, Int)] -> [(Int, Int)] -> [(Int, Int)]
addAll new old = foldl' add old new
  where
    add entries (k, v) = keeping (< k) entries ++ (k, maybe v (+ v) (lookup k entries)) : keeping (> k) entries

keeping :: (Int -> Bool) -> [(Int, Int)] -> [(Int, Int)]
keeping wanted = filter (wanted . fst)

intMaps :: [String]
intMaps = disagreements IntMap.empty operations agree
  where
    operations n more =
      let k = key n
          entries = [(key m, m `mod` 100) | m <- more]
          keys = map fst entries
          other = IntMap.fromListWith (+) entries
      in [ Operation "insertWith" (IntMap.insertWith (+) k 1) (addAll [(k, 1)])
         , Operation "unionWith" (IntMap.unionWith (+) other) (addAll entries)
         , Operation "fromAscListWith" (\m -> IntMap.fromAscListWith (+) (sort (entries ++ IntMap.toList m)))
             (addAll entries)
         , Operation "delete" (IntMap.delete k) (keeping (/= k))
         , Operation "deleteMin" IntMap.deleteMin (drop 1)
         , Operation "difference" (IntMap.\\ other) (keeping (`notElem` keys))
         , Operation "withoutKeys" (`IntMap.withoutKeys` IntMap.keysSet other) (keeping (`notElem` keys))
         , Operation "restrictKeys" (\m -> IntMap.restrictKeys m (IntMap.keysSet (m IntMap.\\ other)))
             (keeping (`notElem` keys))
         , Operation "split" (\m -> let (a, b) = IntMap.split k m in b <> a) (keeping (/= k))
         ]
    agree n m model =
      let k = key n
      in m == IntMap.fromList model && IntMap.toList m == model && IntMap.lookup k m == lookup k model
           && IntMap.lookupGT k m == listToMaybe (keeping (> k) model)
           && IntMap.lookupLE k m == listToMaybe (reverse (keeping (<= k) model))

intSets :: [String]
intSets = disagreements IntSet.empty operations agree
  where
    operations n more =
      let k = key n
          keys = map key more
          other = IntSet.fromList keys
          including new old = map fst (addAll [(x, 0) | x <- new] [(x, 0) | x <- old])
      in [ Operation "insert" (IntSet.insert k) (including [k])
         , Operation "union" (<> other) (including keys)
         , Operation "fromAscList" (\s -> IntSet.fromAscList (sort (keys ++ IntSet.toList s))) (including keys)
         , Operation "delete" (IntSet.delete k) (filter (/= k))
         , Operation "deleteMax" IntSet.deleteMax (reverse . drop 1 . reverse)
         , Operation "difference" (IntSet.\\ other) (filter (`notElem` keys))
         , Operation "intersection" (\s -> IntSet.intersection s (IntSet.filter (/= k) s <> other))
             (filter (\x -> x /= k || x `elem` keys))
         , Operation "split" (\s -> let (a, b) = IntSet.split k s in b <> a) (filter (/= k))
         ]
    agree n s model =
      let k = key n
      in s == IntSet.fromList model && IntSet.toDescList s == reverse model && IntSet.size s == length model
           && IntSet.lookupGE k s == listToMaybe (filter (>= k) model)
           && IntSet.lookupLT k s == listToMaybe (reverse (filter (< k) model))
           && IntSet.singleton k `IntSet.isSubsetOf` s == (k `elem` model)

maps :: [String]
maps = disagreements Map.empty operations (\_ m model -> Map.valid m && Map.toList m == model)
  where
    operations n more =
      let k = key n
          entries = [(key m, m `mod` 100) | m <- more]
      in [ Operation "unionWith" (Map.unionWith (+) (Map.fromListWith (+) entries)) (addAll entries)
         , Operation "fromAscListWith" (\m -> Map.fromAscListWith (+) (sort (entries ++ Map.toList m))) (addAll entries)
         , Operation "delete" (Map.delete k) (keeping (/= k))
         , Operation "spanAntitone" (\m -> Map.takeWhileAntitone (< k) m <> Map.dropWhileAntitone (<= k + 9) m)
             (keeping (\x -> x < k || x > k + 9))
         ]

sequences :: [String]
sequences = disagreements (Seq.empty :: Seq Int) operations agree
  where
    operations n more =
      let at = n `mod` 70
          count = length more
          changing f list = [if i == at then f x else x | (i, x) <- zip [0 ..] list]
      in [ Operation "cons" (\s -> foldr (<|) s more) (more ++)
         , Operation "snoc" (\s -> foldl' (|>) s more) (++ more)
         , Operation "fromFunction" (>< Seq.fromFunction count (more !!)) (++ more)
         , Operation "replicate" (Seq.replicate count n ><) (replicate count n ++)
         , Operation "viewl" (\s -> case Seq.viewl s of { EmptyL -> s; x :< r -> r |> x }) (\l -> drop 1 l ++ take 1 l)
         , Operation "viewr" (\s -> case Seq.viewr s of { EmptyR -> s; r :> _ -> r }) (reverse . drop 1 . reverse)
         , Operation "splitAt" (\s -> let (a, b) = Seq.splitAt at s in b >< a) (\l -> drop at l ++ take at l)
         , Operation "take" (Seq.take (at + 40) . Seq.drop count) (take (at + 40) . drop count)
         , Operation "insertAt" (Seq.insertAt at n) (\l -> take at l ++ n : drop at l)
         , Operation "deleteAt" (Seq.deleteAt at) (\l -> take at l ++ drop (at + 1) l)
         , Operation "adjust" (Seq.adjust negate at) (changing negate)
         , Operation "reverse" Seq.reverse reverse
         , Operation "mapWithIndex" (Seq.mapWithIndex (+)) (zipWith (+) [0 ..])
         ]
    agree n s model =
      let at = n `mod` (length model + 1)
      in toList s == model && length s == length model && Seq.lookup at s == listToMaybe (drop at model)

main :: IO ()
main = mapM_ print [("IntMap", intMaps), ("IntSet", intSets), ("Map", maps), ("Seq", sequences)]
