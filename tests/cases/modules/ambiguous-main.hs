import Shapes.Demo

main = putStrLn "own" -- ERROR `main` is ambiguous
