-- Defines the class `Category`, whose methods generalise `id` and `.`, with `>>>` and `<<<`.
-- Uses Base.

module Control.Category (module Control.Category) where

import Base hiding (id, (.))

infixr 9 .
infixr 1 >>>, <<<

class Category c where
  id :: c a a
  (.) :: c b d -> c a b -> c a d

instance Category (->) where
  id x = x
  (f . g) x = f (g x)

(>>>) :: Category c => c a b -> c b d -> c a d
before >>> after = after . before

(<<<) :: Category c => c b d -> c a b -> c a d
(<<<) = (.)
