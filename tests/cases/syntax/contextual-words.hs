-- Without their extensions, the new keywords are names, and `x @y` is a pattern.
-- expect: pattern :: Maybe a -> a -> a
-- expect: whole :: (a, b) -> ((a, b), a)
module Main (main, pattern, rec) where

pattern Nothing y = y
pattern (Just x) _ = x

rec = mdo where mdo = 'r'

whole pair @(x, _) = (pair, x)

main = print rec
