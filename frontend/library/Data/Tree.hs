-- Defines trees whose nodes have any number of children.
-- Uses Base, Control.Monad.Fix, Control.Monad.Zip and Data.Traversable.

module Data.Tree (module Data.Tree) where

import Base
import Control.Monad.Fix
import Control.Monad.Zip
import Data.Traversable (mapAccumL)

data Tree a = Node {rootLabel :: a, subForest :: [Tree a]} deriving (Eq, Show, Read, Functor, Foldable, Traversable)

type Forest a = [Tree a]

-- * Taking trees apart

flatten :: Tree a -> [a]
flatten = toList

levels :: Tree a -> [[a]]
levels tree = go [tree]
  where go level = if null level then [] else map rootLabel level : go (concatMap subForest level)

foldTree :: (a -> [b] -> b) -> Tree a -> b
foldTree f = go where go (Node x subtrees) = f x (map go subtrees)

drawTree :: Tree String -> String
drawTree whole = unlines (picture whole)
  where
    picture (Node label subtrees) = lines label ++ branches subtrees
    branches [] = []
    branches [final] = branch "`- " "   " final
    branches (tree : later) = branch "+- " "|  " tree ++ branches later
    branch joint margin tree = "|" : zipWith (++) (joint : repeat margin) (picture tree)

drawForest :: [Tree String] -> String
drawForest trees = unlines (map drawTree trees)

-- * Growing trees from seeds

unfoldTree :: (b -> (a, [b])) -> b -> Tree a
unfoldTree grow seed = let (x, seeds) = grow seed in Node x (unfoldForest grow seeds)

unfoldForest :: (b -> (a, [b])) -> [b] -> [Tree a]
unfoldForest grow = map (unfoldTree grow)

unfoldTreeM, unfoldTreeM_BF :: Monad m => (b -> m (a, [b])) -> b -> m (Tree a)
unfoldTreeM grow seed = grow seed >>= \(x, seeds) -> fmap (Node x) (unfoldForestM grow seeds)
unfoldTreeM_BF grow seed = grow seed >>= \(x, seeds) -> fmap (Node x) (unfoldForestM_BF grow seeds)

unfoldForestM, unfoldForestM_BF :: Monad m => (b -> m (a, [b])) -> [b] -> m [Tree a]
unfoldForestM grow = mapM (unfoldTreeM grow)
-- This grows a whole level, then all that is below it, and shares the subtrees out among their parents.
unfoldForestM_BF _ [] = return []
unfoldForestM_BF grow seeds = do
    level <- mapM grow seeds
    below <- unfoldForestM_BF grow (concatMap snd level)
    return (snd (mapAccumL adopt below level))
  where adopt trees (x, own) = let (subtrees, others) = splitAt (length own) trees in (others, Node x subtrees)

-- * Instances

instance Applicative Tree where
  pure x = Node x []
  Node f functions <*> whole@(Node x arguments) = Node (f x) (map (fmap f) arguments ++ map (<*> whole) functions)
instance Monad Tree where
  Node x subtrees >>= f = case f x of Node y grown -> Node y (grown ++ map (>>= f) subtrees)
-- Each node is the fixed point of what `f` gives at its own place in the tree.
instance MonadFix Tree where
  mfix f = case fix (f . rootLabel) of
    Node x subtrees -> Node x [mfix (\y -> subForest (f y) !! at) | (at, _) <- zip [0 ..] subtrees]
instance MonadZip Tree where mzipWith f (Node x xs) (Node y ys) = Node (f x y) (zipWith (mzipWith f) xs ys)
