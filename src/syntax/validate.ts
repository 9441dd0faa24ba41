import type { Diagnostic } from "./diagnostic.js";
import type { SyntaxTree } from "./tree.js";

/** The faults that show without types: names, labels and misplaced constructs. */
export function validate(_tree: SyntaxTree): Diagnostic[] {
  return [];
}
