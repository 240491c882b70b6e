-- Defines more ways to catch exceptions, `assert`, and the exceptions that Base does not need.
-- Uses Base, from which it also exports the class `Exception`, `throw` and `catch`.

module Control.Exception
  ( module Control.Exception, SomeException (..), Exception (toException, fromException, displayException)
  , ErrorCall (ErrorCall, ErrorCallWithLocation), ArithException (..), IOException, PatternMatchFail (..)
  , RecSelError (..), RecConError (..), NoMethodError (..), AsyncException (..), throw, throwIO, ioError, catch
  , evaluate, onException, finally, bracket
  ) where

import Base

-- * Exceptions

pattern ErrorCall :: String -> ErrorCall
pattern ErrorCall message <- ErrorCallWithLocation message _
  where ErrorCall message = ErrorCallWithLocation message ""

data ArrayException = IndexOutOfBounds String | UndefinedElement String deriving (Eq, Ord)
instance Exception ArrayException
instance Show ArrayException where
  show e = case e of
    IndexOutOfBounds detail -> "array index out of range" ++ after detail
    UndefinedElement detail -> "undefined array element" ++ after detail
    where after detail = if null detail then "" else ": " ++ detail

newtype AssertionFailed = AssertionFailed String
instance Show AssertionFailed where show (AssertionFailed message) = message
instance Exception AssertionFailed

assert :: Bool -> a -> a
assert holds x = if holds then x else throw (AssertionFailed "Assertion failed")

-- Programs may throw and catch these, but of all the library only Control.Concurrent.MVar throws one.

data BlockedIndefinitelyOnMVar = BlockedIndefinitelyOnMVar
instance Show BlockedIndefinitelyOnMVar where show _ = "thread blocked indefinitely in an MVar operation"
instance Exception BlockedIndefinitelyOnMVar

data BlockedIndefinitelyOnSTM = BlockedIndefinitelyOnSTM
instance Show BlockedIndefinitelyOnSTM where show _ = "thread blocked indefinitely in an STM transaction"
instance Exception BlockedIndefinitelyOnSTM

data Deadlock = Deadlock
instance Show Deadlock where show _ = "<<deadlock>>"
instance Exception Deadlock

data NonTermination = NonTermination
instance Show NonTermination where show _ = "<<loop>>"
instance Exception NonTermination

data NestedAtomically = NestedAtomically
instance Show NestedAtomically where show _ = "Control.Concurrent.STM.atomically was nested"
instance Exception NestedAtomically

data AllocationLimitExceeded = AllocationLimitExceeded
instance Show AllocationLimitExceeded where show _ = "allocation limit exceeded"
instance Exception AllocationLimitExceeded where
  toException = asyncExceptionToException
  fromException = asyncExceptionFromException

newtype CompactionFailed = CompactionFailed String
instance Show CompactionFailed where show (CompactionFailed message) = "compaction failed: " ++ message
instance Exception CompactionFailed

newtype RecUpdError = RecUpdError String
instance Show RecUpdError where show (RecUpdError message) = message
instance Exception RecUpdError

newtype TypeError = TypeError String
instance Show TypeError where show (TypeError message) = message
instance Exception TypeError

-- * Asynchronous exceptions

data SomeAsyncException = forall e. Exception e => SomeAsyncException e
instance Show SomeAsyncException where showsPrec level (SomeAsyncException e) = showsPrec level e

-- Base throws and catches an `AsyncException` without this wrapper, so it is put on and taken off here.
instance Exception SomeAsyncException where
  toException wrapped@(SomeAsyncException e) = maybe (SomeException wrapped) SomeException (_asBuiltIn e)
  fromException (SomeException e) = cast e <|> fmap SomeAsyncException (_asBuiltIn e)

_asBuiltIn :: Exception e => e -> Maybe AsyncException
_asBuiltIn = cast

asyncExceptionToException :: Exception e => e -> SomeException
asyncExceptionToException = toException . SomeAsyncException

asyncExceptionFromException :: Exception e => SomeException -> Maybe e
asyncExceptionFromException thrown = fromException thrown >>= \(SomeAsyncException e) -> cast e

-- * Catching

handle :: Exception e => (e -> IO a) -> IO a -> IO a
handle handler action = catch action handler

try :: Exception e => IO a -> IO (Either e a)
try action = catch (fmap Right action) (return . Left)

catchJust :: Exception e => (e -> Maybe b) -> IO a -> (b -> IO a) -> IO a
catchJust select action handler = catch action (\e -> maybe (throwIO e) handler (select e))

handleJust :: Exception e => (e -> Maybe b) -> (b -> IO a) -> IO a -> IO a
handleJust select handler action = catchJust select action handler

tryJust :: Exception e => (e -> Maybe b) -> IO a -> IO (Either b a)
tryJust select action = catchJust select (fmap Right action) (return . Left)

data Handler a = forall e. Exception e => Handler (e -> IO a)
instance Functor Handler where fmap f (Handler handler) = Handler (fmap f . handler)

catches :: IO a -> [Handler a] -> IO a
catches action handlers =
  catchAny action (\e -> foldr (\(Handler handler) others -> maybe others handler (fromException e))
      (throwIO e) handlers)

-- * Cleaning up

bracket_ :: IO a -> IO b -> IO c -> IO c
bracket_ before after action = bracket before (const after) (const action)

bracketOnError :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
bracketOnError acquire release use =
  mask (\restore -> acquire >>= \resource -> onException (restore (use resource)) (release resource))

-- * Masking

-- The one asynchronous exception is the `UserInterrupt` of Ctrl-C.
mask, uninterruptibleMask :: ((forall a. IO a -> IO a) -> IO b) -> IO b
mask action = masking interruptibly (\outer -> action (withMasking outer))
uninterruptibleMask action = masking uninterruptibly (\outer -> action (withMasking outer))

mask_, uninterruptibleMask_, interruptible :: IO a -> IO a
mask_ action = masking interruptibly (const action)
uninterruptibleMask_ action = masking uninterruptibly (const action)
interruptible action =
  masking unmasked (\outer -> if outer == interruptibly then withMasking unmasked action else action)

allowInterrupt :: IO ()
allowInterrupt = interruptible (return ())

data MaskingState = Unmasked | MaskedInterruptible | MaskedUninterruptible deriving (Eq, Show)

getMaskingState :: IO MaskingState
getMaskingState = masking unmasked (return . named)
  where
    named level | level == unmasked = Unmasked
                | level == interruptibly = MaskedInterruptible
                | otherwise = MaskedUninterruptible

mapException :: (Exception e, Exception f) => (e -> f) -> a -> a
mapException change x = unsafePerformIO (catch (evaluate x) (throwIO . change))
