//! Storm's direct encoding, `.drn`.

mod body;
mod header;
mod writer;

pub(super) use body::read;
pub use writer::write;

const UNNAMED: &str = "__NOLABEL__";

/// Storm's own state labels. They are labels of the model only if they are asked for by name.
const INIT: &str = "init";
const DEADLOCK: &str = "deadlock";

/// A model without choice labels is exported with each choice's position as its name.
fn is_unnamed(name: &str) -> bool {
    name.eq_ignore_ascii_case(UNNAMED) || name.bytes().all(|byte| byte.is_ascii_digit())
}
