-- Defines the pictures of binary trees that `showTree` gives for sets and maps.
-- Uses Base.

module Data.Set.Drawing (Outline (..), draw) where

import Base

data Outline = Twig String | Fork String Outline Outline

-- A hanging tree has its root on the first line, and any other lies on its side. A wide one has a spare line for each
-- edge.
draw :: Bool -> Bool -> Outline -> String
draw hanging wide whole = unlines (if hanging then hang "" "" whole else lie "" "" "" whole)
  where
    spare margin = [margin ++ "|" | wide]
    -- `own` starts the line of the root. `over` and `under` start the lines above and below it.
    hang own _ (Twig label) = [own ++ label]
    hang own under (Fork label left right) =
      let side bar tree = spare under ++ hang (under ++ "+--") (under ++ bar) tree
      in (own ++ label) : side "|  " left ++ side "   " right
    lie _ own _ (Twig label) = [own ++ label]
    lie over own under (Fork label left right) =
      lie (over ++ "   ") (over ++ "+--") (over ++ "|  ") right ++ spare over ++ [own ++ label] ++ spare under
        ++ lie (under ++ "|  ") (under ++ "+--") (under ++ "   ") left
