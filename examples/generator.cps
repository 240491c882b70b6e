-- A generator and its consumer take turns. Each turn hands over the continuation that resumes it.
-- prints: 385
data Step = Yield(int, ¬¬Step)

let rec squares(n, consumer) =
  let resume(consumer) = let next = int.add(n, 1) in squares(next, consumer) in
  let square = int.mul(n, n) in
  let step = Yield(square, resume) in
  consumer(step)
in
let rec sum(count, total, generator) =
  let receive(step) =
    case step of {
    | Yield(x, resume) -> let left = int.sub(count, 1) in let more = int.add(total, x) in sum(left, more, resume)
    }
  in
  case count of { 0 -> k(total) | _ -> generator(receive) }
in
let start(consumer) = squares(1, consumer) in
sum(10, 0, start)
