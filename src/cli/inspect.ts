import type { CompileOptions, Mode } from "../driver/api.js";
import { serveInspector } from "../inspector/server/serve.js";
import { UsageError } from "./job.js";
import { writeAll } from "./terminal.js";

/** Serves until the process is ended. */
export async function inspect(options: CompileOptions & { mode: Mode }, port = 0): Promise<never> {
  try {
    const address = await serveInspector(options, port);
    writeAll(1, `Inspecting ${options.file} at ${address} (Ctrl+C stops)\n`);
  } catch (thrown) {
    if ((thrown as NodeJS.ErrnoException).code !== "EADDRINUSE") throw thrown;
    throw new UsageError(`port ${port} is in use; name another, or leave out --port`);
  }
  return new Promise(() => undefined);
}
