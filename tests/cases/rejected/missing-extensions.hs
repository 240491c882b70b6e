import Data.List qualified -- ERROR ImportQualifiedPost
-- ----
import "base" Data.List -- ERROR PackageImports
-- ----
data T = T { x :: Int }
f T {x} = x -- ERROR NamedFieldPuns
-- ----
data T = T { x :: Int }
f T {..} = x -- ERROR RecordWildCards
-- ----
f = id do 1 -- ERROR BlockArguments
-- ----
f = if | True -> 1 -- ERROR MultiWayIf
-- ----
f (id -> x) = x -- ERROR ViewPatterns
-- ----
f x @y = read @Int x -- ERROR TypeApplications
-- ----
f = Just @Int -- ERROR TypeApplications
-- ----
f = [x | x <- "a" | y <- "b"] -- ERROR ParallelListComp
-- ----
x :: Int = 1 -- ERROR ScopedTypeVariables
-- ----
{-# LANGUAGE NoEmptyCase #-}
f x = case x of {} -- ERROR EmptyCase
-- ----
{-# LANGUAGE NoNumericUnderscores #-}
x = 1_000 -- ERROR NumericUnderscores
-- ----
{-# LANGUAGE NoBinaryLiterals #-}
x = 0b11 -- ERROR `b11` is not in scope
-- ----
pattern P x <- Just x -- ERROR PatternSynonyms
-- ----
pattern P :: Int -- ERROR PatternSynonyms
-- ----
import Data.Maybe (pattern Just) -- ERROR PatternSynonyms
-- ----
pattern -- ERROR PatternSynonyms
  Zero = 0 -- ERROR `Zero` is not in scope
-- ----
main = do
  rec xs <- pure [] -- ERROR RecursiveDo
  print 1
-- ----
main = mdo
  xs <- pure [] -- ERROR RecursiveDo
  print 1
-- ----
import Data.String
newtype Name = Name String
instance IsString Name where fromString = Name
name :: Name
name = "name" -- ERROR OverloadedStrings
