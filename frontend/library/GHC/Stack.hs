-- Defines call stacks. The compiler records no calls, so `HasCallStack` always holds, and `callStack` is empty. A stack
-- that a program builds itself works in full.
-- Uses Base and Data.List.

module GHC.Stack
  ( HasCallStack, CallStack, SrcLoc (..), callStack, emptyCallStack, getCallStack, fromCallSiteList, pushCallStack
  , popCallStack, freezeCallStack, withFrozenCallStack, prettyCallStack, prettySrcLoc, currentCallStack, whoCreated
  , renderStack, errorWithStackTrace
  ) where

import Base
import Data.List (intercalate)

class HasCallStack
instance HasCallStack

callStack :: CallStack
callStack = emptyCallStack

withFrozenCallStack :: a -> a
withFrozenCallStack x = x

-- * Stacks

-- The latest call comes first. Pushing and popping leave a frozen stack as it is.
data CallStack = CallStack {isFrozen :: Bool, getCallStack :: [(String, SrcLoc)]}
instance Show CallStack where showsPrec _ = shows . getCallStack

data SrcLoc = SrcLoc
  { srcLocPackage, srcLocModule, srcLocFile :: String
  , srcLocStartLine, srcLocStartCol, srcLocEndLine, srcLocEndCol :: Int
  } deriving (Eq, Show)

emptyCallStack :: CallStack
emptyCallStack = fromCallSiteList []

fromCallSiteList :: [(String, SrcLoc)] -> CallStack
fromCallSiteList = CallStack False

pushCallStack :: (String, SrcLoc) -> CallStack -> CallStack
pushCallStack call stack = if isFrozen stack then stack else fromCallSiteList (call : getCallStack stack)

popCallStack, freezeCallStack :: CallStack -> CallStack
popCallStack stack = if isFrozen stack then stack else fromCallSiteList (drop 1 (getCallStack stack))
freezeCallStack stack = stack {isFrozen = True}

prettyCallStack :: CallStack -> String
prettyCallStack stack = case getCallStack stack of
  [] -> ""
  calls -> intercalate "\n  " ("CallStack (from HasCallStack):" : map described calls)
  where described (function, place) = function ++ ", called at " ++ prettySrcLoc place

prettySrcLoc :: SrcLoc -> String
prettySrcLoc (SrcLoc package name file line column _ _) =
  file ++ ":" ++ show line ++ ":" ++ show column ++ " in " ++ package ++ ":" ++ name

-- * The stacks of GHC's profiler, which are empty in a program that is not profiled

currentCallStack :: IO [String]
currentCallStack = return []

whoCreated :: a -> IO [String]
whoCreated _ = return []

renderStack :: [String] -> String
renderStack calls = "CallStack (from -prof):" ++ concatMap ("\n  " ++) (reverse calls)

errorWithStackTrace :: String -> a
errorWithStackTrace = error
