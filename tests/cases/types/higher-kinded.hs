module T where

mapBoth f = fmap (fmap f)
pairUp a b = (,) <$> a <*> b
flatten mm = mm >>= id
andThen f g x = f x >>= g
whileM test body = do
  ok <- test
  if ok then body >> whileM test body else return ()
collect [] = pure []
collect (m : ms) = (:) <$> m <*> collect ms
foldSteps _ z [] = return z
foldSteps f z (x : xs) = f z x >>= \y -> foldSteps f y xs
tagged m = do { x <- fmap show m; pure (x, length x) }
firstOf m = do { (x : _) <- m; return x }
visitAll f t = fmap sum (traverse f t)

-- expect: mapBoth :: (Functor c, Functor d) => (a -> b) -> c (d a) -> c (d b)
-- expect: pairUp :: Applicative a => a b -> a c -> a (b, c)
-- expect: flatten :: Monad a => a (a b) -> a b
-- expect: andThen :: Monad b => (a -> b c) -> (c -> b d) -> a -> b d
-- expect: whileM :: Monad a => a Bool -> a b -> a ()
-- expect: collect :: Applicative a => [a b] -> a [b]
-- expect: foldSteps :: Monad c => (a -> b -> c a) -> a -> [b] -> c a
-- expect: tagged :: (Monad a, Show b) => a b -> a (String, Int)
-- expect: firstOf :: MonadFail a => a [b] -> a b
-- expect: visitAll :: (Num c, Traversable d, Applicative b) => (a -> b c) -> d a -> b c
