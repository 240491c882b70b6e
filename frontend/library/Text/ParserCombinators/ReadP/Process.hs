-- Defines the type `ReadP`, and the processes that it runs as. The design is Koen Claessen's, from "Parallel Parsing
-- Processes": all the alternatives advance together, so no input is kept to go back to, and shorter parses come first.
-- Text.Read needs only this part of ReadP.
-- Uses Base.

module Text.ParserCombinators.ReadP.Process (module Text.ParserCombinators.ReadP.Process) where

import Base

data Process a
  = Consume (Char -> Process a)
  | -- Sees the rest of the input, and consumes none of it.
    Peek (String -> Process a)
  | -- Gives a result at this point of the input, and goes on.
    Yield a (Process a)
  | -- Has all its results already, each with its own rest of the input. There is at least one.
    Finished [(a, String)]
  | Dead

-- A parser is given what follows it, so that `>>=` takes constant time however it is nested.
newtype ReadP a = ReadP {followedBy :: forall r. (a -> Process r) -> Process r}

finished :: [(a, String)] -> Process a
finished results = if null results then Dead else Finished results

runProcess :: Process a -> ReadS a
runProcess process text = case process of
  Consume next | c : rest <- text -> runProcess (next c) rest
  Peek next -> runProcess (next text) text
  Yield x others -> (x, text) : runProcess others text
  Finished results -> results
  _ -> []

-- Runs two processes in step. The order of the clauses decides the order of results that end at the same point.
alongside :: Process a -> Process a -> Process a
alongside (Yield x left) right = Yield x (alongside left right)
alongside left (Yield x right) = Yield x (alongside left right)
alongside Dead right = right
alongside left Dead = left
alongside (Consume left) (Consume right) = Consume (\c -> alongside (left c) (right c))
alongside (Finished left) (Finished right) = Finished (left ++ right)
alongside (Finished left) right = Peek (\text -> Finished (left ++ runProcess right text))
alongside left (Finished right) = Peek (\text -> Finished (runProcess left text ++ right))
alongside (Peek left) (Peek right) = Peek (\text -> alongside (left text) (right text))
alongside (Peek left) right = Peek (\text -> alongside (left text) right)
alongside left (Peek right) = Peek (\text -> alongside left (right text))

-- Goes on from each of some results, at its own place in the input.
resume :: [(a, String)] -> (a -> Process r) -> Process r
resume results next = finished [result | (x, rest) <- results, result <- runProcess (next x) rest]

-- Consumes a number of characters, and then goes on.
skip :: Int -> Process a -> Process a
skip count next = if count <= 0 then next else Consume (\_ -> skip (count - 1) next)

toProcess :: ReadP a -> Process a
toProcess parser = followedBy parser (\x -> Yield x Dead)

readP_to_S :: ReadP a -> ReadS a
readP_to_S parser = runProcess (toProcess parser)

readS_to_P :: ReadS a -> ReadP a
readS_to_P reader = ReadP (\next -> Peek (\text -> resume (reader text) next))

instance Functor ReadP where fmap f parser = ReadP (\next -> followedBy parser (\x -> next (f x)))
instance Applicative ReadP where
  pure x = ReadP (\next -> next x)
  function <*> argument = function >>= \f -> fmap f argument
  first *> second = first >>= \_ -> second
instance Monad ReadP where parser >>= f = ReadP (\next -> followedBy parser (\x -> followedBy (f x) next))
instance MonadFail ReadP where fail _ = empty
instance Alternative ReadP where
  empty = ReadP (\_ -> Dead)
  left <|> right = ReadP (\next -> alongside (followedBy left next) (followedBy right next))
instance MonadPlus ReadP
