import type { CompileOptions } from "../driver/api.js";
import { serveInspector } from "../inspector/server/serve.js";
import { UsageError, type Job } from "./job.js";
import { writeAll } from "./terminal.js";

/** Serves until the process is ended. */
export async function inspect(job: Job, options: CompileOptions): Promise<never> {
  try {
    const address = await serveInspector({ ...options, mode: job.mode }, job.port);
    writeAll(1, `Inspecting ${job.file} at ${address} (Ctrl+C stops)\n`);
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== "EADDRINUSE") throw thrown;
    throw new UsageError(`port ${job.port} is in use; name another, or leave out --port`);
  }
  return new Promise(() => undefined);
}
