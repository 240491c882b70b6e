//! What the type of a foreign import says about how its arguments and its result cross the boundary.

use super::{Checked, ConId, Database, Scheme, Tables, TypeId};
use crate::haskell::syntax::ast;
use crate::unify::Ty;
use kontra_cps::{CType, Diagnostic};

/// The library's types that can cross, each with its type in C.
const SCALARS: [(&str, CType); 14] = [
    ("Int8", CType::I8),
    ("Int16", CType::I16),
    ("Int32", CType::I32),
    ("Word8", CType::U8),
    ("Word16", CType::U16),
    ("Word32", CType::U32),
    ("Float", CType::F32),
    ("Int", CType::I64),
    ("Char", CType::U32),
    ("Double", CType::F64),
    // GHC passes a `Bool` as a whole word, and takes any word but zero for `True`.
    ("Bool", CType::I64),
    ("()", CType::Void),
    ("Bytes", CType::Bytes),
    ("Status", CType::I32),
];

fn scalar(tables: &Tables, id: TypeId) -> Option<(&'static str, CType)> {
    if !tables.is_library_type(id) {
        return None;
    }
    SCALARS.iter().copied().find(|&(name, _)| name == tables[id].name.text)
}

/// How one value crosses the boundary.
pub(crate) struct Crossing {
    /// The newtypes around it, the outermost first.
    pub(crate) newtypes: Vec<ConId>,
    /// The name of the scalar type inside them. It is empty if there is none.
    pub(crate) base: &'static str,
    /// The C type of the outermost scalar type, so that an `Int8` is narrow although it wraps an `Int`.
    pub(crate) c_type: Option<CType>,
}

impl Crossing {
    fn of(db: &Database, mut ty: Ty) -> Self {
        let mut crossing = Self { newtypes: Vec::new(), base: "", c_type: None };
        while let Some(id) = db.types.head(ty) {
            let scalar = scalar(&db.tables, id);
            crossing.c_type = crossing.c_type.or(scalar.map(|(_, c_type)| c_type));
            match db.tables[id].constructors[..] {
                // A recursive newtype is unwrapped only once.
                [con] if db.tables.is_newtype(id) && !crossing.newtypes.contains(&con) => {
                    crossing.newtypes.push(con);
                    ty = db.tables[con].typing.fields[0];
                }
                _ => {
                    crossing.base = scalar.map_or("", |(name, _)| name);
                    break;
                }
            }
        }
        crossing
    }
}

pub(crate) struct ForeignSignature {
    pub(crate) parameters: Vec<Crossing>,
    pub(crate) result: Crossing,
    /// Whether the result is in `IO`.
    pub(crate) is_action: bool,
}

impl ForeignSignature {
    /// Reads an import's scheme, and refuses an import from C that cannot be called.
    pub(crate) fn of(db: &Database, import: &ast::Foreign, scheme: Scheme) -> Checked<Self> {
        let (parameters, result) = db.types.split_function(scheme.ty);
        let is_action = db.types.head(result) == Some(db.tables.known_type("IO"));
        let result = if is_action { db.types.arguments(result)[0] } else { result };
        let signature = Self {
            parameters: parameters.into_iter().map(|parameter| Crossing::of(db, parameter)).collect(),
            result: Crossing::of(db, result),
            is_action,
        };
        if import.is_primitive {
            return Ok(signature);
        }

        if !signature.is_scalar() || !scheme.context.is_empty() {
            let message = "a foreign import takes and gives only numbers, `Char` and `Bool`, perhaps in `IO`";
            return Err(Diagnostic::new(import.ty.span, message));
        }
        if !import.entity.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            let message = format!("`{}` is not the name of a C function", import.entity);
            return Err(Diagnostic::new(import.name.span, message));
        }
        Ok(signature)
    }

    fn is_scalar(&self) -> bool {
        let is_argument = |parameter: &Crossing| parameter.c_type.is_some_and(|c_type| c_type != CType::Void);
        self.result.c_type.is_some() && self.parameters.iter().all(is_argument)
    }
}
