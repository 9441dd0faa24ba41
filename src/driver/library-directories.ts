/** Where the Zig that is not the user's own lies: std, the overlays, and the layer for older releases. */
import type { CompilerHost } from "./api.js";
import { resolvePath } from "./paths.js";

function stdIn(host: CompilerHost, library: string): string {
  return resolvePath(resolvePath(host.currentDirectory, library), "std");
}

export function packagedStdDirectoryOf(host: CompilerHost): string {
  return stdIn(host, resolvePath(host.packageDirectory, "dist/lib"));
}

export function stdDirectoryOf(host: CompilerHost): string {
  return host.zigLibDirectory === undefined
    ? packagedStdDirectoryOf(host)
    : stdIn(host, host.zigLibDirectory);
}

/** Every std that a compilation may use, in the order in which they are tried. */
export function stdDirectoriesOf(host: CompilerHost): string[] {
  const others = host.otherZigLibDirectories?.() ?? [];
  return [...new Set([stdDirectoryOf(host), ...others.map((library) => stdIn(host, library))])];
}

export function overlayDirectoryOf(host: CompilerHost): string {
  return resolvePath(resolvePath(host.currentDirectory, host.packageDirectory), "src/overlays");
}

export function layerDirectoryOf(host: CompilerHost): string {
  return resolvePath(overlayDirectoryOf(host), "../compatibility/std");
}

export function libraryDirectoriesOf(host: CompilerHost): string[] {
  return [
    ...stdDirectoriesOf(host).flatMap((std) => [std, resolvePath(std, "../compiler_rt")]),
    overlayDirectoryOf(host),
    layerDirectoryOf(host),
  ];
}
