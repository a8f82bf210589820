// What a session is doing, and what makes it do something else.

export type Phase =
  /** All is up to date. */
  | "idle"
  /** The outline, the verdicts or the scene are being worked out. */
  | "working"
  /** The scene is there, and its measures or slow queries about other pairs are being worked out. */
  | "catching-up"
  /** The reader has pressed Stop. Slow queries stay pending until the text, the pair or the relation changes. */
  | "stopped"
  /** Still stopped, but a scene is being worked out, since the reader has looked at something else. */
  | "browsing";

export type Trigger =
  /** The text, the pair or the relation has changed, or the reader has asked to go on. */
  | "change"
  /** The reader has picked another tab, state or challenge. */
  | "look"
  /** The scene is there, but its measures or some queries are pending. */
  | "backlog"
  | "done"
  | "stop";

export function isBusy(phase: Phase): boolean {
  return phase !== "idle" && phase !== "stopped";
}

export function isStopped(phase: Phase): boolean {
  return phase === "stopped" || phase === "browsing";
}

export function phaseAfter(phase: Phase, trigger: Trigger): Phase {
  switch (trigger) {
    case "change":
      return "working";
    case "look":
      return isStopped(phase) ? "browsing" : "working";
    case "backlog":
      return "catching-up";
    case "done":
      return isStopped(phase) ? "stopped" : "idle";
    case "stop":
      return "stopped";
  }
}
