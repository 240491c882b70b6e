//! Data types: sums, nested types, existentials, records, newtypes, GADTs and types with a polymorphic field.

use super::Generator;
use super::types::{Atom, Bound, Function, Scope, Type, VALUE};

/// The parameter of every data type.
const PARAMETER: &str = "a";

#[derive(Clone)]
pub(super) struct DataType {
    pub(super) name: String,
    /// The first is not recursive, and builds the type at any argument.
    constructors: Vec<Constructor>,
    pub(super) is_gadt: bool,
}

#[derive(Clone)]
struct Constructor {
    name: String,
    /// A variable of its own, whose dictionary it holds. It is the type of the first field.
    hidden: Option<Bound>,
    fields: Vec<Type>,
    /// The argument of its result type, if that is not the parameter.
    index: Option<Type>,
}

impl Constructor {
    fn plain(name: String, fields: Vec<Type>) -> Self {
        Self { name, hidden: None, fields, index: None }
    }

    fn fields_at(&self, argument: &Type, hidden_type: &Type) -> Vec<Type> {
        let mut fields = Vec::new();
        for field in &self.fields {
            let field = match &self.hidden {
                Some(hidden) => field.substitute(&hidden.name, hidden_type),
                None => field.clone(),
            };
            fields.push(field.substitute(PARAMETER, argument));
        }
        fields
    }
}

impl DataType {
    pub(super) fn maybe() -> Self {
        let nothing = Constructor::plain("Nothing".into(), Vec::new());
        let just = Constructor::plain("Just".into(), vec![parameter().ty()]);
        Self { name: "Maybe".into(), constructors: vec![nothing, just], is_gadt: false }
    }
}

fn parameter() -> Bound {
    Bound { name: PARAMETER.into(), class: VALUE }
}

impl Generator {
    pub(super) fn data_type(&self, name: &str) -> &DataType {
        self.data_types.iter().find(|data| data.name == name).expect("a type is declared before it is used")
    }

    pub(super) fn any_data_type(&mut self) -> DataType {
        self.pick_recent(&self.data_types.clone())
    }

    pub(super) fn construction(&mut self, scope: &Scope, name: &str, argument: &Type) -> String {
        let constructors = self.data_type(name).constructors.clone();
        let mut constructor = self.pick_recent(&constructors);
        let mut hidden_type = Type::Int;
        if let Some(hidden) = constructor.hidden.clone() {
            match constructor.index.as_ref().map(|index| index.solve(&hidden.name, argument)) {
                None => hidden_type = self.instance_type(scope, hidden.class),
                Some(Some(solution)) => hidden_type = solution,
                Some(None) => constructor = constructors[0].clone(),
            }
        }
        let parameters = constructor.fields_at(argument, &hidden_type);
        let result = Type::data(name, argument);
        self.application(scope, &Function { head: constructor.name, quantified: None, parameters, result }).text
    }

    /// The alternatives of a `case` on a type that is not a GADT.
    pub(super) fn alternatives(&mut self, scope: &Scope, name: &str, argument: &Type, ty: &Type) -> String {
        let mut alternatives = Vec::new();
        for constructor in self.data_type(name).constructors.clone() {
            let mut inner = scope.clone();
            let pattern = self.pattern(&mut inner, &constructor, argument);
            alternatives.push(format!("{pattern} -> {}", self.expression(&inner, ty)));
        }
        alternatives.join("; ")
    }

    /// Brings a constructor's fields into scope, and its hidden type under a new name.
    fn pattern(&mut self, scope: &mut Scope, constructor: &Constructor, argument: &Type) -> String {
        let opened = self.variable_in(constructor.hidden.as_ref().map_or(VALUE, |hidden| hidden.class));
        let mut names = self.bind_all(scope, &constructor.fields_at(argument, &opened.ty()));
        if constructor.hidden.is_some() {
            names[0] = format!("({} :: {})", names[0], opened.name);
            scope.variables.push(opened);
        }
        format!("({} {})", constructor.name, names.join(" "))
    }

    fn any_fields(&mut self, scope: &Scope) -> Vec<Type> {
        (0..self.random.usize(..=2)).map(|_| self.type_of_depth(scope, 1)).collect()
    }

    /// A sum, whose later constructors may hide a type, or hold the sum itself at another argument.
    pub(super) fn declare_data(&mut self) {
        let name = self.name("D");
        let scope = self.top.with_variable(&parameter());
        let mut constructors = vec![Constructor::plain(self.name("K"), self.any_fields(&scope))];
        for _ in 0..self.random.usize(1..=2) {
            let mut constructor = Constructor::plain(self.name("K"), self.any_fields(&scope));
            if self.one_in(3) {
                let hidden = self.variable_in_any_class();
                constructor.fields = vec![hidden.ty(), self.any_type(&scope.with_variable(&hidden))];
                constructor.hidden = Some(hidden);
            } else if !self.one_in(4) {
                constructor.fields.push(Type::data(&name, &self.type_of_depth(&scope, 1)));
            }
            constructors.push(constructor);
        }

        let mut texts = Vec::new();
        for constructor in &constructors {
            let mut text = constructor.name.clone();
            if let Some(hidden) = &constructor.hidden {
                text = format!("forall {}. {} => {text}", hidden.name, self.constraint(hidden));
            }
            for field in &constructor.fields {
                text.push_str(&format!(" {}{field}", self.pick(&["", "", "!"])));
            }
            texts.push(text);
        }
        self.declare(format!("data {name} {PARAMETER} = {}", texts.join(" | ")));
        self.add_data_type(DataType { name, constructors, is_gadt: false });
    }

    /// A record or a newtype with derived instances. Its selectors, updates and derived methods become functions.
    pub(super) fn declare_record(&mut self) {
        let name = self.name("R");
        let own = parameter().ty();
        let record = Type::data(&name, &own);
        let is_newtype = self.random.bool();
        let choices =
            [Type::Int, own.clone(), Type::list(&own), Type::data("Maybe", &own), Type::pair(&Type::Bool, &own)];
        let mut fields = vec![self.pick(&choices)];
        if !is_newtype {
            fields.push(self.pick(&choices));
        }
        let labels: Vec<String> = fields.iter().map(|_| self.name("field")).collect();
        let texts: Vec<String> = labels.iter().zip(&fields).map(|(label, ty)| format!("{label} :: {ty}")).collect();
        let keyword = if is_newtype { "newtype" } else { "data" };
        self.declare(format!(
            "{keyword} {name} {PARAMETER} = {name} {{ {} }} deriving (Eq, Ord, Show, Functor, Foldable)",
            texts.join(", ")
        ));

        let polymorphic = |head: String, parameters: Vec<Type>, result: &Type| Function {
            head,
            quantified: Some(parameter()),
            parameters,
            result: result.clone(),
        };
        let update = format!("(\\r v -> r {{ {} = v }} `asTypeOf` r)", labels[0]);
        let numbers = Type::data(&name, &Type::Int);
        let functions = [
            polymorphic(labels[0].clone(), vec![record.clone()], &fields[0]),
            polymorphic(update, vec![record.clone(), fields[0].clone()], &record),
            polymorphic("fmap".into(), vec![Type::function(&own, &Type::Int), record.clone()], &numbers),
            polymorphic("foldr (:) []".into(), vec![record.clone()], &Type::list(&own)),
            polymorphic(self.pick(&["(==)", "(<)", "(>=)"]).into(), vec![numbers.clone(); 2], &Type::Bool),
            polymorphic("(map fromEnum . show)".into(), vec![numbers.clone()], &Type::list(&Type::Int)),
        ];
        for function in functions {
            if self.one_in(3) {
                self.top.functions.push(function);
            }
        }
        let constructors = vec![Constructor::plain(name.clone(), fields)];
        self.add_data_type(DataType { name, constructors, is_gadt: false });
    }

    /// A GADT, and an evaluator whose every equation gives a value of the type that its constructor reveals.
    pub(super) fn declare_gadt(&mut self) {
        let name = self.name("G");
        let evaluator = self.name("eval");
        let own = parameter().ty();
        let leaf = Constructor::plain(self.name("K"), vec![own.clone()]);
        let mut signatures = vec![format!("{} :: {own} -> {name} {own}", leaf.name)];
        let mut equations = vec![format!("{evaluator} ({} x) = x", leaf.name)];
        let mut constructors = vec![leaf];
        let mut builders = Vec::new();

        for _ in 0..self.random.usize(1..=3) {
            let hidden = self.variable_in(VALUE);
            let mut scope = self.top.deeper().with_variable(&hidden);
            let index = self.type_of_depth(&scope, 1);
            let inner_index = self.type_of_depth(&scope, 1);
            let fields = vec![hidden.ty(), Type::data(&name, &inner_index)];
            let builder = Function {
                head: self.name("K"),
                quantified: Some(hidden.clone()),
                parameters: fields.clone(),
                result: Type::data(&name, &index),
            };
            let head = &builder.head;
            signatures.push(format!(
                "{head} :: {} => {} -> {} -> {}",
                self.constraint(&hidden),
                fields[0],
                fields[1],
                builder.result
            ));

            let value = self.name("x");
            let inner = Atom { text: format!("({evaluator} inner)"), ty: inner_index };
            scope = scope.with(&value, &hidden.ty()).with(&inner.text, &inner.ty);
            let body = self.using(&scope, &inner, &index);
            equations.push(format!("{evaluator} ({head} ({value} :: {}) inner) = ({body} :: {index})", hidden.name));

            // Few random types match an index, so one function builds the constructor and evaluates it.
            builders.push(Function {
                head: format!("(\\x g -> {evaluator} ({head} x g))"),
                result: index.clone(),
                ..builder.clone()
            });
            constructors.push(Constructor { name: builder.head, hidden: Some(hidden), fields, index: Some(index) });
        }

        self.declare(format!("data {name} {own} where {{ {} }}", signatures.join("; ")));
        self.declare(format!("{evaluator} :: {name} {own} -> {own}; {}", equations.join("; ")));
        self.top.functions.extend(builders);
        self.add_data_type(DataType { name, constructors, is_gadt: true });
    }

    /// A type that holds an overloaded function, and a function that uses the field at two types.
    pub(super) fn declare_rank_two(&mut self) {
        let name = self.name("P");
        let variable = self.variable_in_any_class();
        let result = self.any_type(&self.top.with_variable(&variable));
        let field =
            Function { head: self.name("f"), parameters: vec![variable.ty()], quantified: Some(variable), result };
        let keyword = self.pick(&["data", "newtype"]);
        self.declare(format!("{keyword} {name} = {name} ({})", self.scheme(&field)));

        let user = self.name("use");
        let number = self.name("x");
        let scope = self.top.deeper().with(&number, &Type::Int);
        let first = self.call(&scope, &field, &Type::Int);
        let second = self.call(&scope, &field, &Type::Int);
        let pattern = format!("({name} {})", field.head);
        self.declare(format!("{user} :: {name} -> Int -> Int; {user} {pattern} {number} = mix {first} {second}"));

        // The choice between two fields is made when the program runs.
        let mut choices = Vec::new();
        for _ in 0..2 {
            let choice = Function { head: self.name("f"), ..field.clone() };
            choices.push(format!("let {{ {} }} in {name} {}", self.signed_equation(&scope, &choice), choice.head));
        }
        let maker = self.name("pack");
        self.declare(format!("{maker} {number} = if even ({number} :: Int) then {} else {}", choices[0], choices[1]));
        let head = format!("({user} . {maker})");
        self.top.functions.push(Function { head, quantified: None, parameters: vec![Type::Int; 2], result: Type::Int });
    }

    /// Makes a type an instance of `Value`, after which any expression may have it.
    fn add_data_type(&mut self, data: DataType) {
        let digest = self.method("digest", |name| digest_equations(name, &data));
        let make = self.method("make", |name| make_equation(name, &data));
        self.declare(format!(
            "instance Value {PARAMETER} => Value ({} {PARAMETER}) where {{ {digest}; {make} }}",
            data.name
        ));

        let ty = Type::data(&data.name, &parameter().ty());
        let identity =
            Function { head: "id".into(), quantified: Some(parameter()), parameters: vec![ty.clone()], result: ty };
        self.top.functions.push(identity);
        self.data_types.push(data);
    }

    /// Defines a method in place, or as an alias of a helper that has no signature.
    fn method(&mut self, method: &str, define: impl Fn(&str) -> Equations) -> String {
        let helper = self.name(method);
        let equations = define(&helper);
        if equations.needs_signature || self.random.bool() {
            return define(method).text;
        }
        self.declare(equations.text);
        format!("{method} = {helper}")
    }
}

struct Equations {
    text: String,
    /// Whether they match on a constructor that hides a type, for which GHC may infer nothing.
    needs_signature: bool,
}

fn digest_equations(name: &str, data: &DataType) -> Equations {
    let mut equations = Vec::new();
    for (position, constructor) in data.constructors.iter().enumerate() {
        let mut pattern = constructor.name.clone();
        let mut body = format!("({position} :: Int)");
        for field in 0..constructor.fields.len() {
            pattern.push_str(&format!(" y{field}"));
            body = format!("mix ({body}) (digest y{field})");
        }
        equations.push(format!("{name} ({pattern}) = {body}"));
    }
    let needs_signature = data.constructors.iter().any(|constructor| constructor.hidden.is_some());
    Equations { text: equations.join("; "), needs_signature }
}

/// The number picks a constructor. A recursive field gets an earlier constructor, so the value is finite.
fn make_equation(name: &str, data: &DataType) -> Equations {
    let constructors = if data.is_gadt { &data.constructors[..1] } else { &data.constructors };
    let mut alternatives = Vec::new();
    for (position, constructor) in constructors.iter().enumerate() {
        let mut value = constructor.name.clone();
        for (offset, field) in constructor.fields.iter().enumerate() {
            let argument = match field {
                Type::Data(inner, _) if *inner == data.name => format!(" (make {})", position - 1),
                _ if offset == 0 && constructor.hidden.is_some() => " n".into(),
                _ => format!(" (make (n + {offset}))"),
            };
            value.push_str(&argument);
        }
        alternatives.push(format!("{position} -> {value}"));
    }
    let text = format!("{name} n = case mod (n :: Int) {} of {{ {} }}", constructors.len(), alternatives.join("; "));
    Equations { text, needs_signature: false }
}
