/** Values that a function makes once, in its module, instead of on every call. */
import * as js from "../../output/build.js";
import type { Body, Code } from "./body.js";

const LONGEST_KEPT = 34;

/** `value` may use only the prelude, since it is made while other modules may still be loading. */
export function moduleConstant(body: Body, name: string, value: Code): Code {
  const { emitter, namespace, instance } = body;
  const order = (instance?.node.start ?? 0) - 0.5;
  const declaration = emitter.declare(name, emitter.moduleOf(namespace.file), order, true);
  declaration.statements.push(js.variable("const", declaration.binding, value));
  return js.reference(declaration.binding);
}

/**
 * A short string in hot code, where `literal` would look it up each time. The user's code keeps
 * only the words that it hands to `std.mem`, as a lexer does, since those make names that read well.
 */
export function keptLiteral(body: Body, code: Code): Code {
  if (code.kind !== "call" || !body.isHot) return code;
  const isLiteral =
    code.callee.kind === "reference" && code.callee.binding === js.preludeBinding("literal");
  const [text] = code.arguments;
  if (!isLiteral || text?.kind !== "literal" || text.text.length > LONGEST_KEPT) return code;
  const { file } = body.namespace;
  const word = /^"([A-Za-z]\w+)"$/.exec(text.text)?.[1];
  if (word === undefined && file.moduleName !== "std") return code;
  const key = JSON.stringify([file.moduleName, file.relativePath, text.text]);
  return body.emitter.once("kept literal", key, () =>
    moduleConstant(body, word === undefined ? "TEXT" : word.toUpperCase(), code),
  );
}
