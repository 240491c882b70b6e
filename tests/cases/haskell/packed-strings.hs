-- Text and ByteString, strict and lazy, agree with lists on random inputs, and share a handle's buffers with String.
import Control.Exception (ErrorCall (..), evaluate, try)
import Data.Bits (shiftR, (.&.))
import Data.ByteString.Builder (charUtf8, hPutBuilder, intDec, toLazyByteString, word16BE)
import qualified Data.ByteString.Char8 as C
import qualified Data.ByteString.Lazy.Char8 as LC
import Data.List (inits, intercalate, isPrefixOf, sort, tails)
import qualified Data.Text as T
import Data.Text.Encoding (decodeUtf8With, encodeUtf8)
import Data.Text.Encoding.Error (lenientDecode)
import qualified Data.Text.IO as T
import qualified Data.Text.Lazy as L
import qualified Data.Text.Lazy.Encoding as L
import qualified Data.Text.Lazy.IO as L
import Data.Text.Read (double)
import System.IO (stdout)

randoms :: Int -> [Int]
randoms seed = map (\n -> shiftR n 40 .&. 0xFFFF) (tail (iterate (\n -> 6364136223846793005 * n + 1) seed))

string :: Int -> String -> Int -> String
string longest alphabet seed = case randoms seed of
  count : others -> [alphabet !! mod n (length alphabet) | n <- take (1 + mod count longest) others]
  [] -> ""

-- Cuts a list into chunks of one to three elements.
chunks :: Int -> [a] -> [[a]]
chunks _ [] = []
chunks seed list = case splitAt (1 + mod seed 3) list of (first, rest) -> first : chunks (seed + 1) rest

breakOn :: String -> String -> (String, String)
breakOn needle list =
  head ([split | split <- zip (inits list) (tails list), needle `isPrefixOf` snd split] ++ [(list, "")])

-- Gives the names of the laws that fail for a seed.
failures :: Int -> [String]
failures seed = [name | (name, False) <- laws]
  where
    n = mod seed 9 - 1
    list = string 12 "aab \n\233\8364\128512" seed
    needle = string 2 "aab\8364" (seed + 1000)
    ascii = string 12 "-0127 a\n" seed
    -- This is a slice from the middle of its bytes.
    text = T.drop 1 (T.dropEnd 1 (T.pack ('\955' : list ++ "z")))
    lazy = L.fromChunks (map T.pack (chunks seed list))
    bytes = C.tail (C.pack ('x' : ascii))
    lazyBytes = LC.fromChunks (map C.pack (chunks seed ascii))
    both f (front, back) = (f front, f back)
    laws =
      [ ("length", T.length text == length list)
      , ("reverse", T.unpack (T.reverse text) == reverse list)
      , ("splitAt", both T.unpack (T.splitAt n text) == splitAt n list)
      , ("map", T.unpack (T.map (max '\233') text) == map (max '\233') list)
      , ("filter", T.unpack (T.filter (> 'a') text) == filter (> 'a') list)
      , ("compare", compare text (T.pack needle) == compare list needle)
      , ("words", map T.unpack (T.words text) == words list)
      , ("splitOn", intercalate needle (map T.unpack (T.splitOn (T.pack needle) text)) == list)
      , ("lazy lines", map L.unpack (L.lines lazy) == lines list)
      , ("lazy breakOn", both L.unpack (L.breakOn (L.pack needle) lazy) == breakOn needle list)
      , ("lazy dropEnd", L.unpack (L.dropEnd (fromIntegral n) lazy) == reverse (drop n (reverse list)))
      , ("lazy decoding", L.decodeUtf8 (LC.fromChunks (map C.pack (chunks seed (C.unpack (encodeUtf8 text))))) == lazy)
      , ("sort", C.unpack (C.sort bytes) == sort ascii)
      , ("lazy readInt", fmap (fmap LC.toStrict) (LC.readInt lazyBytes) == C.readInt bytes)
      ]

main :: IO ()
main = do
  print (concatMap failures [1 .. 25])
  print (T.toUpper (T.pack "stra\223e"), T.toTitle (T.pack "it's x-ray"), double (T.pack "-2.5e2x"))
  print (decodeUtf8With lenientDecode (C.pack "a\226\130z"), C.readInteger (C.pack "-12345678901234567890123 x"))
  print (LC.take 12 (toLazyByteString (word16BE 0x4142 <> foldMap intDec [-1, 0 .. 99])))
  print (L.take 5 (L.cycle (L.pack "ab")))
  try (evaluate (C.index (C.pack "ab") 2)) >>= either (\(ErrorCall message) -> putStrLn message) print

  -- Each kind of string takes its turn on the same two handles.
  getLine >>= putStr
  T.getLine >>= T.putStr
  C.getLine >>= C.putStrLn
  getChar >>= hPutBuilder stdout . charUtf8
  L.getContents >>= L.putStr . L.toUpper
