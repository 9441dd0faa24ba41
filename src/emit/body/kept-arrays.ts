/** The declaration of a local array that every call shares. See `reuse-arrays`. */
import type { Intrinsic, Local } from "../../check/model/nodes.js";
import type { ArrayType } from "../../check/model/types.js";
import type { KeptStart } from "../../ir/build.js";
import * as js from "../../output/build.js";
import { decodeByteString } from "../../syntax/source.js";
import { blankArray } from "../support/arrays.js";
import type { Body } from "./body.js";
import { bindingFor } from "./locals.js";
import { moduleConstant } from "./module-constants.js";
import { emitValue } from "./values.js";

/** The local is the constant itself and not a call's result, so that the engine knows its buffer. */
export function declareKept(body: Body, local: Local, node: Intrinsic): void {
  const storage = body.emitter.once("kept array", node, () =>
    moduleConstant(
      body,
      `${decodeByteString(local.name ?? "array")}Storage`,
      blankArray(body.emitter, node.type as ArrayType, false),
    ),
  );
  const start = node.detail as KeptStart;
  const source = start === "left" ? null : emitValue(body, node.operands[0]!);
  const code = body.hold(storage, bindingFor(local));
  body.locals.set(local, { code, isBoxed: false });
  if (source === null) return;
  const filling = js.helper(start === "copied" ? "copyElements" : "fill", code, source);
  body.push({ ...js.run(filling), span: node.span });
}
