{-# LANGUAGE GADTs #-}
data Z; data S n
data Tree n a where { Leaf :: a -> Tree Z a; Node :: Tree n a -> Tree n a -> Tree (S n) a }
data Red; data Black
data RB c n a where { E :: RB Black Z a; R :: RB Black n a -> a -> RB Black n a -> RB Red n a; B :: RB c n a -> a -> RB d n a -> RB Black (S n) a }
mirror (Leaf x) = Leaf x
mirror (Node l r) = Node (mirror r) (mirror l)
zipT f (Leaf a) (Leaf b) = Leaf (f a b)
zipT f (Node a b) (Node c d) = Node (zipT f a c) (zipT f b d)
total (Leaf x) = x
total (Node l r) = total l + total r
grow (Leaf x) = Node (Leaf x) (Leaf x)
grow (Node l r) = Node (grow l) (grow r)
scan s (Leaf x) = (Leaf s, s + x)
scan s (Node l r) = let { (l', m) = scan s l; (r', e) = scan m r } in (Node l' r', e)
member x E = False
member x (R l y r) = x == y || (if x < y then member x l else member x r)
member x (B l y r) = x == y || (if x < y then member x l else member x r)
mapRB f E = E
mapRB f (R l x r) = R (mapRB f l) (f x) (mapRB f r)
mapRB f (B l x r) = B (mapRB f l) (f x) (mapRB f r)
t = Node (Leaf 1) (Leaf 2)
main = print (total (fst (scan 0 (grow (zipT (*) t (mirror t))))), member 3 (mapRB succ (B (R E 1 E) 2 E)))
