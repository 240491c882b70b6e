-- Defines the combinators of `ReadP`, a parser that gives every parse.
-- Uses Base, and Text.ParserCombinators.ReadP.Process for the type.

module Text.ParserCombinators.ReadP (module Text.ParserCombinators.ReadP, ReadP, ReadS, readP_to_S, readS_to_P) where

import Base
import Text.ParserCombinators.ReadP.Process

infixr 5 +++, <++

-- * Primitives

get :: ReadP Char
get = ReadP Consume

look :: ReadP String
look = ReadP Peek

pfail :: ReadP a
pfail = empty

(+++), (<++) :: ReadP a -> ReadP a -> ReadP a
(+++) = (<|>)

-- The left parser is tried ahead, until it dies or has a result. Then the input that it took is consumed, and it goes
-- on from where it stopped.
left <++ right = ReadP $ \next ->
  let tryAhead process text !taken = case process of
        Consume more | c : rest <- text -> tryAhead (more c) rest (taken + 1)
        Peek more -> tryAhead (more text) text taken
        Yield _ _ -> skip taken (_continue process next)
        Finished results -> resume results next
        _ -> followedBy right next
  in Peek (\text -> tryAhead (toProcess left) text 0)

-- Goes on from each result of a process.
_continue :: Process a -> (a -> Process r) -> Process r
_continue process next = case process of
  Consume more -> Consume (\c -> _continue (more c) next)
  Peek more -> Peek (\text -> _continue (more text) next)
  Yield x others -> alongside (next x) (_continue others next)
  Finished results -> resume results next
  Dead -> Dead

gather :: ReadP a -> ReadP (String, a)
gather parser = ReadP (\next -> _record [] (toProcess parser) next)

-- Like `_continue`, but it also passes on the characters that were consumed, which it keeps in reverse.
_record :: String -> Process a -> ((String, a) -> Process r) -> Process r
_record seen process next = case process of
  Consume more -> Consume (\c -> _record (c : seen) (more c) next)
  Peek more -> Peek (\text -> _record seen (more text) next)
  Yield x others -> alongside (next (reverse seen, x)) (_record seen others next)
  Finished results -> Peek $ \text ->
    resume [((reverse seen ++ fst (consumed text rest), x), rest) | (x, rest) <- results] next
  Dead -> Dead

-- * Characters

eof :: ReadP ()
eof = look >>= \text -> unless (null text) pfail

satisfy :: (Char -> Bool) -> ReadP Char
satisfy wanted = get >>= \c -> if wanted c then return c else pfail

char :: Char -> ReadP Char
char wanted = satisfy (wanted ==)

string :: String -> ReadP String
string wanted = look >>= \text -> if wanted `isPrefixOf` text then _over wanted else pfail

munch, munch1 :: (Char -> Bool) -> ReadP String
munch wanted = look >>= \text -> _over (takeWhile wanted text)
munch1 wanted = liftA2 (:) (satisfy wanted) (munch wanted)

-- Consumes a text that is known to come next.
_over :: String -> ReadP String
_over prefix = ReadP (\next -> foldr (\_ rest -> Consume (\_ -> rest)) (next prefix) prefix)

skipSpaces :: ReadP ()
skipSpaces = look >>= go
  where
    go (c : rest) | isSpace c = get >> go rest
    go _ = return ()

-- * Choice

choice :: [ReadP a] -> ReadP a
choice parsers = foldr (+++) pfail parsers

option :: a -> ReadP a -> ReadP a
option fallback parser = parser +++ return fallback

optional :: ReadP a -> ReadP ()
optional parser = option () (() <$ parser)

between :: ReadP open -> ReadP close -> ReadP a -> ReadP a
between open close parser = open *> parser <* close

-- * Repetition
--
-- Each loop keeps its items in reverse, so that a parse that stops early and then fails costs constant time.

count :: Int -> ReadP a -> ReadP [a]
count times parser = go times []
  where go n items = if n <= 0 then return (reverse items) else parser >>= \x -> go (n - 1) (x : items)

many, many1 :: ReadP a -> ReadP [a]
many parser = go [] where go items = return (reverse items) +++ (parser >>= \x -> go (x : items))
many1 parser = liftA2 (:) parser (many parser)

skipMany, skipMany1 :: ReadP a -> ReadP ()
skipMany parser = return () +++ skipMany1 parser
skipMany1 parser = parser >> skipMany parser

sepBy, sepBy1, endBy, endBy1 :: ReadP a -> ReadP separator -> ReadP [a]
sepBy parser separator = option [] (sepBy1 parser separator)
sepBy1 parser separator = liftA2 (:) parser (many (separator >> parser))
endBy parser separator = many (parser <* separator)
endBy1 parser separator = many1 (parser <* separator)

manyTill :: ReadP a -> ReadP end -> ReadP [a]
manyTill parser end = go [] where go items = (reverse items <$ end) <++ (parser >>= \x -> go (x : items))

chainl, chainr :: ReadP a -> ReadP (a -> a -> a) -> a -> ReadP a
chainl operand operator fallback = option fallback (chainl1 operand operator)
chainr operand operator fallback = option fallback (chainr1 operand operator)

chainl1, chainr1 :: ReadP a -> ReadP (a -> a -> a) -> ReadP a
chainl1 operand operator = operand >>= go
  where go left = option left (operator >>= \f -> operand >>= \right -> go (f left right))
chainr1 operand operator = operand >>= go id
  where go pending x = option (pending x) (operator >>= \f -> operand >>= go (pending . f x))
