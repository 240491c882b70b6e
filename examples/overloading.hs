{-# LANGUAGE ClosedOverloading #-}
-- Overloading without classes: the type of `size` comes from its definitions.
-- prints: (3,5)
overload size True = 1 :: Int
         size False = 0

overload size [] = 0 :: Int
         size (x : xs) = size x + size xs

twice x = size x + size x

main :: IO ()
main = print (size [[True, True], [False, True]], twice [True, True] + size True)
