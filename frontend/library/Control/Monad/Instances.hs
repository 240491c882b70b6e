-- Defines nothing of its own. It exports the classes `Functor` and `Monad` from Base, which has their instances.

module Control.Monad.Instances (Functor (..), Monad (..)) where

import Base
