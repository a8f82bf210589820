//! Lehmer's gcd and rational reconstruction. `num-integer`'s binary gcd is too slow for big numbers.

use crate::budget::{cost, owe};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// The length of a number in words of 64 bits, on any machine.
pub fn words(n: &BigInt) -> usize {
    (n.bits() / 64 + 1) as usize
}

pub(super) fn gcd(a: i64, b: i64) -> i64 {
    let (a, b) = (a.unsigned_abs(), b.unsigned_abs());
    let (large, small) = (a.max(b), a.min(b));
    match small {
        0 => large as i64,
        1 => 1,
        _ => small.gcd(&(large % small)) as i64,
    }
}

/// Lehmer's method (Knuth, volume 2, Algorithm 4.5.2 L).
pub(super) fn big_gcd(a: &BigInt, b: &BigInt) -> BigInt {
    if a.is_one() || b.is_one() {
        return BigInt::one();
    }
    let (mut large, mut small) = if a.magnitude() < b.magnitude() { (b.abs(), a.abs()) } else { (a.abs(), b.abs()) };
    while !small.is_zero() {
        if let (Some(a), Some(b)) = (large.to_u64(), small.to_u64()) {
            return a.gcd(&b).into();
        }
        let leading = |n: &BigInt| (n >> (large.bits() - 62)).to_i64().unwrap_or_default();
        (large, small) = match cofactors(leading(&large), leading(&small)) {
            [_, 0, _, _] => {
                owe(cost::GCD_DIVISION, words(&small).saturating_mul(1 + words(&large) - words(&small)));
                let rest = large % &small;
                (small, rest)
            }
            [a, b, c, d] => {
                owe(cost::GCD_MATRIX, words(&large));
                (&large * a + &small * b, large * c + small * d)
            }
        };
    }
    large
}

/// Rational reconstruction: the denominator of the fraction that equals `residue` modulo `modulus`, if there is one
/// whose two parts together are at least `spare_bits` shorter than the modulus.
pub fn denominator_behind(residue: &BigInt, modulus: &BigInt, spare_bits: u64) -> Option<BigInt> {
    // The extended Euclidean algorithm, stopped halfway. Each remainder is its factor times the residue, mod `modulus`.
    let (mut large, mut small) = (modulus.clone(), residue.mod_floor(modulus));
    let (mut large_factor, mut small_factor) = (BigInt::ZERO, BigInt::from(1));
    let half = modulus.bits() / 2;
    while small.bits() > half {
        owe(cost::GCD_MATRIX, words(modulus));
        let leading = |n: &BigInt| (n >> (large.bits() - 62)).to_i64().unwrap_or_default();
        let leap = (small.bits() > half + 64).then(|| cofactors(leading(&large), leading(&small)));
        if let Some([a, b, c, d]) = leap.filter(|matrix| matrix[1] != 0) {
            (large, small) = (&large * a + &small * b, large * c + small * d);
            (large_factor, small_factor) = (&large_factor * a + &small_factor * b, large_factor * c + small_factor * d);
        } else {
            let (quotient, rest) = large.div_rem(&small);
            (large, small) = (small, rest);
            (large_factor, small_factor) = (small_factor.clone(), large_factor - quotient * small_factor);
        }
    }
    (small.bits() + small_factor.bits() + spare_bits < modulus.bits()).then(|| small_factor.abs())
}

/// The matrix of all those steps of Euclid's algorithm that the leading bits of two numbers settle.
fn cofactors(mut x: i64, mut y: i64) -> [i64; 4] {
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c != 0 && y + d != 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) {
            break;
        }
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (x, y) = (y, x - quotient * y);
    }
    [a, b, c, d]
}

#[cfg(test)]
proptest::proptest! {
    #![proptest_config(crate::seed::seeded(3000))]
    #[test]
    fn agrees_with_the_binary_method(a: Vec<u8>, b: Vec<u8>, shared: Vec<u8>, shift in 0..130usize) {
        let [a, b, shared] = [a, b, shared].map(|bytes| BigInt::from_signed_bytes_le(&bytes));
        let power = BigInt::from(1) << shift;
        for (x, y) in [(&a * &shared, &b * &shared), (&a + 1, a.clone()), (&power - 1, &power * &b), (power, b)] {
            proptest::prop_assert_eq!(big_gcd(&x, &y), x.gcd(&y));
        }
    }

    #[test]
    fn finds_the_denominator_behind_a_residue(top: Vec<u8>, bottom: Vec<u8>) {
        let modulus = BigInt::from(1_000_000_007).pow(60);
        let [top, bottom] = [top, bottom].map(|bytes| BigInt::from_signed_bytes_le(&bytes));
        let bottom = bottom.abs() + 1u8;
        let residue = &top * bottom.extended_gcd(&modulus).x;
        proptest::prop_assert_eq!(denominator_behind(&residue, &modulus, 40), Some(&bottom / top.gcd(&bottom)));
    }
}
