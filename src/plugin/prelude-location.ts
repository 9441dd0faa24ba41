import { fileURLToPath } from "node:url";
import { PRELUDE_SPECIFIER } from "./tasks.js";

/** The built prelude, by specifier, for importers from which the package cannot be found. */
export const PRELUDE_URLS: ReadonlyMap<string, URL> = new Map([
  [PRELUDE_SPECIFIER, new URL("../prelude/internal.js", import.meta.url)],
  [`${PRELUDE_SPECIFIER}/node`, new URL("../prelude/node.js", import.meta.url)],
]);

export const PRELUDE_PATHS: ReadonlyMap<string, string> = new Map(
  [...PRELUDE_URLS].map(([specifier, url]) => [specifier, fileURLToPath(url)]),
);

export const TEST_RUNNER_PATH: string = fileURLToPath(new URL("./test-runner.js", import.meta.url));
