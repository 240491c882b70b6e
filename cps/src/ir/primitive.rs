//! The primitives, with their names, types and effects. docs/ir.md gives their meaning.

use crate::Type::{self, Bytes, F64, I64, Int, World};
use std::sync::LazyLock;

/// What a primitive does besides giving a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// Nothing, and in constant time: it may be computed before it is needed.
    Cheap,
    /// Nothing, but its time grows with its arguments.
    Pure,
    /// It stops the program if its second argument is zero.
    Divides,
    /// It looks at or makes something mutable: it may be dropped, but not moved or shared.
    Reads,
    /// It can be observed.
    Writes,
}

struct Signature {
    parameters: Vec<Type>,
    result: Type,
}

// The type variables of the polymorphic primitives.
const A: Type = Type::Var(0);
const B: Type = Type::Var(1);
const C: Type = Type::Var(2);
const D: Type = Type::Var(3);

fn cell() -> Type {
    Type::Cell.apply(A)
}

fn array() -> Type {
    Type::Array.apply(A)
}

fn strict_cell() -> Type {
    Type::StrictCell.apply(A)
}

fn strict_array() -> Type {
    Type::StrictArray.apply(A)
}

/// Declares the primitives from one table. A row has the variant, the name in the text form, the effect and the type.
macro_rules! primitives {
    ($($variant:ident $name:literal $effect:ident ($($parameter:expr),*) -> $result:expr;)*) => {
        /// An operation that the machine or the runtime provides.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Primitive {
            $(#[doc = concat!("`", $name, "`.")] $variant,)*
        }

        /// The signature of each primitive, in the order of the enum.
        static SIGNATURES: LazyLock<Vec<Signature>> =
            LazyLock::new(|| vec![$(Signature { parameters: vec![$($parameter),*], result: $result }),*]);

        impl Primitive {
            /// Every primitive.
            pub const ALL: &[Primitive] = &[$(Self::$variant),*];

            /// The primitive with this name in the text form.
            pub fn named(name: &str) -> Option<Self> {
                match name { $($name => Some(Self::$variant),)* _ => None }
            }

            /// The name in the text form.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What it does besides giving a result.
            pub fn effect(self) -> Effect {
                match self { $(Self::$variant => Effect::$effect,)* }
            }
        }
    };
}

impl Primitive {
    /// The types of the arguments. The third variable of `coercion.cast` stands for the program's coercion type.
    pub fn parameters(self) -> &'static [Type] {
        &SIGNATURES[self as usize].parameters
    }

    /// The type of the result.
    pub fn result(self) -> &'static Type {
        &SIGNATURES[self as usize].result
    }

    /// Whether version 1 of the format lacks it. Those come last in the table.
    #[doc(hidden)]
    pub fn needs_version_2(self) -> bool {
        self as usize >= Self::CoercionCast as usize
    }

    /// For a primitive on strict cells or arrays, the one on lazy ones; for any other, itself. Since `&a` is the same
    /// word as `a`, the two differ only in their types.
    #[doc(hidden)]
    #[expect(clippy::wildcard_enum_match_arm, reason = "no other primitive has a twin")]
    pub fn lazy_twin(self) -> Self {
        match self {
            Self::StrictCellNew => Self::CellNew,
            Self::StrictCellGet => Self::CellGet,
            Self::StrictCellSet => Self::CellSet,
            Self::StrictCellSame => Self::CellSame,
            Self::StrictArrayNew => Self::ArrayNew,
            Self::StrictArrayGet => Self::ArrayGet,
            Self::StrictArraySet => Self::ArraySet,
            Self::StrictArrayLength => Self::ArrayLength,
            Self::StrictArrayClone => Self::ArrayClone,
            Self::StrictArraySame => Self::ArraySame,
            _ => self,
        }
    }

    /// The reverse of [`lazy_twin`](Self::lazy_twin).
    #[doc(hidden)]
    pub fn strict_twin(self) -> Self {
        Self::ALL.iter().copied().rfind(|twin| twin.lazy_twin() == self).unwrap_or(self)
    }
}

primitives! {
    IntAdd "int.add" Pure (Int, Int) -> Int;
    IntSub "int.sub" Pure (Int, Int) -> Int;
    IntMul "int.mul" Pure (Int, Int) -> Int;
    IntQuot "int.quot" Divides (Int, Int) -> Int;
    IntRem "int.rem" Divides (Int, Int) -> Int;
    IntGcd "int.gcd" Pure (Int, Int) -> Int;
    IntAnd "int.and" Pure (Int, Int) -> Int;
    IntOr "int.or" Pure (Int, Int) -> Int;
    IntXor "int.xor" Pure (Int, Int) -> Int;
    IntShl "int.shl" Pure (Int, I64) -> Int;
    IntShr "int.shr" Pure (Int, I64) -> Int;
    IntEq "int.eq" Cheap (Int, Int) -> I64;
    IntLt "int.lt" Cheap (Int, Int) -> I64;
    IntLe "int.le" Cheap (Int, Int) -> I64;
    IntBits "int.bits" Cheap (Int) -> I64;
    IntToI64 "int.to_i64" Cheap (Int) -> I64;
    IntToF64 "int.to_f64" Pure (Int) -> F64;
    IntDecimal "int.decimal" Reads (Int) -> Bytes;
    I64Add "i64.add" Cheap (I64, I64) -> I64;
    I64Sub "i64.sub" Cheap (I64, I64) -> I64;
    I64Mul "i64.mul" Cheap (I64, I64) -> I64;
    I64Quot "i64.quot" Divides (I64, I64) -> I64;
    I64Rem "i64.rem" Divides (I64, I64) -> I64;
    I64Div "i64.div" Divides (I64, I64) -> I64;
    I64Mod "i64.mod" Divides (I64, I64) -> I64;
    I64Uquot "i64.uquot" Divides (I64, I64) -> I64;
    I64Urem "i64.urem" Divides (I64, I64) -> I64;
    I64And "i64.and" Cheap (I64, I64) -> I64;
    I64Or "i64.or" Cheap (I64, I64) -> I64;
    I64Xor "i64.xor" Cheap (I64, I64) -> I64;
    I64Shl "i64.shl" Cheap (I64, I64) -> I64;
    I64Shr "i64.shr" Cheap (I64, I64) -> I64;
    I64Ushr "i64.ushr" Cheap (I64, I64) -> I64;
    I64Eq "i64.eq" Cheap (I64, I64) -> I64;
    I64Lt "i64.lt" Cheap (I64, I64) -> I64;
    I64Le "i64.le" Cheap (I64, I64) -> I64;
    I64Ult "i64.ult" Cheap (I64, I64) -> I64;
    I64Popcount "i64.popcount" Cheap (I64) -> I64;
    I64Clz "i64.clz" Cheap (I64) -> I64;
    I64Ctz "i64.ctz" Cheap (I64) -> I64;
    I64ToInt "i64.to_int" Cheap (I64) -> Int;
    I64ToF64 "i64.to_f64" Cheap (I64) -> F64;
    F64Add "f64.add" Cheap (F64, F64) -> F64;
    F64Sub "f64.sub" Cheap (F64, F64) -> F64;
    F64Mul "f64.mul" Cheap (F64, F64) -> F64;
    F64Div "f64.div" Cheap (F64, F64) -> F64;
    F64Eq "f64.eq" Cheap (F64, F64) -> I64;
    F64Lt "f64.lt" Cheap (F64, F64) -> I64;
    F64Le "f64.le" Cheap (F64, F64) -> I64;
    F64Neg "f64.neg" Cheap (F64) -> F64;
    F64Abs "f64.abs" Cheap (F64) -> F64;
    F64Sqrt "f64.sqrt" Cheap (F64) -> F64;
    F64Single "f64.single" Cheap (F64) -> F64;
    F64ToI64 "f64.to_i64" Cheap (F64) -> I64;
    F64ToBits "f64.to_bits" Cheap (F64) -> I64;
    F64FromBits "f64.from_bits" Cheap (I64) -> F64;
    World "world" Reads () -> World;
    WorldAssume "world.assume" Reads () -> World;
    WorldSync "world.sync" Writes (World) -> I64;
    Print "print" Writes (World, Int) -> I64;
    ArgumentCount "argument.count" Reads (World) -> I64;
    ArgumentGet "argument.get" Reads (World, I64) -> Bytes;
    CellNew "cell.new" Reads (World, A.lazy()) -> cell();
    CellGet "cell.get" Reads (World, cell()) -> A.lazy();
    CellSet "cell.set" Writes (World, cell(), A.lazy()) -> I64;
    CellSame "cell.same" Cheap (cell(), cell()) -> I64;
    ArrayNew "array.new" Reads (World, I64, A.lazy()) -> array();
    ArrayGet "array.get" Reads (World, array(), I64) -> A.lazy();
    ArraySet "array.set" Writes (World, array(), I64, A.lazy()) -> I64;
    ArrayLength "array.length" Cheap (array()) -> I64;
    ArrayClone "array.clone" Reads (World, array()) -> array();
    ArraySame "array.same" Cheap (array(), array()) -> I64;
    BytesNew "bytes.new" Reads (World, I64) -> Bytes;
    BytesLength "bytes.length" Cheap (Bytes) -> I64;
    BytesClone "bytes.clone" Reads (World, Bytes) -> Bytes;
    BytesGet8 "bytes.get8" Reads (World, Bytes, I64) -> I64;
    BytesSet8 "bytes.set8" Writes (World, Bytes, I64, I64) -> I64;
    BytesGet64 "bytes.get64" Reads (World, Bytes, I64) -> I64;
    BytesSet64 "bytes.set64" Writes (World, Bytes, I64, I64) -> I64;
    Cast "cast" Cheap (A, A.equal(B)) -> B;
    EqualSym "equal.sym" Cheap (A.equal(B)) -> B.equal(A);
    EqualTrans "equal.trans" Cheap (A.equal(B), B.equal(C)) -> A.equal(C);
    EqualApply "equal.apply" Cheap (A.equal(B), C.equal(D)) -> A.apply(C).equal(B.apply(D));
    EqualHead "equal.head" Cheap (A.apply(C).equal(B.apply(D))) -> A.equal(B);
    EqualArgument "equal.argument" Cheap (A.apply(C).equal(B.apply(D))) -> C.equal(D);
    CoercionCast "coercion.cast" Cheap (A, C.apply(A).apply(B)) -> B;
    StrictCellNew "!cell.new" Reads (World, A) -> strict_cell();
    StrictCellGet "!cell.get" Reads (World, strict_cell()) -> A;
    StrictCellSet "!cell.set" Writes (World, strict_cell(), A) -> I64;
    StrictCellSame "!cell.same" Cheap (strict_cell(), strict_cell()) -> I64;
    StrictArrayNew "!array.new" Reads (World, I64, A) -> strict_array();
    StrictArrayGet "!array.get" Reads (World, strict_array(), I64) -> A;
    StrictArraySet "!array.set" Writes (World, strict_array(), I64, A) -> I64;
    StrictArrayLength "!array.length" Cheap (strict_array()) -> I64;
    StrictArrayClone "!array.clone" Reads (World, strict_array()) -> strict_array();
    StrictArraySame "!array.same" Cheap (strict_array(), strict_array()) -> I64;
    BytesGetF64 "bytes.getf64" Reads (World, Bytes, I64) -> F64;
    BytesSetF64 "bytes.setf64" Writes (World, Bytes, I64, F64) -> I64;
    BytesGet16 "bytes.get16" Reads (World, Bytes, I64) -> I64;
    BytesSet16 "bytes.set16" Writes (World, Bytes, I64, I64) -> I64;
    BytesGet32 "bytes.get32" Reads (World, Bytes, I64) -> I64;
    BytesSet32 "bytes.set32" Writes (World, Bytes, I64, I64) -> I64;
    LazyEvaluated "lazy.evaluated" Reads (A.lazy()) -> I64;
}
