-- A negative size is zero, whether or not the result is used.
let w = world() in
let count = argument.count(w) in
let size = i64.sub(0i64, count) in
let unused = bytes.new(w, size) in
let a = array.new(w, size, &0) in
let length = array.length(a) in
let n = i64.to_int(length) in
k(n)
-- prints: 0
-- ----
-- Zero can be shifted by any count.
let w = world() in
let count = argument.count(w) in
let huge = i64.shl(count, 62i64) in
let zero = int.shl(0, huge) in
k(zero)
-- prints: 0
