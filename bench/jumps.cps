-- 10^9 jumps between two closures, in constant memory.
data Player = Player(¬(i64, Player, Player))

let step = i64.sub(0i64, 1i64) in
let play(left: i64, self, other) =
  case left of {
  | 0i64 -> k(0)
  | _ -> let fewer = i64.add(left, step) in case other of { Player(hit) -> hit(fewer, other, self) }
  }
in
let reply(left: i64, self, other) = let fewer = i64.add(left, step) in case other of { Player(hit) -> hit(fewer, other, self) } in
let ping = Player(play) in
let pong = Player(reply) in
play(1000000000i64, ping, pong)
