//! Integers modulo a prime of 61 bits, for Dixon's p-adic lifting.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use std::ops::{Add, Mul, Neg};

const BITS: u32 = 61;
/// The prime lies this far below a power of two, so a remainder takes no division.
const OFFSET: u64 = 229;
/// So many products can be added up in 127 bits.
const PRODUCTS_IN_A_SUM: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Modular(u64);

impl Modular {
    pub const PRIME: u64 = (1 << BITS) - OFFSET;

    /// The quotient by the prime, rounded down, and the remainder.
    #[inline(always)]
    pub fn divide(number: i128) -> (i128, Modular) {
        let (mask, prime) = ((1 << BITS) - 1, Modular::PRIME as i64);
        let first = number >> BITS;
        let rest = (number & mask) + first * i128::from(OFFSET);
        let second = (rest >> BITS) as i64;
        let rest = (rest & mask) as i64 + second * OFFSET as i64;
        let third = i64::from(rest >= prime) - i64::from(rest < 0);
        (first + i128::from(second + third), Modular((rest - third * prime) as u64))
    }

    pub fn divide_big(number: &BigInt) -> (BigInt, Modular) {
        let (quotient, rest) = number.div_mod_floor(&Modular::PRIME.into());
        (quotient, Modular(rest.to_u64().expect("a remainder is less than the prime")))
    }

    #[inline(always)]
    pub fn of(number: i128) -> Modular {
        Modular::divide(number).1
    }

    /// The representative of this residue that is nearest to zero.
    #[inline(always)]
    pub fn balanced(self) -> i64 {
        if self.0 > Modular::PRIME / 2 { self.0 as i64 - Modular::PRIME as i64 } else { self.0 as i64 }
    }

    pub fn inverse(self) -> Option<Modular> {
        let euclid = (self.0 as i64).extended_gcd(&(Modular::PRIME as i64));
        (euclid.gcd == 1).then(|| Modular::of(euclid.x.into()))
    }

    #[inline(always)]
    fn wide_product(self, other: Modular) -> i128 {
        (u128::from(self.0) * u128::from(other.0)) as i128
    }

    /// `self` plus the product of each pair.
    #[inline(always)]
    pub fn plus_sum(self, pairs: impl Iterator<Item = (Modular, Modular)>) -> Modular {
        let mut sum = i128::from(self.0);
        for (at, (one, other)) in pairs.enumerate() {
            if at % PRODUCTS_IN_A_SUM == PRODUCTS_IN_A_SUM - 1 {
                sum = Modular::of(sum).0.into();
            }
            sum += one.wide_product(other);
        }
        Modular::of(sum)
    }
}

impl Add for Modular {
    type Output = Modular;
    #[inline(always)]
    fn add(self, other: Modular) -> Modular {
        let sum = self.0 + other.0;
        Modular(if sum >= Modular::PRIME { sum - Modular::PRIME } else { sum })
    }
}

impl Mul for Modular {
    type Output = Modular;
    #[inline(always)]
    fn mul(self, other: Modular) -> Modular {
        Modular::of(self.wide_product(other))
    }
}

impl Neg for Modular {
    type Output = Modular;
    fn neg(self) -> Modular {
        Modular(if self.0 == 0 { 0 } else { Modular::PRIME - self.0 })
    }
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::seed::seeded(3000))]
    #[test]
    fn divides_as_the_machine_does(any: i128, times: i64, near in -2i128..3) {
        let prime = i128::from(Modular::PRIME);
        for number in [any, i128::from(times) * prime + near, (i128::from(times) << BITS) + near, near] {
            let expected = (number.div_euclid(prime), Modular(number.rem_euclid(prime) as u64));
            proptest::prop_assert_eq!(Modular::divide(number), expected);
        }
    }
}
