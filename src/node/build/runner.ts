/** Runs build scripts and their steps for a project on the disk. */
import * as fs from "node:fs";
import type { CompilerHost } from "../../driver/api.js";
import { baseName, resolvePath } from "../../driver/paths.js";
import {
  BuildFailure,
  type BuildRequest,
  type BuildRunner,
  type Configuration,
} from "../../project/build-runner.js";
import { parseGraph } from "../../project/graph.js";
import { isPackageFolder } from "../../project/manifest.js";
import { findPackages } from "../../project/packages.js";
import { filesOfArchive } from "../package-archives.js";
import { BuildCache } from "./cache.js";
import { readLimits, runInSandbox } from "./sandbox.js";
import { Steps } from "./steps.js";
import { GRAPH_FILE, type Workspace } from "./tasks.js";
import { libraryFor } from "../../driver/release.js";
import { minimumVersionOf } from "../../project/manifest.js";

/** One compilation asks with one request throughout, and is spared checking the inputs again. */
const sessions = new WeakMap<BuildRequest, { configuration: Configuration; steps: Steps }>();

function open(
  host: CompilerHost,
  request: BuildRequest,
): { configuration: Configuration; steps: Steps } {
  const known = sessions.get(request);
  if (known !== undefined) return known;
  if (!fs.existsSync(request.folder)) throw new BuildFailure("it is not on the disk");
  const packages = findPackages(host, request.folder);
  const cacheFolder = BuildCache.of(host, request.folder).folder;
  const { currentDirectory, packageDirectory, zigCacheDirectory } = host;
  const zigLibDirectory = libraryFor(
    host,
    request.zigVersion ?? minimumVersionOf(host, request.folder),
  );
  // A `.path` may name any folder at all, so that alone does not make it a package.
  const trusted = packages.filter(
    ({ isFetched, folder }) => isFetched || isPackageFolder(host, folder),
  );
  const workspace: Workspace = {
    directories: { currentDirectory, packageDirectory, zigLibDirectory, zigCacheDirectory },
    request,
    cacheFolder,
    readable: [cacheFolder, ...trusted.map(({ folder }) => folder)],
    limits: readLimits(),
  };
  const folder = runInSandbox(host, workspace, [request, packages], () => ({
    kind: "script",
    packages,
  }));
  const graph = parseGraph(fs.readFileSync(resolvePath(folder, GRAPH_FILE), "utf8"));
  const configuration = { graph, packages };
  const session = { configuration, steps: new Steps(host, workspace, configuration) };
  sessions.set(request, session);
  return session;
}

export const diskBuildRunner: BuildRunner = {
  configure: (host, request) => open(host, request).configuration,
  rootFileOf: (host, request, module) => open(host, request).steps.rootFileOf(module),

  unpack(host, project, archive) {
    if (!fs.existsSync(archive)) return null;
    const hash = baseName(archive).replace(/\.tar\.gz$/, "");
    try {
      return BuildCache.of(host, project).holding(hash, () =>
        filesOfArchive(fs.readFileSync(archive)),
      );
    } catch {
      // A damaged archive is a package that is not there, and the error says how to get it.
      return null;
    }
  },
};
