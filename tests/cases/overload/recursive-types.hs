{-# LANGUAGE ClosedOverloading #-}

data Rose a = Rose a [Rose a]
data Seq a = Nil | Cons a (Seq (a, a))
data Turns a b = Over | Turn a (Turns b a)
data Tree a = Node a (Forest a)
data Forest a = None | More (Tree a) (Forest a)
data Expr = Leaf | Block [Statement]
data Statement = Run Expr Char
data Bush a = Bush a [Bush a]
data Vine a = Vine a [Vine a]

overload size c = const 1 (c :: Char) :: Int
overload size b = if b then 10 else 0 :: Int
overload size (a, b) = size a + size b :: Int
overload size [] = 0 :: Int
         size (x : xs) = size x + size xs
overload size (Rose a children) = size a + size children
overload size Nil = 0 :: Int
         size (Cons x rest) = size x + size rest
overload size Over = 0 :: Int
         size (Turn x rest) = size x + size rest
overload size (Node a forest) = size a + size forest
overload size None = 0 :: Int
         size (More tree forest) = size tree + size forest
overload size Leaf = 100
         size (Block statements) = size statements
overload size (Run e c) = size e + size c

-- This context needs itself, by way of the definition on lists.
overload size :: {size :: a -> Int, size :: [Bush a] -> Int} => Bush a -> Int
         size (Bush a children) = size a + size children

-- The cycle passes through an ordinary function.
overload size (Vine a children) = size a + total children

total vines = sum (map size vines) :: Int

main = do
  print (size (Rose 'a' [Rose 'b' [], Rose 'c' [Rose 'd' []]]))
  print (size (Cons True (Cons (True, False) (Cons ((True, True), (False, True)) Nil))))
  print (size (Turn 'x' (Turn True (Turn 'y' Over))))
  print (size (Node "ab" (More (Node "c" None) None)))
  print (size (Block [Run Leaf 'a', Run (Block []) 'b']))
  print (size (Bush True [Bush True [Bush False []]]))
  print (size (Vine 'a' [Vine 'b' []]))

-- expect: size :: {size :: a -> Int} => a -> Int
-- prints: 4
-- prints: 50
-- prints: 12
-- prints: 3
-- prints: 102
-- prints: 20
-- prints: 2
