// `SOJOURN_SEED` gives the random tests other cases, as it does in Rust.

export const SEED = Number(process.env.SOJOURN_SEED ?? 2015);
