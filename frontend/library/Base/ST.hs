-- `ST` is `IO` under a type that keeps its references from leaving.

newtype ST s a = ST (IO a) deriving (Functor, Applicative, Monad, Semigroup, Monoid)

instance MonadFail (ST s) where fail = error
instance Show (ST s a) where show _ = "<<ST action>>"

data RealWorld

runST :: (forall s. ST s a) -> a
runST computation = unsafePerformIO (stToIO computation)

stToIO :: ST RealWorld a -> IO a
stToIO (ST action) = action
