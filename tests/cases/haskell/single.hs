import System.Environment

chain :: Float -> Float -> Float
chain x y = (x * x - y * y + 0.1) / (x + y) * 2 - x / 3

main = do
  unknown <- fromIntegral . length <$> getArgs
  print [chain (x + unknown) y | x <- [0.7, 1.0e-22, 2.0e19], y <- [-0.7, 1.0e-23, 12345.678]]
