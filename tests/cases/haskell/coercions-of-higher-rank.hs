-- `coerce` under a nested `forall`, and on newtypes that lack their last arguments.
{-# LANGUAGE DerivingVia, FlexibleInstances, GADTs, GeneralizedNewtypeDeriving, RankNTypes #-}
import Control.Monad.Reader
import Data.Coerce
import Data.Functor.Identity
import Data.IORef

class Monad m => Masks m where
  masked :: ((forall a. m a -> m a) -> m b) -> m b
  shown :: (forall a. Show a => a -> m ()) -> m ()
  stored :: IORef (Hoist m) -> m Int

instance Masks IO where
  masked use = use (\action -> putStr "restored " >> action)
  shown say = say 'x' >> say [True]
  stored cell = readIORef cell >>= \(Hoist _ f) -> f (pure 1)

instance (Masks m, MonadIO m) => Masks (ReaderT r m) where
  masked use = ReaderT (\r -> masked (\restore -> runReaderT (use (mapReaderT restore)) r))
  shown say = ReaderT (\r -> shown (\x -> runReaderT (say x) r))
  stored cell = liftIO (readIORef cell) >>= \(Hoist _ f) -> f (pure 2)

data Hoist m = Hoist Int (forall a. m a -> m a)

newtype App a = App (ReaderT Int IO a)
  deriving (Functor, Applicative, Monad, Masks) via ReaderT Int IO

newtype Plain a = Plain (IO a) deriving newtype (Functor, Applicative, Monad, Masks)

-- Its field does not end with its parameter, so it is related to `ReaderT` only at each argument.
class Scoped m where scoped :: ((forall a. m a -> m a) -> m b) -> m b
instance Scoped (ReaderT Int m) where scoped use = use (\(ReaderT f) -> ReaderT (f . (+ 1)))
newtype Handler a = Handler (Int -> IO a) deriving Scoped via ReaderT Int IO

newtype Age = Age Int deriving stock Show

-- The two bodies have different shapes, and one `forall` is inside another.
newtype Wrapped = Wrapped (forall a. (forall b. Identity b -> a -> b) -> Identity a -> Age)
newtype Bare = Bare (forall a. (forall b. b -> a -> b) -> a -> Int)

newtype Natural f g = Natural (forall a. f a -> g a)
data Holder f = Holder (f Int) (f Char)
newtype Function a b = Function (a -> b)
data Table p = Table (p Int Int)

-- The proof under the quantifier rests on one that is known only at run time.
newtype Constant b = Constant (forall a. a -> (a, b))
newtype Other b = Other (forall a. Identity a -> (a, b))
data Nest a = Flat (Constant a) | Nest (Nest [a])

deep :: Coercible a b => Nest a -> (forall c. Other c -> String) -> b -> String
deep (Flat constant) say x = say (coerce constant `asTypeOf` Other (\(Identity a) -> (a, x)))
deep (Nest inner) say x = deep inner say [x]

data Is a where IsInt :: Is Int

refined :: Is a -> Constant a -> Other Age
refined IsInt = coerce

main :: IO ()
main = do
  cell <- newIORef (Hoist 0 (fmap id))
  let App app = masked (\restore -> restore (stored cell) >>= restore . App . lift . print) >> shown (App . lift . print)
  runReaderT app 0
  plainCell <- newIORef (Hoist 0 (Plain (putStr "hoisted ") >>))
  let Plain plain = stored plainCell
  plain >>= print
  let Handler handler = scoped (\inner -> inner (inner (Handler print)))
  handler 40
  case coerce (Wrapped (\f (Identity a) -> f (Identity (Age 3)) a)) of Bare f -> print (f const ())
  case coerce (Natural (\(Handler f) -> f 5)) :: Natural (ReaderT Int IO) Plain of
    Natural f | Plain action <- f ask -> action >>= print
  case coerce (Holder (App ask) (pure 'h')) :: Holder (ReaderT Int IO) of
    Holder number letter -> runReaderT ((,) <$> number <*> letter) 6 >>= print
  case coerce (Table (Function succ)) :: Table (->) of Table f -> print (f 6)
  putStrLn (deep (Nest (Flat (Constant (\a -> (a, [1 :: Int]))))) (\(Other f) -> fst (f (Identity "deep"))) (Age 0))
  case refined IsInt (Constant (\a -> (a, 8))) of Other f -> print (f (Identity 'r'))
