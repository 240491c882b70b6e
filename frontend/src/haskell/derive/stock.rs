//! The derived methods that follow from a type's constructors alone, whatever the types of their fields.

use super::{construction, quoted, show_read};
use crate::haskell::core::{Constructor, Tables, TypeId};

/// An enumeration with more constructors than this is compared by tags, which takes less code than a clause for each.
const MAX_MATCHED_CONSTANTS: usize = 3;

pub(super) fn method(tables: &Tables, data: TypeId, name: &str) -> String {
    let constructors: Vec<_> = tables[data].constructors.iter().map(|&con| &tables[con]).collect();
    if constructors.is_empty() {
        return method_of_empty_type(name);
    }
    let stock = Stock { tables, data, constructors };
    match name {
        "==" => stock.equality(),
        "compare" => stock.comparison(),
        "showsPrec" => show_read::shows_prec(tables, &stock.constructors),
        "readsPrec" => show_read::reads_prec(tables, &stock.constructors),
        "minBound" => stock.bound(name, 0),
        "maxBound" => stock.bound(name, stock.last_tag()),
        "range" | "unsafeIndex" | "inRange" if stock.is_enumeration() => stock.enumeration_index(name),
        "range" | "unsafeIndex" | "inRange" => stock.product_index(name),
        _ => stock.enum_method(name),
    }
}

fn method_of_empty_type(name: &str) -> String {
    let result = match name {
        "==" => "True",
        "compare" => "EQ",
        "readsPrec" => "[]",
        "showsPrec" => "id",
        _ => unreachable!("the other classes need a constructor"),
    };
    format!("f _ _ = {result}")
}

/// The text for each field of a constructor, with a separator between.
fn join_fields(constructor: &Constructor, separator: &str, field: impl Fn(usize) -> String) -> String {
    let texts: Vec<_> = (0..constructor.arity()).map(field).collect();
    texts.join(separator)
}

fn pattern(constructor: &Constructor, prefix: &str) -> String {
    construction(constructor.tag, constructor.arity(), prefix)
}

/// A data type that has at least one constructor.
struct Stock<'s, 'a> {
    tables: &'s Tables<'a>,
    data: TypeId,
    constructors: Vec<&'s Constructor<'a>>,
}

impl Stock<'_, '_> {
    fn last_tag(&self) -> usize {
        self.constructors.len() - 1
    }

    fn is_enumeration(&self) -> bool {
        self.constructors.iter().all(|constructor| constructor.arity() == 0)
    }

    fn join_constructors(&self, clause: impl Fn(&Constructor) -> String) -> String {
        let clauses: Vec<_> = self.constructors.iter().map(|constructor| clause(constructor)).collect();
        clauses.join("; ")
    }

    /// A local function from a value to its constructor's tag.
    fn define_tag(&self) -> String {
        let arms = self.join_constructors(|constructor| format!("C'{0} {{}} -> {0}", constructor.tag));
        format!("tag x = case x of {{{arms}}} :: Int")
    }

    /// A local function from a tag to its constructor.
    fn define_untag(&self) -> String {
        let arms = self.join_constructors(|constructor| format!("{0} -> C'{0}", constructor.tag));
        format!("untag n = case n :: Int of {{{arms}}}")
    }

    /// A function of two values. It gives `same` if they have the same constructor, and `different` if not.
    fn pairwise(&self, same: impl Fn(&Constructor) -> String, different: &str) -> String {
        let clauses = self.join_constructors(|constructor| {
            format!("f {} {} = {}", pattern(constructor, "a"), pattern(constructor, "b"), same(constructor))
        });
        if self.constructors.len() == 1 { clauses } else { format!("{clauses}; f x y = {different}") }
    }

    fn equality(&self) -> String {
        if self.is_enumeration() && self.constructors.len() > MAX_MATCHED_CONSTANTS {
            return format!("f x y = tag x == tag y where {{{}}}", self.define_tag());
        }
        let same = |constructor: &Constructor| match constructor.arity() {
            0 => "True".into(),
            _ => join_fields(constructor, " && ", |n| format!("a{n} == b{n}")),
        };
        self.pairwise(same, "False")
    }

    fn comparison(&self) -> String {
        let by_tags = format!("compare (tag x) (tag y) where {{{}}}", self.define_tag());
        if self.is_enumeration() {
            return format!("f x y = {by_tags}");
        }
        let same = |constructor: &Constructor| match constructor.arity() {
            0 => "EQ".into(),
            _ => join_fields(constructor, " `thenCompare` ", |n| format!("compare a{n} b{n}")),
        };
        self.pairwise(same, &by_tags)
    }

    /// `minBound` or `maxBound`: a constructor, with the same bound in each field.
    fn bound(&self, name: &str, tag: usize) -> String {
        format!("f = C'{tag} {}", join_fields(self.constructors[tag], " ", |_| name.into()))
    }

    fn enum_method(&self, name: &str) -> String {
        let last = self.last_tag();
        match name {
            "fromEnum" => format!("f = tag where {{{}}}", self.define_tag()),
            "toEnum" => {
                let failure = format!("badToEnum {} n {last}", self.quoted_name());
                format!("f n = if n >= 0 && n <= {last} then untag n else {failure} where {{{}}}", self.define_untag())
            }
            "succ" => format!("f C'{last} = {}; f x = toEnum (fromEnum x + 1)", self.past_the_end(name, "last")),
            "pred" => format!("f C'0 = {}; f x = toEnum (fromEnum x - 1)", self.past_the_end(name, "first")),
            "enumFrom" => format!("f x = enumFromTo x C'{last}"),
            "enumFromThen" => {
                format!("f x y = enumFromThenTo x y (if fromEnum y >= fromEnum x then C'{last} else C'0)")
            }
            _ => unreachable!("stock deriving does not define `{name}`"),
        }
    }

    fn quoted_name(&self) -> String {
        quoted(self.tables[self.data].name.text)
    }

    /// The failure of `succ` or `pred`. As in GHC, it is worded differently for the library's types.
    fn past_the_end(&self, method: &str, end: &str) -> String {
        if self.tables.is_library_type(self.data) {
            format!("badEnum {} {}", self.quoted_name(), quoted(method))
        } else {
            format!("pastTheEnd {} {} {}", self.quoted_name(), quoted(method), quoted(end))
        }
    }

    /// A method of `Ix`, for a type whose constructors have no fields.
    fn enumeration_index(&self, name: &str) -> String {
        let tag = self.define_tag();
        match name {
            "range" => format!("f (l, u) = map untag [tag l .. tag u] where {{{tag}; {}}}", self.define_untag()),
            "inRange" => format!("f (l, u) i = tag l <= tag i && tag i <= tag u where {{{tag}}}"),
            _ => format!("f (l, _) i = tag i - tag l where {{{tag}}}"),
        }
    }

    /// A method of `Ix`, for a type with one constructor. The last field varies fastest.
    fn product_index(&self, name: &str) -> String {
        let only = self.constructors[0];
        let bounds = format!("({}, {})", pattern(only, "l"), pattern(only, "u"));
        let index = pattern(only, "i");
        match name {
            "range" => {
                let generators = join_fields(only, ", ", |n| format!("i{n} <- range (l{n}, u{n})"));
                format!("f {bounds} = [{index} | {generators}]")
            }
            "inRange" => {
                let tests = join_fields(only, " && ", |n| format!("inRange (l{n}, u{n}) i{n}"));
                format!("f {bounds} {index} = {tests}")
            }
            _ => {
                let mut offset = "unsafeIndex (l0, u0) i0".to_owned();
                for n in 1..only.arity() {
                    offset = format!("({offset} * rangeSize (l{n}, u{n}) + unsafeIndex (l{n}, u{n}) i{n})");
                }
                format!("f {bounds} {index} = {offset}")
            }
        }
    }
}
