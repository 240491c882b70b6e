-- printf, characters and the containers.
import Data.Char
import Data.Foldable
import qualified Data.Map as M
import Data.Monoid
import Data.Ord
import qualified Data.Set as S
import Data.Traversable
import Data.Word
import Text.Printf
import Text.Read (readMaybe, readEither)

main :: IO ()
main = do
  printf "%5d|%-5d|%05d|%+d|% d|%x|%#x|%#o|%X|%b|%c|%%|%u\n" (1 :: Int) (2 :: Int) (-3 :: Int) (4 :: Int) (5 :: Int) (255 :: Int) (255 :: Word8) (8 :: Int) (2 ^ 70 - 1 :: Integer) (5 :: Int) 'c' (-1 :: Int)
  printf "%f|%.2f|%8.3f|%-8.1e|%e|%g|%g|%g|%.3g|%08.2f|%.0f\n" (1.5 :: Double) (2.675 :: Double) (pi :: Float) (1234.5 :: Double) (0.0 :: Double) (0.01 :: Double) (1.5 :: Double) (1e10 :: Double) (12.3456 :: Double) (-1.5 :: Double) (2.5 :: Double)
  printf "%s|%6s|%-6s|%.2s|%*d|%.*f|%v|%v|%.3d|%ld\n" "a" "b" "c" "long" (4 :: Int) (1 :: Int) (1 :: Int) (0.25 :: Double) (1 :: Int) (2.5 :: Double) (7 :: Int) (8 :: Int)
  putStrLn (printf "%d%s" (1 :: Int) "x")
  print (map generalCategory "aA1 _+$^\n(é中\x301", map toUpper "éßǆ", filter isPunctuation "a!-+", filter isSymbol "a!-+€", isPrint '\173', isSeparator '\160', isMark '\x301', isNumber '½', isLatin1 'ÿ', isControl '\DEL')
  print (readMaybe "1 " :: Maybe Int, readMaybe "1 x" :: Maybe Int, readEither "" :: Either String Int, readMaybe "Just (Left 3)" :: Maybe (Maybe (Either Int ())), readMaybe "Just Just 1" :: Maybe (Maybe (Maybe Int)), readMaybe "['a','b']" :: Maybe String)
  let m = M.fromListWith (++) [(k `mod` 3, [k]) | k <- [1 .. 7]]
      s = S.fromList "mississippi"
  print (m, Just s, M.foldrWithKey (\k v a -> k + sum v + a) 0 m, M.alter (fmap reverse) 1 m M.! 1, M.lookupLT 1 m, M.splitLookup 1 m, M.minViewWithKey m, M.unionsWith (++) [m, m], M.elemAt 1 m)
  print (M.mapAccum (\a v -> (a + 1, length v)) 0 m, M.partition ((> 2) . length) m, M.keysSet m, M.mapKeysWith (++) (`div` 2) m, traverse (Just . head) m, m == m, compare m M.empty, read "fromList [(1,'a')]" :: M.Map Int Char)
  print (M.updateLookupWithKey (\_ _ -> Nothing) 1 m, M.updateMin (Just . take 1) m, M.spanAntitone (< 1) m, M.differenceWithKey (\_ a _ -> Just a) m m, M.isProperSubmapOf m m, M.mapAccumWithKey (\a k _ -> (a + k, a)) 0 m)
  print (S.map toUpper s, S.partition (> 'm') s, s S.\\ S.singleton 'i', S.powerSet (S.fromList "ab"), S.isSubsetOf S.empty s, S.findIndex 'p' s, S.lookupGE 'n' s, foldr (:) [] s, s <> S.fromList "z", S.spanAntitone (< 'n') s)
  print (foldMap (\x -> (Sum x, Any (even x), First (Just x), Dual [x])) [1, 2], appEndo (foldMap (Endo . (+)) [1, 2]) 0, asum [Nothing, Just 1], foldrM (\x a -> [x + a]) 0 [1, 2], toList (Just 1), length (1, 2), mapAccumR (\a x -> (a + x, a)) 0 [1, 2, 3], comparing Down 1 2, Down 1, getAp (Ap (Just [1]) <> Ap (Just [2])), Alt (Just 1) <> Alt Nothing)
