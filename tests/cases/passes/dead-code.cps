-- An unused binding goes, with what only it used. An effect stays, and so does a division that may fail.
-- passes: dead-code
let w = world() in
let a = int.add(n, 1) in let f(x) = k(a) in
let shown = print(w, n) in let q = int.quot(1, n) in k(0)
-- becomes:
-- let w = world() in
-- let shown = print(w, n) in
-- let q = int.quot(1, n) in
-- k(0)
