-- A newtype takes a method from its field through whatever data lies around the type.
{-# LANGUAGE GeneralizedNewtypeDeriving, ExistentialQuantification, DeriveFunctor #-}
import Data.Array
import qualified Data.Map as Map

data Tree a = Leaf | Node (Tree a) !a (Forest a) deriving Show
newtype Forest a = Forest [Tree a] deriving Show
data Tagged a b = Tagged a b deriving Show
data Codec a = Codec {encode :: a -> String, decode :: String -> Maybe a}
data Machine a = forall s. Machine s (s -> (a, s))
data Perfect a = One a | Twice (Perfect (a, a)) deriving (Show, Functor)

class Rich a where
  doubled :: a -> Perfect a
  grow :: a -> Tree a
  total :: Tree a -> a
  tag :: b -> Either (Tagged a b) a
  codec :: Codec a
  machine :: Machine a
  table :: Map.Map String a -> IO (Array Int a)

instance Rich Int where
  doubled n = Twice (One (n, n + 1))
  grow n = if n == 0 then Leaf else Node (grow (n - 1)) n (Forest [grow (n `div` 2)])
  total Leaf = 0
  total (Node left n (Forest rest)) = total left + n + sum (map total rest)
  tag = Left . Tagged 7
  codec = Codec show (Just . read)
  machine = Machine 'a' (\c -> (fromEnum c, succ c))
  table entries = return (listArray (1, Map.size entries) (Map.elems entries))

newtype Age = Age Int deriving (Show, Rich)

main = do
  print (grow (Age 1), total (grow (Age 5)))
  print (tag 'x' :: Either (Tagged Age Char) Age)
  print (encode codec (Age 3), decode codec "4" :: Maybe Age)
  case machine of Machine start step -> print (fst (step (snd (step start))) :: Age)
  table (Map.fromList [("b", Age 2), ("a", Age 1)]) >>= print
  print (doubled (Age 1))
