{-# LANGUAGE TypeOperators #-}
module Shapes.Sums (type (+) (..), type (~>), Side (..)) where

infixr 5 +
data a + b = L a | R b
type f ~> g = f Int -> g Int
data Side = Near | Far
