/** Prints a Zig file's tests as a module that Vitest can run, with one `test` call for each. */
import type { TestCase } from "../check/model/program.js";
import type { MappedText, Mapping } from "../driver/source-map.js";
import { printScript, type Generated } from "../emit/index.js";
import { decodeByteString, positionOf, type Span } from "../syntax/source.js";
import { PRELUDE_SPECIFIER, TEST_RUNNER_SPECIFIER } from "./tasks.js";
import type { Place } from "./entries/test-runner.js";

export interface TestFiles {
  /** The absolute path of the file that a span is in. */
  pathOf(span: Span): string;
  readonly root: string;
  /** Imported files whose tests Vitest collects by themselves. */
  readonly collectedApart: readonly string[];
}

/** A test of the root file goes by the name that its author wrote. Others keep Zig's prefix. */
function titleOf({ name, instance: { node } }: TestCase, isOwn: boolean): string {
  const written = node.kind === "test" && isOwn ? node.name : null;
  if (written === null) return decodeByteString(name);
  return decodeByteString(written.kind === "string" ? written.value : written.name);
}

export function printTestModule(
  generated: Generated,
  tests: readonly TestCase[],
  { pathOf, root, collectedApart }: TestFiles,
): MappedText {
  const quote = JSON.stringify;
  const script = printScript(generated);
  const placeOf = (span: Span): Place => ({
    file: pathOf(span),
    ...positionOf(span.file, span.main),
  });
  const imports = script.imports.map((specifier, index) => `${quote(specifier)}: extern${index}`);
  const files = new Map(script.mappings.map(({ span }) => [span.file, span]));
  const opening = [
    'import { test } from "vitest";',
    `import * as prelude from ${quote(PRELUDE_SPECIFIER)};`,
    `import { nodeHost } from ${quote(`${PRELUDE_SPECIFIER}/node`)};`,
    `import { makeRunner } from ${quote(TEST_RUNNER_SPECIFIER)};`,
    ...script.imports.map((from, index) => `import * as extern${index} from ${quote(from)};`),
    `const imports = { ${imports.join(", ")} };`,
    `const files = ${quote([...new Set([root, ...[...files.values()].map(pathOf)])])};`,
    "const run = makeRunner(prelude, nodeHost(), files, () => {",
  ];
  const lines = [...opening, ...script.text.split("\n"), "});"];
  const mappings: Mapping[] = script.mappings.map((mapping) => ({
    ...mapping,
    line: mapping.line + opening.length,
  }));
  for (const [index, each] of tests.entries()) {
    const span = each.instance.node;
    const place = placeOf(span);
    if (collectedApart.includes(place.file)) continue;
    const fault = each.diagnostics[0]?.span;
    const places = quote(fault ? [placeOf(fault), place] : [place]);
    const title = quote(titleOf(each, place.file === root));
    mappings.push({ line: lines.length, column: 0, span });
    // Zig code blocks the thread, so a time limit could only fail a slow test that has passed.
    lines.push(`test(${title}, { timeout: 0 }, run(${index}, ${places}));`);
  }
  // Vitest fails a file that has no tests, where Zig passes it.
  if (lines.at(-1) === "});") {
    const span = { file: { path: root, text: "", comments: [] }, start: 0, main: 0, end: 0 };
    mappings.push({ line: lines.length, column: 0, span });
    lines.push('test.skip("(no tests)");');
  }
  return { text: `${lines.join("\n")}\n`, mappings };
}
