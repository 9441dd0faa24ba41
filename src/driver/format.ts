import type { Plugin } from "prettier";
import { followFormatting, type MappedText } from "./source-map.js";

export type FormatSettings = Readonly<Record<string, unknown>>;

/** The prelude's sources are kept in this style, so with it they need no formatting. */
export const DEFAULT_FORMAT: FormatSettings = { printWidth: 100 };

/** Prettier needs seconds and hundreds of megabytes for each million characters. */
const LARGEST_FORMATTED = 1_500_000;

/** A rebuild changes few modules. The one used longest ago comes first. */
const recent = new Map<string, string>();
const MOST_REMEMBERED = 256;

export async function format(
  source: MappedText,
  language: "ts" | "js",
  settings: FormatSettings,
): Promise<MappedText> {
  if (source.text.length > LARGEST_FORMATTED) return source;
  const key = `${language}${JSON.stringify(settings)}${source.text}`;
  const formatted = recent.get(key) ?? (await runPrettier(source.text, language, settings));
  recent.delete(key);
  recent.set(key, formatted);
  if (recent.size > MOST_REMEMBERED) recent.delete(recent.keys().next().value!);
  if (source.mappings.length === 0) return { text: formatted, mappings: [] };
  return followFormatting(source, formatted);
}

async function runPrettier(
  text: string,
  language: "ts" | "js",
  settings: FormatSettings,
): Promise<string> {
  const [prettier, ...plugins] = await Promise.all([
    import("prettier/standalone"),
    import("prettier/plugins/estree"),
    import("prettier/plugins/babel"),
  ]);
  return prettier.format(text, {
    ...settings,
    // Babel gives the same layout as TypeScript's parser, and is quicker to load and to run.
    parser: language === "ts" ? "babel-ts" : "babel",
    // A project's own plugins may reorder code, which would leave the source map wrong.
    plugins: plugins as Plugin[],
    embeddedLanguageFormatting: "off",
    insertPragma: false,
  });
}
