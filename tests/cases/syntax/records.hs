{-# LANGUAGE NamedFieldPuns, RecordWildCards, OverloadedStrings, ExtendedDefaultRules #-}
import qualified Data.Monoid as Monoid
import Data.Monoid (Sum (Sum))
import Data.String

data Box = Box { width, height :: Int, label :: Label } | Empty { label :: Label } deriving Show
newtype Label = Label String deriving (Eq, Show)

instance IsString Label where fromString = Label . reverse

-- The field is in scope only with a qualifier, so this defines `getSum` here.
Sum {..} = Sum (7 :: Int)

area :: Box -> Int
area Box {width, ..} = width * height
area Empty {label = "none"} = -1
area Empty {} = 0

square :: Int -> Box
square width = Box {label = "square", ..} where height = width

widen :: Box -> Box
widen box = let Box {width = old, ..} = box; width = old + height in box {width}

greet :: String -> String
greet "" = "nobody"
greet (c : _) = [c]

main :: IO ()
main = do
  print (map area [square 3, Empty "none", Empty (Label "none")], widen (square 2))
  print (getSum, [getSum | Sum {Monoid.getSum} <- [Sum 1]], Sum {getSum = 2})
  putStrLn (greet "" ++ greet "you")
  print "defaulted"
  print (mempty, length (pure 1))
