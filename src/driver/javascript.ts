/** Turns the generated TypeScript into JavaScript and declarations. */
import { decode } from "@jridgewell/sourcemap-codec";
import type { OutputFile } from "./api.js";
import { inlineErrorTests } from "./error-tests.js";
import { holdPreludeInConstants } from "./prelude-constants.js";
import { mappingAt, type MappedText, type Mapping } from "./source-map.js";
import { emittingProject } from "./typescript.js";

export interface Module extends MappedText {
  readonly path: string;
  /** It is in the default style already. */
  readonly isFormatted?: boolean;
  /** See `PrintedModule`. */
  readonly loadsBeforeUse?: boolean;
}

/** Leads from the JavaScript through the TypeScript to the Zig. */
function compose(mapText: string, toZig: readonly Mapping[]): Mapping[] {
  const { mappings } = JSON.parse(mapText) as { mappings: string };
  return decode(mappings).flatMap((segments, line) =>
    segments.flatMap((segment) => {
      if (segment.length === 1) return [];
      const found = mappingAt(toZig, { line: segment[2], column: segment[3] });
      return found?.line === segment[2] ? [{ line, column: segment[0], span: found.span }] : [];
    }),
  );
}

/** Gives a `.js` and a `.d.ts` module for each `.ts` one. They may import `declarations`. */
export async function toJavaScript(
  modules: readonly Module[],
  declarations: readonly OutputFile[] = [],
): Promise<Module[]> {
  const project = await emittingProject(declarations, { sourceMap: true });
  // TypeScript drops blank lines but keeps comments, so each one travels as a comment.
  let blank = "//blank";
  while (modules.some((module) => module.text.includes(blank))) blank += "~";
  for (const { path, text } of modules) {
    project.createSourceFile(`/${path}`, text.replace(/(?<=\n)(?=\n)/g, blank));
  }
  const { ts } = await import("ts-morph");
  const settled = modules.filter((each) => each.loadsBeforeUse).map(({ path }) => `/${path}`);
  const customTransformers = {
    before: [inlineErrorTests(ts)],
    after: [holdPreludeInConstants(ts, new Set(settled), blank)],
  };
  const emitted = new Map<string, string>(
    project
      .emitToMemory({ customTransformers })
      .getFiles()
      .map((file) => [file.filePath, file.text.replaceAll(blank, "")]),
  );
  return modules.flatMap((module) => {
    const stem = module.path.replace(/\.ts$/, "");
    const read = (extension: string): string => {
      const text = emitted.get(`/${stem}${extension}`);
      if (text === undefined) throw new Error(`TypeScript did not write ${stem}${extension}`);
      return text;
    };
    return [
      {
        path: `${stem}.js`,
        text: read(".js").replace(/\/\/# sourceMappingURL=.*\n?$/, ""),
        mappings: compose(read(".js.map"), module.mappings),
      },
      { path: `${stem}.d.ts`, text: read(".d.ts"), mappings: [] },
    ];
  });
}
