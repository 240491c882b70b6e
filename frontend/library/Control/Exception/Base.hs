-- Defines two exceptions as values. It exports most of Control.Exception, and `FixIOException` from Base.

module Control.Exception.Base (module Control.Exception.Base, module Control.Exception, FixIOException (..)) where

import Base (FixIOException (..))
import Control.Exception hiding (Handler (..), allowInterrupt, catches, interruptible)

nonTermination, nestedAtomically :: SomeException
nonTermination = toException NonTermination
nestedAtomically = toException NestedAtomically
