let id(x, r) = r(x) in
let callcc(f, return) =
  let escape(x, abandoned) = return(x) in
  f(escape, return)
in
let body(escape, return) =
  let scale(x) = id(x, return) in
  escape(41, scale)
in
let twice(f, x, r) =
  let j(x_1) = f(x_1, r) in
  f(x, j)
in
let `let`(`a b`, é, x') = `a b`(é, x') in
let force(case, rec) = rec(case) in
let done() = k(-100000000000000000000) in
let j(x) =
  let j(f) =
    let j(x_1) = done() in
    `let`(f, x, j)
  in
  twice(id, force, j)
in
callcc(body, j)
