-- 1 + callcc (λescape. 10 * escape 41). call/cc needs no primitive: it drops one continuation for another.
-- prints: 42
let callcc(f, return) = let escape(x, abandoned) = return(x) in f(escape, return) in
let body(escape, return) =
  let scale(x) = let y = int.mul(10, x) in return(y) in
  escape(41, scale)
in
let increment(x) = let y = int.add(1, x) in k(y) in
callcc(body, increment)
