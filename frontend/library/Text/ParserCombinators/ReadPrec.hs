-- Defines the combinators and the instances of `ReadPrec`.
-- Uses Base, where a `ReadPrec` is a function from a precedence to a `ReadS`, and the type `ReadP` for conversions.

module Text.ParserCombinators.ReadPrec (module Text.ParserCombinators.ReadPrec, ReadPrec, readPrec_to_S) where

import Base
import Text.ParserCombinators.ReadP.Process (ReadP, readP_to_S, readS_to_P)

infixr 5 +++, <++

instance Functor ReadPrec where fmap f reader = reader >>= return . f
instance Applicative ReadPrec where
  pure x = ReadPrec (\_ text -> [(x, text)])
  function <*> reader = function >>= (<$> reader)
instance Monad ReadPrec where
  ReadPrec first >>= next =
    ReadPrec (\level text -> concat [runReadPrec (next x) level rest | (x, rest) <- first level text])
instance MonadFail ReadPrec where fail _ = pfail
instance Alternative ReadPrec where { empty = pfail; (<|>) = (+++) }
instance MonadPlus ReadPrec

-- * Precedence

type Prec = Int

minPrec :: Prec
minPrec = 0

prec :: Prec -> ReadPrec a -> ReadPrec a
prec own (ReadPrec inside) = ReadPrec (\level text -> if level > own then [] else inside own text)

step, reset :: ReadPrec a -> ReadPrec a
step (ReadPrec inside) = ReadPrec (inside . succ)
reset (ReadPrec inside) = ReadPrec (\_ -> inside minPrec)

-- * Input and choice

get :: ReadPrec Char
get = ReadPrec (\_ text -> [(c, rest) | c : rest <- [text]])

look :: ReadPrec String
look = ReadPrec (\_ text -> [(text, text)])

pfail :: ReadPrec a
pfail = ReadPrec (\_ _ -> [])

(+++), (<++) :: ReadPrec a -> ReadPrec a -> ReadPrec a
ReadPrec one +++ ReadPrec other = ReadPrec (one <> other)
ReadPrec one <++ ReadPrec other = ReadPrec $ \level text -> case one level text of
  [] -> other level text
  found -> found

choice :: [ReadPrec a] -> ReadPrec a
choice readers = ReadPrec (foldMap runReadPrec readers)

-- * Conversions

lift :: ReadP a -> ReadPrec a
lift parser = readP_to_Prec (\_ -> parser)

readP_to_Prec :: (Prec -> ReadP a) -> ReadPrec a
readP_to_Prec parser = ReadPrec (\level -> readP_to_S (parser level))

readPrec_to_P :: ReadPrec a -> Prec -> ReadP a
readPrec_to_P reader level = readS_to_P (readPrec_to_S reader level)

readS_to_Prec :: (Prec -> ReadS a) -> ReadPrec a
readS_to_Prec = ReadPrec
