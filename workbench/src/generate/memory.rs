//! Cells, arrays and bytes. Several names for one thing, and several indices for one element, are the rule.

use super::Generator;
use super::emit::{int, raw};
use super::scope::{Exit, Token, Typed};
use super::types::{Signature, Ty};
use kontra_cps::{Atom, Command, Operand, Primitive as P};

fn is_memory(ty: &Ty) -> bool {
    matches!(ty, Ty::Cell(_) | Ty::Array(..) | Ty::Buffer(_))
}

/// The form of a primitive on lazy memory that suits a type of memory.
fn suited(primitive: P, memory: &Ty) -> P {
    let (Ty::Cell(element) | Ty::Array(element, _)) = memory else { return primitive };
    if matches!(**element, Ty::Lazy(_)) { primitive } else { primitive.strict_twin() }
}

/// Where in a cell, an array or some bytes an access goes.
#[derive(Clone)]
struct Location {
    read: P,
    write: P,
    /// The memory, and the index if it takes one.
    address: Vec<Atom>,
    contents: Ty,
}

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    Write,
}

impl Generator {
    fn token(&self) -> Atom {
        self.place.token.expect("what is mutable is made and used only where there is a token").var().into()
    }

    pub(super) fn new_text(&mut self, length: usize) -> Atom {
        if length == 0 && self.chance(50) {
            // The digits are read only as far as their length.
            let number = self.value(&Ty::Int);
            return self.primitive(P::IntDecimal, &[number]);
        }
        self.bytes_literal(length)
    }

    fn bytes_literal(&mut self, length: usize) -> Atom {
        let contents: Vec<_> = (0..length).map(|_| self.pick(b"ab\"\\\n\x00\x7f\x80\xff")).collect();
        self.program.bytes(contents).into()
    }

    /// Two that are made alike are still two, so the contents are often the same as the last time.
    pub(super) fn allocate(&mut self, ty: &Ty) -> Atom {
        // What is made with one token may be written with another.
        let token =
            if self.can_make_token() && self.chance(30) { self.new_token(P::World).into() } else { self.token() };
        let mut initial = |element: &Ty| {
            if *element == Ty::Int.lazy() && self.chance(50) { Atom::ready(int(0)) } else { self.value(element) }
        };
        if let Ty::Cell(element) = ty {
            let contents = initial(element);
            return self.primitive(suited(P::CellNew, ty), &[token, contents]);
        }
        if let Ty::Array(element, length) = ty {
            let contents = initial(element);
            let length = self.index_of(*length);
            return self.primitive(suited(P::ArrayNew, ty), &[token, length, contents]);
        }
        let Ty::Buffer(length) = *ty else { unreachable!("nothing else is allocated with a token") };
        if self.chance(50) {
            let length = self.index_of(length);
            return self.primitive(P::BytesNew, &[token, length]);
        }
        let literal = self.bytes_literal(length);
        self.primitive(P::BytesClone, &[token, literal])
    }

    /// A literal, or a variable that has the same value.
    fn index_of(&mut self, index: usize) -> Atom {
        if self.chance(30) { self.opaque(index as i64) } else { raw(index as i64) }
    }

    fn index_below(&mut self, length: usize) -> Atom {
        if self.chance(15)
            && let Some(number) = self.recent_of(&Ty::I64)
        {
            return self.primitive(P::I64Urem, &[number, raw(length as i64)]);
        }
        // Byte 1 is in word 0, and byte 8 in word 1.
        let index = if length > 8 { self.pick(&[0, 1, 1, 7, 8, length - 1]) } else { self.rng.usize(..length.min(3)) };
        self.index_of(index)
    }

    fn location(&mut self, memory: &Typed) -> Location {
        let (read, write, length, contents) = if let Ty::Cell(element) = &memory.ty {
            (P::CellGet, P::CellSet, None, Ty::clone(element))
        } else if let Ty::Array(element, length) = &memory.ty {
            (P::ArrayGet, P::ArraySet, Some(*length), Ty::clone(element))
        } else {
            let Ty::Buffer(length) = memory.ty else { unreachable!("nothing else can be written") };
            if length >= 8 && self.chance(15) {
                (P::BytesGetF64, P::BytesSetF64, Some(length / 8), Ty::F64)
            } else if length >= 4 && self.chance(20) {
                (P::BytesGet32, P::BytesSet32, Some(length / 4), Ty::I64)
            } else if length >= 2 && self.chance(20) {
                (P::BytesGet16, P::BytesSet16, Some(length / 2), Ty::I64)
            } else if length >= 8 && self.chance(50) {
                (P::BytesGet64, P::BytesSet64, Some(length / 8), Ty::I64)
            } else {
                (P::BytesGet8, P::BytesSet8, Some(length), Ty::I64)
            }
        };
        let mut address = vec![memory.atom];
        if let Some(length) = length {
            address.push(self.index_below(length));
        }
        Location { read: suited(read, &memory.ty), write: suited(write, &memory.ty), address, contents }
    }

    fn read(&mut self, location: &Location) {
        let value = self.primitive(location.read, &[&[self.token()], &location.address[..]].concat());
        self.push(value, location.contents.clone());
    }

    /// What is written is mostly new, so that it can be told from what was there.
    fn write(&mut self, location: &Location) {
        let value = if location.contents == Ty::F64 {
            // The bits of what is written can be read, so it must not be a NaN.
            let number = self.value(&Ty::I64);
            self.primitive(P::I64ToF64, &[number])
        } else if self.chance(35) {
            self.value(&location.contents)
        } else if location.contents == Ty::Int.lazy() {
            Atom::ready(int(self.rng.i64(1..1000)))
        } else if location.contents == Ty::Int {
            int(self.rng.i64(1..1000))
        } else if location.contents == Ty::I64 {
            raw(self.rng.i64(..) >> self.pick(&[0, 54]))
        } else {
            self.value(&location.contents)
        };
        let nothing = self.primitive(location.write, &[&[self.token()], &location.address[..], &[value]].concat());
        if self.chance(4) {
            self.push(nothing, Ty::I64);
        }
    }

    /// Something mutable that is in scope, or a new one.
    pub(super) fn some_memory(&mut self) -> Typed {
        if self.chance(70)
            && let Some(index) = self.recent(|entry| is_memory(&entry.ty))
        {
            return self.typed(index);
        }
        self.new_memory()
    }

    pub(super) fn new_memory(&mut self) -> Typed {
        let types: Vec<_> = self.palette.iter().filter(|ty| is_memory(ty)).cloned().collect();
        let ty = self.pick(&types);
        Typed { atom: self.new_value(&ty), ty }
    }

    /// Writes to something that an enclosing block will read, if there is any.
    pub(super) fn write_something(&mut self) {
        if self.place.token.is_some()
            && let Some(index) = self.recent(|entry| is_memory(&entry.ty))
        {
            self.write_to(&self.typed(index));
        }
    }

    pub(super) fn write_to(&mut self, memory: &Typed) {
        let location = self.location(memory);
        self.write(&location);
    }

    /// Reaches one location by two names, which may have different types.
    pub(super) fn access_aliases(&mut self, memory: &Typed, alias: &Typed) {
        let focus = self.location(memory);
        self.sandwich(&focus, alias);
    }

    /// Reads and writes of one location, between which anything else may reach it.
    pub(super) fn memory_operations(&mut self) {
        let memory = self.some_memory();
        if self.chance(20) {
            self.constant_work();
        }
        let other = self.maybe_alias(&memory);
        let focus = self.location(&memory);
        if self.chance(60) {
            self.sandwich(&focus, &other);
        }
        for _ in 0..self.rng.u8(2..7) {
            let mut nearby = self.location(&other);
            if nearby.read == focus.read && self.chance(50) {
                nearby.address[1..].copy_from_slice(&focus.address[1..]);
            }
            match self.rng.u8(..20) {
                0..5 => self.read(&focus),
                5..9 => self.write(&focus),
                9..11 => self.read(&nearby),
                11..15 => self.write(&nearby),
                15 | 16 => self.reach_indirectly(&nearby),
                19 if let Some(token) = self.real_token() => self.put_letter(token),
                17 => self.inspect(&memory, &other),
                18 if self.place.is_caught => self.may_fail(),
                _ => self.some_statements(),
            }
        }
        self.read(&focus);
    }

    /// Two accesses of one location, with just one thing between them, which reaches it by another way.
    fn sandwich(&mut self, focus: &Location, other: &Typed) {
        let mut between = self.location(other);
        if between.read == focus.read {
            for (own, &index) in between.address.iter_mut().zip(&focus.address).skip(1) {
                *own = if let Operand::I64(index) = index.operand { self.index_of(index as usize) } else { index };
            }
        }
        // The second access repeats or replaces the first, unless the one between them is a write or a read.
        let (first, middle, last) = self.pick(&[
            (Access::Write, Access::Read, Access::Write),
            (Access::Write, Access::Write, Access::Read),
            (Access::Read, Access::Write, Access::Read),
        ]);
        let reach = |this: &mut Self, start: usize, exit: &Exit| {
            this.access(middle, &between);
            this.end_block(start, exit);
        };
        let outer = self.place.token;
        let has_token = self.real_token().is_some();
        match self.rng.u8(..7) {
            // A clone reads all of the memory, and a clone of that keeps what the first has had written to it.
            6 if !matches!(other.ty, Ty::Cell(_)) => {
                self.access(first, focus);
                let clone = Typed { atom: self.clone_memory(other), ty: other.ty.clone() };
                match self.rng.u8(..4) {
                    0 => {
                        self.access(Access::Write, &between);
                        self.clone_memory(&clone);
                    }
                    1 => {
                        let second = Typed { atom: self.clone_memory(other), ty: other.ty.clone() };
                        let location = self.location(&second);
                        self.write(&location);
                    }
                    2 => self.inspect(other, &clone),
                    _ => {}
                }
            }
            0 | 1 if has_token && !self.theme.is_pure() => {
                // The thunk is made before the first access, and forced after it.
                let definition = self.thunk(&Ty::Int, |this, start, exit| {
                    this.place.token = outer;
                    if middle == Access::Read && between.contents == Ty::Int.lazy() {
                        this.read(&between);
                        let contents = this.scope[start].atom;
                        return this.emit(Command::Force(contents, exit.var));
                    }
                    reach(this, start, exit);
                });
                let thunk = self.bind_word("t", definition);
                self.access(first, focus);
                let value = self.force(thunk, &Ty::Int);
                self.push(value, Ty::Int);
            }
            2 | 3 if has_token => {
                let raises = self.chance(50);
                let body = |this: &mut Self, start: usize, exit: &Exit| {
                    if !raises {
                        return reach(this, start, exit);
                    }
                    this.access(Access::Write, &between);
                    this.raise_precisely(int(1));
                };
                let handler = |this: &mut Self, start: usize, exit: &Exit| {
                    this.read(focus);
                    this.end_block(start, exit);
                };
                let exit = Exit { var: self.program.var("j"), types: vec![Ty::Int] };
                // The first access comes before the two functions are made, or after.
                let is_early = self.chance(50);
                if is_early {
                    self.access(first, focus);
                }
                let mut catch = self.prepare_catch(body, handler, &exit);
                if !is_early {
                    self.access(first, focus);
                }
                let value = self.join_one(&Ty::Int, |this, exit| {
                    catch.continuation = exit.var;
                    this.emit(catch.into());
                });
                self.push(value, Ty::Int);
            }
            _ => {
                self.access(first, focus);
                self.access(middle, &between);
            }
        }
        self.access(last, focus);
    }

    fn access(&mut self, access: Access, location: &Location) {
        match access {
            Access::Read => self.read(location),
            Access::Write => self.write(location),
        }
    }

    /// The same memory under another name, or other memory of the same type. No pass can tell which.
    fn maybe_alias(&mut self, memory: &Typed) -> Typed {
        let ty = &memory.ty;
        let token = self.token();
        let atom = match self.rng.u8(..10) {
            0 | 1 => memory.atom,
            2 => self.new_value(ty),
            3 if !matches!(ty, Ty::Cell(_)) => self.clone_memory(memory),
            // What is cloned is then not used again, but its alias is.
            4 if !matches!(ty, Ty::Cell(_)) => {
                let alias = self.hide(memory.atom, ty);
                self.clone_memory(&Typed { atom: alias, ty: ty.clone() })
            }
            5 => {
                let holder = self.primitive(P::CellNew, &[token, Atom::ready(memory.atom)]);
                let thunk = self.primitive(P::CellGet, &[token, holder]);
                self.force(thunk, ty)
            }
            6 => self.value(ty),
            _ => {
                let other = self.value(ty);
                let takes_other = self.chance(20);
                let test = self.opaque(takes_other.into());
                self.join_one(ty, |this, exit| {
                    this.if_zero(
                        test,
                        |this| this.jump(exit.var, &[memory.atom]),
                        |this| this.jump(exit.var, &[other]),
                    );
                })
            }
        };
        Typed { atom, ty: ty.clone() }
    }

    fn clone_memory(&mut self, memory: &Typed) -> Atom {
        let clone = if matches!(memory.ty, Ty::Array(..)) { P::ArrayClone } else { P::BytesClone };
        let atom = self.primitive(suited(clone, &memory.ty), &[self.token(), memory.atom]);
        self.push(atom, memory.ty.clone());
        atom
    }

    /// Reads or writes a location from a branch, a loop, a function, or in an impure term a thunk.
    fn reach_indirectly(&mut self, location: &Location) {
        let access = |this: &mut Self| if this.chance(70) { this.write(location) } else { this.read(location) };
        let token = self.real_token();
        match (self.rng.u8(..5), token) {
            (0, Some(_)) if !self.theme.is_pure() => {
                let outer = self.place.token;
                let definition = self.thunk(&Ty::Int, |this, start, exit| {
                    this.place.token = outer;
                    access(this);
                    this.end_block(start, exit);
                });
                let thunk = self.bind_word("t", definition);
                let value = self.force(thunk, &Ty::Int);
                self.push(value, Ty::Int);
            }
            (0..3, Some(token)) => {
                let signature = Signature { parameters: Vec::new(), takes_token: true, results: vec![Ty::Int] };
                let definition = self.function(&signature, |this, start, exit| {
                    access(this);
                    this.end_block(start, exit);
                });
                let function = self.bind_word("f", definition);
                let results = self.call_with(function, &[token.into()], &signature.results);
                self.push_all(results);
                self.push(function, signature.into()).is_observed = self.rng.bool();
            }
            (3, _) => {
                let rounds = self.rng.i64(0..3);
                let count = self.opaque(rounds);
                self.count_down(count, |this, _, _| {
                    this.read(location);
                    this.write(location);
                });
            }
            _ => {
                let is_taken = self.chance(60);
                let test = self.opaque(is_taken.into());
                let result = self.join_one(&Ty::Int, |this, exit| {
                    this.unless_zero(test, |this| this.jump(exit.var, &[int(0)]));
                    let start = this.scope.len();
                    access(this);
                    this.end_block(start, exit);
                });
                self.push(result, Ty::Int);
            }
        }
    }

    /// The primitives that look at memory as a whole, and those that read the program's arguments.
    fn inspect(&mut self, memory: &Typed, other: &Typed) {
        let pair = [memory.atom, other.atom];
        let fact = match self.rng.u8(..5) {
            4 => return self.negative_size(),
            _ if matches!(memory.ty, Ty::Cell(_)) => self.primitive(suited(P::CellSame, &memory.ty), &pair),
            0 => {
                self.clone_memory(memory);
                return;
            }
            1 if let Some(token) = self.real_token() => {
                let name = self.primitive(P::ArgumentGet, &[token.into(), raw(0)]);
                self.push(name, Ty::Text(1));
                return;
            }
            _ if matches!(memory.ty, Ty::Buffer(_)) => self.primitive(P::BytesLength, &[other.atom]),
            2 => self.primitive(suited(P::ArrayLength, &memory.ty), &[other.atom]),
            _ => self.primitive(suited(P::ArraySame, &memory.ty), &pair),
        };
        self.push(fact, Ty::I64);
    }

    /// An array or some bytes of a negative size, which may go unused.
    fn negative_size(&mut self) {
        let size = self.rng.i64(-9..0);
        let size = if self.chance(50) { self.opaque(size) } else { raw(size) };
        let length = if self.chance(50) {
            let bytes = self.primitive(P::BytesNew, &[self.token(), size]);
            self.primitive(P::BytesLength, &[bytes])
        } else {
            let array = self.primitive(P::ArrayNew, &[self.token(), size, Atom::ready(int(0))]);
            self.primitive(P::ArrayLength, &[array])
        };
        self.push(length, Ty::I64).is_observed = self.rng.bool();
    }

    /// All that can be read of some memory here.
    pub(super) fn read_all(&mut self, memory: &Typed) -> Vec<Typed> {
        let atom = memory.atom;
        let mut contents = Vec::new();
        if matches!(memory.ty, Ty::Text(_)) {
            contents.push(Typed { atom: self.primitive(P::BytesLength, &[atom]), ty: Ty::I64 });
        }
        let Some(token) = self.place.token else { return contents };
        let token = token.var().into();
        if let Ty::Cell(element) = &memory.ty {
            let held = self.primitive(suited(P::CellGet, &memory.ty), &[token, atom]);
            contents.push(Typed { atom: held, ty: Ty::clone(element) });
        } else if let Ty::Array(element, length) = &memory.ty {
            for index in 0..*length as i64 {
                let held = self.primitive(suited(P::ArrayGet, &memory.ty), &[token, atom, raw(index)]);
                contents.push(Typed { atom: held, ty: Ty::clone(element) });
            }
        } else if let Ty::Text(length) | Ty::Buffer(length) = memory.ty {
            let words = (0..length / 8).map(|index| (P::BytesGet64, index));
            let bytes = (length / 8 * 8..length).map(|index| (P::BytesGet8, index));
            for (read, index) in words.chain(bytes) {
                contents.push(Typed { atom: self.primitive(read, &[token, atom, raw(index as i64)]), ty: Ty::I64 });
            }
        }
        contents
    }

    /// State that cannot be seen from outside, as `runST` makes it. Only an `int` comes out.
    pub(super) fn local_state(&mut self) {
        let result = self.join_one(&Ty::Int, |this, exit| {
            let start = this.scope.len();
            this.place.token = Some(Token::Assumed(this.new_token(P::WorldAssume)));
            this.place.first_touchable = start;
            this.place.exits.clear();
            this.place.depth += 1;
            this.memory_operations();
            let digest = this.observe_since(start).unwrap_or(int(0));
            this.jump(exit.var, &[digest]);
        });
        self.push(result, Ty::Int);
    }
}
