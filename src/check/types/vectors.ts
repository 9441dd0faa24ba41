import type { Frame } from "../core/frame.js";
import { vectorType } from "../model/intern.js";
import type { Type, VectorType } from "../model/types.js";

/** The vector type as the build mode lays it out. */
export function vectorIn({ session }: Frame, length: number, child: Type): VectorType {
  return vectorType(length, child, session.options.mode !== "Debug");
}
