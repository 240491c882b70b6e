-- Defines the pictures of the tree of a `Map`.
-- Uses Base, Data.Map.Tree, Data.Set.Drawing, and Data.Map, from which it also exports `valid`.

module Data.Map.Internal.Debug (showTree, showTreeWith, valid) where

import Base
import Data.Map (valid)
import Data.Map.Tree (Map (..))
import Data.Set.Drawing

showTree :: (Show k, Show v) => Map k v -> String
showTree = showTreeWith (\k v -> show k ++ ":=" ++ show v) True False

showTreeWith :: (k -> v -> String) -> Bool -> Bool -> Map k v -> String
showTreeWith label hanging wide whole = draw hanging wide (outline whole)
  where
    outline Tip = Twig "|"
    outline (Bin _ k v Tip Tip) = Twig (label k v)
    outline (Bin _ k v left right) = Fork (label k v) (outline left) (outline right)
