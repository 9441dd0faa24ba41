/** Compiles the scripts of a project and its packages, under the release of Zig that suits them best. */
import type { CheckedProgram } from "../check/model/program.js";
import { CURRENT_RELEASE, minorOf, NEWEST_RELEASE } from "../compatibility/releases.js";
import { emit, printScript } from "../emit/index.js";
import type { PrintedScript } from "../output/link.js";
import { lower } from "../passes/lower.js";
import { BuildFailure, type BuildRequest } from "../project/build-runner.js";
import { minimumVersionOf } from "../project/manifest.js";
import type { Package } from "../project/packages.js";
import { ScriptModules } from "../project/script-modules.js";
import { CompileError, type Diagnostic } from "../syntax/diagnostic.js";
import { renderDiagnostic } from "../syntax/render.js";
import type { CompilerHost } from "./api.js";
import { checkRequest } from "./compile.js";
import { stdDirectoryOf } from "./library-directories.js";
import { directoryOf, isInside, resolvePath } from "./paths.js";
import { newestToolchain } from "./release.js";

export interface CompiledScripts {
  /** A function that does not compile panics if it is called. */
  readonly script: PrintedScript;
  faultsOf(owner: Package): Diagnostic[];
}

/** Its scripts have the form that all earlier ones had. */
const OLDEST_RELEASE = 10;

/** The release that was named; or the stated minimum, then those after it, then those before. */
function releasesToTry(host: CompilerHost, { folder, zigVersion }: BuildRequest): number[] {
  const stated = minorOf(zigVersion ?? minimumVersionOf(host, folder) ?? "") ?? CURRENT_RELEASE;
  const first = Math.min(Math.max(stated, OLDEST_RELEASE), CURRENT_RELEASE);
  const all = Array.from(
    { length: CURRENT_RELEASE - OLDEST_RELEASE + 1 },
    (_, index) => OLDEST_RELEASE + index,
  );
  const hasNewest = stated >= NEWEST_RELEASE && newestToolchain(host) !== null;
  return [
    ...(hasNewest ? [NEWEST_RELEASE] : []),
    ...all.filter((each) => each >= first),
    ...all.filter((each) => each < first).reverse(),
  ];
}

export function compileScripts(
  host: CompilerHost,
  request: BuildRequest,
  packages: readonly Package[],
): CompiledScripts {
  const source = new ScriptModules(host, packages, directoryOf(stdDirectoryOf(host)));
  const deepestFirst = packages.toSorted((left, right) => right.folder.length - left.folder.length);
  const ownerOf = ({ span, references }: Diagnostic): Package => {
    const paths = [span, ...references.map((each) => each.span)].map((each) =>
      resolvePath(host.currentDirectory, each?.file.path ?? "/"),
    );
    const library = [stdDirectoryOf(host), resolvePath(host.packageDirectory, "src")];
    const path = paths.find((each) => !library.some((folder) => isInside(folder, each)));
    return deepestFirst.find(({ folder }) => isInside(folder, path ?? "")) ?? packages[0]!;
  };

  let best: { program: CheckedProgram; badness: number } | undefined;
  for (const release of releasesToTry(host, request)) {
    const settings = {
      host,
      file: source.rootPath,
      goal: "program",
      mode: "ReleaseSafe",
      zigVersion: `0.${release}`,
    } as const;
    const { outcome } = checkRequest({ ...settings, toleratesFaults: true }, source);
    if (outcome instanceof CompileError)
      throw new BuildFailure("it does not compile", renderDiagnostic(outcome.diagnostic));
    // No other release would bring a missing package.
    const faults = outcome.diagnostics.filter(
      ({ message }) => !/^module .* is not available|: FileNotFound$/.test(message),
    );
    const own = faults.filter((fault) => ownerOf(fault) === packages[0]);
    // An early error hides all that follow it, so how much was accepted counts for more than their number.
    const badness = (own.length > 0 ? 1 : 0) + 1 / (2 + outcome.progress);
    if (best === undefined || badness < best.badness || faults.length === 0)
      best = { program: outcome, badness };
    if (faults.length === 0 || (own.length > 0 && best.badness < 1)) break;
  }

  const { program } = best!;
  try {
    const script = printScript(
      emit(lower(program, { goal: "program", wideUsize: true }), { keepGoing: true }),
    );
    return {
      script,
      faultsOf: (owner) => program.diagnostics.filter((fault) => ownerOf(fault) === owner),
    };
  } catch (thrown) {
    if (!(thrown instanceof CompileError)) throw thrown;
    const faults = [...program.diagnostics, thrown.diagnostic].slice(0, 3);
    throw new BuildFailure(
      "it does not compile",
      faults.map((each) => renderDiagnostic(each)).join(""),
    );
  }
}
