// Nearly everything comes twice: for the left model and for the right one.

import type { Side } from "../generated/sojourn";

export type { Side };
export type Two<T> = [T, T];

export const SIDES: Two<Side> = [0, 1];

export function both<T>(make: (side: Side) => T): Two<T> {
  return [make(0), make(1)];
}

export function opposite(side: Side): Side {
  return side === 0 ? 1 : 0;
}

export function replaced<T>(two: Two<T>, side: Side, value: T): Two<T> {
  return both((each) => (each === side ? value : two[each]));
}

export function same<T>(one: Two<T> | undefined, other: Two<T> | undefined): boolean {
  return one?.[0] === other?.[0] && one?.[1] === other?.[1];
}
