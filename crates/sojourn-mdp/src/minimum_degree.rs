//! A fill-reducing order for LU factorisation: by SCC, and within each by approximate minimum degree (AMD).

use crate::equations::Equations;
use sojourn_base::budget::{Meter, Work, cost};
use sojourn_base::collections::Lists;
use sojourn_base::solve::Sccs;

/// A block of up to this many unknowns is not worth reordering.
const SMALL_BLOCK: usize = 8;

pub struct Order {
    /// The SCCs of the unknowns. Each depends only on itself and on those before it.
    pub blocks: Lists<u32>,
    /// Where each unknown stands among the items of all blocks.
    pub positions: Vec<u32>,
    /// An upper bound on the multiplications that factorising the large blocks takes.
    pub products: u64,
    /// An upper bound on the entries that the large blocks add to the factors.
    pub fill: u64,
}

impl Order {
    pub fn new<T>(equations: &Equations<T>, meter: &mut Meter) -> Work<Order> {
        let mut graph = Lists::default();
        for terms in equations.terms.iter() {
            graph.push(terms.iter().map(|&(next, _)| next));
        }
        Order::of_graph(&graph, meter)
    }

    /// `graph` lists, for each unknown, the unknowns in its equation.
    fn of_graph(graph: &Lists<u32>, meter: &mut Meter) -> Work<Order> {
        meter.pay(cost::MDP_PASS, graph.len() + graph.items().len())?;
        let sccs = Sccs::new(graph);
        let mut order = Order { blocks: Lists::default(), positions: vec![0; graph.len()], products: 0, fill: 0 };
        for members in sccs.members.iter() {
            if members.len() <= SMALL_BLOCK {
                order.blocks.push_slice(members);
            } else {
                order.add_large_block(members, graph, &sccs, meter)?;
            }
        }
        for (position, &unknown) in order.blocks.items().iter().enumerate() {
            order.positions[unknown as usize] = position as u32;
        }
        Ok(order)
    }

    fn add_large_block(&mut self, members: &[u32], graph: &Lists<u32>, sccs: &Sccs, meter: &mut Meter) -> Work<()> {
        for (position, &member) in members.iter().enumerate() {
            self.positions[member as usize] = position as u32;
        }
        let (scc, mut bounds, mut others) = (sccs.of[members[0] as usize], vec![0], Vec::new());
        for &member in members {
            let inside = graph.get(member as usize).iter().filter(|&&other| sccs.of[other as usize] == scc);
            others.extend(inside.map(|&other| self.positions[other as usize]));
            bounds.push(others.len() as u32);
        }
        meter.pay(cost::ORDERING, others.len())?;
        let (sequence, _, forecast) = amd::order(members.len() as u32, &bounds, &others, &amd::Control::default())
            .expect("the entries lie within the block");
        self.blocks.push(sequence.iter().map(|&position| members[position as usize]));
        self.products += forecast.n_mult_subs_lu as u64;
        self.fill += 2 * forecast.lnz as u64;
        Ok(())
    }
}
