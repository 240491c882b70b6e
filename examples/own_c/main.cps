-- A program that calls its own C. Name the C file after the program:
--
--     kontra run examples/own_c/main.cps examples/own_c/collatz.c
--
-- links: collatz.c
-- prints: 111
foreign collatz_steps(i64) -> i64

let steps = collatz_steps(27i64) in
let n = i64.to_int(steps) in
k(n)
