//! Classes, with superclasses, defaults and instances.

use super::Generator;
use super::types::{Bound, ClassId, Function, Scope, Type, VALUE};

/// After this many random types that are not in a class, `Int` is taken, which is in all.
const INSTANCE_ATTEMPTS: usize = 6;

pub(super) struct Class {
    pub(super) name: String,
    superclass: Option<ClassId>,
    /// The data types that are instances when their argument is. So are lists, and `Int` is one.
    data_instances: Vec<String>,
}

impl Class {
    pub(super) fn value() -> Self {
        Self { name: "Value".into(), superclass: None, data_instances: Vec::new() }
    }
}

struct Method {
    function: Function,
    has_default: bool,
}

impl Generator {
    pub(super) fn is_instance(&self, scope: &Scope, class: ClassId, ty: &Type) -> bool {
        if class == VALUE {
            return true;
        }
        match ty {
            Type::Int => true,
            Type::Variable(name) => {
                scope.variables.iter().any(|variable| variable.name == *name && self.implies(variable.class, class))
            }
            Type::List(element) => self.is_instance(scope, class, element),
            Type::Data(name, argument) => {
                self.classes[class].data_instances.contains(name) && self.is_instance(scope, class, argument)
            }
            Type::Bool | Type::Pair(..) | Type::Function(..) => false,
        }
    }

    fn implies(&self, given: ClassId, wanted: ClassId) -> bool {
        given == wanted || self.classes[given].superclass.is_some_and(|superclass| self.implies(superclass, wanted))
    }

    pub(super) fn instance_type(&mut self, scope: &Scope, class: ClassId) -> Type {
        for _ in 0..INSTANCE_ATTEMPTS {
            let ty = self.any_type(scope);
            if self.is_instance(scope, class, &ty) {
                return ty;
            }
        }
        Type::Int
    }

    pub(super) fn declare_class(&mut self) {
        let class = self.classes.len();
        let name = self.name("C");
        let superclass = self.random.usize(VALUE..class);
        let data = self.any_data_type().name;
        let mut data_instances = Vec::new();
        if self.is_instance(&self.top, superclass, &Type::data(&data, &Type::Int)) {
            data_instances.push(data);
        }
        let parent = self.classes[superclass].name.clone();
        self.classes.push(Class { name: name.clone(), superclass: Some(superclass), data_instances });

        // A default sees only the earlier methods, at the class's own variable.
        let variable = self.variable_in(class);
        let mut scope = self.top.deeper().with_variable(&variable);
        let mut methods = Vec::new();
        let mut items = Vec::new();
        for _ in 0..self.random.usize(1..=2) {
            let parameters = vec![variable.ty(), self.type_of_depth(&scope, 1)];
            let result = self.type_of_depth(&scope, 1);
            let function = Function { head: self.name("m"), quantified: Some(variable.clone()), parameters, result };
            items.push(format!("{} :: {}", function.head, function.ty()));
            let has_default = self.random.bool();
            if has_default {
                items.push(self.equation(&scope, &function));
            }
            scope.functions.push(function.at(&variable.ty()));
            methods.push(Method { function, has_default });
        }
        self.declare(format!("class {parent} {0} => {name} {0} where {{ {1} }}", variable.name, items.join("; ")));

        let argument = self.variable_in(class);
        self.declare_instance(class, &methods, &Type::Int, None);
        self.declare_instance(class, &methods, &Type::list(&argument.ty()), Some(&argument));
        for data in self.classes[class].data_instances.clone() {
            self.declare_instance(class, &methods, &Type::data(&data, &argument.ty()), Some(&argument));
        }
        self.top.functions.extend(methods.into_iter().map(|method| method.function));
    }

    /// The methods of an instance call those of its argument, which is a smaller type.
    fn declare_instance(&mut self, class: ClassId, methods: &[Method], head: &Type, argument: Option<&Bound>) {
        let mut outside = self.top.deeper();
        let mut context = String::new();
        if let Some(argument) = argument {
            outside.functions.extend(methods.iter().map(|method| method.function.at(&argument.ty())));
            context = format!("{} => ", self.constraint(argument));
        }
        let mut inside = outside.clone();
        inside.variables.extend(argument.cloned());

        let mut items = Vec::new();
        for method in methods {
            if method.has_default && self.random.bool() {
                continue;
            }
            let function = method.function.at(head);
            if self.one_in(3) {
                let helper = Function { head: self.name("f"), quantified: argument.cloned(), ..function.clone() };
                let definition = self.signed_equation(&outside, &helper);
                self.declare(definition);
                items.push(format!("{} = {}", function.head, helper.head));
            } else {
                items.push(self.equation(&inside, &function));
            }
        }
        let name = &self.classes[class].name;
        self.declare(format!("instance {context}{name} {head} where {{ {} }}", items.join("; ")));
    }
}
