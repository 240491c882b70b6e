-- passes: split
let rec f(x) = g(x) and g(y) = g(y) and h() = h() in f(1)
-- becomes:
-- let rec g(y) = g(y) in
-- let f(x) = g(x) in
-- f(1)
