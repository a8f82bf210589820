// A session with the real engine and the real layouts. Tests give it others.

import { Engine } from "../engine/engine";
import { Layouts } from "../graph/layouts";
import { Session } from "./session";

export function createSession(onChange: () => void): Session {
  return new Session(new Engine(), new Layouts(), onChange);
}
