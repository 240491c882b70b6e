//! Reads the declarations of data types and C functions.

use super::Reader;
use crate::json::document::{Node, Parsed};
use kontra_cps::support::{C_TYPES, c_type_name, data_fault, foreign_fault};
use kontra_cps::{CType, DataId, Field};

impl<'d> Reader<'d> {
    /// The table of types names the data types, and their constructors refer to the table. So it is read between them.
    pub(super) fn declarations(&mut self, document: &'d Node) -> Parsed<()> {
        let declarations = document.list("data")?;
        let mut ids = Vec::new();
        for declaration in declarations {
            ids.push(self.data_header(declaration)?);
        }
        for entry in document.list("types")? {
            self.types.push(entry, &self.data)?;
        }
        for (declaration, data) in declarations.iter().zip(ids) {
            for constructor in declaration.list("constructors")? {
                self.constructor(constructor, data)?;
            }
            if let Some(fault) = data_fault(&self.program, data) {
                return Err(declaration.error(fault));
            }
        }
        for function in document.list("foreign")? {
            self.foreign(function)?;
        }
        Ok(())
    }

    fn data_header(&mut self, node: &'d Node) -> Parsed<DataId> {
        node.allow_keys(&["name", "parameters", "newtype", "coercion", "constructors"])?;
        let name = node.get("name")?;
        let parameters = self.types.variable_count(node, "parameters")?;
        let data = if node.flag("coercion")? {
            if parameters != 2 || node.flag("newtype")? {
                return Err(node.error("a coercion type has two parameters, and is no newtype"));
            }
            self.program.declare_coercion(name.string()?)
        } else if node.flag("newtype")? {
            self.program.declare_newtype(name.string()?, parameters)
        } else {
            self.program.declare_data(name.string()?, parameters)
        };
        self.data.declare(name, data)?;
        Ok(data)
    }

    fn constructor(&mut self, node: &'d Node, data: DataId) -> Parsed<()> {
        node.allow_keys(&["name", "existentials", "fields"])?;
        let name = node.get("name")?;
        let existentials = self.types.variable_count(node, "existentials")?;
        let mut fields = Vec::new();
        for field in node.list("fields")? {
            field.allow_keys(&["quantified", "type"])?;
            let quantified = self.types.variable_count(field, "quantified")?;
            fields.push(Field::polymorphic(quantified, self.types.get(field.get("type")?)?));
        }
        let constructor = self.program.declare_constructor(data, name.string()?, existentials, fields);
        self.constructors.declare(name, constructor)
    }

    fn foreign(&mut self, node: &'d Node) -> Parsed<()> {
        node.allow_keys(&["name", "symbol", "parameters", "result"])?;
        let parameters = node.list("parameters")?.iter().map(c_type).collect::<Parsed<_>>()?;
        let result = c_type(node.get("result")?)?;
        let function = self.program.declare_foreign(node.get("symbol")?.string()?, parameters, result);
        if let Some(fault) = foreign_fault(&self.program[function]) {
            return Err(node.error(fault));
        }
        self.foreigns.declare(node.get("name")?, function)
    }
}

fn c_type(node: &Node) -> Parsed<CType> {
    node.one_of(&C_TYPES.map(|ty| (c_type_name(ty), ty)))
}
