import type { Span } from "../syntax/source.js";

/** A place in generated text, counted from 0, and the Zig that it came from. */
export interface Mapping {
  readonly line: number;
  readonly column: number;
  readonly span: Span;
}

/** Collects text, and keeps count of where it is. */
export class Writer {
  readonly mappings: Mapping[] = [];
  private text = "";
  private line = 0;
  private column = 0;
  private depth = 0;

  /** `part` must hold no line break. */
  write(part: string): void {
    if (this.column === 0 && this.depth > 0) {
      this.text += "  ".repeat(this.depth);
      this.column = 2 * this.depth;
    }
    this.text += part;
    this.column += part.length;
  }

  /** Writes text whose later lines must not be indented. */
  writeVerbatim(text: string): void {
    const [first, ...rest] = text.split("\n");
    this.write(first!);
    for (const line of rest) {
      this.newline();
      this.text += line;
      this.column = line.length;
    }
  }

  newline(): void {
    this.text += "\n";
    this.line++;
    this.column = 0;
  }

  writeLine(part: string): void {
    this.write(part);
    this.newline();
  }

  indented(write: () => void): void {
    this.depth++;
    write();
    this.depth--;
  }

  mark(span: Span | null | undefined): void {
    if (span === undefined || span === null) return;
    const column = this.column === 0 ? 2 * this.depth : this.column;
    const last = this.mappings.at(-1);
    if (last?.line === this.line && last.column === column) this.mappings.pop();
    this.mappings.push({ line: this.line, column, span });
  }

  toString(): string {
    return this.text;
  }
}
