{-# LANGUAGE PatternSynonyms, ViewPatterns, DuplicateRecordFields #-}
module Shapes.Queue (Queue (Nil, (:>)), Size (.., Zero, Half, half), pattern One, Cat (..), Dog (..)) where

data Queue a = Queue [a] [a]

pop :: Queue a -> Maybe (a, Queue a)
pop (Queue [] []) = Nothing
pop (Queue [] back) = pop (Queue (reverse back) [])
pop (Queue (x : front) back) = Just (x, Queue front back)

infixr 5 :>
{-# COMPLETE Nil, (:>) #-}

pattern Nil :: Queue a
pattern Nil = Queue [] []

pattern (:>) :: a -> Queue a -> Queue a
pattern x :> rest <- (pop -> Just (x, rest))
  where x :> Queue front back = Queue (x : front) back

newtype Size = Size Int deriving Show

pattern Zero, One :: Size
pattern Zero = Size 0
pattern One = Size 1

pattern Half :: Int -> Size
pattern Half {half} <- Size ((`divMod` 2) -> (half, 0))
  where Half n = Size (2 * n)

data Cat = Cat { name :: String, lives :: Int } deriving Show
data Dog = Dog { name :: String, tricks :: Int } deriving Show
