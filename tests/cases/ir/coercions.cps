-- A coerced cell is the same cell, and a coerced value fits the patterns of its new type.
version 2
coercion C α β = Unwrap(equal α Age, equal β int)
  | exists a b. Flip(equal α a, equal β b, C b a)
  | exists a b. Lift(equal α (cell a), equal β (cell b), C a b)
newtype Age = Age(int)
let w = world() in
let age = Age(1) in
let ages = cell.new(w, &age) in
let one = Unwrap(≡, ≡) in
let all = Lift(≡, ≡, one) in
let ints = coercion.cast(ages, all) in
let done = cell.set(w, ints, &2) in
let read = cell.get(w, ages) in
let use(a) = case a of { Age(n) ->
  let back = Flip(≡, ≡, one) in
  let other = coercion.cast(40, back) in
  case other of { Age(m) -> let sum = int.add(m, n) in k(sum) }
} in
force read(use)
-- prints: 42
-- ----
-- A circular proof would prove anything.
coercion C α β = exists a b. Flip(equal α a, equal β b, C b a)
let rec p = Flip(≡, ≡, p) in -- ERROR cannot bind a coercion
let n = coercion.cast("text", p) in k(n)
-- ----
-- Ordinary data proves nothing.
coercion C α β = |
data Fake α β = Fake
let n = coercion.cast("text", Fake) in k(n) -- ERROR
-- ----
data Fake α β = Fake
let n = coercion.cast("text", Fake) in k(n) -- ERROR needs a `coercion` declaration
-- ----
coercion C α β = Lie(equal α bytes, equal β int) -- ERROR do not show that `bytes` has the values of `int`
k(1)
-- ----
coercion C α = | -- ERROR two parameters
k(1)
-- ----
coercion C α β = |
coercion D α β = | -- ERROR at most one
k(1)
-- ----
-- Version 1 may use both words for things of its own.
version 1
data coercion = `coercion.cast`(int) | Other
data T = A
let coercion(x) = case x of { `coercion.cast`(n) -> k(n) | _ -> k(0) } in
let c = `coercion.cast`(3) in coercion(c)
-- prints: 3
