data Rose a' = Rose(a', lazy (List (Rose a')))
data List a' = Nil | Cons(a', List a')
data Void = |
data Every a' = Every(int, i64, f64, bytes, world, ¬(), ¬a', ¬(lazy a'), ¬(a', ¬a'), cell a', array a', (->) a' int, ¬(List a'))
data Some a' = exists b c. Some(a' b, equal b (List c), forall d e. ¬(d, e, ¬d))
data `[,]` = `(:)` | `in`(int)
data a a' = Primed(a')
newtype Wrap a' = Wrap(a')
foreign narrow(i8, i16, u8, u16, u32, f32, bytes) -> i8
foreign short(f64) -> i16
foreign byte() -> u8
foreign half() -> u16
foreign word() -> u32
foreign single() -> f32
foreign srand(world, u32) -> void
foreign pow(f64, f64) -> f64
foreign labs(i64) -> i64
foreign labs'1(world, i64) -> i64
foreign putchar(world, i32) -> i32

let start(w: world) =
  let unpack(e, r) =
    case e of {
    | Every(n, i, x, b, t, j, c, l, f, m, v, g, h) -> r(g)
    }
  in
  let absurd(v) =
    case v of {
    }
  in
  let one = Cons(1, Nil) in
  let empty = Nil in
  let tree = Rose(2, &Nil) in
  let first(x, y, r) = r(x) in
  let lists = Cons(one, Nil) in
  let some = Some(lists, ≡, first) in
  let quoted = `in`(3) in
  let primed = Primed(`(:)`) in
  let wrapped = Wrap(quoted) in
  let a = labs(-65i64) in
  let b = labs'1(w, a) in
  let c = putchar(w, b) in
  let d = putchar(w, 10i64) in
  let p = pow(2.0, 10.0) in
  let q = f64.to_i64(p) in
  let n = i64.to_int(q) in
  let shown = print(w, n) in
  case some of {
  | Some(items, witness, pick) ->
    case wrapped of {
    | Wrap(inner) ->
      case inner of {
      | `(:)` -> k(0)
      | `in`(three) -> pick(three, "", k)
      }
    }
  }
in
let w = world() in
start(w)
