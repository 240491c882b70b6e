//! The ordinary steps of a block: making a value, using one, and effects.

use super::{Failing, Generator, Goal, Ty};
use kontra_cps::{Effect, Primitive, Type};

impl Generator {
    pub(super) fn statement(&mut self, goal: &Goal, length: u32) -> String {
        let mut text = String::new();
        match self.rng.u8(..20) {
            0..3 => self.arithmetic(goal, length),
            3..7 => {
                let ty = if self.chance(40) { self.function_type(1) } else { self.any_type(2) };
                self.new_value(&ty, &mut text);
                let new = Vec::from_iter(self.scope.last().cloned());
                text + &self.using(&new, goal, length)
            }
            7..11 if !self.scope.is_empty() => {
                let (name, ty) = self.pick(&self.scope.clone());
                self.eliminate(&name, &ty, goal, length)
            }
            11..14 if let Some(token) = self.token.clone() => self.effect(&token, goal, length),
            14 if self.failing != Failing::Never => {
                let failure = if self.failing == Failing::ByRaising { "raise 7" } else { "case 0 of { }" };
                let test = self.value(&Ty::I64, &mut text);
                format!("{text}case {test} of {{ 1i64 -> {failure} | _ -> {} }}", self.block(goal, length))
            }
            _ => self.idiom(goal, length),
        }
    }

    fn arithmetic(&mut self, goal: &Goal, length: u32) -> String {
        let number = |ty: &Type| {
            [(Type::Int, Ty::Int), (Type::I64, Ty::I64), (Type::F64, Ty::F64)]
                .into_iter()
                .find(|(own, _)| own == ty)
                .map(|(_, ty)| ty)
        };
        // The bits of a NaN are not defined.
        let is_numeric = |primitive: &&Primitive| {
            **primitive != Primitive::F64ToBits
                && primitive.parameters().iter().chain([primitive.result()]).all(|ty| number(ty).is_some())
        };
        let (primitive, mut text) =
            (*self.pick(&Vec::from_iter(Primitive::ALL.iter().filter(is_numeric))), String::new());
        let mut operands =
            Vec::from_iter(primitive.parameters().iter().filter_map(number).map(|ty| self.value(&ty, &mut text)));
        if matches!(primitive, Primitive::IntShl | Primitive::IntShr) {
            operands[1] = format!("{}i64", self.rng.i32(-1..130));
        } else if primitive.effect() == Effect::Divides && self.failing != Failing::ByStopping {
            operands[1] = format!(
                "{}{}",
                self.pick(&[-3, -1, 2, 4, 7, i64::MAX]),
                if primitive.parameters()[1] == Type::I64 { "i64" } else { "" }
            );
        }
        let (operation, ty) =
            (format!("{}({})", primitive.name(), operands.join(", ")), number(primitive.result()).unwrap_or(Ty::Int));
        if self.chance(30) {
            let twin = self.name("x");
            text += &format!("let {twin} = {operation} in\n");
            self.scope.push((twin, ty.clone()));
        }
        self.computed(text, &operation, ty, goal, length)
    }

    /// A `case` whose arms all go on to the rest of the block.
    fn branch(&mut self, scrutinee: &str, arms: Vec<(&str, Vec<Ty>)>, goal: &Goal, length: u32) -> String {
        let arm = |this: &mut Self, (head, fields): &(&str, Vec<Ty>), goal: &Goal, length| {
            let bound = Vec::from_iter(fields.iter().map(|ty| (this.name("y"), ty.clone())));
            let names = Vec::from_iter(bound.iter().map(|(name, _)| &**name)).join(", ");
            let body = this.scoped(&bound, |this| this.using(&bound, goal, length));
            format!("| {head}{} -> {body}\n", if names.is_empty() { names } else { format!("({names})") })
        };
        let all = |this: &mut Self, goal: &Goal, length| {
            format!(
                "case {scrutinee} of {{\n{}}}",
                String::from_iter(arms.iter().map(|one| arm(this, one, goal, length)))
            )
        };
        if arms.len() == 1 || length == 0 {
            return all(self, goal, length);
        }
        let ty = self.any_type(1);
        self.then(ty, goal, length, |this, point| all(this, point, 1))
    }

    /// Uses a value in the way that its type allows.
    pub(super) fn eliminate(&mut self, name: &str, ty: &Ty, goal: &Goal, length: u32) -> String {
        let (mut text, lazy) = (String::new(), |ty: &Ty| Ty::Lazy(ty.clone().into()));
        match ty {
            Ty::Int if self.chance(60) => {
                let operation =
                    format!("{}({name}, {})", self.pick(&["int.add", "int.sub"]), self.value(ty, &mut text));
                self.computed(text, &operation, Ty::Int, goal, length)
            }
            Ty::Int => {
                self.branch(name, vec![("0", vec![]), ("2305843009213693952", vec![]), ("_", vec![])], goal, length)
            }
            Ty::I64 if self.chance(50) => self.computed(text, &format!("i64.to_int({name})"), Ty::Int, goal, length),
            Ty::I64 => self.branch(name, vec![("0i64", vec![]), ("_", vec![])], goal, length),
            Ty::F64 => self.computed(text, &format!("f64.to_i64({name})"), Ty::I64, goal, length),
            Ty::Bool => self.branch(name, vec![("False", vec![]), ("True", vec![])], goal, length),
            Ty::Box => self.branch(name, vec![("Box", vec![Ty::I64])], goal, length),
            Ty::Pair(first, second) => {
                self.branch(name, vec![("Pair", vec![lazy(first), (**second).clone()])], goal, length)
            }
            Ty::List(element) => {
                self.branch(name, vec![("Nil", vec![]), ("Cons", vec![lazy(element), lazy(ty)])], goal, length)
            }
            Ty::Wrap(inner) => self.branch(name, vec![("Wrap", vec![(**inner).clone()])], goal, length),
            Ty::Hidden => self.then(Ty::Int, goal, length, |_, Goal(next, _)| {
                format!("case {name} of {{ Hidden(hidden, view) -> view(hidden, {next}) }}")
            }),
            Ty::Lazy(inner) => {
                self.then((**inner).clone(), goal, length, |_, Goal(next, _)| format!("force {name}({next})"))
            }
            Ty::Function(parameters, has_token, result) if !has_token || self.token.is_some() => {
                self.then((**result).clone(), goal, length, |this, Goal(next, _)| {
                    let arguments: Vec<_> = parameters.iter().map(|ty| this.value(ty, &mut text)).collect();
                    let all = arguments.iter().chain(this.token.iter().filter(|_| *has_token)).chain([next]);
                    format!("{text}{name}({})", Vec::from_iter(all.map(String::as_str)).join(", "))
                })
            }
            Ty::Cell(inner) if let Some(token) = self.token.clone() => {
                if self.chance(50) {
                    let value = self.value(&lazy(inner), &mut text);
                    text += &format!("let _ = cell.set({token}, {name}, {value}) in\n");
                }
                self.computed(text, &format!("cell.get({token}, {name})"), lazy(inner), goal, length)
            }
            _ => self.block(goal, length),
        }
    }

    fn effect(&mut self, token: &str, goal: &Goal, length: u32) -> String {
        let (mut text, store) = (String::new(), self.name("s"));
        let (operation, ty) = match self.rng.u8(..10) {
            0..4 => (format!("print({token}, {})", self.value(&Ty::Int, &mut text)), Ty::I64),
            4 => (format!("putchar({token}, {}i64)", self.rng.u8(b'a'..=b'z')), Ty::I64),
            5 => (format!("labs({}i64)", self.rng.i8(..)), Ty::I64),
            // A cell holds no code, so that no loop can be tied through it.
            6 => (format!("cell.new({token}, &{})", self.value(&Ty::Int, &mut text)), Ty::Cell(Ty::Int.into())),
            7 => {
                let (element, written) = (Ty::Lazy(self.word_type(1).into()), self.rng.u8(..2));
                let [first, second] = [(); 2].map(|()| self.value(&element, &mut text));
                text += &format!(
                    "let {store} = array.new({token}, 2i64, {first}) in \
                     let _ = array.set({token}, {store}, {written}i64, {second}) in\n"
                );
                (format!("array.get({token}, {store}, 1i64)"), element)
            }
            8 => {
                let (width, value) = (self.pick(&[8, 64]), self.value(&Ty::I64, &mut text));
                text += &format!(
                    "let {store} = bytes.clone({token}, \"sixteen \\x00\\\"bytes\\n\") in \
                     let _ = bytes.set{width}({token}, {store}, 1i64, {value}) in\n"
                );
                (format!("bytes.get{}({token}, {store}, 1i64)", self.pick(&[8, 64])), Ty::I64)
            }
            _ => {
                let result = self.word_type(1);
                let [body, handler] = [vec![], vec![Ty::Int]].map(|parameters| {
                    self.new_value(&Ty::Function(parameters, true, result.clone().into()), &mut text)
                });
                return text
                    + &self.then(result, goal, length, |_, Goal(next, _)| {
                        format!("catch {body}({token}, {next}) with {handler}")
                    });
            }
        };
        self.computed(text, &operation, ty, goal, length)
    }
}
