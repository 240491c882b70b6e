import Control.Applicative
import Control.Arrow
import Control.Exception
import Control.Monad.ST
import Control.Monad.State
import Data.Bits
import Data.Foldable
import Data.Functor.Identity
import Data.List
import qualified Data.Map as Map
import Data.Ord
import qualified Data.Set as Set
import Data.Word
import Text.Read hiding (get, lift, (+++))
import qualified Text.Read as Read

infixr 5 :^:
data Tree a = Leaf a | Tree a :^: Tree a deriving Show

instance Read a => Read (Tree a) where
  readPrec = parens (prec 10 leaf Read.+++ prec 5 fork)
    where
      leaf = do { Ident "Leaf" <- lexP; Leaf <$> step readPrec }
      fork = do { left <- step readPrec; Symbol ":^:" <- lexP; (left :^:) <$> step readPrec }
  readListPrec = readListPrecDefault

main = do
  print (read "[Leaf 1 :^: ((Leaf 2) :^: Leaf (-3)), (Leaf 4)]" :: [Tree Int])
  print (readMaybe "Just Leaf 1" :: Maybe (Maybe (Tree Int)), readMaybe "Just (Leaf 'x')" :: Maybe (Maybe (Tree Char)))
  print [readPrec_to_S lexP 0 text | text <- ["'a' b", " \"s\"", "->x", "+-", "", "x'1,"]]
  print (readPrec_to_S (choice [pfail, Read.get] <++ pure 'z') 0 <$> ["", "ab"], readPrec_to_S look 0 "ab")
  print (read "(Identity 1, Const (Just 2))" :: (Identity Int, Const (Maybe Int) ()), (read "Down 3" :: Down Int) < 2)
  print (toIntegralSized (300 :: Int) :: Maybe Word8, toIntegralSized (-1 :: Int) :: Maybe Word, popCountDefault (-1 :: Int))
  print (byteSwap16 0x1234, byteSwap32 0x12345678, byteSwap64 0x0102030405060708, testBitDefault (bitDefault 3 :: Int) 3)
  print (ZipList "ab" <|> ZipList "wxyz", unwrapMonad (succ <$> WrapMonad [1, 2]), foldMap' show [1, 2, 3])
  print (runState (take 3 <$> mfix (\xs -> state (\s -> (s : xs, s + 1)))) 7, runST (pure "a" <> mempty <> pure "b"))
  print (unzip7 (zip7 "a" "b" "c" "d" "e" "f" "g"), unzip6 (zip6 "ab" "bc" "cd" "de" "ef" "fg"))
  print (Map.fromDescListWith (++) [(2, "a"), (2, "b")], Map.fromDistinctDescList [(2, 'a'), (1, 'b')])
  Map.traverseMaybeWithKey (\k v -> guard (odd k) <$ print v) (Map.fromList [(1, 'a'), (2, 'b')]) >>= \m -> print (m :: Map.Map Int ())
  print (Set.alterF (\here -> [here, not here]) 1 (Set.fromList [1, 2]), Set.disjointUnion (Set.singleton 1) (Set.singleton 'a'))
  uninterruptibleMask_ (catches (throwIO Overflow) [length <$> Handler (\e -> return (show (e :: ArithException)))]) >>= print
  print ((succ ^>> negate >>^ show) 1, (show ^<< negate <<^ succ) 1)
