{-# LANGUAGE BangPatterns #-}
-- What is evaluated, and what is not.
import Control.Exception
import Control.Monad
import Data.Array
import Data.List
import System.Exit
import System.IO
import System.IO.Error

newtype N = N Int
data D = D Int
data S = S !Int Int
data R = A { x :: Int, y :: Bool } | B { x :: Int } deriving Show
data Colour = Red | Green | Blue deriving (Eq, Ord, Show, Read, Enum, Bounded, Ix)
data P = P Colour Bool deriving (Eq, Ord, Show, Bounded, Ix)
class C a where { m :: a -> Int; n :: a -> Int; n _ = 3 }
instance C Int
data Mine = Mine Int deriving Show
instance Exception Mine

defined :: a -> IO ()
defined v = try (evaluate v) >>= putStr . either (\(SomeException _) -> "_") (const "v")

message :: a -> IO ()
message v = try (evaluate v) >>= putStrLn . either (\e -> head (lines (show (e :: SomeException)))) (const "fine")

main :: IO ()
main = do
  let bottom = undefined
  sequence_ [defined (case bottom of N _ -> ()), defined (case undefined of D _ -> ()), defined (N undefined), defined (D undefined), defined (S undefined 1), defined (S 1 undefined), defined (S undefined)]
  sequence_ [defined (\_ -> undefined), defined (undefined . id), defined (undefined :: Int -> Int), defined (const undefined), defined ((undefined :: Int -> Int -> Int) 1), defined (`undefined` 1), defined (undefined :: IO ()), defined (return undefined :: IO ())]
  sequence_ [defined (let (a, b) = undefined in ()), defined (let !(a, b) = undefined in ()), defined (let (!a, b) = (undefined, 1) in b), defined (let ~[a] = [] in ()), defined (case (undefined, 1) of { (_, 2) -> 1; (1, _) -> 2; _ -> 3 })]
  sequence_ [defined (take 0 undefined), defined (zip [] undefined), defined (zip undefined []), defined (splitAt 1 undefined), defined (unzip undefined), defined (length [undefined]), defined (span even undefined), defined (lines ('a' : undefined)), defined (head (inits undefined)), defined (head (tails undefined)), defined (head (intersperse 1 (1 : undefined))), defined (fst (partition even undefined)), defined (head (scanl (+) 0 undefined)), defined (False && undefined), defined (listArray (0, 1) [undefined]), defined (array (0, 1) [(undefined, 1)])]
  putStrLn ""
  message (head []) >> message ([1] !! 2) >> message (y (B 1)) >> message (maximum ([] :: [Int])) >> message (read "x" :: Int) >> message (succ Blue) >> message (toEnum 7 :: Colour) >> message (foldr1 (+) []) >> message (cycle [])
  message (listArray (1, 2) "a" ! 2) >> message (listArray ('a', 'b') "ab" ! 'c') >> message (throw Overflow) >> message (throw (Mine 1)) >> message (assert True ())
  try (evaluate (m (1 :: Int))) >>= putStrLn . either (\(NoMethodError _) -> "no method") show
  try (evaluate (x A {})) >>= putStrLn . either (\(RecConError _) -> "no field") show
  try (evaluate ((B 1) { y = True })) >>= putStrLn . either (\(SomeException _) -> "no update") show
  try (evaluate (let Just z = Nothing :: Maybe Int in z)) >>= putStrLn . either (\(PatternMatchFail _) -> "no match") show
  try (exitWith (ExitFailure 3)) >>= \r -> print (r :: Either ExitCode ())
  (throwIO (Mine 2) `finally` putStrLn "finally") `catches` [Handler (\(ErrorCall _) -> return ()), Handler (\(Mine k) -> print k)]
  tryIOError (readFile "/no/such/file") >>= either (\e -> print (e, isDoesNotExistError e, ioeGetFileName e)) putStr
  tryIOError getLine >>= either (\e -> print (e, isEOFError e)) putStr
  tryIOError (do { Just v <- return Nothing; return v }) >>= either (print . isUserError) return
  tryIOError (ioError (userError "mine")) >>= either print return
  tryIOError (hGetLine stdout) >>= either print putStr
  tryIOError (readIO "x" :: IO Int) >>= either print print
  print (range (P Red False, P Green True), index (minBound, maxBound) (P Blue False), inRange (Green, Blue) Red, rangeSize ((1, 1), (0, 5)))
  let a = accumArray (flip (:)) [] (Red, Blue) [(Red, 1), (Blue, 2), (Red, 3)]
  print (a, fmap length a // [(Green, 9)], ixmap (0, 1) toEnum a, a < a, Just (listArray (1, 0) ""), sum (listArray ((0, 0), (1, 1)) [1 ..]))
  print (read "array (1,2) [(1,'a'),(2,'b')]" :: Array Int Char, (A 1 True) { x = -2 }, [Blue, Green ..], read "Red" :: Colour)
  print (sortOn negate [1, 3, 2], insertBy compare 2 [1, 3], transpose ["abc", "d", "ef"], permutations [1, 2, 3], subsequences "abc", [1, 2, 1, 3] \\ [1], union [1, 1] [2, 2, 1], intersect [1, 1, 2] [1], nubBy (\p q -> q > p) [2, 1, 3], groupBy (<) [1, 2, 3, 1, 2])
  print (maximumBy (\_ _ -> EQ) [1, 2], minimumBy (\_ _ -> EQ) [1, 2], zip4 [1] [2] [3] [4], isSubsequenceOf "ac" "abc", genericLength [1, 2], stripPrefix "a" "ab", dropWhileEnd (== ' ') "a  ", words "a\tb\160c", unfoldr (const Nothing) 1 :: [Int])
  print (filterM (const [True, False]) [1, 2], foldM (\p q -> [p + q, p]) 0 [1, 2], zipWithM (\p q -> guard (p < q) >> Just p) [1] [2], join (,) 1, mfilter even (Just 1), sequence [Right 1, Left 'a', Left 'b'], sequenceA (Just [1, 2]), ("a", (+ 1)) <*> ("b", 1), (Just "a" <> Nothing, LT <> GT, (show <> show) 1))
