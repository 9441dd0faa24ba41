/** Starts, asks and stops the workers. Ending a worker is the only way to stop code that loops. */
import type { Setup } from "../project.js";
import type { FileOrigin, Reply, Request } from "./messages.js";
import { bytesFromBase64 } from "./share.js";

export interface Resources {
  readonly workerUrl: string;
  readonly origin: FileOrigin;
}

export function findResources({ bundled }: Setup): Resources {
  if (bundled === undefined)
    return { workerUrl: "worker.js", origin: new URL(".", location.href).href };
  const origin = bytesFromBase64(bundled.archiveBase64);
  const workerUrl = URL.createObjectURL(new Blob([bundled.worker], { type: "text/javascript" }));
  return { workerUrl, origin };
}

/** One worker, started when it is first needed, with at most one request under way. */
export class WorkerSlot {
  isBusy = false;
  private worker: Worker | null = null;
  private readonly url: string;

  constructor(url: string) {
    this.url = url;
  }

  ask(request: Request, onReply: (reply: Reply) => void): void {
    if (this.isBusy) this.stop();
    const worker = (this.worker ??= new Worker(this.url));
    const receive = (reply: Reply): void => {
      if (this.worker !== worker) return;
      this.isBusy =
        reply.kind === "analysis" ? !reply.isFinal : ["started", "output"].includes(reply.kind);
      if (reply.kind === "fault") this.stop();
      onReply(reply);
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>) => receive(data);
    worker.onerror = ({ message }) =>
      receive({ kind: "fault", message: message || "the compiler did not load" });
    this.isBusy = true;
    worker.postMessage(request);
  }

  stop(): void {
    this.worker?.terminate();
    this.worker = null;
    this.isBusy = false;
  }
}
