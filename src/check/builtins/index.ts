import type * as syntax from "../../syntax/tree.js";
import { fail } from "../core/errors.js";
import type { Frame } from "../core/frame.js";
import type { Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import { atomicBuiltins } from "./atomics.js";
import { backingBuiltins } from "./backing.js";
import { castBuiltins } from "./casts.js";
import { compilerBuiltins } from "./compiler.js";
import { extremumBuiltins } from "./extrema.js";
import { linkageBuiltins } from "./linkage.js";
import { mathBuiltins } from "./math.js";
import { memoryBuiltins } from "./memory.js";
import { pointerBuiltins } from "./pointer-casts.js";
import { reflectionBuiltins } from "./reflection.js";
import type { Handler } from "./shared.js";
import { tagBuiltins } from "./tags.js";
import { typeBuilders } from "./type-builders.js";
import { vectorBuiltins } from "./vectors.js";

/** Built on first use, since the modules of the checker import one another in a ring. */
let handlers: Map<string, Handler> | null = null;

export function checkBuiltin(
  frame: Frame,
  node: syntax.BuiltinCall,
  expected: Type | null,
): Expression {
  handlers ??= new Map(
    [
      atomicBuiltins,
      backingBuiltins,
      castBuiltins,
      compilerBuiltins,
      extremumBuiltins,
      linkageBuiltins,
      mathBuiltins,
      memoryBuiltins,
      pointerBuiltins,
      reflectionBuiltins,
      tagBuiltins,
      typeBuilders,
      vectorBuiltins,
    ].flatMap((group) => Object.entries(group)),
  );
  const handler =
    handlers.get(node.name) ?? fail(node, `invalid builtin function: '@${node.name}'`);
  return handler(frame, node, expected);
}
