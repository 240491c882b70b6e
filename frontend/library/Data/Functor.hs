-- Defines `$>`, `<&>` and `void`.
-- Uses Base, from which it also exports the class `Functor`.

module Data.Functor (module Data.Functor, Functor (..), (<$>)) where

import Base

infixl 4 $>
infixl 1 <&>

($>) :: Functor f => f a -> b -> f b
old $> x = x <$ old

(<&>) :: Functor f => f a -> (a -> b) -> f b
x <&> f = fmap f x

void :: Functor f => f a -> f ()
void action = () <$ action
