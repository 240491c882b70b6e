-- An abstract type presents itself to `Data` as a function applied to a list.
import Data.Data
import Data.List (sort)
import Data.Maybe (fromMaybe)

newtype Bag a = Bag [a] deriving Show

bag :: Ord a => [a] -> Bag a
bag = Bag . sort

instance (Data a, Ord a) => Data (Bag a) where
  gfoldl apply start (Bag list) = start bag `apply` list
  gunfold apply start _ = apply (start bag)
  toConstr _ = bagConstr
  dataTypeOf _ = bagType
  dataCast1 x = gcast1 x

bagType :: DataType
bagType = mkDataType "Bag" [bagConstr]

bagConstr :: Constr
bagConstr = mkConstr bagType "bag" [] Prefix

negateAll :: Data a => a -> a
negateAll x = fromMaybe (gmapT negateAll x) (cast x >>= \n -> cast (negate n :: Int))

halved :: Data a => a -> Maybe a
halved x = cast x >>= \n -> if even n then cast (div n 2 :: Int) else Nothing

outline :: Data a => a -> String
outline x = "(" ++ unwords (showConstr (toConstr x) : gmapQ outline x) ++ ")"

main :: IO ()
main = do
  print (negateAll (bag [2, 1, 3 :: Int], Just 'x'))
-- prints: (Bag [-3,-2,-1],Just 'x')
  putStrLn (outline (bag [True], 1.5 :: Double))
-- prints: ((,) (bag ((:) (True) ([]))) (1.5))
  print (constrIndex bagConstr, dataTypeConstrs (dataTypeOf (Just 'x')), constrRep (toConstr 'x'))
-- prints: (1,[Nothing,Just],CharConstr 'x')
  print (gmapMo halved (3 :: Int, 8 :: Int), gmapMo halved (4 :: Int, 8 :: Int), gmapMp halved (4 :: Int, 8 :: Int))
-- prints: (Just (3,4),Just (2,8),Just (2,4))
  print (gmapMp halved ('x', 1 :: Int), fmap fromConstr (readConstr (dataTypeOf 'a') "'b'") :: Maybe Char)
-- prints: (Nothing,Just 'b')
-- ----
{-# LANGUAGE DeriveDataTypeable #-}
import Data.Data

data T = T deriving Data

name = toConstr T -- ERROR generics are not supported
