//! Numbers as expressions over unknown inputs. Equal expressions are one [`Term`], and constants are folded by the
//! interpreter's own primitives.
//!
//! A double is known down to its bits, except for a NaN that arithmetic made. So such a NaN is never folded: it stays
//! an expression, whose bits equal only those of the same expression.

use kontra_cps::support::ensure_sufficient_stack;
use kontra_cps::{Atom, ForeignId, IBig, Operand, Primitive, Program, Type};
use rustc_hash::FxHashMap;

/// A term's number is greater than those of its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Term(pub(super) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sort {
    Int,
    I64,
    F64,
}

impl Sort {
    pub(crate) fn of(ty: &Type) -> Option<Self> {
        for (own, sort) in [(Type::Int, Sort::Int), (Type::I64, Sort::I64), (Type::F64, Sort::F64)] {
            if own == *ty {
                return Some(sort);
            }
        }
        None
    }
}

/// Whether a primitive is a function from numbers to a number.
pub(crate) fn is_arithmetic(primitive: Primitive) -> bool {
    primitive.parameters().iter().chain([primitive.result()]).all(|ty| Sort::of(ty).is_some())
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Int(IBig),
    I64(i64),
    /// The bits of a double.
    F64(u64),
    /// An unknown `int` or `i64`. An unknown double is made from its bits.
    Input(usize, Sort),
    Apply(Primitive, Vec<Term>),
    /// The bits that a C function with no effect gives, for the bits of its arguments.
    Call(ForeignId, Vec<Term>),
}

impl Node {
    pub(super) fn operands(&self) -> &[Term] {
        if let Node::Apply(_, operands) | Node::Call(_, operands) = self { operands } else { &[] }
    }
}

/// A value for some inputs. The others are zero.
pub(crate) type Model = FxHashMap<Term, IBig>;

struct Entry {
    node: Node,
    sort: Sort,
    has_inputs: bool,
    /// Whether it is certainly a NaN, though its bits are left open.
    is_open_nan: bool,
}

#[derive(Default)]
pub(crate) struct Terms {
    entries: Vec<Entry>,
    /// The term for each node that has been asked for, which may be a simpler one.
    known: FxHashMap<Node, Term>,
    /// Holds the large literals that folding needs.
    scratch: Program,
}

impl Terms {
    pub(crate) fn node(&self, term: Term) -> &Node {
        &self.entries[term.0].node
    }

    /// The term for a node, if one has been made.
    pub(super) fn find(&self, node: &Node) -> Option<Term> {
        self.known.get(node).copied()
    }

    pub(crate) fn sort(&self, term: Term) -> Sort {
        self.entries[term.0].sort
    }

    pub(crate) fn has_inputs(&self, term: Term) -> bool {
        self.entries[term.0].has_inputs
    }

    pub(crate) fn is_constant(&self, term: Term) -> bool {
        matches!(self.node(term), Node::Int(_) | Node::I64(_) | Node::F64(_))
    }

    pub(crate) fn as_i64(&self, term: Term) -> Option<i64> {
        if let Node::I64(value) = *self.node(term) { Some(value) } else { None }
    }

    pub(crate) fn as_int(&self, term: Term) -> Option<&IBig> {
        if let Node::Int(value) = self.node(term) { Some(value) } else { None }
    }

    pub(crate) fn int(&mut self, value: impl Into<IBig>) -> Term {
        self.intern(Node::Int(value.into()), Sort::Int)
    }

    pub(crate) fn i64(&mut self, value: i64) -> Term {
        self.intern(Node::I64(value), Sort::I64)
    }

    pub(crate) fn f64(&mut self, bits: u64) -> Term {
        self.intern(Node::F64(bits), Sort::F64)
    }

    pub(crate) fn input(&mut self, number: usize, sort: Sort) -> Term {
        if sort == Sort::F64 {
            let bits = self.input(number, Sort::I64);
            return self.apply(Primitive::F64FromBits, &[bits]);
        }
        self.intern(Node::Input(number, sort), sort)
    }

    pub(crate) fn call(&mut self, function: ForeignId, arguments: Vec<Term>) -> Term {
        debug_assert!(arguments.iter().all(|&argument| self.sort(argument) == Sort::I64));
        self.intern(Node::Call(function, arguments), Sort::I64)
    }

    fn intern(&mut self, node: Node, sort: Sort) -> Term {
        if let Some(&term) = self.known.get(&node) {
            return term;
        }
        let has_inputs = matches!(node, Node::Input(..)) || node.operands().iter().any(|&own| self.has_inputs(own));
        let term = Term(self.entries.len());
        self.entries.push(Entry { node: node.clone(), sort, has_inputs, is_open_nan: false });
        self.known.insert(node, term);
        term
    }

    /// `primitive(left, right)` for a constant `i64` on the right.
    pub(crate) fn apply_to_i64(&mut self, primitive: Primitive, left: Term, right: i64) -> Term {
        let right = self.i64(right);
        self.apply(primitive, &[left, right])
    }

    /// The result of a primitive on numbers. The caller has ruled out the operands on which it stops.
    pub(crate) fn apply(&mut self, primitive: Primitive, operands: &[Term]) -> Term {
        let mut operands = operands.to_vec();
        if commutes(primitive) {
            operands.sort_by_key(|&operand| (self.is_constant(operand), operand));
        }
        let node = Node::Apply(primitive, operands.clone());
        if let Some(&term) = self.known.get(&node) {
            return term;
        }

        let folded = self.fold(primitive, &operands);
        let is_nan = matches!(folded, Some(Node::F64(bits)) if f64::from_bits(bits).is_nan());
        let keeps_bits = matches!(primitive, Primitive::F64Neg | Primitive::F64Abs | Primitive::F64FromBits);
        let is_open_nan = is_nan && (!keeps_bits || self.entries[operands[0].0].is_open_nan);
        let sort = Sort::of(primitive.result()).expect("the primitive gives a number");
        if let Some(constant) = folded
            && !is_open_nan
        {
            return self.intern(constant, sort);
        }

        if let Some(simpler) = ensure_sufficient_stack(|| self.simplify(primitive, &operands)) {
            self.known.insert(node, simpler);
            return simpler;
        }
        let term = self.intern(node, sort);
        self.entries[term.0].is_open_nan = is_open_nan;
        term
    }

    fn fold(&mut self, primitive: Primitive, operands: &[Term]) -> Option<Node> {
        let mut atoms = Vec::new();
        for operand in operands {
            let entry = &self.entries[operand.0];
            let literal = match &entry.node {
                Node::Int(value) => self.scratch.integer(value.clone()),
                Node::I64(value) => Operand::I64(*value),
                Node::F64(bits) => Operand::F64(*bits),
                Node::Apply(..) if entry.is_open_nan && primitive != Primitive::F64ToBits => {
                    Operand::F64(f64::NAN.to_bits())
                }
                Node::Input(..) | Node::Apply(..) | Node::Call(..) => return None,
            };
            atoms.push(Atom::from(literal));
        }
        match primitive.fold(&mut self.scratch, &atoms) {
            Some(Operand::Int(value)) => Some(Node::Int(value.into())),
            Some(Operand::Big(id)) => Some(Node::Int(self.scratch[id].clone())),
            Some(Operand::I64(value)) => Some(Node::I64(value)),
            Some(Operand::F64(bits)) => Some(Node::F64(bits)),
            Some(_) | None => None,
        }
    }

    /// Rewrites that spare the solver its slowest work, which is to convert between sorts.
    fn simplify(&mut self, primitive: Primitive, operands: &[Term]) -> Option<Term> {
        if let [left, right] = *operands {
            return self.simplify_binary(primitive, left, right);
        }
        let Node::Apply(inner, inner_operands) = self.node(operands[0]).clone() else { return None };
        let simpler = match (primitive, inner) {
            (Primitive::IntToI64, Primitive::I64ToInt) | (Primitive::F64ToBits, Primitive::F64FromBits) => {
                inner_operands[0]
            }
            (Primitive::IntToF64, Primitive::I64ToInt) => self.apply(Primitive::I64ToF64, &inner_operands),
            (Primitive::IntToI64, _) => {
                let wrapping = on_raw_integers(WRAPPING_OPERATIONS, inner)?;
                let left = self.apply(Primitive::IntToI64, &[inner_operands[0]]);
                let right = self.apply(Primitive::IntToI64, &[inner_operands[1]]);
                self.apply(wrapping, &[left, right])
            }

            // These two are more than a saving: they keep the bits of a NaN, which the solver's doubles do not have.
            (Primitive::F64ToBits, Primitive::F64Neg) => {
                let bits = self.apply(Primitive::F64ToBits, &inner_operands);
                self.apply_to_i64(Primitive::I64Xor, bits, i64::MIN)
            }
            (Primitive::F64ToBits, Primitive::F64Abs) => {
                let bits = self.apply(Primitive::F64ToBits, &inner_operands);
                self.apply_to_i64(Primitive::I64And, bits, i64::MAX)
            }
            (_, _) => return None,
        };
        Some(simpler)
    }

    fn simplify_binary(&mut self, primitive: Primitive, left: Term, right: Term) -> Option<Term> {
        if left == right && matches!(primitive, Primitive::IntEq | Primitive::I64Eq) {
            return Some(self.i64(1));
        }

        // Two shifts that together move every bit out.
        if primitive == Primitive::I64Ushr
            && let Node::Apply(Primitive::I64Ushr, inner) = self.node(left)
            && let (Some(first @ 0..64), Some(second @ 0..64)) = (self.as_i64(inner[1]), self.as_i64(right))
            && first + second >= 64
        {
            return Some(self.i64(0));
        }

        let comparison = on_raw_integers(COMPARISONS, primitive)?;
        let left = self.as_widened_i64(left)?;
        let right = self.as_widened_i64(right)?;
        Some(self.apply(comparison, &[left, right]))
    }

    /// The `i64` that has the value of an `int`, if it plainly has one.
    fn as_widened_i64(&mut self, term: Term) -> Option<Term> {
        if let Node::Apply(Primitive::I64ToInt, operands) = self.node(term) {
            return Some(operands[0]);
        }
        let value = i64::try_from(self.as_int(term)?).ok()?;
        Some(self.i64(value))
    }

    /// A term with the values of a model for its inputs. It is for small terms, since it does not keep their sharing.
    pub(crate) fn evaluate(&mut self, term: Term, model: &Model) -> Term {
        match self.node(term).clone() {
            Node::Input(_, sort) => {
                let value = self.int(model.get(&term).cloned().unwrap_or_default());
                if sort == Sort::Int { value } else { self.apply(Primitive::IntToI64, &[value]) }
            }
            Node::Apply(primitive, operands) => {
                let values: Vec<Term> = operands.iter().map(|&operand| self.evaluate(operand, model)).collect();
                self.apply(primitive, &values)
            }
            Node::Int(_) | Node::I64(_) | Node::F64(_) | Node::Call(..) => term,
        }
    }
}

/// The operations on `int` whose low 64 bits depend only on those of their operands, each with its like on `i64`.
const WRAPPING_OPERATIONS: &[(Primitive, Primitive)] = &[
    (Primitive::IntAdd, Primitive::I64Add),
    (Primitive::IntSub, Primitive::I64Sub),
    (Primitive::IntMul, Primitive::I64Mul),
    (Primitive::IntAnd, Primitive::I64And),
    (Primitive::IntOr, Primitive::I64Or),
    (Primitive::IntXor, Primitive::I64Xor),
];

const COMPARISONS: &[(Primitive, Primitive)] =
    &[(Primitive::IntEq, Primitive::I64Eq), (Primitive::IntLt, Primitive::I64Lt), (Primitive::IntLe, Primitive::I64Le)];

fn on_raw_integers(table: &[(Primitive, Primitive)], primitive: Primitive) -> Option<Primitive> {
    table.iter().find(|(own, _)| *own == primitive).map(|&(_, raw)| raw)
}

/// Sums and products of doubles are not among these, since the order of their operands may choose a NaN's payload.
fn commutes(primitive: Primitive) -> bool {
    matches!(
        primitive,
        Primitive::IntAdd
            | Primitive::IntMul
            | Primitive::IntGcd
            | Primitive::IntAnd
            | Primitive::IntOr
            | Primitive::IntXor
            | Primitive::IntEq
            | Primitive::I64Add
            | Primitive::I64Mul
            | Primitive::I64And
            | Primitive::I64Or
            | Primitive::I64Xor
            | Primitive::I64Eq
            | Primitive::F64Eq
    )
}
