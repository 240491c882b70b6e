version 2
let inline double(x, r) =
  let y = int.add(x, x) in
  r(y)
in
let rec noinline triple(x, r) =
  let y = int.mul(x, 3) in
  r(y)
in
let noinline lazy seven(r) = r(7) in
let weak lazy table(r) =
  let j(x) = triple(x, r) in
  force seven(j)
in
let known = lazy.evaluated(seven) in
let j(x) = double(x, k) in
force table(j)
