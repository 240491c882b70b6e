-- Defines the class `Error` of errors that can be made from a message, and the choice in `Either` that it allows.
-- Uses Base.

module Control.Monad.Error.Message (Error (..), ErrorList (..)) where

import Base

class Error a where
  noMsg :: a
  strMsg :: String -> a
  noMsg = strMsg ""
  strMsg _ = noMsg

class ErrorList a where
  listMsg :: String -> [a]

instance Error IOException where strMsg = userError
instance ErrorList a => Error [a] where strMsg = listMsg
instance ErrorList Char where listMsg message = message

instance Error e => Alternative (Either e) where
  empty = Left noMsg
  (<|>) = (<>)
instance Error e => MonadPlus (Either e)
