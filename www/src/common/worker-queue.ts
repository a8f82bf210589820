// One worker that many owners share. It takes one job at a time, and is replaced if it crashes or is cut short.

/** What a worker posts. `news` may come before the end. After a `fatal` error the worker is of no further use. */
export type Reply = { value: unknown } | { error: string; fatal: boolean } | { news: unknown };

export interface Job<Request> {
  owner: object;
  /** Makes the request when its turn comes. `generation` counts the workers so far. */
  request: (generation: number) => Request;
  onNews?: (news: unknown) => void;
}

interface Pending<Request> extends Job<Request> {
  resolve: (value: unknown) => void;
  reject: (error: Error) => void;
}

/** Most jobs end within this many milliseconds, which is cheaper than a new worker. */
const GRACE = 150;

const BLOCKED = "the engine could not start; the content security policy of this site may not allow `blob:` workers";

const CRASH = "the engine ran out of memory or failed, and was restarted";

/** The core throws plain errors. Any other kind is a trap, after which its memory cannot be trusted. */
export function failure(error: unknown): Reply {
  const fatal = !(error instanceof Error) || error.name !== "Error";
  return { error: fatal ? CRASH : error.message, fatal };
}

export class WorkerQueue<Request> {
  readonly #start: () => Promise<Worker>;
  #worker: Promise<Worker> | undefined;
  #generation = 0;
  #waiting: Pending<Request>[] = [];
  #running: Pending<Request> | undefined;

  constructor(start: () => Promise<Worker>) {
    this.#start = start;
  }

  run(job: Job<Request>): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ ...job, resolve, reject });
      void this.#next();
    });
  }

  /** Drops the owner's jobs, the running one too. */
  interrupt(owner: object): void {
    const cancelled = new DOMException("the work was stopped", "AbortError");
    for (const job of this.#waiting) if (job.owner === owner) job.reject(cancelled);
    this.#waiting = this.#waiting.filter((job) => job.owner !== owner);
    const running = this.#running;
    if (running?.owner === owner) setTimeout(() => this.#running === running && this.#replace(cancelled), GRACE);
  }

  async #next(): Promise<void> {
    const job = this.#running ? undefined : this.#waiting.shift();
    if (!job) return;
    this.#running = job;
    this.#worker ??= this.#start();
    try {
      const worker = await this.#worker;
      if (this.#running !== job) return;
      worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#running === job && this.#receive(job, data);
      worker.onerror = ({ message }) => this.#replace(new Error(message ? `the worker failed: ${message}` : BLOCKED));
      worker.postMessage(job.request(this.#generation));
    } catch (error) {
      if (this.#running === job) this.#replace(error as Error);
    }
  }

  #receive(job: Pending<Request>, reply: Reply): void {
    if ("news" in reply) job.onNews?.(reply.news);
    else if ("error" in reply && reply.fatal) this.#replace(new Error(reply.error));
    else {
      if ("error" in reply) job.reject(new Error(reply.error));
      else job.resolve(reply.value);
      this.#running = undefined;
      void this.#next();
    }
  }

  #replace(cause: Error): void {
    void Promise.allSettled([this.#worker?.then((worker) => worker.terminate())]);
    this.#worker = undefined;
    this.#generation++;
    this.#running?.reject(cause);
    this.#running = undefined;
    void this.#next();
  }
}
