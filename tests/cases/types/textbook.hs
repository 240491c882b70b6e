-- The examples and exercises in Haskell of Villaret, "Inferència de Tipus a Haskell", and of Camarão, "Exercícios sobre
-- Verificação e Inferência de Tipos".

-- Villaret's one example.
import Prelude hiding (map)
map f [] = []
map f (x:xs) = (f x) : (map f xs)
-- expect: map :: (a -> b) -> [a] -> [b]
-- ----
-- Camarão's examples of the basic rule, of `let`, and of inference by hand.
import Prelude hiding (id, map)
negated = not True
-- expect: negated :: Bool
id x = x
-- expect: id :: a -> a
both = let f = \x -> x in (f True, f 1)
-- expect: both :: (Bool, Integer)
twice = \f -> \x -> f (f x)
-- expect: twice :: (a -> a) -> a -> a
firstEquation f [] = [] -- WARNING does not cover
-- expect: firstEquation :: a -> [b] -> [c]
map f []    = []
map f (a:x) = f a : map f x
-- expect: map :: (a -> b) -> [a] -> [b]
equal x y = (==) x y
-- expect: equal :: Eq a => a -> a -> Bool
-- ----
-- The text sketches a unifier in pseudocode. This one has the same cases, over the same terms.
data T = Con String | Var Int | App T T deriving Eq
occursIn v (App f x) = occursIn v f || occursIn v x
occursIn v t = t == Var v
replace v t (App f x) = App (replace v t f) (replace v t x)
replace v t other = if other == Var v then t else other
unif [] = Just id
unif ((Var v, t) : rest)
  | t == Var v = unif rest
  | v `occursIn` t = Nothing
  | otherwise = fmap (. s) (unif [(s left, s right) | (left, right) <- rest])
  where s = replace v t
unif ((t, Var v) : rest) = unif ((Var v, t) : rest)
unif ((Con k, Con l) : rest) | k == l = unif rest
unif ((App f x, App g y) : rest) = unif ((f, g) : (x, y) : rest)
unif _ = Nothing
-- expect: unif :: [(T, T)] -> Maybe (T -> T)
-- ----
-- A constraint that no instance satisfies.
wrong = 1 + '1' -- ERROR there is no instance `Num Char`
-- ----
-- A constraint on a type that nothing determines.
roundTrip text = (show . read) text -- ERROR the type here is ambiguous
-- ----
-- The solved exercise, with its signature.
merge :: ([a], [a]) -> [a]
merge ([], y) = y
merge (x, []) = x
merge (a:x, b:y)
  | a <= b    = a:merge (x, b:y) -- ERROR Ord a
  | otherwise = b:merge (a:x, y)
-- ----
-- That signature lacks the constraint that the solution finds.
merge ([], y) = y
merge (x, []) = x
merge (a:x, b:y)
  | a <= b    = a:merge (x, b:y)
  | otherwise = b:merge (a:x, y)
-- expect: merge :: Ord a => ([a], [a]) -> [a]
firstEquation ([], y) = y -- WARNING does not cover
-- expect: firstEquation :: ([a], b) -> b
secondEquation (x, []) = x -- WARNING does not cover
-- expect: secondEquation :: (a, [b]) -> a
-- ----
-- Exercises 1 and 2.
import Prelude hiding (Either (..), either)
share = \x -> \y -> \z -> x z (y z)
-- expect: share :: (a -> b -> c) -> (a -> b) -> a -> c
data Either a b = Left a | Right b
either f g (Left x)  = f x
either f g (Right y) = g y
-- expect: either :: (a -> b) -> (c -> b) -> Either a c -> b
-- ----
-- Exercise 3 asks for a function of each of seven types.
larger x y = show (max x y)
-- expect: larger :: (Show a, Ord a) => a -> a -> String
swapped f y x = f x y
-- expect: swapped :: (a -> b -> c) -> b -> a -> c
fork (f, g) x = (f x, g x)
-- expect: fork :: (a -> b, a -> c) -> a -> (b, c)
-- Nothing gives a value of the `c` in the fourth type, so only a partial function has it.
partial (f, g) (x, y) = (undefined, head [g (f x), g y])
-- expect: partial :: (a -> b, b -> c) -> (a, b) -> (d, c)
-- With `a -> c` for its first function, a total one does.
cross (f, g) (x, y) = (f x, g y)
-- expect: cross :: (a -> b, c -> d) -> (a, c) -> (b, d)
compose f g x = f (g x)
-- expect: compose :: (a -> b) -> (c -> a) -> c -> b
separate pairs = (map fst pairs, map snd pairs)
-- expect: separate :: [(a, b)] -> ([a], [b])
running f total [] = [total]
running f total (x:xs) = total : running f (f total x) xs
-- expect: running :: (a -> b -> a) -> a -> [b] -> [a]
