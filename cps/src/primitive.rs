//! The primitives, with their names and types. docs/ir.md gives their meaning.

use crate::Type;

macro_rules! primitives {
    ($($variant:ident $name:literal ($($parameter:ident),*) -> $result:ident;)*) => {
        /// An operation that the machine or the runtime provides.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Primitive {
            $(#[doc = concat!("`", $name, "`.")] $variant,)*
        }

        impl Primitive {
            /// Every primitive.
            pub const ALL: &[Primitive] = &[$(Self::$variant),*];

            /// The name in the text form.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The types of the arguments.
            pub fn parameters(self) -> &'static [Type] {
                match self { $(Self::$variant => &[$(Type::$parameter),*],)* }
            }

            /// The type of the result.
            pub fn result(self) -> Type {
                match self { $(Self::$variant => Type::$result,)* }
            }
        }
    };
}

primitives! {
    IntAdd "int.add" (Int, Int) -> Int;
    IntSub "int.sub" (Int, Int) -> Int;
    IntMul "int.mul" (Int, Int) -> Int;
    IntQuot "int.quot" (Int, Int) -> Int;
    IntRem "int.rem" (Int, Int) -> Int;
    IntEq "int.eq" (Int, Int) -> I64;
    IntLt "int.lt" (Int, Int) -> I64;
    IntLe "int.le" (Int, Int) -> I64;
    IntToI64 "int.to_i64" (Int) -> I64;
    I64Add "i64.add" (I64, I64) -> I64;
    I64Sub "i64.sub" (I64, I64) -> I64;
    I64Mul "i64.mul" (I64, I64) -> I64;
    I64Quot "i64.quot" (I64, I64) -> I64;
    I64Rem "i64.rem" (I64, I64) -> I64;
    I64And "i64.and" (I64, I64) -> I64;
    I64Or "i64.or" (I64, I64) -> I64;
    I64Xor "i64.xor" (I64, I64) -> I64;
    I64Shl "i64.shl" (I64, I64) -> I64;
    I64Shr "i64.shr" (I64, I64) -> I64;
    I64Eq "i64.eq" (I64, I64) -> I64;
    I64Lt "i64.lt" (I64, I64) -> I64;
    I64Le "i64.le" (I64, I64) -> I64;
    I64ToInt "i64.to_int" (I64) -> Int;
    I64ToF64 "i64.to_f64" (I64) -> F64;
    F64Add "f64.add" (F64, F64) -> F64;
    F64Sub "f64.sub" (F64, F64) -> F64;
    F64Mul "f64.mul" (F64, F64) -> F64;
    F64Div "f64.div" (F64, F64) -> F64;
    F64Eq "f64.eq" (F64, F64) -> I64;
    F64Lt "f64.lt" (F64, F64) -> I64;
    F64Le "f64.le" (F64, F64) -> I64;
    F64Neg "f64.neg" (F64) -> F64;
    F64Sqrt "f64.sqrt" (F64) -> F64;
    F64ToI64 "f64.to_i64" (F64) -> I64;
    World "world" () -> World;
    Print "print" (World, Int) -> I64;
}
