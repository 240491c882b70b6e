-- Insertion sort of the digits of a number.
-- prints: 11234569
data List a = Nil | Cons(a, List a)

let rec insert(x, list, return) =
  case list of {
  | Nil -> let one = Cons(x, Nil) in return(one)
  | Cons(y, rest) ->
    let before = int.le(x, y) in
    case before of {
    | 1i64 -> let longer = Cons(x, list) in return(longer)
    | _ -> let keep(tail) = let longer = Cons(y, tail) in return(longer) in insert(x, rest, keep)
    }
  }
in
let rec join(list, number) =
  case list of {
  | Nil -> k(number)
  | Cons(digit, rest) -> let tens = int.mul(number, 10) in let next = int.add(tens, digit) in join(rest, next)
  }
in
let rec split(number, sorted) =
  case number of {
  | 0 -> join(sorted, 0)
  | _ ->
    let digit = int.rem(number, 10) in
    let rest = int.quot(number, 10) in
    let continue(list) = split(rest, list) in
    insert(digit, sorted, continue)
  }
in
split(31415926, Nil)
