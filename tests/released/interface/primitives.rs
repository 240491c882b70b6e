//! The primitives.

use kontra::ir::Primitive;

/// Uses each variant as a value, in a table with its name in the text form, and as a pattern.
macro_rules! primitives {
    ($($variant:ident $name:literal,)*) => {
        pub const PRIMITIVES: &[(Primitive, &str)] = &[$((Primitive::$variant, $name)),*];

        fn name_by_matching(primitive: Primitive) -> Option<&'static str> {
            match primitive {
                $(Primitive::$variant => Some($name),)*
                _ => None,
            }
        }
    };
}

primitives! {
    IntAdd "int.add",
    IntSub "int.sub",
    IntMul "int.mul",
    IntQuot "int.quot",
    IntRem "int.rem",
    IntGcd "int.gcd",
    IntAnd "int.and",
    IntOr "int.or",
    IntXor "int.xor",
    IntShl "int.shl",
    IntShr "int.shr",
    IntEq "int.eq",
    IntLt "int.lt",
    IntLe "int.le",
    IntBits "int.bits",
    IntToI64 "int.to_i64",
    IntToF64 "int.to_f64",
    IntDecimal "int.decimal",
    I64Add "i64.add",
    I64Sub "i64.sub",
    I64Mul "i64.mul",
    I64Quot "i64.quot",
    I64Rem "i64.rem",
    I64Div "i64.div",
    I64Mod "i64.mod",
    I64Uquot "i64.uquot",
    I64Urem "i64.urem",
    I64And "i64.and",
    I64Or "i64.or",
    I64Xor "i64.xor",
    I64Shl "i64.shl",
    I64Shr "i64.shr",
    I64Ushr "i64.ushr",
    I64Eq "i64.eq",
    I64Lt "i64.lt",
    I64Le "i64.le",
    I64Ult "i64.ult",
    I64Popcount "i64.popcount",
    I64Clz "i64.clz",
    I64Ctz "i64.ctz",
    I64ToInt "i64.to_int",
    I64ToF64 "i64.to_f64",
    F64Add "f64.add",
    F64Sub "f64.sub",
    F64Mul "f64.mul",
    F64Div "f64.div",
    F64Eq "f64.eq",
    F64Lt "f64.lt",
    F64Le "f64.le",
    F64Neg "f64.neg",
    F64Abs "f64.abs",
    F64Sqrt "f64.sqrt",
    F64Single "f64.single",
    F64ToI64 "f64.to_i64",
    F64ToBits "f64.to_bits",
    F64FromBits "f64.from_bits",
    World "world",
    WorldAssume "world.assume",
    WorldSync "world.sync",
    Print "print",
    ArgumentCount "argument.count",
    ArgumentGet "argument.get",
    CellNew "cell.new",
    CellGet "cell.get",
    CellSet "cell.set",
    CellSame "cell.same",
    ArrayNew "array.new",
    ArrayGet "array.get",
    ArraySet "array.set",
    ArrayLength "array.length",
    ArrayClone "array.clone",
    ArraySame "array.same",
    BytesNew "bytes.new",
    BytesLength "bytes.length",
    BytesClone "bytes.clone",
    BytesGet8 "bytes.get8",
    BytesSet8 "bytes.set8",
    BytesGet64 "bytes.get64",
    BytesSet64 "bytes.set64",
    Cast "cast",
    EqualSym "equal.sym",
    EqualTrans "equal.trans",
    EqualApply "equal.apply",
    EqualHead "equal.head",
    EqualArgument "equal.argument",
}

#[test]
fn each_primitive_keeps_its_name() {
    let all: &'static [Primitive] = Primitive::ALL;
    for &(primitive, name) in PRIMITIVES {
        assert_eq!(primitive.name(), name);
        assert_eq!(name_by_matching(primitive), Some(name));
        assert_eq!(Primitive::named(name), Some(primitive));
        assert!(all.contains(&primitive), "{name}");
    }
}
