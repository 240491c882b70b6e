-- No run reaches an arm with an absurd witness, but it must still compile, whatever it casts to what.
data Maybe = Possible | Absurd(i64, forall a b. equal a b)
let w = world() in
let f(x, r) = r(x) in
let test(a) = case a of {
| Possible -> k(1)
| Absurd(n, p) -> case n of {
  | 0i64 -> let g = cast(0, p) in g(1, k)
  | 1i64 -> let g = cast(f, p) in g(1, 2.5, 3i64, k)
  | 2i64 -> let body = cast("text", p) in let handler = cast(f, p) in catch body(w, k) with handler
  | _ -> let body = cast(f, p) in let handler = cast(f, p) in catch body(w, k) with handler
  }
} in
let cell = cell.new(w, &Possible) in
let hidden = cell.get(w, cell) in
force hidden(test)
-- prints: 1
