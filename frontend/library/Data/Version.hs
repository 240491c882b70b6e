-- Defines `Version`, and how it is written and read.
-- Uses Base, Data.List and Text.ParserCombinators.ReadP.

module Data.Version (module Data.Version) where

import Base
import Data.List (intercalate, sort)
import Text.ParserCombinators.ReadP (ReadP, char, munch1, sepBy1)

data Version = Version {versionBranch :: [Int], versionTags :: [String]} deriving (Show, Read)

-- The order of the tags does not matter to equality, and the tags do not matter to order at all.
instance Eq Version where a == b = versionBranch a == versionBranch b && sort (versionTags a) == sort (versionTags b)
instance Ord Version where compare a b = compare (versionBranch a) (versionBranch b)

makeVersion :: [Int] -> Version
makeVersion branch = Version branch []

showVersion :: Version -> String
showVersion (Version branch tags) = intercalate "." (map show branch) ++ concatMap ('-' :) tags

parseVersion :: ReadP Version
parseVersion = liftA2 Version (sepBy1 (fmap read (munch1 isDigit)) (char '.')) (many (char '-' *> munch1 isAlphaNum))
