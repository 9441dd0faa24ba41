/** Emits the templates that stand for std's printing functions. */
import type { Intrinsic } from "../check/model/nodes.js";
import type { Body, Code } from "./body/body.js";
import { refuse } from "./body/values.js";

export const emitTemplate: (body: Body, node: Intrinsic, operands: readonly Code[]) => Code = (
  body,
  node,
) => refuse(body, node, "a template");
