-- A slip is blamed, and a use that needs the wider type is not, wherever the slip is.
data Turns a b = Over | Turn a (Turns b a)
moves Over = 0 :: Int
moves (Turn _ rest) = 1 + moves rest
main = do
  print (moves (Turn 'x' (Turn True Over)))
  putStrLn 'x'  -- ERROR this character has type
-- ----
data Turns a b = Over | Turn a (Turns b a)
moves Over = 0 :: Int
moves (Turn _ rest) = 1 + moves rest
slip = not (moves Over)  -- ERROR this use of `moves`
main = print (slip :: Bool, moves (Turn 'x' (Turn True Over)))
-- ----
data Turns a b = Over | Turn a (Turns b a)
moves Over = 0 :: Int
moves (Turn _ rest) = 1 + moves rest
main = print (moves 'x')  -- ERROR `Turns a a` is expected
-- ----
-- The function has no wider type.
data Turns a b = Over | Turn a (Turns b a)
items Over = []
items (Turn x rest) = x : items rest
main = print (items (Turn 'x' (Turn True Over)))  -- ERROR
