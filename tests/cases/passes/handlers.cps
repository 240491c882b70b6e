-- passes: handlers,dead-code
let w = world() in
let body(v: world, r) = case n of { 0 -> raise 7 | _ -> r(n) } in
let handler(e, v: world, r) = r(e) in
catch body(w, k) with handler
-- becomes:
-- let w = world() in
-- let handler(e, v: world, r) = r(e) in
-- case n of { 0 -> handler(7, w, k) | _ -> k(n) }
-- ----
-- A thunk may raise too.
-- passes: handlers
let w = world() in
let body(v: world, r) = case n of { 0 -> raise 7 | _ -> force t(r) } in
let handler(e, v: world, r) = r(e) in
catch body(w, k) with handler
-- stays as it is
-- ----
-- Ctrl-C may be raised in a loop.
-- passes: handlers
foreign kontra_catch_interrupts(world) -> void
data Exception = Interrupt
let w = world() in
let u = kontra_catch_interrupts(w) in
let body(v: world, r) = let rec loop(n) = case n of { 0 -> r(0) | _ -> let m = int.add(n, n) in loop(m) } in loop(1) in
let handler(e, v: world, r) = case e of { Interrupt -> r(1) } in
catch body(w, k) with handler
-- stays as it is
