/** Hands Zig's errors to a bundler in the form that its own display understands. */
import { resolve } from "node:path";
import type { UnpluginContext, UnpluginContextMeta, UnpluginMessage } from "unplugin";
import type { Problem } from "../driver/api.js";
import { describeErrors } from "./roots.js";
import type { CompiledRoot, Root } from "./tasks.js";

function locate(
  { location }: Problem,
  root: Root,
  firstColumn: 0 | 1,
): Omit<UnpluginMessage, "message"> {
  if (location === null) return { id: root.file };
  const file = resolve(root.directory, location.file);
  return {
    id: file,
    loc: { file, line: location.line, column: location.column - 1 + firstColumn },
  };
}

/** A heading, a source line and its marker. */
const EXCERPT = /^(.*?:(\d+):\d+: (?:error|note): .*)\n(.*)\n( *~*\^~*)$/gm;

/** Vite's overlay leaves out a frame whose source lines are not numbered. */
function withLineNumbers(report: string): string {
  return report.replace(
    EXCERPT,
    (_whole, heading: string, line: string, source: string, marker: string) =>
      `${heading}\n${line} | ${source}\n${" ".repeat(line.length)} | ${marker}`,
  );
}

/**
 * What stands in for a module that did not compile, under the bundlers that collect errors and go
 * on. It looks like CommonJS, so that no import of it is reported as missing.
 */
function failedModule(report: string): string {
  return `module.exports = {};\nthrow new Error(${JSON.stringify(report)});\n`;
}

/** Throws under Vite and Rollup. Otherwise gives the code to load. */
export function reportErrors(
  context: UnpluginContext,
  framework: UnpluginContextMeta["framework"],
  root: Root,
  compiled: CompiledRoot,
): string {
  const report = describeErrors(compiled);
  const first = compiled.errors[0]!;
  const place = locate(first, root, framework === "vite" ? 1 : 0);
  if (framework === "vite" || framework === "rollup") {
    // The JavaScript stack would say only where the plugin is.
    throw Object.assign(new Error(first.message), place, {
      frame: withLineNumbers(report),
      plugin: "zig2ts",
      stack: "",
    });
  }
  context.error({
    ...place,
    message: framework === "esbuild" ? `${first.message}\n\n${report}` : report,
  });
  return failedModule(report);
}

/** For a fault that is not in the Zig. Under webpack, a hook that throws would hang the build. */
export function reportFault(context: UnpluginContext, root: Root, fault: unknown): string {
  const report = `unable to compile ${root.file}: ${fault instanceof Error ? fault.message : String(fault)}`;
  context.error(report);
  return failedModule(report);
}
