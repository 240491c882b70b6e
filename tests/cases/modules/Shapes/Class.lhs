A literate module, with an operator whose fixity is exported.

> module Shapes.Class where
> infixr 5 <+>
> class Shape a where area :: a -> Double
> s <+> total = area s + total
