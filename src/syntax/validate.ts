import type { Diagnostic } from "./diagnostic.js";
import type { SyntaxTree } from "./tree.js";
import { visitContainer } from "./validate/containers.js";
import { attempt, rootContext } from "./validate/context.js";

/** The faults that show without types: names, labels and misplaced constructs, in all code. */
export function validate(tree: SyntaxTree, release = 16): Diagnostic[] {
  const context = rootContext(release);
  attempt(context, () => visitContainer(tree.root, context));
  return context.diagnostics;
}
