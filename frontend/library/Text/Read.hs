-- Defines `readMaybe`, the combinators and the instances of `ReadPrec`, and `lexP`.
-- Uses Base, where a `ReadPrec` is a function from a precedence to a `ReadS`.

module Text.Read
  (module Text.Read, Read (..), ReadS, ReadPrec, readPrec_to_S, reads, read, readParen, lex, readEither) where

import Base hiding (EOF)

infixr 5 +++, <++

readMaybe :: Read a => String -> Maybe a
readMaybe text = either (const Nothing) Just (readEither text)

-- * Readers with a precedence

type Prec = Int

minPrec :: Prec
minPrec = 0

readS_to_Prec :: (Prec -> ReadS a) -> ReadPrec a
readS_to_Prec = ReadPrec

instance Functor ReadPrec where fmap f reader = reader >>= return . f
instance Applicative ReadPrec where
  pure x = ReadPrec (\_ text -> [(x, text)])
  function <*> reader = function >>= (<$> reader)
instance Monad ReadPrec where
  ReadPrec first >>= next =
    ReadPrec (\level text -> concat [readPrec_to_S (next x) level rest | (x, rest) <- first level text])
instance MonadFail ReadPrec where fail _ = pfail
instance Alternative ReadPrec where { empty = pfail; (<|>) = (+++) }
instance MonadPlus ReadPrec

pfail :: ReadPrec a
pfail = ReadPrec (\_ _ -> [])

(+++), (<++) :: ReadPrec a -> ReadPrec a -> ReadPrec a
ReadPrec one +++ ReadPrec other = ReadPrec (one <> other)
ReadPrec one <++ ReadPrec other = ReadPrec $ \level text -> case one level text of
  [] -> other level text
  found -> found

choice :: [ReadPrec a] -> ReadPrec a
choice readers = ReadPrec (foldMap readPrec_to_S readers)

prec :: Prec -> ReadPrec a -> ReadPrec a
prec own (ReadPrec inside) = ReadPrec (\level text -> if level > own then [] else inside own text)

step, reset, parens :: ReadPrec a -> ReadPrec a
step (ReadPrec inside) = ReadPrec (inside . succ)
reset (ReadPrec inside) = ReadPrec (\_ -> inside minPrec)
parens (ReadPrec inside) = ReadPrec (\level -> inside level <> readParen True (inside minPrec))

get :: ReadPrec Char
get = ReadPrec (\_ text -> [(c, rest) | c : rest <- [text]])

look :: ReadPrec String
look = ReadPrec (\_ text -> [(text, text)])

readListDefault :: Read a => ReadS [a]
readListDefault = readPrec_to_S readListPrec minPrec

readListPrecDefault :: Read a => ReadPrec [a]
readListPrecDefault = ReadPrec (\_ -> readBracketed)

-- * Lexemes

data Lexeme = Char Char | String String | Punc String | Ident String | Symbol String | Number Rational | EOF
  deriving (Eq, Show)

lexP :: ReadPrec Lexeme
lexP = fmap classify (ReadPrec (\_ -> lex))
  where
    classify token = case token of
      [] -> EOF
      '\'' : _ -> Char (read token)
      '"' : _ -> String (read token)
      c : _ | [(number, _)] <- readUnsigned token -> Number (decimalValue number)
            | isAlpha c || c == '_' -> Ident token
            | c `elem` "()[]{},;`" || token `elem` words ".. :: = \\ | <- -> @ ~ =>" -> Punc token
            | otherwise -> Symbol token
