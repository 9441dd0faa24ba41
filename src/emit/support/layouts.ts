/**
 * A layout tells the prelude how to make and copy a type's values. Only for a type whose bytes or
 * address the program looks at does it also tell where the parts lie.
 */
import type { Type } from "../../check/model/types.js";
import { representationKey } from "../../ir/forms.js";
import * as js from "../../output/build.js";
import type { Binding, Expression } from "../../output/tree.js";
import type { Emitter } from "../emitter.js";
import { shortName } from "../names.js";

interface LayoutRequest {
  readonly binding: Binding;
  withParts: boolean;
  readonly build: () => void;
}

/** `withParts` asks for the full kind. Types that are held alike share one layout. */
export function layoutOf(emitter: Emitter, type: Type, withParts: boolean): Expression {
  const request = emitter.once("layout", representationKey(type), (): LayoutRequest => {
    const declaration = emitter.declare(
      `${shortName(type)}Layout`,
      emitter.supportModule(type),
      1,
      true,
    );
    const { binding } = declaration;
    const build = (): void => {
      const definition = emitter.define.layout(emitter, type, made.withParts);
      declaration.statements = [{ kind: "function", binding, definition }];
    };
    const made: LayoutRequest = { binding, withParts, build };
    emitter.last(build);
    return made;
  });
  if (withParts && !request.withParts) {
    request.withParts = true;
    emitter.last(request.build);
  }
  return js.reference(request.binding);
}
