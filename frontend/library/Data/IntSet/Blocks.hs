-- Defines the type `IntSet`, its instances, and the functions on it that Data.IntMap needs too.
-- Uses Base, Data.Containers.Shared and Data.IntMap.Tree.
--
-- The numbers are divided into blocks of 64. A set maps the first number of a block to a word that has one bit for
-- each member in that block. The words are evaluated, and none is zero.

module Data.IntSet.Blocks (module Data.IntSet.Blocks) where

import Base
import Data.Containers.Shared
import Data.IntMap.Tree

newtype IntSet = IntSet (IntMap Bitmap)

type Bitmap = Int

-- * Blocks

blockOf :: Key -> Key
blockOf key = key .&. complement 63

-- The shift takes its distance modulo 64.
bitOf :: Key -> Bitmap
bitOf = leftInt 1

lowestBit, highestBit :: Bitmap -> Int
lowestBit = trailingZerosInt
highestBit bits = 63 - leadingZerosInt bits

-- Makes the tree of one block, which is empty if no bit is set.
block :: Key -> Bitmap -> IntMap Bitmap
block start bits = if bits == 0 then Nil else Tip start bits

-- Changes the word of the block that a key is in.
alterBlock :: (Bitmap -> Bitmap) -> Key -> IntSet -> IntSet
alterBlock f key (IntSet tree) = IntSet (alterAs ($!) (unlessZero . f . maybe 0 id) (blockOf key) tree)
  where unlessZero bits = if bits == 0 then Nothing else Just bits

-- * Members

member :: Key -> IntSet -> Bool
member key (IntSet tree) = maybe False (\bits -> bits .&. bitOf key /= 0) (search (blockOf key) tree)

insert :: Key -> IntSet -> IntSet
insert key set = alterBlock (.|. bitOf key) key set

fromList, fromAscList :: [Key] -> IntSet
fromList list = foldl' (flip insert) mempty list
fromAscList list = IntSet (fromAscendingAs ($!) (combineRuns ($!) (const (.|.)) [(blockOf k, bitOf k) | k <- list]))

foldrMembers :: (Key -> b -> b) -> b -> IntSet -> b
foldrMembers f end (IntSet tree) = foldrWithKey go end tree
  where
    go !_ 0 later = later
    go start bits later = let !key = start + lowestBit bits in f key (go start (bits .&. (bits - 1)) later)

toAscList :: IntSet -> [Key]
toAscList set = foldrMembers (:) [] set

-- Gives a part of a set that has all its members with the prefix of a pivot. It is empty if no block could have one.
narrowTo :: Key -> IntSet -> IntSet
narrowTo !wanted (IntSet whole) = IntSet (go whole)
  where
    go (Bin pivot left right) | height pivot > height wanted = go (if wanted < pivot then left else right)
    go tree = if covers wanted (anchor tree) || anchor tree == blockOf wanted then tree else Nil

-- * Instances

instance Eq IntSet where IntSet a == IntSet b = a == b
instance Ord IntSet where compare a b = compare (toAscList a) (toAscList b)
instance Show IntSet where showsPrec level set = showsFromList level (shows (toAscList set))
instance Read IntSet where readsPrec = readsFromList fromList reads
instance Semigroup IntSet where
  IntSet a <> IntSet b = IntSet (alignWith branch (\start x y -> block start (x .|. y)) id id a b)
  stimes = timesIdempotent
instance Monoid IntSet where
  mempty = IntSet Nil
  mconcat sets = foldl' (<>) mempty sets
