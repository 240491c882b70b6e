{-# LANGUAGE GADTs #-}
-- A trie whose shape follows the type of its keys.
-- expect: find :: Trie a b -> a -> Maybe b
data Trie k v where
  Unit :: Maybe v -> Trie () v
  Sum :: Trie a v -> Trie b v -> Trie (Either a b) v
  Product :: Trie a (Trie b v) -> Trie (a, b) v

find (Unit v) () = v
find (Sum a _) (Left k) = find a k
find (Sum _ b) (Right k) = find b k
find (Product t) (j, k) = find t j >>= \inner -> find inner k

main = print (find (Product (Unit (Just (Sum (Unit Nothing) (Unit (Just 'v')))))) ((), Right ()))
