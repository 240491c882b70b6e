-- Defines `Lexeme`, which Text.Read and Text.Read.Lex share.
-- Uses Base.

module Text.Read.Lexeme (Lexeme (..), classify) where

import Base hiding (EOF)

data Lexeme = Char Char | String String | Punc String | Ident String | Symbol String | Number Rational | EOF
  deriving (Eq, Show)

instance Read Lexeme where readsPrec _ text = [(classify token, rest) | (token, rest) <- lex text]

-- Gives the meaning of a token that `lex` has found.
classify :: String -> Lexeme
classify token = case token of
  [] -> EOF
  '\'' : _ -> Char (read token)
  '"' : _ -> String (read token)
  c : _ | [(number, _)] <- readUnsigned token -> Number (decimalValue number)
        | isAlpha c || c == '_' -> Ident token
        | c `elem` "()[]{},;`" || token `elem` words ".. :: = \\ | <- -> @ ~ =>" -> Punc token
        | otherwise -> Symbol token
