/** The detail of a `template` intrinsic. */
import type { Expression, Intrinsic, Local } from "../check/model/nodes.js";
import type { ByteString } from "../syntax/source.js";

/** How a placeholder's operand becomes text. Most are members of the prelude's `fmt`. */
export type Style =
  | "plain"
  | "float"
  | "scientific"
  | "hex"
  | "upperHex"
  | "octal"
  | "binary"
  | "char"
  | "codePoint"
  /** A string that ends at a zero. */
  | "span"
  /** The name of an enum's value, of a union's field, or of an error. */
  | "name"
  /** Text that is known already, and needs only padding. It has no operand. */
  | "text"
  /** A `format` method, then its receiver. */
  | "by"
  /** A function that takes a writer, then its other arguments. */
  | "with";

export interface TemplatePart {
  readonly style: Style;
  /** How many of the template's operands it takes, those for `options` included. */
  readonly operandCount: number;
  /** The options as `fmt` takes them, split where an operand gives a width or a precision. */
  readonly options: readonly ByteString[];
  /** The text of that style; or, inside lists, what goes before each value. */
  readonly text: ByteString;
  /** How many lists deep the values are to which the style applies. */
  readonly depth: number;
}

export type TemplateTag =
  | { readonly kind: "print" | "format" | "template" }
  | { readonly kind: "log"; readonly level: string; readonly scope: ByteString };

export interface Template {
  readonly tag: TemplateTag;
  /** One more than there are parts. */
  readonly texts: readonly ByteString[];
  readonly parts: readonly TemplatePart[];
}

/** Each operand that the prelude passes to a Zig function, with the parameter that receives it. */
export function deferredArguments(node: Intrinsic): [Expression, Local][] {
  let next = 0;
  return (node.detail as Template).parts.flatMap(({ style, operandCount }) => {
    const [callee, ...values] = node.operands.slice(next, (next += operandCount));
    if (
      callee?.kind !== "constant" ||
      callee.value.kind !== "pointer" ||
      callee.value.target.kind !== "function"
    )
      return [];
    const { parameters } = callee.value.target.declaration.instance!;
    return values.map((value, index): [Expression, Local] => [
      value,
      parameters[style === "by" ? index : index + 1]!,
    ]);
  });
}

/** Whether the node is a template whose text is made at once, with no Zig code to help. */
export function isPlainTemplate(node: Intrinsic): boolean {
  return node.name === "template" && (node.detail as Template).tag.kind !== "template";
}

/** Whether the node is a template that holds its operands while Zig code writes the text. */
export function isDeferredTemplate(node: Intrinsic): boolean {
  return node.name === "template" && !isPlainTemplate(node);
}
