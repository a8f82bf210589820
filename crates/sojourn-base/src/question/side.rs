//! The two sides of a comparison.

use serde::{Deserialize, Serialize};
use std::ops::{Index, IndexMut};

/// A side indexes any `[T; 2]`. The page, and the links and drafts that it stores, know the sides as 0 and 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "binding", derive(tsify::Tsify), tsify(type = "0 | 1"))]
#[serde(into = "usize", try_from = "usize")]
pub enum Side {
    /// 0
    Left,
    /// 1
    Right,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Left, Side::Right];

    pub fn opposite(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Side::Left => "left",
            Side::Right => "right",
        }
    }

    /// Turns `[left, right]` into `[this side's, the other's]`, and back.
    pub fn first<T>(self, [one, other]: [T; 2]) -> [T; 2] {
        match self {
            Side::Left => [one, other],
            Side::Right => [other, one],
        }
    }
}

impl From<Side> for usize {
    fn from(side: Side) -> usize {
        side as usize
    }
}

impl TryFrom<usize> for Side {
    type Error = &'static str;

    fn try_from(number: usize) -> Result<Side, Self::Error> {
        Side::BOTH.get(number).copied().ok_or("a side is 0 or 1")
    }
}

impl<T> Index<Side> for [T; 2] {
    type Output = T;
    fn index(&self, side: Side) -> &T {
        &self[side as usize]
    }
}

impl<T> IndexMut<Side> for [T; 2] {
    fn index_mut(&mut self, side: Side) -> &mut T {
        &mut self[side as usize]
    }
}
