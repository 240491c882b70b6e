//! The shapes that chance alone would seldom make: loops, streams, polymorphism, witnesses and escapes.

use super::{Generator, Goal, Ty};

impl Generator {
    pub(super) fn idiom(&mut self, goal: &Goal, length: u32) -> String {
        match self.rng.u8(..12) {
            0..4 => self.counted_loop(goal, length),
            4 | 5 => self.stream(goal, length),
            6 | 7 => self.polymorphism(goal, length),
            8 => self.witness(goal, length),
            9 if self.escapes => self.escape(goal, length),
            _ => self.curried(goal, length),
        }
    }

    /// It carries some values, changes one and keeps the others, and may be one of a pair that call each other.
    fn counted_loop(&mut self, goal: &Goal, length: u32) -> String {
        let ([first, second, n, m], result) = (["f", "g", "n", "m"].map(|hint| self.name(hint)), self.word_type(1));
        let step = Ty::Function(vec![result.clone()], false, result.clone().into());
        let carried = [self.any_type(1), step, self.any_type(0)].map(|ty| (self.name("c"), ty));
        let (own, next) = (Goal(self.name("r"), result.clone()), if self.chance(25) { &second } else { &first });
        let declared = format!(
            "({n}: i64, {}{})",
            String::from_iter(carried.iter().map(|(name, ty)| name.clone() + ty.annotation() + ", ")),
            own.0
        );
        let passed = format!("{}, {}", carried[1].0, carried[2].0);
        let round = |this: &mut Self, next: &str| {
            this.token = this.token.clone().filter(|_| this.escapes);
            let (base, mut text) = (this.using(&carried[..1], &own, 0), String::new());
            let changed = this.new_value(&carried[0].1, &mut text);
            let again = match this.chance(50) {
                true => format!("{next}({m}, {changed}, {passed}, {})", own.0),
                false => {
                    format!("let back(v) = {}(v, {}) in {next}({m}, {changed}, {passed}, back)", carried[1].0, own.0)
                }
            };
            format!("case {n} of {{ 0i64 -> {base} | _ -> let {m} = i64.sub({n}, 1i64) in {text}{again} }}")
        };
        let body = self.scoped(&carried, |this| round(this, next));
        let partner = match next == &second || self.chance(20) {
            true if self.chance(50) => {
                format!("and {second}{declared} = {}", self.scoped(&carried, |this| round(this, &first)))
            }
            true => format!("and {second}{declared} = {first}({n}, {}, {passed}, {})", carried[0].0, own.0),
            false => String::new(),
        };
        let entry = if !partner.is_empty() && self.chance(50) { &second } else { &first };
        let call = self.then(result, goal, length, |this, Goal(next, _)| {
            let mut text = String::new();
            let arguments: Vec<_> = carried.iter().map(|(_, ty)| this.value(ty, &mut text)).collect();
            format!("{text}{entry}({}i64, {}, {next})", this.rng.u8(..4), arguments.join(", "))
        });
        format!("let rec {first}{declared} = {body}\n{partner} in\n{call}")
    }

    /// A lazy list that one loop makes, skipping some numbers, and another adds up.
    fn stream(&mut self, goal: &Goal, length: u32) -> String {
        let ([from, sum], mut text) = (["from", "sum"].map(|hint| self.name(hint)), String::new());
        let (element, start, skipped) =
            (self.value(&Ty::Lazy(Ty::Int.into()), &mut text), self.value(&Ty::Int, &mut text), self.rng.u8(1..6));
        text += &format!(
            "let rec {from}(n: i64, r) = let m = i64.sub(n, 1i64) in case n of {{
               0i64 -> r(Nil) | {skipped}i64 -> {from}(m, r)
               | _ -> let lazy rest(r) = {from}(m, r) in let cell = Cons({element}, rest) in r(cell) }} in
             let rec {sum}(total, list, r) =
               let j(cell) = case cell of {{ Nil -> r(total) | Cons(first, rest) ->
                 let j(n) = let more = int.add(total, n) in {sum}(more, rest, r) in force first(j) }} in
               force list(j) in\n"
        );
        let count = self.rng.u8(..5);
        text + &self.then(Ty::Int, goal, length, |_, Goal(next, _)| {
            format!("let lazy list(r) = {from}({count}i64, r) in {sum}({start}, list, {next})")
        })
    }

    /// One identity, bound in one of the ways that generalise, and used at two types.
    fn polymorphism(&mut self, goal: &Goal, length: u32) -> String {
        let (id, other, mut text) = (self.name("id"), self.word_type(1), String::new());
        let (values, plain) =
            ([&other, &Ty::Int].map(|ty| self.value(ty, &mut text)), format!("let {id}(x, r) = r(x) in\n"));
        let mut call = format!("{id}(ARGUMENTS)");
        let (open, close) = match self.rng.u8(..4) {
            0 if !self.escapes => {
                call = format!("let use(f) = f(ARGUMENTS) in force {id}(use)");
                (format!("let poly lazy {id}(r) = let j(n) = {plain} r({id}) in let one(r) = r(1) in one(j) in\n"), "")
            }
            1 => (
                format!("{plain}let both = Both({id}) in let open(both) = case both of {{ Both({id}) ->\n"),
                "} in open(both)",
            ),
            2 => {
                call = format!("{id}(2i64, ARGUMENTS)");
                let nested = format!(
                    "let m = i64.sub(n, 1i64) in let w = Wrap(x) in \
                     let j(v) = case v of {{ Wrap(y) -> r(y) }} in {id}(m, w, j)"
                );
                (
                    format!(
                        "let rec {id}(n: i64, x, r) : forall a. ¬(i64, a, ¬a) = case n of {{ 0i64 -> r(x) \
                         | _ -> {nested} }} in\n"
                    ),
                    "",
                )
            }
            _ => (plain, ""),
        };
        let uses = self.then(Ty::Int, goal, length, |_, Goal(next, _)| {
            let [first, second] = [(&values[0], "between"), (&values[1], next)]
                .map(|(value, next)| call.replace("ARGUMENTS", &format!("{value}, {next}")));
            format!("let between(ignored) = {second} in {first}")
        });
        format!("{text}{open}{uses}{close}")
    }

    /// A function over a GADT, used at both of its indices.
    fn witness(&mut self, goal: &Goal, length: u32) -> String {
        let (eval, mut text) = (self.name("eval"), String::new());
        let [number, truth] = [Ty::Int, Ty::Bool].map(|ty| self.value(&ty, &mut text));
        text += &format!(
            "let {eval}(typed, r) = case typed of {{
               IsInt(p, x) -> let n = cast(x, p) in let m = int.add(n, 1) in let q = equal.sym(p) in \
                let y = cast(m, q) in r(y)
               | IsBool(p, x) -> let b = Wrap(x) in let q = equal.apply(≡, p) in let c = cast(b, q) in
                 case c of {{ Wrap(d) -> case d of {{ False -> r(x) | True -> r(x) }} }} }} in\n"
        );
        text + &self.then(Ty::Int, goal, length, |_, Goal(next, _)| {
            format!(
                "let a = IsInt(≡, {number}) in let b = IsBool(≡, {truth}) in \
             let between(ignored) = {eval}(a, {next}) in {eval}(b, between)"
            )
        })
    }

    /// A function that returns a function, perhaps wrapped, whose result is applied at once.
    fn curried(&mut self, goal: &Goal, length: u32) -> String {
        let (inner, mut text) = (Ty::Function(vec![self.any_type(0)], false, self.word_type(0).into()), String::new());
        let ty = Ty::Function(
            vec![self.any_type(0)],
            false,
            if self.chance(50) { Ty::Wrap(inner.into()) } else { inner }.into(),
        );
        let function = self.new_value(&ty, &mut text);
        text + &self.eliminate(&function, &ty, goal, length)
    }

    /// A function that leaves by this block's continuation, whoever calls it.
    fn escape(&mut self, goal: &Goal, length: u32) -> String {
        let (name, result, mut text) = (self.name("escape"), self.word_type(0), String::new());
        let value = self.value(&goal.1, &mut text);
        text += &format!("let {name}(r) = {}({value}) in\n", goal.0);
        self.scope.push((name, Ty::Function(Vec::new(), false, result.into())));
        text + &self.block(goal, length)
    }
}
