/** Keeps `NAME.d.zig.ts`, where TypeScript looks for the types of `NAME.zig`, up to date. */
import * as fs from "node:fs";
import { isGenerated } from "../driver/ownership.js";

export class ForeignFileError extends Error {}

/** Readers never see half a file, and a killed process leaves the old one. */
export function replaceFile(path: string, text: string): void {
  const aside = `${path}.${crypto.randomUUID()}.tmp`;
  try {
    fs.writeFileSync(aside, text, { flag: "wx" });
    fs.renameSync(aside, path);
  } finally {
    fs.rmSync(aside, { force: true });
  }
}

export function declarationPathOf(zigFile: string): string {
  return zigFile.replace(/\.zig$/, ".d.zig.ts");
}

export function writeDeclarationFile(zigFile: string, text: string): void {
  const path = declarationPathOf(zigFile);
  const status = fs.lstatSync(path, { throwIfNoEntry: false });
  if (status !== undefined) {
    const existing = status.isFile() ? fs.readFileSync(path, "utf8") : "";
    if (existing === text) return;
    if (!isGenerated(existing)) {
      throw new ForeignFileError(`zig2ts did not generate '${path}' and will not overwrite it`);
    }
  }
  replaceFile(path, text);
}
