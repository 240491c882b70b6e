data List a = Nil | Cons(a, List a)
data Nest a = Leaf(a) | Node(Nest (List a))

let w = world() in
let poly lazy empty(r) = r(Nil) in
let lazy five(r) = r(5) in
let lazy failing(r) = raise 7 in
let rec ones : List int = Cons(1, ones)
and twos = Cons(2, twos)
and lazy `>>=`(r) : lazy _1 = r(twos)
and poly lazy none(r) : forall a. lazy (List a) = force empty(r)
and depth(nest, r) : forall a. ¬(Nest a, ¬_1) =
  case nest of {
  | Leaf(x) -> r(0)
  | Node(inner) ->
    let j(n) =
      let m = int.add(n, 1) in
      r(m)
    in
    depth(inner, j)
  }
and same(x, y, z, r) : ¬(_1, _1, _2, ¬_2) = r(z)
and even(n: i64, r) =
  case n of {
  | 0i64 -> r(1)
  | _ ->
    let m = i64.sub(n, 1i64) in
    odd(m, r)
  }
and odd(n: i64, r) =
  case n of {
  | 0i64 -> r(0)
  | -1i64 -> r(-1)
  | _ ->
    let m = i64.sub(n, 1i64) in
    even(m, r)
  }
in
let raw(n: i64, x: f64, p: proof, token: world, r) =
  let shown = print(token, 8) in
  r(n)
in
let body(token: world, r) = force failing(r) in
let handler(e, token: world, r) = r(e) in
let last(n: i64) = k() in
let switch(n) =
  case n of {
  | -1 -> k()
  | 1 -> raw(3i64, 0.5, ≡, w, last)
  | _ -> k()
  }
in
let counted(n) =
  let shown = print(w, n) in
  even(10i64, switch)
in
let ready(n) =
  let shown = print(w, n) in
  let leaf = Leaf(ones) in
  let node = Node(leaf) in
  depth(node, counted)
in
let forced(n) =
  let shown = print(w, n) in
  force &6(ready)
in
let caught(e) =
  let shown = print(w, e) in
  force five(forced)
in
catch body(w, caught) with handler
