-- A loop with more records than its parameters can take apart.
-- prints: (V 4.0 8.0 12.0 16.0,V 1.0 2.0 3.0 4.0)
data V = V !Double !Double !Double !Double deriving Show

plus :: V -> V -> V
plus (V a b c d) (V e f g h) = V (a + e) (b + f) (c + g) (d + h)

turn :: Int -> V -> V -> V -> V -> V -> (V, V)
turn n a b c d e
  | n == 0 = let { four = plus (plus a b) (plus c d); one = plus e (V 0 0 0 0) } in four `seq` one `seq` (four, one)
  | otherwise = turn (n - 1) b c d e (plus a (V 0 0 0 0))

main = let v = V 1 2 3 4 in print (turn 7 v v v v v)
