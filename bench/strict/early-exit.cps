-- Two searches of a list that leave early through call/cc, one from a loop and one from a deep recursion.
data List a = Nil | Cons(a, List a)
let rec upto(a, b, r) =
  let past = int.lt(b, a) in
  case past of { 1i64 -> r(Nil) | _ -> let next = int.add(a, 1) in let j(xs) = (let l = Cons(a, xs) in r(l)) in upto(next, b, j) }
in
let rec each(f, l, r) = case l of { Nil -> r(0) | Cons(x, xs) -> let j(u) = each(f, xs, r) in f(x, j) } in
let rec total(l, exit, r) =
  case l of {
  | Nil -> r(1)
  | Cons(x, xs) ->
    let found = int.eq(x, 90) in
    case found of { 1i64 -> exit(1, r) | _ -> let j(y) = (let z = int.add(x, y) in r(z)) in total(xs, exit, j) } }
in
let callcc(f, r) = let escape(v, unused) = r(v) in f(escape, r) in
let main(l) =
  let search(exit, r) =
    let test(x, s) = let large = int.lt(50, x) in case large of { 1i64 -> exit(x, s) | _ -> s(0) } in
    each(test, l, r)
  in
  let descend(exit, r) = total(l, exit, r) in
  let rec rounds(n, sum, r) =
    let done = int.eq(n, 0) in
    case done of {
    | 1i64 -> r(sum)
    | _ ->
      let first(x) =
        let second(y) = let both = int.add(x, y) in let new = int.add(sum, both) in let m = int.sub(n, 1) in rounds(m, new, r) in
        callcc(descend, second)
      in
      callcc(search, first) }
  in
  rounds(1000000, 0, k)
in
upto(1, 100, main)
