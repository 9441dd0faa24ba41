/** What Node's two kinds of module hooks share. */
import type { LoadFnOutput } from "node:module";
import { fileURLToPath } from "node:url";
import type { Mode } from "../driver/api.js";
import { checkOptions, sourceOf } from "./roots.js";
import type { CompiledRoot, Root } from "./tasks.js";

export function optionsFromEnvironment(): Root["options"] {
  return checkOptions({ mode: (process.env.ZIG2TS_MODE || undefined) as Mode | undefined });
}

/** Null unless the URL is that of a Zig file. */
export function rootAt(url: string): Root | null {
  if (!url.startsWith("file:") || !new URL(url).pathname.endsWith(".zig")) return null;
  return { file: fileURLToPath(url), directory: process.cwd(), options: optionsFromEnvironment() };
}

export function watchedPathsOf({ inputs }: CompiledRoot): string[] {
  return inputs.filter((input) => input.exists && !input.isLibrary).map((input) => input.path);
}

export function toLoaded(compiled: CompiledRoot): LoadFnOutput {
  return { format: "module", source: sourceOf(compiled), shortCircuit: true };
}
