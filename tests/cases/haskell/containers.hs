-- The orders, the texts and the strictness of the containers, which are as in GHC.
import Control.DeepSeq (force)
import Control.Exception
import Data.Containers.ListUtils
import Data.Foldable (toList)
import Data.Functor.Classes
import Data.Graph
import qualified Data.IntMap as IntMap
import qualified Data.IntMap.Merge.Strict as IntMerge
import qualified Data.IntMap.Strict as Strict
import qualified Data.IntSet as IntSet
import qualified Data.Map as Map
import Data.Map.Merge.Lazy
import qualified Data.Sequence as Seq
import qualified Data.Set as Set
import Data.Tree
import System.FilePath

isDefined :: a -> IO Bool
isDefined x = (True <$ evaluate x) `catch` \(ErrorCall _) -> return False

maps :: IO ()
maps = do
  let m = read "fromList [(3,'a'),(-5,'b'),(0,'c'),(900,'d')]" :: IntMap.IntMap Char
      n = IntMap.fromList [(0, 'x'), (-1, 'y')]
      note k x = ([k], Just x)
  print (Just m, IntMap.keysSet m, IntMap.mapAccumRWithKey (\ks k v -> (k : ks, succ v)) [] m)
  print (IntMerge.mergeA (IntMerge.traverseMaybeMissing note) IntMerge.preserveMissing
           (IntMerge.zipWithMaybeAMatched (\k _ -> note k)) m n)
  print (merge dropMissing (mapMissing (\k _ -> k)) (zipWithMatched (\_ -> (+)))
           (Map.fromList [(1, 10), (2, 20 :: Int)]) (Map.fromList [(2, 2), (3, 3)]))
  putStrLn (showsPrec1 11 m "")
  putStr (Set.showTree (Set.fromList "bac") ++ IntSet.showTreeWith False True (IntMap.keysSet m))
  print (take 3 (nubOrdOn abs (cycle [1, -1, 2, -3 :: Integer])), nubInt [3, -1, 3, 64, -1])
  print =<< sequence
    [ isDefined (IntMap.insert 1 undefined m), isDefined (Strict.insert 1 undefined m)
    , isDefined (Strict.unionWith undefined m n), isDefined (force (fmap undefined m :: IntMap.IntMap ()))
    ]

sequences :: IO ()
sequences = do
  let s = Seq.fromList "sequence"
      huge = 10 ^ (15 :: Int)
  print (Seq.viewl s, Seq.chunksOf 3 s, Seq.spanr (< 'o') s, Seq.elemIndicesR 'e' s, Seq.sort s)
  print (Seq.scanr (:) [] (Seq.take 2 s), traverse (\c -> ([c], succ c)) s, toList (Seq.tails (Seq.drop 6 s)))
  print (Seq.index (Seq.reverse (Seq.fromFunction huge (* 2))) 12345678901, Seq.drop (huge - 2) (Seq.replicate huge ()))
  print =<< sequence [isDefined (Seq.adjust undefined 1 s), isDefined (Seq.adjust' undefined 1 s)]

graphs :: IO ()
graphs = do
  let graph = buildG (0, 7) [(0, 1), (0, 2), (1, 2), (2, 0), (2, 3), (3, 4), (4, 5), (5, 3), (6, 7), (1, 6), (0, 3)]
  print (topSort graph, map flatten (scc graph), map levels (components graph), map flatten (bcc graph))
  print (stronglyConnComp [(c, c, next) | c : next <- words "abc bca cad dd ez"])
  putStr (drawForest (map (fmap show) (dff graph)))
  print (unfoldTreeM_BF (\n -> ([n], (n, [c | c <- [2 * n, 2 * n + 1], c < 5]))) (1 :: Int))

paths :: IO ()
paths = do
  print [(normalise p, takeDirectory p, splitExtensions p, splitPath p) | p <- ["", "//a/./b.c.d", "a.b/.", "./"]]
  print ("a" </> "b.c" -<.> "o", "a" </> "/b", makeRelative "/x/y/" "/x//y/z", splitSearchPath "a::b")

main :: IO ()
main = maps >> sequences >> graphs >> paths
