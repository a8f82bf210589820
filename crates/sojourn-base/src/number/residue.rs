//! Rationals modulo a prime. Sums and products carry over, and take one machine word.

use super::Q;
use num_integer::Integer;
use num_traits::ToPrimitive;

pub const PRIME: u64 = (1 << 31) - 1;

impl Q {
    /// `None` for a rational function, and if the prime divides the denominator.
    pub fn residue(&self) -> Option<u32> {
        let prime = PRIME as i64;
        let [above, below] = match self.as_small() {
            Some(parts) => parts,
            None if self.function().is_some() => return None,
            None => {
                let big = self.big();
                [(big.numer() % prime).to_i64()?, (big.denom() % prime).to_i64()?]
            }
        };
        let euclid = (below % prime).extended_gcd(&prime);
        (euclid.gcd == 1).then(|| (above % prime * euclid.x).rem_euclid(prime) as u32)
    }
}
