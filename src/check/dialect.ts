/** The places where the rules of an older Zig may differ. Code for Zig 0.16 has no dialect. */
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { ByteString, SourceFile, Span } from "../syntax/source.js";
import type * as syntax from "../syntax/tree.js";
import type { Invocation } from "./calls/invoke.js";
import type { Frame } from "./core/frame.js";
import type { ContainerNamespace, Member } from "./declarations/namespace.js";
import type { Place } from "./expressions/places.js";
import type { Expression } from "./model/nodes.js";
import type { Type } from "./model/types.js";

/** A method that gives null leaves the matter to the ordinary rules. */
export interface Dialect {
  /** Whether a pointer to a comptime variable may outlive the evaluation that made it. */
  readonly keepsComptimeMemory: boolean;
  /** Whether `@embedFile` may name a file outside its module's folder. */
  readonly embedsAnyFile: boolean;
  /** Whether `1 / 3.0` is simply a division of floats. */
  readonly dividesMixedLiterals: boolean;
  /** Whether an argument of the type makes its parameter comptime, though today it would not. */
  isComptimeArgument(type: Type): boolean;
  /** A file that the dialect adds to std, or lays over one of its files. */
  readStandardFile(relativePath: string): SourceFile | null;
  parse(source: SourceFile, isStandard: boolean): syntax.SyntaxTree;
  validate(tree: syntax.SyntaxTree): Diagnostic[];
  /** What `owner.name` means to the code at `span`. */
  member(frame: Frame, owner: ContainerNamespace, name: ByteString, span: Span): Member | null;
  /** The containers whose public declarations count as the owner's too. */
  mixins(owner: ContainerNamespace): ContainerNamespace[];
  undeclared(frame: Frame, node: syntax.Identifier): Member | null;
  /** `exists` says whether the type has the field today. */
  field(frame: Frame, base: Place, name: ByteString, exists: boolean, span: Span): Place | null;
  structLiteral(frame: Frame, type: Type, node: syntax.StructLiteral): Expression | null;
  coerce(frame: Frame, expression: Expression, type: Type, span: Span): Expression | null;
  /** The single pointer that `pointer.*` goes through, when `pointer` is a many-pointer. */
  firstOf(frame: Frame, pointer: Expression, span: Span): Expression | null;
  call(frame: Frame, node: syntax.Call, call: Invocation): Expression | null;
}
