-- Defines the instances of the lifted classes for `Tree`.
-- It is loaded once all that it imports has been.

module Instances.Classes.Tree () where

import Base
import Data.Functor.Classes
import Data.Tree

instance Eq1 Tree where liftEq same (Node x xs) (Node y ys) = same x y && liftEq (liftEq same) xs ys
instance Ord1 Tree where liftCompare order (Node x xs) (Node y ys) = order x y <> liftCompare (liftCompare order) xs ys
instance Show1 Tree where
  liftShowsPrec one list level (Node x subtrees) = showParen (level > 10) $
    showString "Node {rootLabel = " . one 0 x . showString ", subForest = " . liftShowList one list subtrees
      . showString "}"
instance Read1 Tree where
  liftReadsPrec one list level = readParen (level > 10) $ \s ->
    [ (Node x subtrees, s)
    | s <- readText "Node { rootLabel =" s, (x, s) <- one 0 s
    , s <- readText ", subForest =" s, (subtrees, s) <- liftReadList one list s, s <- readText "}" s
    ]
