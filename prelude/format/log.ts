/** The default `logFn` of `std.log`. */
import { format, print, type FormatPart } from "./format.js";
import { currentHost } from "../host/host.js";
import type { Bytes } from "../slices/slices.js";

export function standardErrorHasColor(): boolean {
  const host = currentHost();
  if (host.environment["NO_COLOR"] !== undefined) return false;
  return host.environment["CLICOLOR_FORCE"] !== undefined || host.isTerminal(2);
}

export function writeLogPrefix(level: Bytes | string, scope: Bytes | string): void {
  const where = String(scope) === "default" ? "" : ["(", scope, ")"];
  if (!standardErrorHasColor()) return print`${level}${where}: `;
  const colors: Record<string, number> = { error: 31, warning: 33, info: 32, debug: 35 };
  return print`\x1b[${colors[String(level)] ?? 0}m\x1b[1m${level}\x1b[0m\x1b[2m\x1b[1m${where}: \x1b[0m`;
}

type LogTag = (strings: readonly string[], ...parts: readonly FormatPart[]) => void;

type Log = Readonly<Record<"err" | "warn" | "info" | "debug", LogTag>>;

function scoped(scope: string): Log {
  const at =
    (level: string): LogTag =>
    (strings, ...parts) => {
      writeLogPrefix(level, scope);
      return print`${format(strings, ...parts)}\n`;
    };
  return { err: at("error"), warn: at("warning"), info: at("info"), debug: at("debug") };
}

/** `std.log` with its default `logFn`. A call below the log level is not compiled at all. */
export const log: Log & { scoped(scope: string): Log } = /* @__PURE__ */ Object.assign(
  /* @__PURE__ */ scoped("default"),
  { scoped },
);
