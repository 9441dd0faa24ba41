/** Chooses between the releases that have a std of their own, and finds that std. */
import { CURRENT_RELEASE, minorOf, NEWEST_RELEASE } from "../compatibility/releases.js";
import type { Selection, Wish } from "../compatibility/selection.js";
import { FOLDER, MARK, release17 } from "../std/0.17/release.js";
import type { Manifest } from "../std/manifest.js";
import { pointsToNewer, type NewNames } from "../std/new-names.js";
import { DEFAULT_RELEASE, type Release } from "../std/release.js";
import { CompileError, type Diagnostic } from "../syntax/diagnostic.js";
import type { CompilerHost } from "./api.js";
import {
  overlayDirectoryOf,
  packagedStdDirectoryOf,
  stdDirectoriesOf,
  stdDirectoryOf,
} from "./library-directories.js";
import { directoryOf, resolvePath } from "./paths.js";

export interface Toolchain {
  readonly release: Release;
  readonly stdDirectory: string;
}

const HOW_TO_GET =
  "download Zig 0.17 from https://ziglang.org/download/, and put `zig` on the PATH, or name its lib folder with --zig-lib-dir or ZIG_LIB_DIR";

function readData<Data>(host: CompilerHost, name: string): Data | null {
  const bytes = host.readFile(resolvePath(overlayDirectoryOf(host), `${FOLDER}/${name}.json`));
  return bytes && (JSON.parse(new TextDecoder().decode(bytes)) as Data);
}

function isNewest(host: CompilerHost, stdDirectory: string): boolean {
  return host.readFile(resolvePath(stdDirectory, MARK)) !== null;
}

export function defaultToolchain(host: CompilerHost): Toolchain {
  const given = stdDirectoryOf(host);
  const found = isNewest(host, given)
    ? stdDirectoriesOf(host).find((each) => !isNewest(host, each))
    : given;
  return { release: DEFAULT_RELEASE, stdDirectory: found ?? packagedStdDirectoryOf(host) };
}

/** Null where there is no such std. */
export function newestToolchain(host: CompilerHost): Toolchain | null {
  const stdDirectory = stdDirectoriesOf(host).find((each) => isNewest(host, each));
  if (stdDirectory === undefined) return null;
  const manifest = readData<Manifest>(host, "overlays");
  if (manifest === null) throw new Error(`the zig2ts package lacks its overlays for Zig ${FOLDER}`);
  return { release: release17(manifest), stdDirectory };
}

/** The lib folder for a project that asks for this version: that of the newest release, if it is there. */
export function libraryFor(
  host: CompilerHost,
  version: string | null | undefined,
): string | undefined {
  const toolchain = (minorOf(version ?? "") ?? 0) >= NEWEST_RELEASE ? newestToolchain(host) : null;
  return toolchain === null ? host.zigLibDirectory : directoryOf(toolchain.stdDirectory);
}

function faultsOf({ outcome }: Selection): readonly Diagnostic[] {
  if (outcome instanceof CompileError) return [outcome.diagnostic];
  const excused = new Set(outcome.omissions.flatMap((omission) => omission.diagnostics));
  return outcome.diagnostics.filter((fault) => !excused.has(fault));
}

function addNote(faults: readonly Diagnostic[], message: string): void {
  for (const { notes } of faults) notes.push({ span: null, message });
}

/** `check` applies the rules of older releases where the wish asks for them, and otherwise the toolchain's. */
export function checkWithToolchain(
  host: CompilerHost,
  wish: Wish,
  check: (toolchain: Toolchain, wish: Wish) => Selection,
): Selection {
  if ((wish.release ?? minorOf(wish.minimum ?? "") ?? 0) < NEWEST_RELEASE) {
    const selection = check(defaultToolchain(host), wish);
    const faults = faultsOf(selection);
    const names = faults.length === 0 ? null : readData<NewNames>(host, "new-names");
    const newer = faults.filter(({ message }) => names !== null && pointsToNewer(message, names));
    addNote(
      newer,
      `this came with Zig ${FOLDER}: pass '--zig ${FOLDER}' if the code was written for it`,
    );
    return selection;
  }
  const isNamed = wish.release !== null;
  const toolchain = newestToolchain(host);
  if (toolchain === null && isNamed)
    throw new CompileError(null, `the standard library of Zig ${FOLDER} was not found`, [
      { span: null, message: HOW_TO_GET },
    ]);
  const ownRules = { ...wish, release: CURRENT_RELEASE };
  const newest = toolchain && check(toolchain, ownRules);
  if (newest !== null && (isNamed || faultsOf(newest).length === 0)) return newest;
  // Much code that asks for a development build, or for more than it uses, still suits the release before.
  const earlier = check(defaultToolchain(host), wish);
  if (faultsOf(earlier).length === 0) return earlier;
  if (newest !== null) return newest;
  const reason = `the project needs Zig ${wish.minimum}, whose standard library was not found: ${HOW_TO_GET}`;
  addNote(faultsOf(earlier).slice(0, 1), reason);
  return earlier;
}
