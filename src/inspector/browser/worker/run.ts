/** Runs a program or its tests, and passes on what it prints. */
import * as prelude from "../../../../prelude/internal.js";
import type { CompileOptions } from "../../../driver/api.js";
import { capturedHost } from "../../../driver/captured-host.js";
import { compile, compileToRun } from "../../../driver/compile.js";
import { execute } from "../../../driver/execute.js";
import { renderReport } from "../../../driver/report.js";
import { printScript } from "../../../emit/index.js";
import type { Reply } from "../messages.js";

/** A program that prints for ever must not keep the page too busy to stop it. */
const MOST_BYTES = 200_000;

/** Gives the exit status. */
export function run(
  action: "run" | "test",
  options: CompileOptions,
  send: (reply: Reply) => void,
): number {
  const compilation =
    action === "run" ? compileToRun(options) : compile({ ...options, goal: "tests" });
  const print = (text: string): void => send({ kind: "output", text });
  print(renderReport(compilation));
  if (compilation.generated === null) return 1;
  const script = printScript(compilation.generated);
  if (script.imports.length > 0) {
    throw new Error(`the page cannot load extern "${script.imports[0]}"; use \`zig2ts ${action}\``);
  }

  const decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  let room = MOST_BYTES;
  const onOutput = (stream: "stdout" | "stderr", data: Uint8Array): void => {
    if (room < 0) return;
    print(decoders[stream].decode(data.subarray(0, room), { stream: true }));
    room -= data.length;
    if (room < 0) print(`\n(output after the first ${MOST_BYTES / 1000} kB is not shown)\n`);
  };
  send({ kind: "started" });
  const host = capturedHost(prelude, { file: options.file, onOutput });
  return execute(script, { prelude, host, imports: {}, keepGoing: false });
}
