-- Defines the class `Exception`, throwing and catching, `error`, and the exceptions that the rest of `Base` throws.
--
-- Uses IO for references, File for `FilePath`, and Core, Foldable, List, Monad, Read and Show.
--
-- The compiler knows `Exception`, `undefined`, `patternFailure`, `missingSelector`, `missingField` and `missingMethod`.
-- It implements `raise` and `catchAny`.

foreign import prim "raise" raise :: SomeException -> a
foreign import prim "io.catch" catchAny :: IO a -> (SomeException -> IO a) -> IO a
-- This effect does nothing. What follows it cannot be moved before the earlier effects, so an exception that is thrown
-- after it is thrown at the right moment.
foreign import prim "world.sync" synchronise :: IO ()

-- * The class

data SomeException = forall e. Exception e => SomeException e

class Show e => Exception e where
  toException :: e -> SomeException
  fromException :: SomeException -> Maybe e
  displayException :: e -> String
  toException e = SomeException e
  fromException (SomeException e) = sameException e
  displayException e = show e
  -- This hidden method gives each instance a cell of its own, which `sameException` uses. The compiler allows only
  -- instances for types without variables, so there is exactly one cell for each type.
  mailbox :: IORef (Maybe e)
  mailbox = unsafePerformIO (newIORef Nothing)

-- Gives the exception back if the types `a` and `b` are the same, without a cast. It puts the value in the mailbox of
-- `a` and looks in the mailbox of `b`, where it is found only if the two are one cell.
sameException :: forall a b. (Exception a, Exception b) => a -> Maybe b
sameException e = unsafePerformIO $ do
  writeIORef mailbox (Just e)
  received <- readIORef mailbox
  writeIORef mailbox (Nothing :: Maybe a)
  return received

instance Show SomeException where showsPrec level (SomeException e) = showsPrec level e
instance Exception SomeException where
  toException e = e
  fromException = Just
  displayException (SomeException e) = displayException e

-- * Throwing and catching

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
finally action cleanUp = onException action cleanUp <* cleanUp

bracket :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
bracket acquire release use = acquire >>= \resource -> finally (use resource) (release resource)

-- * Errors in pure code

newtype ErrorCall = ErrorCall String deriving (Eq, Ord)
instance Show ErrorCall where show (ErrorCall message) = message
instance Exception ErrorCall

error, errorWithoutStackTrace :: String -> a
error message = throw (ErrorCall message)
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
  | UserError | InappropriateType | InvalidArgument | ResourceVanished | OtherError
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
    OtherError -> "failed"

data IOException = IOError {errorType :: IOErrorType, errorFile :: Maybe FilePath, errorLocation, errorDetail :: String}
  deriving Eq
instance Exception IOException

type IOError = IOException

instance Show IOException where
  show (IOError kind file location detail) =
    before (maybe "" id file) (before location (name ++ if null detail then "" else " (" ++ detail ++ ")"))
    where
      !name = show kind
      before part rest = if null part then rest else part ++ ':' : ' ' : rest

userError :: String -> IOError
userError = IOError UserError Nothing ""

ioError :: IOError -> IO a
ioError = throwIO
