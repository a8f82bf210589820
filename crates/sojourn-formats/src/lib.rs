//! Other tools' files, and pictures. One file for each format.

mod aut;
mod conventions;
mod decode;
mod dot;
mod drn;
mod figure;
mod imca;
mod reading;
mod recognise;
mod silence;
mod tikz;
mod unpack;

pub use conventions::Conventions;
pub use decode::decode;
pub use figure::{Figure, Shape, Stroke};
pub use reading::{Contents, Reader};
pub use recognise::{FileKind, Foreign, recognise};
pub use silence::TauSearch;
pub use unpack::unpack;

pub mod write {
    //! Each writer refuses a model that its format would turn into another.
    pub use super::aut::write as aut;
    pub use super::dot::write as dot;
    pub use super::drn::write as drn;
    pub use super::tikz::{around as tikz_around, write as tikz};
}

use sojourn_base::text::Read;

pub fn read(kind: Foreign, mut reader: Reader) -> Read<Contents> {
    let whole = match kind {
        Foreign::Drn => drn::read(&mut reader),
        Foreign::Imca => imca::read(&mut reader),
        Foreign::Aut => aut::read(&mut reader),
    }?;
    reader.finish(&whole)
}
