version 2
coercion C a b = exists c. Unwrap(equal a (Id c), equal b c) | exists c d. Flip(equal a c, equal b d, C d c) | exists c d. Lift(equal a (cell c), equal b (cell d), C c d) | exists c. Under(equal a (Over c), equal b Plain, forall d. C (c d) d) | Shorten(equal a Reader, equal b ((->) int))
newtype Id a = Id(a)
newtype Reader a = Reader(¬(lazy int, ¬a))
data Over a = Over(forall b. lazy ¬(a b, ¬(a b)))
data Plain = Plain(forall a. lazy ¬(a, ¬a))

in (let over = Over(&same) in
  let each = Unwrap(≡, ≡) in
  let all = Under(≡, ≡, each) in
  let back = Flip(≡, ≡, each) in
  let wrapped = coercion.cast(42, back) in
  let plain = coercion.cast(over, all) in
  case wrapped of {
  | Id(n) ->
    case plain of {
    | Plain(thunk) ->
      force thunk⟨use⟩
      { use⟨f⟩ = f⟨n, k⟩ }
    }
  })
{ same⟨x, r⟩ =
  case x of {
  | Id(y) ->
    let z = Id(y) in
    r⟨z⟩
  } }
