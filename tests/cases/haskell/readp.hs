-- `ReadP` gives its results in GHC's order, and `lex` takes time only for the token that it finds.
import Data.Char
import Data.List (unfoldr)
import Text.ParserCombinators.ReadP
import qualified Text.Read as Read
import qualified Text.Read.Lex as Lex

newtype Word' = Word' String deriving Show
instance Read Word' where readPrec = Read.parens (Word' <$> Read.lift (skipSpaces *> munch1 isLower))

parses :: Show a => ReadP a -> String -> IO ()
parses parser text = print (readP_to_S parser text)

tokens :: String -> [String]
tokens = unfoldr (\text -> case lex text of { [found@(_ : _, _)] -> Just found; _ -> Nothing })

main :: IO ()
main = do
  parses (choice ['a' <$ look, return 'b', get, 'd' <$ string "x", 'e' <$ (get <++ get), 'f' <$ many get]) "x"
  parses (many (string "a" +++ string "aa")) "aaa"
  parses (sepBy (munch isAlpha) (char ',')) "a,"
  let bracket = return (\a b -> "(" ++ a ++ " " ++ b ++ ")")
  parses (chainl1 (many1 get) bracket +++ chainr1 (many1 get) bracket) "abc"
  parses (manyTill (many1 get) (char 'c')) "abcc"
  parses (gather (skipMany1 (satisfy isDigit) <* optional (char '.'))) "12."
  parses ((string "ab" +++ string "a") <++ string "abc") "abc"
  parses (count 2 (readS_to_P reads) +++ endBy1 Lex.readHexP (char ' ') :: ReadP [Int]) "10 11 "
  parses (between (Lex.expect (Lex.Punc "(")) Lex.hsLex Lex.lex <* eof) "( \"a\\&\\SOH\" )"
  print [Lex.numberToInteger n | (Lex.Number n, _) <- concatMap (readP_to_S Lex.lex) ["0x1F", "1.5"]]
  print (read "[one, (two)]" :: [Word'])
  print (Read.readPrec_to_S (Read.get Read.+++ return 'r') 0 "x")
  print (tokens "0x1Fg 0o78 1.5e-3e 1.e 2e+ '\\^A' '\\X41' \"a\\  \\b\\\"\" a_'.\191+ ''' x")
  print (readLitChar "\\n\\&x", lexLitChar "\\1234\\&5")
  -- The end of this text must never be looked at.
  print (tokens ("1 'c' \"s\" ! " ++ "\171" ++ undefined))
