-- Defines the Prelude's functions on lists, and the folds that lists use in their `Foldable` instance.
--
-- Uses Core, Char for `isSpace`, Exception for errors, and Number and Int for counting.
--
-- The compiler knows nothing here by name, but derived code uses `map` and `++`.

infixl 9 !!
infixr 5 ++

-- Throws the error of a function that was given an empty list.
emptyList :: String -> a
emptyList function = errorWithoutStackTrace ("Prelude." ++ function ++ ": empty list")

-- * Basic functions

head, last :: [a] -> a
head list = case list of { x : _ -> x; [] -> emptyList "head" }
last [] = emptyList "last"
last (first : others) = go first others where go held list = case list of { [] -> held; x : xs -> go x xs }

tail, init, reverse, cycle :: [a] -> [a]
tail list = case list of { _ : xs -> xs; [] -> emptyList "tail" }
init [] = emptyList "init"
init (first : others) = go first others
  where go held list = case list of { [] -> []; x : xs -> held : go x xs }
reverse list = foldlList (flip (:)) [] list
cycle [] = emptyList "cycle"
cycle list = let looped = list ++ looped in looped

(++) :: [a] -> [a] -> [a]
front ++ back = case front of { [] -> back; x : xs -> x : xs ++ back }

(!!) :: [a] -> Int -> a
list !! position = if position < 0 then errorWithoutStackTrace "Prelude.!!: negative index" else elementAt list position

elementAt :: [a] -> Int -> a
elementAt [] !_ = errorWithoutStackTrace "Prelude.!!: index too large"
elementAt (x : xs) n = if n == 0 then x else elementAt xs (n - 1)

-- * Mapping and filtering

map :: (a -> b) -> [a] -> [b]
map f list = go list where go rest = case rest of { [] -> []; x : xs -> f x : go xs }

filter, takeWhile, dropWhile :: (a -> Bool) -> [a] -> [a]
filter wanted list = go list
  where go rest = case rest of { [] -> []; x : xs -> if wanted x then x : go xs else go xs }
takeWhile wanted list = go list
  where go rest = case rest of { [] -> []; x : xs -> if wanted x then x : go xs else [] }
dropWhile unwanted list = go list
  where go rest = case rest of { [] -> []; x : xs -> if unwanted x then go xs else rest }

span, break :: (a -> Bool) -> [a] -> ([a], [a])
span wanted list = go list
  where
    go (x : xs) | wanted x = let (taken, left) = go xs in (x : taken, left)
    go rest = ([], rest)
break ends list = span (not . ends) list

-- * Folds and scans

foldrList :: (a -> b -> b) -> b -> [a] -> b
foldrList f end list = go list where go rest = case rest of { [] -> end; x : xs -> f x (go xs) }

foldlList, foldlList' :: (b -> a -> b) -> b -> [a] -> b
foldlList f start list = go start list where go total rest = case rest of { [] -> total; x : xs -> go (f total x) xs }
foldlList' f start list = go start list where go !total rest = case rest of { [] -> total; x : xs -> go (f total x) xs }

scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f start list = start : go start list
  where go total rest = case rest of { [] -> []; x : xs -> let next = f total x in next : go next xs }

scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr f end list = foldrList (\x later -> f x (head later) : later) [end] list

scanl1, scanr1 :: (a -> a -> a) -> [a] -> [a]
scanl1 f list = case list of { [] -> []; x : xs -> scanl f x xs }
scanr1 f list = go list
  where
    go (x : xs@(_ : _)) = let later = go xs in f x (head later) : later
    go short = short

-- * Making lists

iterate, iterate' :: (a -> a) -> a -> [a]
iterate step first = go first where go x = x : go (step x)
iterate' step first = go first where go x = let !next = step x in x : go next

repeat :: a -> [a]
repeat x = let xs = x : xs in xs

replicate :: Int -> a -> [a]
replicate count x = if count <= 0 then [] else x : replicate (count - 1) x

-- * Prefixes and searching

take, drop :: Int -> [a] -> [a]
take count list
  | count <= 0 = []
  | otherwise = case list of { [] -> []; x : xs -> x : take (count - 1) xs }
drop count list
  | count <= 0 = list
  | otherwise = case list of { [] -> []; _ : xs -> drop (count - 1) xs }

splitAt :: Int -> [a] -> ([a], [a])
splitAt count list
  | count <= 0 = ([], list)
  | x : xs <- list = let (front, back) = splitAt (count - 1) xs in (x : front, back)
  | otherwise = ([], [])

lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup wanted ((key, value) : others) = if wanted == key then Just value else lookup wanted others

-- * Zipping

zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f lefts rights = go lefts rights
  where
    go (a : as) (b : bs) = f a b : go as bs
    go _ _ = []

zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f firsts seconds thirds = go firsts seconds thirds
  where
    go (a : as) (b : bs) (c : cs) = f a b c : go as bs cs
    go _ _ _ = []

zip :: [a] -> [b] -> [(a, b)]
zip lefts rights = zipWith (,) lefts rights

zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 firsts seconds thirds = zipWith3 (,,) firsts seconds thirds

unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((a, b) : rest) = let (as, bs) = unzip rest in (a : as, b : bs)

unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((a, b, c) : rest) = let (as, bs, cs) = unzip3 rest in (a : as, b : bs, c : cs)

-- * Text

lines, words :: String -> [String]
lines [] = []
lines text = let (line, rest) = firstLine text in line : rest
  where
    -- The pair holds the later lines rather than the later text. The tail of the result is then a plain selection from
    -- the pair, which the collector can carry out, so that a line is not kept alive after it has been used.
    firstLine [] = ([], [])
    firstLine ('\n' : cs) = ([], lines cs)
    firstLine (c : cs) = let (line, rest) = firstLine cs in (c : line, rest)
words text = case dropWhile isSpace text of
  [] -> []
  start -> let (word, rest) = break isSpace start in word : words rest

unlines, unwords :: [String] -> String
unlines texts = foldrList (\line rest -> line ++ '\n' : rest) [] texts
unwords [] = []
unwords (first : others) = first ++ foldrList (\word rest -> ' ' : word ++ rest) [] others

isPrefixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf [] _ = True
isPrefixOf (x : xs) list = case list of { y : ys -> x == y && isPrefixOf xs ys; [] -> False }
