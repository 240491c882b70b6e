-- Defines the parsing of options on a command line, in the style of GNU programs.
-- Uses Base and Data.List.

module System.Console.GetOpt (ArgOrder (..), OptDescr (..), ArgDescr (..), getOpt, getOpt', usageInfo) where

import Base
import Data.List (intercalate)

data ArgOrder a = RequireOrder | Permute | ReturnInOrder (String -> a) deriving Functor

-- An option has its letters, its long names, its argument and its explanation.
data OptDescr a = Option [Char] [String] (ArgDescr a) String deriving Functor

data ArgDescr a = NoArg a | ReqArg (String -> a) String | OptArg (Maybe String -> a) String deriving Functor

-- * Usage

usageInfo :: String -> [OptDescr a] -> String
usageInfo heading options = unlines (heading : zipWith3 line (aligned shorts) (aligned longs) explanations)
  where
    (shorts, longs, explanations) = unzip3 (concatMap usageRows options)
    aligned column = let room = maximum (map length column) in map (\cell -> take room (cell ++ repeat ' ')) column
    line short long explanation = concatMap ("  " ++) [short, long, explanation]

-- Gives a row for each line of an option's explanation. Only the first has its short and long forms.
usageRows :: OptDescr a -> [(String, String, String)]
usageRows (Option letters names described explanation) = case lines explanation of
  [] -> [(shorts, longs, "")]
  first : others -> (shorts, longs, first) : [("", "", other) | other <- others]
  where
    shorts = intercalate ", " ['-' : letter : afterShort | letter <- letters]
    longs = intercalate ", " ["--" ++ name ++ afterLong | name <- names]
    (afterShort, afterLong) = case described of
      NoArg _ -> ("", "")
      ReqArg _ what -> (' ' : what, '=' : what)
      OptArg _ what -> ("[" ++ what ++ "]", "[=" ++ what ++ "]")

-- * Parsing

-- What one option, or one word that is no option, turns out to be.
data Item a = Recognised a | Operand String | Unrecognised String | Faulty String

-- Gives the options, the other words, and the messages of errors.
getOpt :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String])
getOpt order options given = (found, operands, faults ++ map complaint unknown)
  where
    (found, operands, unknown, faults) = getOpt' order options given
    complaint option = "unrecognized option `" ++ option ++ "'\n"

-- This gives the options that it does not know apart from the errors.
getOpt' :: ArgOrder a -> [OptDescr a] -> [String] -> ([a], [String], [String], [String])
getOpt' order options given =
  ([x | Recognised x <- items], [s | Operand s <- items], [s | Unrecognised s <- items], [s | Faulty s <- items])
  where
    items = go given
    go remaining = case (remaining, order) of
      ([], _) -> []
      ("--" : rest, _) -> map operand rest
      (('-' : '-' : text) : rest, _) -> continue (longOption options text rest)
      (('-' : letter : text) : rest, _) -> continue (shortOption options letter text rest)
      (_, RequireOrder) -> map Operand remaining
      (word : rest, _) -> operand word : go rest
    continue (item, rest) = item : go rest
    operand word = case order of { ReturnInOrder wrap -> Recognised (wrap word); _ -> Operand word }

-- Parses what follows `--`, and gives the words that are left. A name may be cut short if only one starts that way.
longOption :: [OptDescr a] -> String -> [String] -> (Item a, [String])
longOption options text rest = case if null exact then named (name `isPrefixOf`) else exact of
  [] -> (Unrecognised ("--" ++ text), rest)
  [Option _ _ (NoArg _) _] | Just _ <- attached -> (fault written "doesn't allow an argument\n", rest)
  [Option _ _ described _] -> withArgument written described attached rest
  several -> (ambiguous written several, rest)
  where
    (name, afterName) = break (== '=') text
    attached = if null afterName then Nothing else Just (tail afterName)
    written = "--" ++ name
    named fits = [option | option@(Option _ names _ _) <- options, any fits names]
    exact = named (name ==)

-- Parses a letter. The text after it is its argument if it takes one, and otherwise more options.
shortOption :: [OptDescr a] -> Char -> String -> [String] -> (Item a, [String])
shortOption options letter text rest = case filter hasLetter options of
  [] -> (Unrecognised written, textAndRest)
  [Option _ _ (NoArg x) _] -> (Recognised x, textAndRest)
  [Option _ _ described _] -> withArgument written described (if null text then Nothing else Just text) rest
  several -> (ambiguous written several, rest)
  where
    written = ['-', letter]
    hasLetter (Option letters _ _ _) = letter `elem` letters
    textAndRest = if null text then rest else ('-' : text) : rest

-- Gives an option the argument that is attached to it. One that needs an argument may take the next word instead.
withArgument :: String -> ArgDescr a -> Maybe String -> [String] -> (Item a, [String])
withArgument written described attached rest = case described of
  NoArg x -> (Recognised x, rest)
  OptArg make _ -> (Recognised (make attached), rest)
  ReqArg make what -> case toList attached ++ rest of
    value : others -> (Recognised (make value), others)
    [] -> (fault written ("requires an argument " ++ what ++ "\n"), [])

fault :: String -> String -> Item a
fault written problem = Faulty ("option `" ++ written ++ "' " ++ problem)

ambiguous :: String -> [OptDescr a] -> Item a
ambiguous written several = fault written (usageInfo "is ambiguous; could be one of:" several)
