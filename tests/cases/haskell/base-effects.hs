-- Lazy state threads, `MVar`, options, the environment, line breaks, call stacks and GHC's own modules.
import Control.Concurrent.MVar
import Control.Exception
import Control.Monad.ST
import qualified Control.Monad.ST.Lazy as Lazy
import Data.Array.IO
import Data.Array.Unboxed (UArray)
import qualified Data.STRef.Lazy as Lazy
import Data.Unique
import Data.Version
import Data.Word
import qualified GHC.Arr as Arr
import GHC.Base (quotInt)
import GHC.Exts (build, groupWith, sortWith, the)
import GHC.Stack
import System.Console.GetOpt
import System.Environment
import System.IO
import System.IO.Error
import System.Mem

counted :: Int -> [Int]
counted step = Lazy.runST $ do
  ref <- Lazy.newSTRef 0
  let go = Lazy.modifySTRef ref (+ step) >> (:) <$> Lazy.readSTRef ref <*> go
  go

options :: [OptDescr String]
options =
  [ Option "v" ["verbose", "version"] (NoArg "v") "say more\nand more"
  , Option "oO" ["out"] (ReqArg ('o' :) "FILE") "output"
  , Option "p" ["opt"] (OptArg show "N") ""
  ]

firstOf :: HasCallStack => [a] -> a
firstOf list = withFrozenCallStack (head list)

main :: IO ()
main = do
  print (take 3 (counted 1), take 3 (counted 5))

  var <- newMVar 1
  modifyMVar_ var (return . (+ 1))
  failed <- try (modifyMVar_ var (\_ -> throwIO Deadlock))
  print (failed :: Either Deadlock ())
  (,,) <$> tryPutMVar var 9 <*> takeMVar var <*> isEmptyMVar var >>= print
  takeMVar var `catch` (\e -> 0 <$ print (e :: BlockedIndefinitelyOnMVar)) >>= print
  sequence [getMaskingState, mask_ getMaskingState, uninterruptibleMask_ getMaskingState] >>= print
  throwIO ThreadKilled `catch` \e -> print (e :: SomeAsyncException)
  throwIO AllocationLimitExceeded `catch` \e@(SomeAsyncException _) -> throwIO e `catch` \AllocationLimitExceeded -> print e

  putStr (usageInfo "Usage:" options)
  mapM_ (print . getOpt Permute options . words) ["-vofoo a --out b --opt=3 -p - -- -v", "--o --ver --verbose=1 -zv -o"]
  print (getOpt RequireOrder options (words "-v a -v"), getOpt (ReturnInOrder id) options (words "a -v -- -v"))

  setEnv "KONTRA_TEST" "a=b"
  getEnvironment >>= print . filter ((== "KONTRA_TEST") . fst)
  withProgName "some/other" getProgName >>= putStrLn
  (<) <$> newUnique <*> newUnique >>= print
  performGC

  (path, file) <- openBinaryTempFileWithDefaultPermissions "." "lines.txt"
  hSetNewlineMode file (NewlineMode CRLF CRLF)
  hPutStrLn file "a\nb\r"
  bytes <- newListArray (0, 7) [120, 200] :: IO (IOUArray Int Word8)
  hPutArray file bytes 2
  hSeek file AbsoluteSeek 0
  sequence [hGetLine file, hGetLine file] >>= print
  hSeek file AbsoluteSeek 2
  (,) <$> hGetArray file bytes 8 <*> getElems bytes >>= print
  hReady file `catch` (\e -> return (not (isEOFError e))) >>= print
  hSeek file AbsoluteSeek 0
  hWaitForInput file 10 >>= print
  hClose file
  other <- mapArray id bytes
  print (bytes == bytes, bytes == other, read "array (0,1) [(0,'a'),(1,'b')]" :: UArray Int Char)

  let place = SrcLoc "main" "Main" "Main.hs" 1 2 3 4
  putStrLn (prettyCallStack (pushCallStack ("g", place) (freezeCallStack (fromCallSiteList [("f", place)]))))
  print (firstOf "a", showVersion (Version [1, 2] ["rc"]), makeVersion [1, 10] > makeVersion [1, 9])
  print (sortWith negate [1, 3, 2], groupWith even [1 .. 5], the "aa", build (\cons -> cons 1), 7 `quotInt` 2)
  print $ runST $ do
    cells <- Arr.thawSTArray (Arr.listArray ('a', 'c') [1, 2, 3])
    Arr.unsafeWriteSTArray cells 1 5
    frozen <- Arr.freezeSTArray cells
    return (Arr.unsafeAccum (+) frozen [(0, 10)], Arr.unsafeAt frozen 1, Arr.boundsSTArray cells)
