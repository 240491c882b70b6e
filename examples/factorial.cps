-- The multiplication waits in a continuation, and the result outgrows a machine word.
-- prints: 265252859812191058636308480000000
let rec factorial(n, return) =
  case n of {
  | 0 -> return(1)
  | _ ->
    let multiply(product) = let result = int.mul(n, product) in return(result) in
    let m = int.sub(n, 1) in
    factorial(m, multiply)
  }
in
factorial(30, k)
