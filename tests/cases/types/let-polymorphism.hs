module T where

twoUses = let same x = x in (same 'c', same True)
pairWith x = let tag y = (x, y) in (tag 'c', tag [x])
selfApply x = let i y = y in i i x
notGeneral f = let g y = f y in (g 'a', g 'b')
sizes xs ys = (count xs, count ys)
  where count [] = 0 :: Int
        count (_ : r) = 1 + count r
showTwo a b = let say v = "<" ++ show v ++ ">" in say a ++ say [b]
doubling x = let d y = (y, y); q y = d (d y) in q x
empties a b = let none = [] in (a : none, b : none)
squares a b = let sq v = v * v in (sq a, sq b)
restricted a b = let add = (+) in (add a a, add b b)

-- expect: twoUses :: (Char, Bool)
-- expect: pairWith :: a -> ((a, Char), (a, [a]))
-- expect: selfApply :: a -> a
-- expect: notGeneral :: (Char -> a) -> (a, a)
-- expect: sizes :: [a] -> [b] -> (Int, Int)
-- expect: showTwo :: (Show a, Show b) => a -> b -> String
-- expect: doubling :: a -> ((a, a), (a, a))
-- expect: empties :: a -> b -> ([a], [b])
-- expect: squares :: (Num a, Num b) => a -> b -> (a, b)
-- expect: restricted :: Num a => a -> a -> (a, a)
