-- Defines the pictures of the tree of an `IntMap`.
-- Uses Base, Data.IntMap.Tree and Data.Set.Drawing.

module Data.IntMap.Internal.Debug (showTree, showTreeWith) where

import Base
import Data.IntMap.Tree (IntMap (..))
import Data.Set.Drawing

showTree :: Show v => IntMap v -> String
showTree = showTreeWith True False

showTreeWith :: Show v => Bool -> Bool -> IntMap v -> String
showTreeWith hanging wide whole = draw hanging wide (outline whole)
  where
    outline Nil = Twig "|"
    outline (Tip key v) = Twig (' ' : show key ++ ":=" ++ show v)
    -- As in GHC, the negative keys are drawn as the second side.
    outline (Bin 0 negative others) = Fork "*" (outline others) (outline negative)
    outline (Bin _ left right) = Fork "*" (outline left) (outline right)
