-- Defines `ST`, which is `IO` under a type that keeps its references from escaping, with `runST` and `stToIO`.
--
-- Uses Exception for `error`, IO for `unsafePerformIO`, and Monad and Show for the classes.
--
-- The compiler knows nothing here by name.

type role ST nominal _
newtype ST s a = ST (IO a) deriving (Functor, Applicative, Monad, Semigroup, Monoid)

instance MonadFail (ST s) where fail = error
instance Show (ST s a) where show _ = "<<ST action>>"

data RealWorld

-- The computation works for every `s`, so it can touch only the references that it makes, and running it is pure.
runST :: (forall s. ST s a) -> a
runST computation = unsafePerformIO (stToIO computation)

stToIO :: ST RealWorld a -> IO a
stToIO (ST action) = action
