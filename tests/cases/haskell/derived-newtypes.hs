{-# LANGUAGE GeneralizedNewtypeDeriving, TupleSections, KindSignatures #-}
{-# LANGUAGE MultiParamTypeClasses #-}
import Control.Monad.State
import Data.Kind (Type)
newtype App (m :: Type -> Type) a = App (StateT Int m a) deriving (Functor, Applicative, Monad, MonadState Int, MonadIO, MonadTrans)
main = let App m = modify (+1) >> lift (print 1) >> gets (,"x") in runStateT m 1 >>= print
  >> print (answer, pick (Left (Age 1)), pick (Right [Age 2, Age 3]))

class Pick a where pick :: Either a [a] -> a
instance Pick Int where pick = either id sum
newtype Age = Age Int deriving (Show, Pick)

class Given where answer :: Int
instance Given where answer = 42
