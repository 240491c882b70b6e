-- Defines finger trees that know their sizes. It is the inside of Data.Sequence.
-- Uses Base.
--
-- These are the 2-3 trees of Hinze and Paterson, "Finger trees: a simple general-purpose data structure". The paper
-- gives each level its own type. Here one type of node serves all levels, so no function needs a dictionary or
-- polymorphic recursion. The nodes of the outermost level are leaves, and those of each middle are one level taller.

module Data.Sequence.FingerTree (module Data.Sequence.FingerTree) where

import Base

-- The `Int` of a node or a tree is its number of leaves. Children are lazy, so that a tree that is mapped, reversed or
-- generated is built only where it is looked at.
data Node a = Leaf a | Node2 !Int (Node a) (Node a) | Node3 !Int (Node a) (Node a) (Node a)

data Digit a
  = One !(Node a)
  | Two !(Node a) !(Node a)
  | Three !(Node a) !(Node a) !(Node a)
  | Four !(Node a) !(Node a) !(Node a) !(Node a)

-- The middle is lazy, which keeps the amortised bounds when an old version of a tree is used again.
data Tree a = Nil | Single !(Node a) | Deep !Int !(Digit a) (Tree a) !(Digit a)

-- * Sizes and small parts

nodeSize :: Node a -> Int
nodeSize node = case node of { Leaf _ -> 1; Node2 count _ _ -> count; Node3 count _ _ _ -> count }

digitSize :: Digit a -> Int
digitSize digit = foldlDigit (\count node -> count + nodeSize node) 0 digit

size :: Tree a -> Int
size tree = case tree of { Nil -> 0; Single node -> nodeSize node; Deep count _ _ _ -> count }

node2 :: Node a -> Node a -> Node a
node2 a b = Node2 (nodeSize a + nodeSize b) a b

node3 :: Node a -> Node a -> Node a -> Node a
node3 a b c = Node3 (nodeSize a + nodeSize b + nodeSize c) a b c

deep :: Digit a -> Tree a -> Digit a -> Tree a
deep prefix middle suffix = Deep (digitSize prefix + size middle + digitSize suffix) prefix middle suffix

children :: Node a -> Digit a
children node = case node of { Node2 _ a b -> Two a b; Node3 _ a b c -> Three a b c; Leaf _ -> One node }

foldrDigit :: (Node a -> b -> b) -> Digit a -> b -> b
foldrDigit f digit end = case digit of
  One a -> f a end
  Two a b -> f a (f b end)
  Three a b c -> f a (f b (f c end))
  Four a b c d -> f a (f b (f c (f d end)))

foldlDigit :: (b -> Node a -> b) -> b -> Digit a -> b
foldlDigit f start digit = case digit of
  One a -> f start a
  Two a b -> f (f start a) b
  Three a b c -> f (f (f start a) b) c
  Four a b c d -> f (f (f (f start a) b) c) d

fromDigit :: Digit a -> Tree a
fromDigit digit = case digit of
  One a -> Single a
  Two a b -> deep (One a) Nil (One b)
  Three a b c -> deep (Two a b) Nil (One c)
  Four a b c d -> deep (Two a b) Nil (Two c d)

-- * The ends

-- The old middle is evaluated before a new one is suspended, so that suspensions do not pile up.
cons :: Node a -> Tree a -> Tree a
cons a Nil = Single a
cons a (Single b) = deep (One a) Nil (One b)
cons a (Deep count prefix middle suffix) = case prefix of
    One b -> grown (Two a b) middle
    Two b c -> grown (Three a b c) middle
    Three b c d -> grown (Four a b c d) middle
    Four b c d e -> middle `seq` grown (Two a b) (cons (node3 c d e) middle)
  where grown digit inner = Deep (count + nodeSize a) digit inner suffix

snoc :: Tree a -> Node a -> Tree a
snoc Nil z = Single z
snoc (Single y) z = deep (One y) Nil (One z)
snoc (Deep count prefix middle suffix) z = case suffix of
    One y -> grown middle (Two y z)
    Two x y -> grown middle (Three x y z)
    Three w x y -> grown middle (Four w x y z)
    Four v w x y -> middle `seq` grown (snoc middle (node3 v w x)) (Two y z)
  where grown inner digit = Deep (count + nodeSize z) prefix inner digit

firstOf, lastOf :: Digit a -> Node a
firstOf digit = case digit of { One a -> a; Two a _ -> a; Three a _ _ -> a; Four a _ _ _ -> a }
lastOf digit = case digit of { One z -> z; Two _ z -> z; Three _ _ z -> z; Four _ _ _ z -> z }

-- Gives the first element of a node, which is the only one if it is of the outermost level.
element :: Node a -> a
element node = case node of { Leaf x -> x; Node2 _ a _ -> element a; Node3 _ a _ _ -> element a }

dropFirst, dropLast :: Tree a -> Tree a
dropFirst (Deep count prefix middle suffix) = case prefix of
  One a -> withoutPrefix (count - nodeSize a) middle suffix
  Two a b -> Deep (count - nodeSize a) (One b) middle suffix
  Three a b c -> Deep (count - nodeSize a) (Two b c) middle suffix
  Four a b c d -> Deep (count - nodeSize a) (Three b c d) middle suffix
dropFirst _ = Nil
dropLast (Deep count prefix middle suffix) = case suffix of
  One z -> withoutSuffix (count - nodeSize z) prefix middle
  Two y z -> Deep (count - nodeSize z) prefix middle (One y)
  Three x y z -> Deep (count - nodeSize z) prefix middle (Two x y)
  Four w x y z -> Deep (count - nodeSize z) prefix middle (Three w x y)
dropLast _ = Nil

-- These make a tree of a given size that lacks one digit, by opening the nearest node of the middle.
withoutPrefix :: Int -> Tree a -> Digit a -> Tree a
withoutPrefix !count middle suffix = case middle of
  Nil -> fromDigit suffix
  Single node -> Deep count (children node) Nil suffix
  Deep _ inner _ _ -> Deep count (children (firstOf inner)) (dropFirst middle) suffix

withoutSuffix :: Int -> Digit a -> Tree a -> Tree a
withoutSuffix !count prefix middle = case middle of
  Nil -> fromDigit prefix
  Single node -> Deep count prefix Nil (children node)
  Deep _ _ _ inner -> Deep count prefix (dropLast middle) (children (lastOf inner))

-- * Joining

-- Joins two trees, with a few nodes between them.
append :: Tree a -> [Node a] -> Tree a -> Tree a
append Nil between right = foldr cons right between
append left between Nil = foldl' snoc left between
append (Single a) between right = cons a (foldr cons right between)
append left between (Single z) = snoc (foldl' snoc left between) z
append (Deep _ prefix left leftEnd) between (Deep _ rightEnd right suffix) =
  deep prefix (append left (regroup (foldrDigit (:) leftEnd (between ++ foldrDigit (:) rightEnd []))) right) suffix

-- Groups two or more nodes into nodes of the next level.
regroup :: [Node a] -> [Node a]
regroup [a, b] = [node2 a b]
regroup [a, b, c, d] = [node2 a b, node2 c d]
regroup (a : b : c : rest) = node3 a b c : regroup rest
regroup _ = []

-- * Positions
--
-- A position counts leaves from 0. These functions are given only positions that exist.

noPosition :: a
noPosition = error "Data.Sequence: an empty tree has no position"

-- Passes on the node of a digit that has a position, with the position inside that node.
locate :: (Int -> Node a -> r) -> Int -> Digit a -> r
locate found !at digit = case digit of
    One a -> found at a
    Two a b -> try a (`found` b) at
    Three a b c -> try a (try b (`found` c)) at
    Four a b c d -> try a (try b (try c (`found` d))) at
  where try node later !offset = if offset < nodeSize node then found offset node else later (offset - nodeSize node)

-- Gives the leaf, and not its element, so that the search can be done without evaluating the element.
leafAt :: Int -> Tree a -> Node a
leafAt !at tree = case tree of
    Deep count prefix middle suffix
      | at < digitSize prefix -> locate inNode at prefix
      | at < count - digitSize suffix -> leafAt (at - digitSize prefix) middle
      | otherwise -> locate inNode (at - count + digitSize suffix) suffix
    Single node -> inNode at node
    Nil -> noPosition
  where
    inNode !offset node = case node of
      Leaf _ -> node
      Node2 _ a b -> if offset < nodeSize a then inNode offset a else inNode (offset - nodeSize a) b
      Node3 _ a b c
        | offset < nodeSize a -> inNode offset a
        | offset < nodeSize a + nodeSize b -> inNode (offset - nodeSize a) b
        | otherwise -> inNode (offset - nodeSize a - nodeSize b) c

-- Replaces the element at a position by the leaf that a function makes of it. The whole path is rebuilt at once.
replaceAt :: (a -> Node a) -> Int -> Tree a -> Tree a
replaceAt f = inTree
  where
    inTree !at tree = case tree of
      Deep count prefix middle suffix
        | at < digitSize prefix -> Deep count (inDigit at prefix) middle suffix
        | at < count - digitSize suffix -> (Deep count prefix $! inTree (at - digitSize prefix) middle) suffix
        | otherwise -> Deep count prefix middle (inDigit (at - count + digitSize suffix) suffix)
      Single node -> Single (inNode at node)
      Nil -> Nil
    inDigit !at digit = case digit of
      One a -> One (inNode at a)
      Two a b -> replaceInTwo inNode Two at a b
      Three a b c -> replaceInThree inNode Three at a b c
      Four a b c d
        | at < nodeSize a -> Four (inNode at a) b c d
        | otherwise -> replaceInThree inNode (Four a) (at - nodeSize a) b c d
    inNode !at node = case node of
      Leaf x -> f x
      Node2 count a b -> replaceInTwo inNode (Node2 count) at a b
      Node3 count a b c -> replaceInThree inNode (Node3 count) at a b c

-- These change whichever of some nodes has a position, and pass them all to `build`.
replaceInTwo :: (Int -> Node a -> Node a) -> (Node a -> Node a -> r) -> Int -> Node a -> Node a -> r
replaceInTwo change build at a b
  | at < nodeSize a = let !new = change at a in build new b
  | otherwise = build a $! change (at - nodeSize a) b

replaceInThree :: (Int -> Node a -> Node a) -> (Node a -> Node a -> Node a -> r) -> Int
  -> Node a -> Node a -> Node a -> r
replaceInThree change build at a b c
  | at < nodeSize a = let !new = change at a in build new b c
  | otherwise = replaceInTwo change (build a) (at - nodeSize a) b c

-- A split has what comes before a node, the node, and what comes after it.
data Split part a = Split part !(Node a) part

splitDigit :: Int -> Digit a -> Split (Maybe (Digit a)) a
splitDigit !at digit = case digit of
  One a -> Split Nothing a Nothing
  Two a b
    | at < nodeSize a -> Split Nothing a (Just (One b))
    | otherwise -> Split (Just (One a)) b Nothing
  Three a b c
    | at < nodeSize a -> Split Nothing a (Just (Two b c))
    | at < nodeSize a + nodeSize b -> Split (Just (One a)) b (Just (One c))
    | otherwise -> Split (Just (Two a b)) c Nothing
  Four a b c d
    | at < nodeSize a -> Split Nothing a (Just (Three b c d))
    | at < nodeSize a + nodeSize b -> Split (Just (One a)) b (Just (Two c d))
    | at < nodeSize a + nodeSize b + nodeSize c -> Split (Just (Two a b)) c (Just (One d))
    | otherwise -> Split (Just (Three a b c)) d Nothing

-- Splits a tree around the node that has a position. Each side is built only if it is asked for.
splitTree :: Int -> Tree a -> Split (Tree a) a
splitTree !at (Deep count prefix middle suffix)
  | at < digitSize prefix = case splitDigit at prefix of
      Split before node after -> Split (maybe Nil fromDigit before) node (rightSide after middle)
  | at < count - digitSize suffix = case splitTree (at - digitSize prefix) middle of
      Split left parent right -> case splitDigit (at - digitSize prefix - size left) (children parent) of
        Split before node after -> Split (leftSide left before) node (rightSide after right)
  | otherwise = case splitDigit (at - count + digitSize suffix) suffix of
      Split before node after -> Split (leftSide middle before) node (maybe Nil fromDigit after)
  where
    leftSide inner = maybe (withoutSuffix (digitSize prefix + size inner) prefix inner) (deep prefix inner)
    rightSide start inner = case start of
      Nothing -> withoutPrefix (size inner + digitSize suffix) inner suffix
      Just digit -> deep digit inner suffix
splitTree _ (Single node) = Split Nil node Nil
splitTree _ Nil = noPosition

-- * Whole trees

-- Builds a tree of `count` nodes of one size, given the node for each number from 0. `taller` turns that function into
-- the one for the middle, where node `i` holds the nodes from `3 * i + 1` to `3 * i + 3`.
generate :: ((Int -> Node a) -> Int -> Node a) -> Int -> (Int -> Node a) -> Tree a
generate taller count nodeAt
  | count == 0 = Nil
  | count == 1 = Single first
  | otherwise = Deep (count * nodeSize first) (One first) (generate taller groups (taller nodeAt)) suffix
  where
    first = nodeAt 0
    (groups, spare) = quotRem (count - 2) 3
    suffix = case spare of
      0 -> One (nodeAt (count - 1))
      1 -> Two (nodeAt (count - 2)) (nodeAt (count - 1))
      _ -> Three (nodeAt (count - 3)) (nodeAt (count - 2)) (nodeAt (count - 1))

mapTree :: (Int -> a -> b) -> Tree a -> Tree b
mapTree f = inTree 0
  where
    inTree !at tree = case tree of
      Nil -> Nil
      Single node -> Single (inNode at node)
      Deep count prefix middle suffix ->
        let !inner = at + digitSize prefix
        in Deep count (inDigit at prefix) (inTree inner middle) (inDigit (at + count - digitSize suffix) suffix)
    inDigit !at digit = case digit of
      One a -> One (inNode at a)
      Two a b -> Two (inNode at a) (inNode (past a at) b)
      Three a b c -> Three (inNode at a) (inNode (past a at) b) (inNode (past b (past a at)) c)
      Four a b c d ->
        let !third = past b (past a at)
        in Four (inNode at a) (inNode (past a at) b) (inNode third c) (inNode (past c third) d)
    inNode !at node = case node of
      Leaf x -> Leaf (f at x)
      Node2 count a b -> Node2 count (inNode at a) (inNode (past a at) b)
      Node3 count a b c -> Node3 count (inNode at a) (inNode (past a at) b) (inNode (past b (past a at)) c)
    past node at = at + nodeSize node

mirror :: Tree a -> Tree a
mirror tree = case tree of
    Nil -> Nil
    Single node -> Single (inNode node)
    Deep count prefix middle suffix -> Deep count (inDigit suffix) (mirror middle) (inDigit prefix)
  where
    inDigit digit = case digit of
      One a -> One (inNode a)
      Two a b -> Two (inNode b) (inNode a)
      Three a b c -> Three (inNode c) (inNode b) (inNode a)
      Four a b c d -> Four (inNode d) (inNode c) (inNode b) (inNode a)
    inNode node = case node of
      Leaf _ -> node
      Node2 count a b -> Node2 count (inNode b) (inNode a)
      Node3 count a b c -> Node3 count (inNode c) (inNode b) (inNode a)

foldrTree :: (a -> b -> b) -> b -> Tree a -> b
foldrTree f end whole = inTree whole end
  where
    inTree tree later = case tree of
      Nil -> later
      Single node -> inNode node later
      Deep _ prefix middle suffix -> foldrDigit inNode prefix (inTree middle (foldrDigit inNode suffix later))
    inNode node later = case node of
      Leaf x -> f x later
      Node2 _ a b -> inNode a (inNode b later)
      Node3 _ a b c -> inNode a (inNode b (inNode c later))

foldlTree' :: (b -> a -> b) -> b -> Tree a -> b
foldlTree' f = inTree
  where
    inTree !total tree = case tree of
      Nil -> total
      Single node -> inNode total node
      Deep _ prefix middle suffix -> foldlDigit inNode (inTree (foldlDigit inNode total prefix) middle) suffix
    inNode !total node = case node of
      Leaf x -> f total x
      Node2 _ a b -> inNode (inNode total a) b
      Node3 _ a b c -> inNode (inNode (inNode total a) b) c

traverseTree :: Applicative f => (a -> f b) -> Tree a -> f (Tree b)
traverseTree f = inTree
  where
    inTree tree = case tree of
      Nil -> pure Nil
      Single node -> fmap Single (inNode node)
      Deep count prefix middle suffix -> liftA2 (Deep count) (inDigit prefix) (inTree middle) <*> inDigit suffix
    inDigit digit = case digit of
      One a -> fmap One (inNode a)
      Two a b -> liftA2 Two (inNode a) (inNode b)
      Three a b c -> liftA2 Three (inNode a) (inNode b) <*> inNode c
      Four a b c d -> liftA2 Four (inNode a) (inNode b) <*> inNode c <*> inNode d
    inNode node = case node of
      Leaf x -> fmap Leaf (f x)
      Node2 count a b -> liftA2 (Node2 count) (inNode a) (inNode b)
      Node3 count a b c -> liftA2 (Node3 count) (inNode a) (inNode b) <*> inNode c
