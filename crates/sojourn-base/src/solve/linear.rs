//! Sparse Gaussian elimination for the equations of an absorbing Markov chain.

use super::Sccs;
use crate::budget::{Meter, Work, cost};
use crate::collections::Lists;
use crate::number::{Q, Vector};
use std::collections::BTreeMap;

/// Solves `x = rows · x + constants`. The powers of the matrix must tend to zero.
pub fn fixpoint(rows: &[Vector<u32>], mut x: Vec<Q>, meter: &mut Meter) -> Work<Vec<Q>> {
    let mut graph = Lists::default();
    for row in rows {
        graph.push(row.keys());
    }
    let sccs = Sccs::new(&graph);
    let mut rank = vec![0; rows.len()];
    for members in sccs.members.iter() {
        for (at, &member) in members.iter().enumerate() {
            rank[member as usize] = at as u32;
        }
        let scc = sccs.of[members[0] as usize];
        // Row by row, express each member in the later ones alone.
        let mut later: Vec<Vec<(u32, Q)>> = Vec::with_capacity(members.len());
        for (at, &member) in members.iter().enumerate() {
            let (mut constant, mut row) = (x[member as usize].clone(), BTreeMap::new());
            for (other, weight) in rows[member as usize].iter() {
                if sccs.of[*other as usize] == scc {
                    row.insert(rank[*other as usize], weight.clone());
                } else {
                    constant += &(weight * &x[*other as usize]);
                }
            }
            meter.pay(cost::EQUATION, rows[member as usize].len())?;
            while let Some(entry) = row.first_entry().filter(|entry| (*entry.key() as usize) < at) {
                let (earlier, weight) = entry.remove_entry();
                constant += &(&weight * &x[members[earlier as usize] as usize]);
                for (other, factor) in &later[earlier as usize] {
                    *row.entry(*other).or_default() += &(&weight * factor);
                    meter.pay(cost::ELIMINATION, 1)?;
                }
            }
            let scale = (&Q::ONE - &row.remove(&(at as u32)).unwrap_or_default()).inverse();
            x[member as usize] = &constant * &scale;
            later.push(row.into_iter().map(|(other, weight)| (other, &weight * &scale)).collect());
        }
        for (&member, row) in members.iter().zip(&later).rev() {
            let rest: Q = row.iter().map(|(other, weight)| weight * &x[members[*other as usize] as usize]).sum();
            x[member as usize] += &rest;
            meter.pay(cost::SUBSTITUTION, row.len())?;
        }
    }
    Ok(x)
}
