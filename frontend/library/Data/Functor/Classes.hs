-- Defines the classes that lift `Eq`, `Ord`, `Read` and `Show` to type constructors of one and two parameters.
-- Uses Base, Text.Read for `ReadPrec`, and the modules of the types that have an instance.

module Data.Functor.Classes (module Data.Functor.Classes) where

import Base
import Data.Functor.Const
import Data.Functor.Identity
import Data.Ord (Down (..))
import Data.Proxy (Proxy (..))
import Text.Read (ReadPrec)
import qualified Text.Read as Read

-- * One parameter

class Eq1 f where
  liftEq :: (a -> b -> Bool) -> f a -> f b -> Bool

class Eq1 f => Ord1 f where
  liftCompare :: (a -> b -> Ordering) -> f a -> f b -> Ordering

class Show1 f where
  liftShowsPrec :: (Int -> a -> ShowS) -> ([a] -> ShowS) -> Int -> f a -> ShowS
  liftShowList :: (Int -> a -> ShowS) -> ([a] -> ShowS) -> [f a] -> ShowS
  liftShowList one list = showListWith (liftShowsPrec one list 0)

class Read1 f where
  liftReadsPrec :: (Int -> ReadS a) -> ReadS [a] -> Int -> ReadS (f a)
  liftReadList :: (Int -> ReadS a) -> ReadS [a] -> ReadS [f a]
  liftReadPrec :: ReadPrec a -> ReadPrec [a] -> ReadPrec (f a)
  liftReadListPrec :: ReadPrec a -> ReadPrec [a] -> ReadPrec [f a]
  liftReadsPrec one list = Read.readPrec_to_S (liftReadPrec (Read.readS_to_Prec one) (_anyLevel list))
  liftReadList one list = readListWith (liftReadsPrec one list 0)
  liftReadPrec one list = Read.readS_to_Prec (liftReadsPrec (Read.readPrec_to_S one) (_lowestLevel list))
  liftReadListPrec one list = _anyLevel (liftReadList (Read.readPrec_to_S one) (_lowestLevel list))

eq1 :: (Eq1 f, Eq a) => f a -> f a -> Bool
eq1 = liftEq (==)

compare1 :: (Ord1 f, Ord a) => f a -> f a -> Ordering
compare1 = liftCompare compare

showsPrec1 :: (Show1 f, Show a) => Int -> f a -> ShowS
showsPrec1 = liftShowsPrec showsPrec showList

readsPrec1 :: (Read1 f, Read a) => Int -> ReadS (f a)
readsPrec1 = liftReadsPrec readsPrec readList

readPrec1 :: (Read1 f, Read a) => ReadPrec (f a)
readPrec1 = liftReadPrec Read.readPrec Read.readListPrec

liftReadListDefault :: Read1 f => (Int -> ReadS a) -> ReadS [a] -> ReadS [f a]
liftReadListDefault one list = _lowestLevel (liftReadListPrec (Read.readS_to_Prec one) (_anyLevel list))

liftReadListPrecDefault :: Read1 f => ReadPrec a -> ReadPrec [a] -> ReadPrec [f a]
liftReadListPrecDefault one list = _anyLevel (readListWith (_lowestLevel (liftReadPrec one list)))

-- * Two parameters

class Eq2 f where
  liftEq2 :: (a -> b -> Bool) -> (c -> d -> Bool) -> f a c -> f b d -> Bool

class Eq2 f => Ord2 f where
  liftCompare2 :: (a -> b -> Ordering) -> (c -> d -> Ordering) -> f a c -> f b d -> Ordering

class Show2 f where
  liftShowsPrec2
    :: (Int -> a -> ShowS) -> ([a] -> ShowS) -> (Int -> b -> ShowS) -> ([b] -> ShowS) -> Int -> f a b -> ShowS
  liftShowList2 :: (Int -> a -> ShowS) -> ([a] -> ShowS) -> (Int -> b -> ShowS) -> ([b] -> ShowS) -> [f a b] -> ShowS
  liftShowList2 oneA listA oneB listB = showListWith (liftShowsPrec2 oneA listA oneB listB 0)

class Read2 f where
  liftReadsPrec2 :: (Int -> ReadS a) -> ReadS [a] -> (Int -> ReadS b) -> ReadS [b] -> Int -> ReadS (f a b)
  liftReadList2 :: (Int -> ReadS a) -> ReadS [a] -> (Int -> ReadS b) -> ReadS [b] -> ReadS [f a b]
  liftReadPrec2 :: ReadPrec a -> ReadPrec [a] -> ReadPrec b -> ReadPrec [b] -> ReadPrec (f a b)
  liftReadListPrec2
    :: ReadPrec a -> ReadPrec [a] -> ReadPrec b -> ReadPrec [b] -> ReadPrec [f a b]
  liftReadsPrec2 oneA listA oneB listB = Read.readPrec_to_S $
    liftReadPrec2 (Read.readS_to_Prec oneA) (_anyLevel listA) (Read.readS_to_Prec oneB) (_anyLevel listB)
  liftReadList2 oneA listA oneB listB = readListWith (liftReadsPrec2 oneA listA oneB listB 0)
  liftReadPrec2 oneA listA oneB listB = Read.readS_to_Prec $
    liftReadsPrec2 (Read.readPrec_to_S oneA) (_lowestLevel listA) (Read.readPrec_to_S oneB) (_lowestLevel listB)
  liftReadListPrec2 oneA listA oneB listB = _anyLevel $
    liftReadList2 (Read.readPrec_to_S oneA) (_lowestLevel listA) (Read.readPrec_to_S oneB) (_lowestLevel listB)

eq2 :: (Eq2 f, Eq a, Eq b) => f a b -> f a b -> Bool
eq2 = liftEq2 (==) (==)

compare2 :: (Ord2 f, Ord a, Ord b) => f a b -> f a b -> Ordering
compare2 = liftCompare2 compare compare

showsPrec2 :: (Show2 f, Show a, Show b) => Int -> f a b -> ShowS
showsPrec2 = liftShowsPrec2 showsPrec showList showsPrec showList

readsPrec2 :: (Read2 f, Read a, Read b) => Int -> ReadS (f a b)
readsPrec2 = liftReadsPrec2 readsPrec readList readsPrec readList

readPrec2 :: (Read2 f, Read a, Read b) => ReadPrec (f a b)
readPrec2 = liftReadPrec2 Read.readPrec Read.readListPrec Read.readPrec Read.readListPrec

liftReadList2Default :: Read2 f => (Int -> ReadS a) -> ReadS [a] -> (Int -> ReadS b) -> ReadS [b] -> ReadS [f a b]
liftReadList2Default oneA listA oneB listB = _lowestLevel $
  liftReadListPrec2 (Read.readS_to_Prec oneA) (_anyLevel listA) (Read.readS_to_Prec oneB) (_anyLevel listB)

liftReadListPrec2Default
  :: Read2 f => ReadPrec a -> ReadPrec [a] -> ReadPrec b -> ReadPrec [b] -> ReadPrec [f a b]
liftReadListPrec2Default oneA listA oneB listB =
  _anyLevel (readListWith (_lowestLevel (liftReadPrec2 oneA listA oneB listB)))

-- * Helpers for writing instances

showsUnaryWith :: (Int -> a -> ShowS) -> String -> Int -> a -> ShowS
showsUnaryWith field name level x = showParen (level > 10) (showString name . showChar ' ' . field 11 x)

showsBinaryWith :: (Int -> a -> ShowS) -> (Int -> b -> ShowS) -> String -> Int -> a -> b -> ShowS
showsBinaryWith first second name level x y =
  showParen (level > 10) (showString name . showChar ' ' . first 11 x . showChar ' ' . second 11 y)

showsUnary :: Show a => String -> Int -> a -> ShowS
showsUnary = showsUnaryWith showsPrec

showsUnary1 :: (Show1 f, Show a) => String -> Int -> f a -> ShowS
showsUnary1 = showsUnaryWith showsPrec1

showsBinary1 :: (Show1 f, Show1 g, Show a) => String -> Int -> f a -> g a -> ShowS
showsBinary1 = showsBinaryWith showsPrec1 showsPrec1

-- Reads a constructor's name, and passes it to a reader of the fields, such as the two below give.
readsData :: (String -> ReadS a) -> Int -> ReadS a
readsData fields level = readParen (level > 10) (\text -> [result | (name, s) <- lex text, result <- fields name s])

readsUnaryWith :: (Int -> ReadS a) -> String -> (a -> t) -> String -> ReadS t
readsUnaryWith field name make found s = [(make x, s) | found == name, (x, s) <- field 11 s]

readsBinaryWith :: (Int -> ReadS a) -> (Int -> ReadS b) -> String -> (a -> b -> t) -> String -> ReadS t
readsBinaryWith first second name make found s =
  [(make x y, s) | found == name, (x, s) <- first 11 s, (y, s) <- second 11 s]

readsUnary :: Read a => String -> (a -> t) -> String -> ReadS t
readsUnary = readsUnaryWith readsPrec

readsUnary1 :: (Read1 f, Read a) => String -> (f a -> t) -> String -> ReadS t
readsUnary1 = readsUnaryWith readsPrec1

readsBinary1 :: (Read1 f, Read1 g, Read a) => String -> (f a -> g a -> t) -> String -> ReadS t
readsBinary1 = readsBinaryWith readsPrec1 readsPrec1

readData :: ReadPrec a -> ReadPrec a
readData constructors = Read.parens (Read.prec 10 constructors)

readUnaryWith :: ReadPrec a -> String -> (a -> t) -> ReadPrec t
readUnaryWith field name make = _anyLevel (\text -> [(make, s) | s <- readText name text]) <*> Read.step field

readBinaryWith :: ReadPrec a -> ReadPrec b -> String -> (a -> b -> t) -> ReadPrec t
readBinaryWith first second name make = readUnaryWith first name make <*> Read.step second

_anyLevel :: ReadS a -> ReadPrec a
_anyLevel reader = Read.readS_to_Prec (const reader)

_lowestLevel :: ReadPrec a -> ReadS a
_lowestLevel reader = Read.readPrec_to_S reader 0

-- * Lists

instance Eq1 [] where
  liftEq same (x : xs) (y : ys) = same x y && liftEq same xs ys
  liftEq _ xs ys = null xs && null ys
instance Ord1 [] where
  liftCompare order (x : xs) (y : ys) = order x y <> liftCompare order xs ys
  liftCompare _ xs ys = compare (null ys) (null xs)
instance Show1 [] where liftShowsPrec _ list _ = list
instance Read1 [] where liftReadsPrec _ list _ = list

instance Eq1 NonEmpty where liftEq same xs ys = liftEq same (toList xs) (toList ys)
instance Ord1 NonEmpty where liftCompare order xs ys = liftCompare order (toList xs) (toList ys)
instance Show1 NonEmpty where
  liftShowsPrec one list level (x :| xs) = showParen (level > 5) (one 6 x . showString " :| " . list xs)
instance Read1 NonEmpty where
  liftReadsPrec one list level =
    readParen (level > 5) (\s -> [(x :| xs, s) | (x, s) <- one 6 s, s <- readText ":|" s, (xs, s) <- list s])

-- * `Maybe` and `Either`

instance Eq1 Maybe where liftEq same x y = liftEq same (toList x) (toList y)
instance Ord1 Maybe where liftCompare order x y = liftCompare order (toList x) (toList y)
instance Show1 Maybe where liftShowsPrec one _ level = maybe (showString "Nothing") (showsUnaryWith one "Just" level)
instance Read1 Maybe where
  liftReadsPrec one _ level =
    readParen False (\text -> [(Nothing, s) | s <- readText "Nothing" text])
      <> readsData (readsUnaryWith one "Just" Just) level

instance Eq2 Either where
  liftEq2 same _ (Left x) (Left y) = same x y
  liftEq2 _ same (Right x) (Right y) = same x y
  liftEq2 _ _ _ _ = False
instance Ord2 Either where
  liftCompare2 order _ (Left x) other = either (order x) (const LT) other
  liftCompare2 _ order (Right x) other = either (const GT) (order x) other
instance Show2 Either where
  liftShowsPrec2 left _ right _ level = either (showsUnaryWith left "Left" level) (showsUnaryWith right "Right" level)
instance Read2 Either where
  liftReadsPrec2 left _ right _ = readsData (readsUnaryWith left "Left" Left <> readsUnaryWith right "Right" Right)

instance Eq a => Eq1 (Either a) where liftEq = liftEq2 (==)
instance Ord a => Ord1 (Either a) where liftCompare = liftCompare2 compare
instance Show a => Show1 (Either a) where liftShowsPrec = liftShowsPrec2 showsPrec showList
instance Read a => Read1 (Either a) where liftReadsPrec = liftReadsPrec2 readsPrec readList

-- * Pairs

instance Eq2 (,) where liftEq2 first second (a, b) (x, y) = first a x && second b y
instance Ord2 (,) where liftCompare2 first second (a, b) (x, y) = first a x <> second b y
instance Show2 (,) where
  liftShowsPrec2 first _ second _ _ (x, y) = showParen True (first 0 x . showChar ',' . second 0 y)
instance Read2 (,) where
  liftReadsPrec2 first _ second _ _ =
    readParen True (\s -> [((x, y), s) | (x, s) <- first 0 s, s <- readText "," s, (y, s) <- second 0 s])

instance Eq a => Eq1 ((,) a) where liftEq = liftEq2 (==)
instance Ord a => Ord1 ((,) a) where liftCompare = liftCompare2 compare
instance Show a => Show1 ((,) a) where liftShowsPrec = liftShowsPrec2 showsPrec showList
instance Read a => Read1 ((,) a) where liftReadsPrec = liftReadsPrec2 readsPrec readList

-- * Wrappers

instance Eq1 Identity where liftEq same (Identity x) (Identity y) = same x y
instance Ord1 Identity where liftCompare order (Identity x) (Identity y) = order x y
instance Show1 Identity where liftShowsPrec one _ level (Identity x) = showsUnaryWith one "Identity" level x
instance Read1 Identity where liftReadsPrec one _ = readsData (readsUnaryWith one "Identity" Identity)

-- As in GHC 9.0, the lifted comparison of `Down` is not reversed.
instance Eq1 Down where liftEq same (Down x) (Down y) = same x y
instance Ord1 Down where liftCompare order (Down x) (Down y) = order x y
instance Show1 Down where liftShowsPrec one _ level (Down x) = showsUnaryWith one "Down" level x
instance Read1 Down where liftReadsPrec one _ = readsData (readsUnaryWith one "Down" Down)

instance Eq1 Proxy where liftEq _ _ _ = True
instance Ord1 Proxy where liftCompare _ _ _ = EQ
instance Show1 Proxy where liftShowsPrec _ _ _ _ = showString "Proxy"
instance Read1 Proxy where liftReadsPrec _ _ _ = readParen False (\text -> [(Proxy, s) | s <- readText "Proxy" text])

instance Eq2 Const where liftEq2 same _ (Const x) (Const y) = same x y
instance Ord2 Const where liftCompare2 order _ (Const x) (Const y) = order x y
instance Show2 Const where liftShowsPrec2 one _ _ _ level (Const x) = showsUnaryWith one "Const" level x
instance Read2 Const where liftReadsPrec2 one _ _ _ = readsData (readsUnaryWith one "Const" Const)

instance Eq a => Eq1 (Const a) where liftEq = liftEq2 (==)
instance Ord a => Ord1 (Const a) where liftCompare = liftCompare2 compare
instance Show a => Show1 (Const a) where liftShowsPrec = liftShowsPrec2 showsPrec showList
instance Read a => Read1 (Const a) where liftReadsPrec = liftReadsPrec2 readsPrec readList
