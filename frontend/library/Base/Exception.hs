-- Defines the class `Exception`, throwing and catching, `error`, and the exceptions that the rest of `Base` throws.
--
-- Uses File and Handle for the parts of an `IOError`, and Core, Foldable, IO, List, Monad, Read, Show and Typeable.
--
-- The compiler knows `undefined`, `patternFailure`, `missingSelector`, `missingField` and `missingMethod`.
-- It implements `raiseThrown` and `catchThrown`.

foreign import prim "raise" raiseThrown :: Thrown -> a
foreign import prim "io.catch" catchThrown :: IO a -> (Thrown -> IO a) -> IO a
foreign import ccall "kontra_set_masking" setMasking :: Int -> IO Int
-- This effect does nothing. What follows it cannot be moved before the earlier effects, so an exception that is thrown
-- after it is thrown at the right moment.
foreign import prim "world.sync" synchronise :: IO ()

-- * The class

data SomeException = forall e. Exception e => SomeException e

class (Typeable e, Show e) => Exception e where
  toException :: e -> SomeException
  fromException :: SomeException -> Maybe e
  displayException :: e -> String
  toException e = SomeException e
  fromException (SomeException e) = cast e
  displayException e = show e

instance Show SomeException where showsPrec level (SomeException e) = showsPrec level e
instance Exception SomeException where
  toException e = e
  fromException = Just
  displayException (SomeException e) = displayException e

-- * Throwing and catching

-- This is the IR's type of exceptions. The runtime raises `Interrupt` after Ctrl-C, and relies on its being the first
-- constructor and having no fields.
data Thrown = Interrupt | Thrown !SomeException

raise :: SomeException -> a
raise e = raiseThrown (Thrown e)

catchAny :: IO a -> (SomeException -> IO a) -> IO a
catchAny action handler = catchThrown action (\thrown -> handler $! caught thrown)
  where caught thrown = case thrown of { Thrown e -> e; Interrupt -> SomeException UserInterrupt }

throw :: Exception e => e -> a
throw e = raise (toException e)

throwIO :: Exception e => e -> IO a
throwIO e = synchronise >> throw e

catch :: Exception e => IO a -> (e -> IO a) -> IO a
catch action handler = catchAny action (\e -> maybe (raise e) handler (fromException e))

evaluate :: a -> IO a
evaluate x = synchronise >> (x `seq` (synchronise >> return x))

onException, finally :: IO a -> IO b -> IO a
onException action cleanUp = catchAny action (\e -> cleanUp >> throwIO e)
finally action cleanUp = bracket (return ()) (const cleanUp) (const action)

bracket :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
bracket acquire release use = masking interruptibly $ \outer -> do
  resource <- acquire
  onException (withMasking outer (use resource)) (release resource) <* release resource

-- * Interrupts

data AsyncException = StackOverflow | HeapOverflow | ThreadKilled | UserInterrupt deriving (Eq, Ord)
instance Exception AsyncException
instance Show AsyncException where
  show e = case e of
    StackOverflow -> "stack overflow"
    HeapOverflow -> "heap overflow"
    ThreadKilled -> "thread killed"
    UserInterrupt -> "user interrupt"

-- These are the levels of masking. At the middle one, only a read or a write that has to wait is interrupted.
unmasked, interruptibly, uninterruptibly :: Int
unmasked = 0
interruptibly = 1
uninterruptibly = 2

-- Sets the level, and gives the earlier one. An interrupt that this lets through is thrown at once.
swapMasking :: Int -> IO Int
swapMasking level = setMasking level >>= \earlier -> if earlier < 0 then throwIO UserInterrupt else return earlier

-- Runs an action at one level, and then goes back to another, however the action ends.
maskingBetween :: Int -> Int -> IO a -> IO a
maskingBetween inner outer action = onException (swapMasking inner >> action) (swapMasking outer) <* swapMasking outer

withMasking :: Int -> IO a -> IO a
withMasking level action = swapMasking uninterruptibly >>= \outer -> maskingBetween level outer action

-- Runs an action at this level or the present one, whichever masks more. The action is given the present one.
masking :: Int -> (Int -> IO a) -> IO a
masking level action = swapMasking uninterruptibly >>= \outer -> maskingBetween (max level outer) outer (action outer)

-- * Errors in pure code

-- It has a message and a location. Control.Exception defines the pattern `ErrorCall`, which has only the message.
data ErrorCall = ErrorCallWithLocation String String deriving (Eq, Ord)
instance Show ErrorCall where
  show (ErrorCallWithLocation message location) = if null location then message else message ++ '\n' : location
instance Exception ErrorCall

error, errorWithoutStackTrace :: String -> a
error message = throw (ErrorCallWithLocation message "")
errorWithoutStackTrace = error

undefined :: a
undefined = error "Prelude.undefined"

data ArithException = Overflow | Underflow | LossOfPrecision | DivideByZero | Denormal | RatioZeroDenominator
  deriving (Eq, Ord)
instance Exception ArithException
instance Show ArithException where
  show Overflow = "arithmetic overflow"
  show Underflow = "arithmetic underflow"
  show LossOfPrecision = "loss of precision"
  show DivideByZero = "divide by zero"
  show Denormal = "denormal"
  show RatioZeroDenominator = "Ratio has zero denominator"

newtype PatternMatchFail = PatternMatchFail String
instance Show PatternMatchFail where show (PatternMatchFail message) = message
instance Exception PatternMatchFail

newtype RecSelError = RecSelError String
instance Show RecSelError where show (RecSelError message) = message
instance Exception RecSelError

newtype RecConError = RecConError String
instance Show RecConError where show (RecConError message) = message
instance Exception RecConError

newtype NoMethodError = NoMethodError String
instance Show NoMethodError where show (NoMethodError message) = message
instance Exception NoMethodError

data FixIOException = FixIOException
instance Show FixIOException where show _ = "cyclic evaluation in fixIO"
instance Exception FixIOException

-- The compiler calls these where a match fails, and where a field or a method is missing. It supplies the message.
patternFailure, missingSelector, missingField, missingMethod :: String -> a
patternFailure message = throw (PatternMatchFail message)
missingSelector message = throw (RecSelError message)
missingField message = throw (RecConError message)
missingMethod message = throw (NoMethodError message)

-- * Exits, and errors of input and output

data ExitCode = ExitSuccess | ExitFailure Int deriving (Eq, Ord, Show, Read)
instance Exception ExitCode

data IOErrorType
  = AlreadyExists | NoSuchThing | ResourceBusy | ResourceExhausted | EOF | IllegalOperation | PermissionDenied
  | UserError | InappropriateType | InvalidArgument | ResourceVanished
  -- No function tests for any other kind, so it needs only its description.
  | OtherError String
  deriving Eq

instance Show IOErrorType where
  show kind = case kind of
    AlreadyExists -> "already exists"
    NoSuchThing -> "does not exist"
    ResourceBusy -> "resource busy"
    ResourceExhausted -> "resource exhausted"
    EOF -> "end of file"
    IllegalOperation -> "illegal operation"
    PermissionDenied -> "permission denied"
    UserError -> "user error"
    InappropriateType -> "inappropriate type"
    InvalidArgument -> "invalid argument"
    ResourceVanished -> "resource vanished"
    OtherError description -> description

data IOException = IOError
  { errorHandle :: Maybe Handle
  , errorType :: IOErrorType
  , errorFile :: Maybe FilePath
  , errorLocation, errorDetail :: String
  } deriving Eq
instance Exception IOException

type IOError = IOException

instance Show IOException where
  show (IOError handle kind file location detail) =
    before subject (before location (name ++ if null detail then "" else " (" ++ detail ++ ")"))
    where
      subject = maybe (maybe "" show handle) id file
      !name = show kind
      {-# NOINLINE before #-}
      before :: String -> String -> String
      before part rest = if null part then rest else part ++ ':' : ' ' : rest

userError :: String -> IOError
userError = IOError Nothing UserError Nothing ""

ioError :: IOError -> IO a
ioError = throwIO
