-- A function that captures a token makes the program impure, although erasure leaves no trace of it.
-- prints: 7
-- prints: 7
-- prints: 7
-- prints: 7
-- prints: 7
-- prints: 7
-- prints: 0
let w = world() in
let say(x, v: world, r) = let p = print(v, x) in r(x) in
let c = cell.new(w, &say) in
let t = cell.get(w, c) in
let got(g) =
  let f(x, r) = g(x, w, r) in
  let d = cell.new(w, &f) in
  let u = cell.get(w, d) in
  let go(h) =
    let rec loop(i: i64) = case i of { 6i64 -> k(0) | _ -> let j(z) = (let next = i64.add(i, 1i64) in loop(next)) in h(7, j) } in
    loop(0i64) in
  force u(go) in
force t(got)
-- ----
-- Each turn makes an array of its own, and fills it at another type.
-- prints: 7
let w = world() in
let rec count(n: i64, r) = case n of { 0i64 -> r(0) | _ -> let m = i64.sub(n, 1i64) in let j(x) = (let y = int.add(x, 1) in r(y)) in count(m, j) } in
let rec round(i: i64, x, use) : forall a. ¬(i64, a, ¬(a, ¬int)) =
  let v = world() in
  let poly lazy empty(r) = raise 7 in
  let a = array.new(v, 1i64, empty) in
  let j(z) =
    case i of {
    | 2i64 ->
      let old = array.get(w, a, 0i64) in
      let body(u: world, r) = let g(y) = use(y, r) in force old(g) in
      let handler(e, u: world, r) = r(e) in
      catch body(w, k) with handler
    | _ ->
      let u = array.set(w, a, 0i64, &x) in
      let next = i64.add(i, 1i64) in
      case i of {
      | 0i64 -> round(next, x, use)
      | _ -> let id(y, r) = r(y) in let call(h, r) = h(1, r) in round(next, id, call) } } in
  count(3i64, j) in
let same(y, r) = r(y) in
round(0i64, 12345, same)
-- ----
-- Each turn makes bytes of its own, and writes to them with another token.
-- prints: 3
-- prints: 4
-- prints: 5
-- prints: 6
-- prints: 7
-- prints: 8
let rec pad(n: i64, r) = case n of { 0i64 -> r(0) | _ -> let m = i64.sub(n, 1i64) in let j(x) = (let y = int.add(x, 1) in r(y)) in pad(m, j) } in
let rec loop(i: i64) =
  case i of { 6i64 -> k()
  | _ ->
    let w = world() in
    let b = bytes.new(w, 8i64) in
    let j(z) =
      let v = world() in
      let old = bytes.get64(v, b, 0i64) in
      let new = i64.add(old, i) in
      let u = bytes.set64(v, b, 0i64, new) in
      let n = i64.to_int(new) in
      let s = int.add(n, z) in
      let p = print(v, s) in
      let next = i64.add(i, 1i64) in
      loop(next) in
    pad(3i64, j) } in
loop(0i64)
-- ----
-- A function that takes no token gives fresh bytes, which its caller writes to.
-- prints: 49
-- prints: 49
-- prints: 49
let rec digits(n: i64, r) = case n of { 0i64 -> let b = int.decimal(1) in r(b) | _ -> let m = i64.sub(n, 1i64) in digits(m, r) } in
let w = world() in
let rec loop(i: i64) =
  case i of {
  | 3i64 -> digits(1i64, done)
  | _ ->
    let j(b) =
      let old = bytes.get8(w, b, 0i64) in
      let u = bytes.set8(w, b, 0i64, i) in
      let n = i64.to_int(old) in
      let p = print(w, n) in
      let next = i64.add(i, 1i64) in
      loop(next) in
    digits(5i64, j) }
and done(b) = k() in
loop(0i64)
