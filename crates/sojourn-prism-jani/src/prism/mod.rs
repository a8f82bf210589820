//! PRISM's language, with Storm's `ma`.

mod composition;
mod cursor;
mod expression;
mod model;
mod module;
mod property;

pub(crate) use cursor::is_reserved;
pub(crate) use expression::lone_expression;
pub(crate) use model::parse;
pub(crate) use property::{lone_property, property_file};
