-- Version 1 of the text form, which every later release must read. Add to this file; never change what is here.
-- prints: 5
-- prints: -100000000000000000000
version 1
data Rose a = Rose(a, lazy (List (Rose a)), ¬(i64, f64, bytes, world, cell a, array a, (->) a a))
data List a = Nil | Cons(a, List a)
data Void = |
data Some f = exists a. Some(f a, equal a int, forall b. ¬(b, ¬b))
newtype Wrap a = Wrap(a)
foreign labs(i64) -> i64
foreign labs'1(world, i64) -> i64
foreign srand(world, u32) -> void

let w = world() in
let rec ones = Cons(1, ones)
and lazy `>>=`(r) = r(Nil)
and size(list, r) : forall a. ¬(List a, ¬_) = case list of { Nil -> r(0) | _ -> r(1) }
in
let text = bytes.length("a\n\r\t\\\"\'\x00") in
let real = f64.add(0f7FF0000000000000, -1.5e-7) in
let keep(n: i64, x: f64, p: proof, token: world, r) = r(n) in
let body(token: world, r) = raise 5 in
let handler(e, token: world, r) = let shown = print(token, e) in r(&e) in
let done(t) = end<> { end⟨⟩ = (k(-100000000000000000000)) } in
let start(n: i64) = case n of { | 3i64 -> catch body(w, done) with handler | _ -> force &0(k) } in
let n = labs(-3i64) in
keep(n, real, ≡, w, start)
