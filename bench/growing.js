// Ordinary models of a course in PRISM's language, each in any size. Every one has the label `g`.

import { each } from "./tools.js";

/**
 * @typedef {object} Family
 * @property {(n: number) => string} text
 * @property {number[]} sizes The values of n for about 5,000, 50,000 and 500,000 states.
 * @property {number[]} between More values of n, for the sweep.
 * @property {(n: number) => number} deadline For `within`.
 */

/** @param {number} n the capacity of each queue */
const tandem = (n) => `ctmc
module Queues
  first : [0..${n}]; second : [0..${n}];
  [] first<${n} -> 4 : (first'=first+1);
  [] first>0 & second<${n} -> 4.1 : (first'=first-1) & (second'=second+1);
  [] second>0 -> 4.2 : (second'=second-1);
endmodule
label "g" = first+second >= ${n};
`;

/** @param {number} n the machines of each of two kinds; the one repairer picks a kind */
const repair = (n) => `ma
module Shop
  lathes : [0..${n}]; drills : [0..${n}]; mending : [0..2];
  <> lathes<${n} -> (${n}-lathes)/${n} : (lathes'=lathes+1);
  <> drills<${n} -> 2*(${n}-drills)/${n} : (drills'=drills+1);
  [] mending=0 & lathes>0 -> (mending'=1);
  [] mending=0 & drills>0 -> (mending'=2);
  <> mending=1 -> 2 : (mending'=0) & (lathes'=lathes-1);
  <> mending=2 -> 3 : (mending'=0) & (drills'=drills-1);
endmodule
label "g" = 2*(lathes+drills) >= ${n};
`;

/**
 * Each thinks, takes the left fork, and then takes the right one or gives up. No two have the same rates.
 * @param {number} n
 */
const philosophers = (n) => `ctmc
${each(
  n,
  (i) => `module P${i}
  p${i} : [0..2];
  [] p${i}=0 & p${(i + n - 1) % n}<2 -> ${10 + i}/10 : (p${i}'=1);
  [] p${i}=1 & p${(i + 1) % n}=0 -> 5 : (p${i}'=2);
  [] p${i}=1 & p${(i + 1) % n}>0 -> 1/2 : (p${i}'=0);
  [] p${i}=2 -> 2 : (p${i}'=0);
endmodule`,
)}
label "g" = ${each(n, (i) => `p${i}=1`, " & ")};
`;

/** @param {number} n the parts, each of which fails seldom and is repaired by itself */
const faultTree = (n) => `ctmc
${each(
  n,
  (i) => `module Part${i}
  down${i} : bool;
  [] !down${i} -> ${i + 1}/1000 : (down${i}'=true);
  [] down${i} -> 1 : (down${i}'=false);
endmodule`,
)}
label "g" = ${each(Math.ceil(n / 2), (gate) => `(${[0, 1, 3].map((i) => `down${(2 * gate + i) % n}`).join(" & ")})`, " | ")};
`;

/** @param {number} n the frames, each of which is tried five times */
const retransmission = (n) => `dtmc
module Sender
  frame : [0..${n}]; retries : [0..4]; phase : [0..2];
  [] phase=0 & frame<${n} -> 0.9 : (phase'=1) + 0.1 : (phase'=2);
  [] phase=1 -> 0.98 : (phase'=0) & (retries'=0) & (frame'=min(${n},frame+1)) + 0.02 : (phase'=2);
  [] phase=2 & retries<4 -> (phase'=0) & (retries'=retries+1);
endmodule
label "g" = phase=2 & retries=4;
`;

/** @param {number} n the side of a square; at each step, the walker favours one of the two axes */
const gridWalk = (n) => `mdp
formula inside = x>0 & x<${n} & y>0 & y<${n};
module Walker
  x : [0..${n}] init ${Math.floor(n / 3)}; y : [0..${n}] init ${Math.floor(n / 2)};
  [] inside -> 0.3 : (x'=x+1) + 0.3 : (x'=x-1) + 0.2 : (y'=y+1) + 0.2 : (y'=y-1);
  [] inside -> 0.2 : (x'=x+1) + 0.2 : (x'=x-1) + 0.3 : (y'=y+1) + 0.3 : (y'=y-1);
endmodule
label "g" = x=${n};
`;

const SQUARES = { sizes: [70, 223, 706], between: [94, 125, 167, 297, 397, 530] };

/** @type {Record<string, Family>} */
export const GROWING = {
  "tandem queues": { text: tandem, ...SQUARES, deadline: (n) => n },
  "machine repair": { text: repair, sizes: [40, 128, 407], between: [54, 72, 96, 171, 229, 305], deadline: (n) => n },
  philosophers: { text: philosophers, sizes: [10, 12, 15], between: [11, 13, 14], deadline: () => 10 },
  "fault tree": { text: faultTree, sizes: [12, 16, 19], between: [13, 14, 15, 17, 18], deadline: () => 10 },
  "retransmission chain": {
    text: retransmission,
    sizes: [333, 3333, 33_333],
    between: [592, 1054, 1874, 5927, 10_540, 18_744],
    deadline: () => 500,
  },
  "grid walk": { text: gridWalk, ...SQUARES, deadline: (n) => 2 * n },
};
