// A browser cannot wait for anything when it prints. So the elements that nobody has scrolled to are worked out too: one
// at a time, and only while no element that has been seen needs the engine.

export interface Unseen {
  start: () => void;
  /** It will be started again. */
  interrupt: () => void;
}

/** The engine must have been free for so many milliseconds. */
const PAUSE = 60;

const waiting = new Set<Unseen>();
const busyAndSeen = new Set<Unseen>();
let running: Unseen | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function goOn(): void {
  clearTimeout(timer);
  if (running || busyAndSeen.size > 0 || waiting.size === 0) return;
  timer = setTimeout(() => {
    [running] = waiting;
    running?.start();
  }, PAUSE);
}

export function enqueue(element: Unseen): void {
  waiting.add(element);
  goOn();
}

/** For an element that has been seen, is done, or has left the page. */
export function withdraw(element: Unseen): void {
  waiting.delete(element);
  busyAndSeen.delete(element);
  if (running === element) running = undefined;
  goOn();
}

export function reportWork(element: Unseen, isBusy: boolean): void {
  if (waiting.has(element)) {
    if (element === running && !isBusy) withdraw(element);
  } else if (isBusy) {
    const interrupted = running;
    running = undefined;
    busyAndSeen.add(element);
    clearTimeout(timer);
    interrupted?.interrupt();
  } else if (busyAndSeen.has(element)) withdraw(element);
}
