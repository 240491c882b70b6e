{-# LANGUAGE FlexibleContexts, GADTs, TypeOperators #-}
import Control.Applicative
import qualified Control.Category as Category
import Control.DeepSeq
import Control.Exception
import Control.Exception.Base (FixIOException (..), nonTermination)
import Control.Monad
import Control.Monad.ST
import qualified Control.Monad.ST.Lazy as Lazy
import Control.Monad.Trans.Maybe
import Control.Monad.Trans.Reader
import Control.Monad.Trans.State
import Control.Monad.Zip
import Data.Array.Base
import Data.Array.IO
import Data.Array.ST
import Data.Array.Unsafe
import Data.Bifoldable
import Data.Bitraversable
import Data.Char
import Data.Functor.Constant
import Data.Functor.Contravariant
import Data.Int
import qualified Data.IntMap as IntMap
import qualified Data.IntMap.Internal.Debug as IntMapDebug
import qualified Data.Map as Map
import qualified Data.Map.Internal.Debug as MapDebug
import Data.Type.Coercion
import Data.Typeable
import Data.Word
import Foreign.C
import System.IO
import System.IO.Error
import Text.Read (Lexeme)

foreign import ccall "close" closeDescriptor :: CInt -> IO CInt

-- Reads the bits of one type as another.
reinterpret :: (MArray IOUArray a IO, MArray IOUArray b IO) => Int -> [a] -> IO [b]
reinterpret count list = do
  cast <- newListArray (0, 7 :: Int) list >>= castIOUArray
  mapM (unsafeRead cast) [0 .. count - 1]

arrays :: IO ()
arrays = do
  reinterpret 5 [1, -2.5, 1e-45, 1 / 0, -0 :: Float] >>= \bits -> print (bits :: [Word32])
  reinterpret 3 [0x3F800000, 1, 0xFF800000 :: Word32] >>= \numbers -> print (numbers :: [Float])
  reinterpret 4 [0x0102, -2 :: Int16] >>= \bytes -> print (bytes :: [Word8])
  reinterpret 1 "a\x10FFFF" >>= \both -> print (both :: [Word64])
  reinterpret 3 [5 :: Word8] >>= \bits -> print (bits :: [Bool])
  print (runST (listUArrayST ((), ()) [1.5 :: Double] >>= castSTUArray >>= freezeSTUArray) :: UArray () Word64)

  -- A write leaves the other elements of its word alone.
  print (listArray (0, 4) [-1, -1, minBound, -1, maxBound] // [(1, 7)] :: UArray Int Int16)
  print (accumArray (+) (-1) (0, 2) [(1, minBound), (2, 3)] :: UArray Int Int32)

  [one, other] <- replicateM 2 (newArray (1, 0) 0) :: IO [IOUArray Int Int]
  print (one == one, one == other)
  print (runST (unsafeAccumArrayUArray (+) 1 ('a', 'c') [(2, 5), (2, 1)]) :: UArray Char Int)
  print (runST (unsafeReplaceST (listArray (1, 2) "ab" :: UArray Int Char) [(0, 'z')] >>= getElems))
  print (take 3 (Lazy.runST (newArray (0, 0) 0 >>= evenNumbers)))

evenNumbers :: STArray s Int Int -> Lazy.ST s [Int]
evenNumbers cell = do
  total <- fmap (+ 2) (readArray cell 0)
  writeArray cell 0 total
  fmap (total :) (evenNumbers cell)

errors :: IO ()
errors = do
  Left failure <- tryIOError (throwErrnoPathIfMinus1_ "close" "nothing" (closeDescriptor (-1)))
  print failure
  resetErrno >> getErrno >>= print . (== eOK)
  print [ioeGetErrorType (errnoToIOError "" errno Nothing Nothing) | errno <- [eNOENT, eINTR, eAGAIN, eXDEV, eADV]]
  print (eAGAIN == eWOULDBLOCK, eFTYPE == eFTYPE, castCharToCChar '\200', castCCharToChar (-56))

  Left located@(ErrorCall message) <- try (throwIO (ErrorCallWithLocation "what" "where"))
  print (message, show located)
  Left (ErrorCallWithLocation plain location) <- try (throwIO (ErrorCall "plain"))
  print (plain, location, nonTermination)
  Left FixIOException <- try (fixIO (\n -> return $! n + (1 :: Int)))
  return ()

instances :: IO ()
instances = do
  let proxy = Proxy :: Proxy Int
  print (proxy <> mempty, mzip proxy (proxy >>= pure) <|> empty, [proxy ..], index (proxy, proxy) proxy)
  print (force [CInt 1], liftRnf rwhnf ('a', 'b', [undefined]), liftRnf2 rwhnf rwhnf ('a', 'b', [undefined], 'c'))
  print (bifoldMap show pure (Map.fromList (zip [1 :: Int ..] "ab")), bitraverse Just (const Nothing) (Constant 'a'))
  print (getPredicate (runReaderT (contramap length (ReaderT (\n -> Predicate (> n)))) 2) "abc")
  print (getOp (runMaybeT (contramap not (MaybeT (Op show)))) (Just True))
  print (getOp (runStateT (contramap succ (StateT (\_ -> Op show))) 'x') ('a', 'b'))
  print (read "name" :: Lexeme, read "(Refl)" Category.. (toEnum 0 :: Int :~: Int) :: Int :~: Int)
  print (force (typeOf3 ('a', 'b', 'c')), converted HRefl 'x')
  print (testCoercion (Category.id :: Coercion Int Int) (minBound :: Coercion Int Int))

converted :: a :~~: b -> a -> b
converted HRefl x = x

main :: IO ()
main = do
  arrays
  errors
  instances
  print (map isAlphaNum "\x300\x903\x20DD\x2160\xE9", map toTitle "\x10D0\x1C90\454", toUpper '\x10D0')
  putStr (MapDebug.showTree (Map.fromList (zip [2, 1, 3 :: Int] "bac")))
  putStr (IntMapDebug.showTreeWith False True (IntMap.fromList (zip [-1, 1, 2] "abc")))
