-- Defines Unicode's full conversions between cases, in which one character may become several.
-- Uses Base, and Data.Char for the simple conversions.

module Packed.Case (upperCase, lowerCase, foldedCase, titleCase) where

import Base
import Data.Char

upperCase, lowerCase, foldedCase :: Char -> String
upperCase c
  | isAscii c = [toUpper c]
  | hasIotaBelow c = [withoutIota c, capitalIota]
  | otherwise = case dropWhile ((< c) . fst) expansions of
      (key, expansion) : _ | key == c -> expansion
      _ -> [toUpper c]
-- The dot of the Turkish capital I stays, as a mark.
lowerCase c = if c == '\x130' then "i\x307" else [toLower c]
-- The dotless i is kept apart from i, and Cherokee folds to its capitals.
foldedCase c
  | c == '\x131' = [c]
  | inRange ('\x13A0', '\x13F5') (toUpper c) = [toUpper c]
  | otherwise = concatMap lowerCase (concatMap upperCase (lowerCase c))

-- A word starts at the first letter after a space.
titleCase :: String -> String
titleCase text = case break isLetter text of
  (gap, rest) -> gap ++ case rest of
    [] -> []
    first : others -> case break isSpace others of
      (word, later) -> titleOf first ++ concatMap lowerLetter word ++ titleCase later
  where lowerLetter c = if isLetter c then lowerCase c else [c]

-- The title case of a character that expands has one capital, and keeps an iota below the letter.
titleOf :: Char -> String
titleOf c
  | hasIotaBelow c = [chr (ord c .|. 8)]
  | Just title <- lookup (toLower c) (zip "\x1FB3\x1FC3\x1FF3" "\x1FBC\x1FCC\x1FFC") = [title]
  | otherwise = case break isUpper (upperCase c) of
      (marks, capital : rest) | length marks + length rest > 0 -> marks ++ capital : map lowered rest
      _ -> [toTitle c]
  where lowered x = if x == capitalIota then '\x345' else toLower x

-- * Greek with an iota below

-- These are three rows of 16 codes, for alpha, eta and omega. Each has eight small letters and then their capitals.
hasIotaBelow :: Char -> Bool
hasIotaBelow c = inRange ('\x1F80', '\x1FAF') c

withoutIota :: Char -> Char
withoutIota c = chr ([0x1F08, 0x1F28, 0x1F68] !! quot (ord c - 0x1F80) 16 + rem (ord c) 8)

capitalIota :: Char
capitalIota = '\x399'

-- These are all the other characters whose upper case is several, in rising order.
expansions :: [(Char, String)]
expansions =
  [ ('\xDF', "SS"), ('\x149', "\x2BCN"), ('\x1F0', "J\x30C"), ('\x390', "\x399\x308\x301"), ('\x3B0', "\x3A5\x308\x301")
  , ('\x587', "\x535\x552"), ('\x1E96', "H\x331"), ('\x1E97', "T\x308"), ('\x1E98', "W\x30A"), ('\x1E99', "Y\x30A")
  , ('\x1E9A', "A\x2BE"), ('\x1F50', "\x3A5\x313"), ('\x1F52', "\x3A5\x313\x300"), ('\x1F54', "\x3A5\x313\x301")
  , ('\x1F56', "\x3A5\x313\x342"), ('\x1FB2', "\x1FBA\x399"), ('\x1FB3', "\x391\x399"), ('\x1FB4', "\x386\x399")
  , ('\x1FB6', "\x391\x342"), ('\x1FB7', "\x391\x342\x399"), ('\x1FBC', "\x391\x399"), ('\x1FC2', "\x1FCA\x399")
  , ('\x1FC3', "\x397\x399"), ('\x1FC4', "\x389\x399"), ('\x1FC6', "\x397\x342"), ('\x1FC7', "\x397\x342\x399")
  , ('\x1FCC', "\x397\x399"), ('\x1FD2', "\x399\x308\x300"), ('\x1FD3', "\x399\x308\x301"), ('\x1FD6', "\x399\x342")
  , ('\x1FD7', "\x399\x308\x342"), ('\x1FE2', "\x3A5\x308\x300"), ('\x1FE3', "\x3A5\x308\x301")
  , ('\x1FE4', "\x3A1\x313"), ('\x1FE6', "\x3A5\x342"), ('\x1FE7', "\x3A5\x308\x342"), ('\x1FF2', "\x1FFA\x399")
  , ('\x1FF3', "\x3A9\x399"), ('\x1FF4', "\x38F\x399"), ('\x1FF6', "\x3A9\x342"), ('\x1FF7', "\x3A9\x342\x399")
  , ('\x1FFC', "\x3A9\x399"), ('\xFB00', "FF"), ('\xFB01', "FI"), ('\xFB02', "FL"), ('\xFB03', "FFI"), ('\xFB04', "FFL")
  , ('\xFB05', "ST"), ('\xFB06', "ST"), ('\xFB13', "\x544\x546"), ('\xFB14', "\x544\x535"), ('\xFB15', "\x544\x53B")
  , ('\xFB16', "\x54E\x546"), ('\xFB17', "\x544\x53D")
  ]
