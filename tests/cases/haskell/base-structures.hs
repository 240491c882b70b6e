-- The algebraic part of the library: semigroups, non-empty lists, functors of every kind, and arrows.
import Control.Applicative
import Control.Arrow
import Control.DeepSeq
import Control.Exception
import Control.Monad.Fix
import Control.Monad.Zip
import Data.Bifoldable
import qualified Data.Bifunctor as B
import Data.Bitraversable
import Data.Complex
import Data.Functor.Classes
import Data.Functor.Compose
import Data.Functor.Contravariant
import qualified Data.Functor.Product as F
import qualified Data.Functor.Sum as F
import Data.List (sortBy)
import Data.List.NonEmpty (NonEmpty (..))
import qualified Data.List.NonEmpty as N
import Data.Monoid (Ap (..))
import Data.Semigroup
import Data.String
import Data.Traversable

data Tree a = Leaf | Node (Tree a) a (Tree a)

instance NFData a => NFData (Tree a) where
  rnf Leaf = ()
  rnf (Node l x r) = rnf (l, x, r)

isDefined :: NFData a => a -> IO Bool
isDefined x = (True <$ evaluate (force x)) `catch` \(ErrorCall _) -> return False

main :: IO ()
main = do
  let xs = 3 :| [1, 2, 1 :: Int]
  print (Just xs, N.sort xs, N.group "aabc", N.groupAllWith odd [1 .. 5 :: Int], xs >>= \x -> x :| [0])
  print (N.take 3 (N.cycle (N.reverse xs)), N.scanl (+) 0 xs, N.transpose (xs :| [xs]), read "1 :| [2]" `asTypeOf` xs)
  print (sconcat ("a" :| ["b"]), sconcat (fmap Max xs), stimes 0 (Sum 2, Just "x", LT), stimes 5 (1 :| []))
  print (Max (Arg 1 'x') <> Max (Arg 1 'y'), minimum [Arg 2 'a', Arg 1 'b'], mtimesDefault 2 "ab", take 3 (cycle1 "z"))
  print (Min 1 + 2, succ (First 'a'), Ap [1, 2] * 3, ("a", Sum 1, 2) >>= \n -> ("b", Sum n, ()))
  print (length (fromString "abc" ++ []), fromString "x" :: Const String ())

  let nested = Compose [Just 1, Nothing]
  print (succ <$> nested, sum nested, liftA2 (+) nested nested, read "Compose [Just 1,Nothing]" == nested)
  print (F.Pair [1, 2] (Just 3) >>= return . negate, compare (F.InL [2]) (F.InR (Just 1)), Just (F.InL "a" :: F.Sum [] [] Char))
  putStrLn (showsPrec1 11 (Right (-1) :: Either () Int) (showsPrec1 6 xs (showsPrec2 0 ('a', "b") "")))
  print (liftEq (\a b -> a == length b) [1] ["x"], compare1 Nothing (Just 1), readsPrec1 0 "(Just 3) x" :: [(Maybe Int, String)])
  print (filter (getPredicate (length >$< Predicate even)) ["a", "bc"], getOp (contramap fst (Op id + 1)) (2, ()))
  print (sortBy (getComparison (contramap snd defaultComparison <> defaultComparison)) [(2, 'a'), (1, 'b'), (1, 'a')])
  print (B.bimap succ not ('x', 1, True), bisum (1, 2), bifoldl (flip (:)) const "" (Left 'a'), biall odd id (1, True))
  print (bimapAccumR (\s a -> (s + a, s)) (\s b -> (s * b, s)) 2 (3, 4), mapAccumL (\s a -> (s + a, s)) 0 xs)
  bitraverse print (return . succ) (Arg 'k' 1) >>= print
  print (fmapDefault succ xs, take 2 (foldMapDefault pure [1 ..]), mzip xs (N.tails "a"), mzipWith (+) (1 :+ 2) (3 :+ 4))

  print (app (succ, 1), leftApp succ (Left 1 :: Either Int ()), loop (\(n, ones) -> (take n ones, 1 : ones)) 3)
  print (runKleisli (Kleisli pure <+> zeroArrow <+> arr negate) 2 :: [Int], unwrapArrow (liftA2 (+) (WrapArrow succ) (pure 2)) 1)
  runKleisli (loop (Kleisli (\ ~(n, ones) -> return (take n ones, 'x' : ones)))) 2 >>= putStrLn
  print (fmap (take 2) (mfix (\later -> (1 : later) :| [2 : later])), fmap (take 2) (mfix (Sum . (0 :))))

  sequence [isDefined (Node Leaf [Just 'a'] Leaf), isDefined (Node Leaf [Just (undefined :: Int)] Leaf)] >>= print
  sequence [isDefined (1 :: Int, 'a', Max (undefined :: Bool)), isDefined (Const 'a' :: Const Char (IO ()))] >>= print
