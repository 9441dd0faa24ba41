/**
 * A list of known failures has one a line: `file.zig | reason`, or `file.zig: test name | reason`.
 * Blank lines and lines that start with `#` are ignored.
 */
const SEPARATOR = " | ";

export function parseKnownFailures(text: string): Map<string, string> {
  const known = new Map<string, string>();
  for (const line of text.split(/\r?\n/)) {
    if (line.trim() === "" || line.startsWith("#")) continue;
    const at = line.lastIndexOf(SEPARATOR);
    const reason = at === -1 ? "" : line.slice(at + SEPARATOR.length).trim();
    if (reason === "") throw new Error(`a known failure needs a reason: ${line}`);
    known.set(line.slice(0, at), reason);
  }
  return known;
}

export function formatKnownFailures(known: ReadonlyMap<string, string>): string {
  const lines = [...known].map(
    ([name, reason]) => name + SEPARATOR + reason.replaceAll(SEPARATOR, " / "),
  );
  return lines
    .sort()
    .map((line) => `${line}\n`)
    .join("");
}
