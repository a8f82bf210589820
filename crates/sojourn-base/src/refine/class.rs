//! Classes of equivalent states, and the outcomes of a transition in terms of classes.

use crate::collections::index_type;
use crate::number::{DurationId, Vector};

index_type! {
    /// A class of equivalent states. During a refinement, the classes so far are the blocks.
    Class
}

/// ν(s): the classes that a state stands for. That is one class, unless the state is *vanishing*.
pub type Mixture = Vector<Class>;

/// A class that a transition reaches, and how long that takes. Only a span takes any time here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Outcome {
    pub duration: DurationId,
    pub class: Class,
}

impl Outcome {
    pub fn at_once(class: Class) -> Outcome {
        Outcome { duration: DurationId::ZERO, class }
    }
}
