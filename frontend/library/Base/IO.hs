-- Defines the instances of `IO`, references, `unsafePerformIO`, and the start and the end of a program.
--
-- Uses Monad for the classes, Exception and Handle for reporting what `main` throws, and Char, Core, List and Show.
--
-- The compiler knows `runMain`, which it applies to `main`, and `Status`, which it passes to C as an `int`. It
-- implements the imports whose names start with "io." itself.

-- * Primitives

foreign import prim "io.return" returnIO :: a -> IO a
foreign import prim "io.bind" bindIO :: IO a -> (a -> IO b) -> IO b
foreign import prim "io.then" thenIO :: IO a -> IO b -> IO b
foreign import prim "io.perform" unsafePerformIO :: IO a -> a
foreign import prim "cell.new" newIORef :: a -> IO (IORef a)
foreign import prim "cell.get" readIORef :: IORef a -> IO a
foreign import prim "cell.set" writeIORef :: IORef a -> a -> IO ()
foreign import prim "cell.same" sameIORef :: IORef a -> IORef a -> Bool
foreign import prim "argument.get" argument :: Int -> IO Bytes
foreign import ccall "kontra_exit" exitNow :: Int -> IO ()
foreign import ccall "kontra_flush_streams" flushStreams :: IO Int
foreign import ccall "kontra_catch_interrupts" catchInterrupts :: IO ()

-- This is C's `int`. A plain `Int` crosses to C as 64 bits.
newtype Status = Status Int

newtype IORef a = IORef (Cell a)
instance Eq (IORef a) where (==) = sameIORef

-- * The monad

instance Functor IO where fmap f action = action >>= \x -> return (f x)
instance Applicative IO where
  pure = returnIO
  function <*> action = function >>= \f -> fmap f action
  liftA2 f first second = first >>= \x -> fmap (f x) second
  (*>) = thenIO
instance Monad IO where { (>>=) = bindIO; (>>) = thenIO }
instance MonadFail IO where fail message = ioError (userError message)
instance Alternative IO where
  empty = fail "mzero"
  first <|> second = catch first (\(_ :: IOError) -> second)
instance MonadPlus IO
instance Semigroup a => Semigroup (IO a) where (<>) = liftA2 (<>)
instance Monoid a => Monoid (IO a) where mempty = pure mempty

-- Puts an action off until its result is needed. The inner `synchronise` keeps two runs of it from sharing one result.
unsafeInterleaveIO :: IO a -> IO a
unsafeInterleaveIO action = synchronise >>= \() -> return (unsafePerformIO (synchronise >> action))

-- * The start and the end of a program

getProgName :: IO String
getProgName = fmap (go . unpackSystem) (argument 0)
  where go path = case dropWhile (/= '/') path of { _ : rest -> go rest; [] -> path }

runMain :: IO a -> IO ()
runMain program = catchAny (catchInterrupts >> program >> return ()) endWith

-- Ends the program after an exception that nothing caught. An `ExitCode` gives the status, an interrupt ends it by
-- SIGINT, and a closed pipe on the standard output ends it quietly. Anything else is reported, after all other output.
endWith :: SomeException -> IO ()
endWith e
  | Just code <- fromException e = case code of { ExitSuccess -> return (); ExitFailure n -> exitNow n }
  | Just UserInterrupt <- fromException e = exitNow (-2)
  | Just ResourceVanished <- failureOf stdout e = exitNow 0
  | otherwise = do
      _ <- flushStreams
      name <- getProgName
      writeIORef (handleCoding stderr) (ByRuntime lenientEncoding)
      -- Showing the exception may throw another, which takes its place, unless it says that nothing can be reported.
      catchAny (hPutStr stderr (name ++ ':' : ' ' : show e ++ "\n") >> exitNow 1) $ \other ->
        maybe (endWith other) (\_ -> exitNow 1) (failureOf stderr other)

-- Gives the kind of an exception that is an error on this handle.
{-# NOINLINE failureOf #-}
failureOf :: Handle -> SomeException -> Maybe IOErrorType
failureOf handle e = case fromException e of
  Just (IOError (Just failed) kind _ _ _) | failed == handle -> Just kind
  _ -> Nothing
