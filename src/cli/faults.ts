import { SettingsError } from "../project/settings.js";
import { CompileError } from "../syntax/diagnostic.js";
import { siteOfFault } from "../syntax/limits.js";
import { renderDiagnostic } from "../syntax/render.js";
import { positionOf } from "../syntax/source.js";
import { STATUS, UsageError } from "./job.js";
import { wantsColor, writeAll, writeError } from "./terminal.js";

export function wantsRawStack(): boolean {
  return (process.env.ZIG2TS_DEBUG ?? "") !== "";
}

/** Reports an exception that is not a fault in the Zig, and gives the exit status. */
export function reportFault(thrown: unknown, trace: readonly string[] = []): number {
  const error = thrown instanceof Error ? thrown : new Error(String(thrown));
  // A project's script failed while the roots were being chosen.
  if (error instanceof CompileError) {
    writeAll(2, renderDiagnostic(error.diagnostic, { color: wantsColor() }));
    return STATUS.zigFault;
  }
  if (error instanceof UsageError || error instanceof SettingsError || "syscall" in error) {
    writeError(error.message);
    return STATUS.wrongCall;
  }
  writeError(`internal fault in zig2ts: ${error.message.split("\n")[0]}`);
  const site = siteOfFault(error);
  if (site !== null) {
    const { line, column } = positionOf(site.file, site.main);
    writeAll(2, `${site.file.path}:${line}:${column}: note: while compiling this\n`);
  }
  const detail = wantsRawStack()
    ? (error.stack ?? "")
    : "note: set ZIG2TS_DEBUG=1 to see the JavaScript stack";
  writeAll(2, [...trace, detail, ""].join("\n"));
  return STATUS.internalFault;
}
