/** Pairs the lines that open and close a bracket, in Zig or in the TypeScript that we print. */

export interface Brackets {
  /** For a line that begins with a closing bracket, the line that opened it. */
  readonly openers: ReadonlyMap<number, number>;
  /** The same pairs, the other way round. */
  readonly closers: ReadonlyMap<number, number>;
  /** For a later line of a template or a block comment, the line on which that began. */
  readonly insideText: ReadonlyMap<number, number>;
}

/** Comments and strings are matched only so that the brackets inside them are passed over. */
const TOKENS = {
  zig: /\/\/.*|\\\\.*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[()[\]{}\n]/g,
  typescript:
    /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|[()[\]{}\n]/g,
};

/** Lines count from 1. */
export function pairBrackets(text: string, language: keyof typeof TOKENS): Brackets {
  const openers = new Map<number, number>();
  const closers = new Map<number, number>();
  const insideText = new Map<number, number>();
  const open: number[] = [];
  let line = 1;
  let indentationEnd = 0;
  const indentation = /[ \t]*/y;
  for (const { 0: token, index } of text.matchAll(TOKENS[language])) {
    if (token === "\n") {
      line++;
      indentation.lastIndex = index + 1;
      indentation.test(text);
      indentationEnd = indentation.lastIndex;
    } else if (/^[([{]$/.test(token)) open.push(line);
    else if (/^[)\]}]$/.test(token)) {
      const opener = open.pop();
      if (opener === undefined || index !== indentationEnd) continue;
      openers.set(line, opener);
      closers.set(opener, line);
    } else {
      const first = line;
      for (let more = token.split("\n").length - 1; more > 0; more--) insideText.set(++line, first);
    }
  }
  return { openers, closers, insideText };
}
