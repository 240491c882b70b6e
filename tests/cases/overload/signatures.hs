{-# LANGUAGE ClosedOverloading #-}

eq :: {eq :: a -> a -> Bool} => a -> a -> Bool
overload eq x y = x == (y :: Int)
overload eq x y = x == (y :: Char)

overload key c = fromEnum (c :: Char)
overload key b = if b then "yes" else "no"

overload x <+> y = x || y
overload x <+> y = x ++ y

overload describe xs = concatMap show (xs ++ [])
overload describe b = if b then "on" else "off"

data Box a = Box a

instance {eq :: a -> a -> Bool} => Eq (Box a) where
  Box x == Box y = eq x y

member :: {eq :: a -> a -> Bool} => a -> [a] -> Bool
member x = any (eq x)

label :: {key :: a -> b, Show b} => a -> String
label x = show (key x)

both :: {key :: a -> b, Show b, key :: a -> c, Show c} => a -> String
both x = show (key x) ++ show (key x)

double :: {(<+>) :: a -> a -> b} => a -> b
double x = x <+> x

-- The signature provides what the chosen definition needs.
alone :: Show a => a -> String
alone x = describe [x]

-- Only the signature says that a use of this needs the definitions.
unused :: {key :: a -> Int} => a -> Bool
unused _ = True

main = do
  let count :: {Num n, eq :: a -> a -> Bool} => a -> [a] -> n
      count x xs = sum [1 | y <- xs, eq x y]
  print (member 'a' "abc", count 'a' "aba" :: Int, count (1 :: Int) [1] :: Double)
  print (label 'a', label True, double "ab", double False)
  print (alone 'x', unused 'x', Box 'a' == Box 'b', both 'a')

-- expect: label :: {key :: a -> b, Show b} => a -> String
-- expect: double :: {(<+>) :: a -> a -> b} => a -> b
-- prints: (True,2,1.0)
-- prints: ("97","\"yes\"","abab",False)
-- prints: ("'x'",True,False,"9797")
