-- Defines more ways to catch exceptions, `assert`, and the exceptions that Base does not need.
-- Uses Base, from which it also exports the class `Exception`, `throw` and `catch`.

module Control.Exception
  ( module Control.Exception, SomeException (..), Exception (toException, fromException, displayException)
  , ErrorCall (..), ArithException (..), IOException, PatternMatchFail (..), RecSelError (..), RecConError (..)
  , NoMethodError (..), AsyncException (..), throw, throwIO, ioError, catch, evaluate, onException, finally, bracket
  ) where

import Base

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

mapException :: (Exception e, Exception f) => (e -> f) -> a -> a
mapException change x = unsafePerformIO (catch (evaluate x) (throwIO . change))
