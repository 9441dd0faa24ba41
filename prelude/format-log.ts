/** The head of a line of `std.log`. */
import { print } from "./format.js";
import { currentHost } from "./host.js";
import type { Bytes } from "./slices.js";

export function standardErrorHasColor(): boolean {
  const host = currentHost();
  if (host.environment["NO_COLOR"] !== undefined) return false;
  return host.environment["CLICOLOR_FORCE"] !== undefined || host.isTerminal(2);
}

export function writeLogPrefix(level: Bytes | string, scope: Bytes | string): void {
  const where = String(scope) === "default" ? "" : ["(", scope, ")"];
  if (!standardErrorHasColor()) return print`${level}${where}: `;
  const colors: Record<string, number> = { error: 31, warning: 33, info: 32, debug: 35 };
  print`\x1b[${colors[String(level)] ?? 0}m\x1b[1m${level}\x1b[0m\x1b[2m\x1b[1m${where}: \x1b[0m`;
}
