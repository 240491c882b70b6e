-- A recursion 10^7 deep, with an addition waiting at each level.
let rec sum(n, return) =
  case n of {
  | 0 -> return(0)
  | _ -> let add(rest) = let total = int.add(n, rest) in return(total) in let m = int.sub(n, 1) in sum(m, add)
  }
in
sum(10000000, k)
