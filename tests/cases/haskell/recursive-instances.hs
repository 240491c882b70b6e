{-# LANGUAGE FlexibleContexts, StandaloneDeriving, UndecidableInstances, GADTs #-}

newtype Fix f = In (f (Fix f))
deriving instance Show (f (Fix f)) => Show (Fix f)
deriving instance Eq (f (Fix f)) => Eq (Fix f)
deriving instance Ord (f (Fix f)) => Ord (Fix f)

data Rose f a = Rose a (f (Rose f a))
instance (Show a, Show (f (Rose f a))) => Show (Rose f a) where show (Rose x rest) = show x ++ show rest

data Sum r = Literal Int | Add r r | Many [Maybe r] deriving (Show, Eq, Ord)

data Tag a where { Numbers :: Tag (Fix Maybe) }

tagged :: Tag a -> a -> String
tagged Numbers x = show x

tree x = show (Rose x [Rose x []])

main = do
  let one = In (Literal 1)
  print (In (Add one (In (Many [Just one, Nothing]))))
  print (one == one, one < In (Add one one), maximum [In Nothing, In (Just (In Nothing))])
  putStrLn (tree 'a' ++ tree True ++ tagged Numbers (In Nothing))
