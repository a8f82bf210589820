// What it takes to complete the core. It is a download of its own.

export { applyDelta } from "fossil-delta";
export { default as restAddress } from "../generated/sojourn_rest.delta?url";
