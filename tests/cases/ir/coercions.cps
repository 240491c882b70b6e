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
-- ----
-- A coercion passes under a quantifier, from one box to another, and unwraps a newtype that lacks an argument.
version 2
coercion C α β = exists a. Unwrap(equal α (Id a), equal β a)
  | exists f. Under(equal α (Over f), equal β Plain, forall a. C (f a) a)
  | Shorten(equal α Reader, equal β ((->) int))
  | exists f g. Lift(equal α (Holder f), equal β (Holder g), C f g)
newtype Id a = Id(a)
newtype Reader a = Reader(¬(lazy int, ¬a))
data Over f = Over(forall a. lazy ¬(f a, ¬(f a)))
data Plain = Plain(forall a. lazy ¬(a, ¬a))
data Arrows p f = Arrows(forall a. lazy (p (f a) (f a)))
data Holder f = Holder(Arrows (->) f)
let same(x, r) = case x of { Id(y) -> let z = Id(y) in r(z) } in
let over = Over(&same) in
let each = Unwrap(≡, ≡) in
let all = Under(≡, ≡, each) in
let plain = coercion.cast(over, all) in
case plain of { Plain(thunk) -> let use(f) = f(42, k) in force thunk(use) }
-- prints: 42
-- ----
-- A premise that holds at one type does not hold at all.
coercion C α β = exists a. Same(equal α a, equal β a)
  | exists b. Under(equal α Any, equal β (Only b), forall a. C a b)
data Any = Any(forall a. lazy a)
data Only b = Only(lazy b)
let one = Same(≡, ≡) in
let all = Under(≡, ≡, one) in -- ERROR
k(1)
-- ----
-- A premise about a hidden type says nothing of a quantified one.
data Over f = Over(forall a. lazy (f a))
coercion C α β = exists f g a. Lie(equal α (Over f), equal β (Over g), C (f a) (g a)) -- ERROR do not show
k(1)
-- ----
data Any = Any(forall a. lazy a)
data Only b = Only(lazy b)
coercion C α β = exists b. Lie(equal α (Only b), equal β Any) -- ERROR do not show
k(1)
-- ----
data First = First(forall a b. lazy ¬(a, b, ¬a))
data Second = Second(forall a b. lazy ¬(a, b, ¬b))
coercion C α β = Lie(equal α First, equal β Second) -- ERROR do not show
k(1)
-- ----
-- A hidden type is not a quantified one.
data Any = Any(forall a. lazy a)
data Some = exists a. Some(lazy a)
coercion C α β = Lie(equal α Some, equal β Any) -- ERROR do not show
k(1)
-- ----
data One = One(lazy int)
data Two = Two(lazy int) | Other
coercion C α β = Lie(equal α Two, equal β One) -- ERROR do not show
k(1)
-- ----
-- The conclusion has no quantifier.
coercion C α β = Lie(forall a. equal α a, forall a. equal β a) -- ERROR must be `equal α σ`
k(1)
-- ----
-- A box does not hide a witness from the roles.
newtype Age = Age(int)
data Term a = Number(equal a int)
data Box f a = Box(lazy (f a))
data Holder a = Holder(Box Term a)
coercion C α β = exists a b. Lie(equal α (Holder a), equal β (Holder b), C a b) -- ERROR do not show
k(1)
-- ----
-- A box that opens without end keeps its own roles.
data Loop f a = Loop(lazy (f f ¬(a, a)))
data Holder a = Holder(Loop Loop a)
coercion C α β = exists a b. Lie(equal α (Holder a), equal β (Holder b), C a b) -- ERROR do not show
k(1)
-- ----
-- A parameter that is left off must be the last argument of the field, and occur nowhere else.
data Pair a b = Pair(a, b)
newtype Twice a = Twice(Pair a a)
coercion C α β = Lie(equal α Twice, equal β (Pair α)) -- ERROR do not show
k(1)
-- ----
data Pair a b = Pair(a, b)
newtype Flip a b = Flip(Pair b a)
coercion C α β = Lie(equal α Flip, equal β Pair) -- ERROR do not show
k(1)
-- ----
data Pair a b = Pair(a, b)
newtype Fixed a = Fixed(Pair int int)
coercion C α β = Lie(equal α Fixed, equal β (Pair int)) -- ERROR do not show
k(1)
-- ----
-- Only a function of a thunk is an arrow.
newtype Strict a = Strict(¬(int, ¬a))
coercion C α β = Lie(equal α Strict, equal β ((->) int)) -- ERROR do not show
k(1)
