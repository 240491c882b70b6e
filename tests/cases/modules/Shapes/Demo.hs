module Shapes.Demo (main) where

main :: IO ()
main = putStrLn "imported"
