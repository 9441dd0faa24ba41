/** Runs a compiled program or its tests as this process. */
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import * as prelude from "../../prelude/internal.js";
import { nodeHost } from "../../prelude/node.js";
import { describeStack, execute } from "../driver/execute.js";
import { printScript, type Generated } from "../emit/index.js";
import { reportFault, wantsRawStack } from "./faults.js";
import { UsageError } from "./job.js";
import type { Task } from "./tasks.js";
import { writeAll } from "./terminal.js";

/** Keeps what imported JavaScript prints in order with what the Zig prints. */
function makeStreamsSynchronous(): void {
  for (const [stream, descriptor] of [
    [process.stdout, 1],
    [process.stderr, 2],
  ] as const) {
    stream.write = (chunk: string | Uint8Array): boolean => {
      writeAll(descriptor, chunk);
      return true;
    };
  }
}

/** A specifier means what it would in a module beside the root file. */
async function loadImports(
  specifiers: Iterable<string>,
  file: string,
): Promise<Record<string, unknown>> {
  const root = pathToFileURL(resolve(file));
  const imports: Record<string, unknown> = {};
  for (const specifier of specifiers) {
    makeStreamsSynchronous();
    try {
      const url = /^(?:\.{0,2}\/|node:)/.test(specifier)
        ? new URL(specifier, root)
        : pathToFileURL(createRequire(root).resolve(specifier));
      imports[specifier] = await import(url.href);
    } catch (thrown) {
      const reason = thrown instanceof Error ? thrown.message : String(thrown);
      const firstClause = reason.split(/\n| imported from /)[0];
      throw new UsageError(`unable to load extern "${specifier}": ${firstClause}`);
    }
  }
  return imports;
}

export async function launch(
  generated: Generated,
  { files: [file], options }: Task,
  programArguments: readonly string[],
): Promise<number> {
  const script = printScript(generated);
  const copyPath = process.env.ZIG2TS_SCRIPT ?? "";
  if (copyPath !== "") writeFileSync(copyPath, script.text);
  const imports = await loadImports(script.imports, file);
  try {
    return execute(script, {
      prelude,
      host: nodeHost([file, ...programArguments]),
      imports,
      keepGoing: options.keepGoing ?? false,
      showsRawStack: wantsRawStack(),
    });
  } catch (thrown) {
    return reportFault(thrown, thrown instanceof Error ? describeStack(script, thrown) : []);
  }
}
