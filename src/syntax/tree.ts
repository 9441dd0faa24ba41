/** The syntax tree. Every node is a span, whose `main` is the token that Zig reports errors at. */
import type { ByteString, SourceFile, Span } from "./source.js";

/** A name as written, with `@"…"` quoting and escapes removed. */
export interface Name extends Span {
  readonly text: ByteString;
}

export interface Capture {
  /** `_` for a discard. */
  readonly name: Name;
  readonly byPointer: boolean;
}

interface Syntax<Kind extends string> extends Span {
  readonly kind: Kind;
}

export interface Identifier extends Syntax<"identifier"> {
  readonly name: ByteString;
  /** Written `@"…"`, so it never means a primitive or a discard. */
  readonly quoted: boolean;
}
export interface IntegerLiteral extends Syntax<"integer"> {
  readonly value: bigint;
}
export interface FloatLiteral extends Syntax<"float"> {
  /** Decimal or hexadecimal, without underscores. */
  readonly text: string;
}
export interface CharacterLiteral extends Syntax<"character"> {
  readonly value: number;
}
/** Quoted or multiline. */
export interface StringLiteral extends Syntax<"string"> {
  readonly value: ByteString;
}
export interface EnumLiteral extends Syntax<"enum_literal"> {
  readonly name: ByteString;
}
export interface ErrorValue extends Syntax<"error_value"> {
  readonly name: ByteString;
}
export type Unreachable = Syntax<"unreachable">;
export interface Grouped extends Syntax<"grouped"> {
  readonly operand: Node;
}

export type ArithmeticOperator =
  | "+"
  | "+%"
  | "+|"
  | "-"
  | "-%"
  | "-|"
  | "*"
  | "*%"
  | "*|"
  | "/"
  | "%"
  | "<<"
  | "<<|"
  | ">>"
  | "&"
  | "|"
  | "^";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";
export type BinaryOperator =
  ArithmeticOperator | ComparisonOperator | "++" | "**" | "||" | "and" | "or" | "orelse";

export interface Binary extends Syntax<"binary"> {
  readonly operator: BinaryOperator;
  readonly left: Node;
  readonly right: Node;
}
export interface Unary extends Syntax<"unary"> {
  readonly operator: "-" | "-%" | "~" | "!" | "&";
  readonly operand: Node;
}
export interface Try extends Syntax<"try"> {
  readonly operand: Node;
}
export interface Catch extends Syntax<"catch"> {
  readonly operand: Node;
  readonly capture: Capture | null;
  readonly handler: Node;
}
export interface Comptime extends Syntax<"comptime"> {
  readonly operand: Node;
}
/** What remains of async syntax. */
export interface Suspension extends Syntax<"suspension"> {
  readonly keyword: "nosuspend" | "suspend" | "resume" | "anyframe";
  readonly operand: Node | null;
}
export interface Assign extends Syntax<"assign"> {
  /** Null for plain `=`. */
  readonly operator: ArithmeticOperator | null;
  readonly target: Node;
  readonly value: Node;
}
export interface Destructure extends Syntax<"destructure"> {
  /** Expressions, or variable declarations without a value. */
  readonly targets: readonly Node[];
  readonly value: Node;
  readonly isComptime: boolean;
}

export interface FieldAccess extends Syntax<"field"> {
  readonly operand: Node;
  readonly name: Name;
}
export interface Index extends Syntax<"index"> {
  readonly operand: Node;
  readonly index: Node;
}
export interface Slicing extends Syntax<"slice"> {
  readonly operand: Node;
  readonly from: Node;
  readonly to: Node | null;
  readonly sentinel: Node | null;
}
export interface Dereference extends Syntax<"dereference"> {
  readonly operand: Node;
}
export interface Unwrap extends Syntax<"unwrap"> {
  readonly operand: Node;
}
export interface Call extends Syntax<"call"> {
  readonly callee: Node;
  readonly arguments: readonly Node[];
}
export interface BuiltinCall extends Syntax<"builtin"> {
  /** Without the `@`. */
  readonly name: string;
  readonly arguments: readonly Node[];
}

export interface FieldInitializer {
  readonly name: Name;
  readonly value: Node;
}
/** `T{ .a = 1 }` and `.{ .a = 1 }`. The empty `T{}` and `.{}` are of this kind too. */
export interface StructLiteral extends Syntax<"struct_literal"> {
  readonly type: Node | null;
  readonly fields: readonly FieldInitializer[];
}
export interface ArrayLiteral extends Syntax<"array_literal"> {
  readonly type: Node | null;
  readonly elements: readonly Node[];
}

export interface Block extends Syntax<"block"> {
  readonly label: Name | null;
  readonly statements: readonly Node[];
}
export interface If extends Syntax<"if"> {
  readonly condition: Node;
  readonly capture: Capture | null;
  readonly then: Node;
  readonly errorCapture: Capture | null;
  readonly otherwise: Node | null;
}
export interface While extends Syntax<"while"> {
  readonly label: Name | null;
  readonly isInline: boolean;
  readonly condition: Node;
  readonly capture: Capture | null;
  readonly step: Node | null;
  readonly body: Node;
  readonly errorCapture: Capture | null;
  readonly otherwise: Node | null;
}
/** `a..b` among a `for` loop's inputs, or `a...b` among a prong's items. */
export interface Range extends Syntax<"range"> {
  readonly from: Node;
  readonly to: Node | null;
}
export interface For extends Syntax<"for"> {
  readonly label: Name | null;
  readonly isInline: boolean;
  readonly inputs: readonly Node[];
  readonly captures: readonly Capture[];
  readonly body: Node;
  readonly otherwise: Node | null;
}
export interface Prong extends Span {
  readonly isInline: boolean;
  /** Empty for `else`. The `_` item is an identifier. */
  readonly items: readonly Node[];
  readonly capture: Capture | null;
  readonly tagCapture: Capture | null;
  readonly body: Node;
}
export interface Switch extends Syntax<"switch"> {
  readonly label: Name | null;
  readonly operand: Node;
  readonly prongs: readonly Prong[];
}
export interface Jump extends Syntax<"break" | "continue"> {
  readonly label: Name | null;
  readonly value: Node | null;
}
export interface Return extends Syntax<"return"> {
  readonly value: Node | null;
}
export interface Defer extends Syntax<"defer"> {
  readonly onError: boolean;
  readonly capture: Capture | null;
  readonly body: Node;
}
export interface Constrained {
  /** As written, without its quotes. */
  readonly constraint: string;
}
export interface Assembly extends Syntax<"assembly"> {
  readonly isVolatile: boolean;
  readonly template: Node;
  /** An output has either a variable or, written `-> T`, a type. */
  readonly outputs: readonly (Constrained & {
    readonly variable: Identifier | null;
    readonly type: Node | null;
  })[];
  readonly inputs: readonly (Constrained & { readonly value: Node })[];
  readonly clobbers: Node | null;
}

export interface OptionalType extends Syntax<"optional_type"> {
  readonly child: Node;
}
export interface ErrorUnionType extends Syntax<"error_union_type"> {
  readonly errorSet: Node;
  readonly payload: Node;
}
export interface ErrorSetType extends Syntax<"error_set_type"> {
  readonly names: readonly Name[];
}
export interface ArrayType extends Syntax<"array_type"> {
  /** The identifier `_` when inferred. */
  readonly length: Node;
  readonly sentinel: Node | null;
  readonly child: Node;
}
export interface PointerType extends Syntax<"pointer_type"> {
  readonly size: "one" | "many" | "slice" | "c";
  readonly isConst: boolean;
  readonly isVolatile: boolean;
  readonly allowsZero: boolean;
  readonly sentinel: Node | null;
  readonly alignment: Node | null;
  readonly bitRange: { readonly offset: Node; readonly hostSize: Node } | null;
  readonly addressSpace: Node | null;
  readonly child: Node;
}

export interface Parameter extends Span {
  readonly name: Name | null;
  readonly isComptime: boolean;
  readonly isNoalias: boolean;
  /** Null for `anytype`. */
  readonly type: Node | null;
}
/** A function declaration, or a function type when it has no name. */
export interface FunctionNode extends Syntax<"function"> {
  readonly name: Name | null;
  readonly isPublic: boolean;
  readonly modifier: "export" | "extern" | "inline" | "noinline" | null;
  /** The string after `extern`. */
  readonly library: ByteString | null;
  readonly parameters: readonly Parameter[];
  readonly isVariadic: boolean;
  readonly alignment: Node | null;
  readonly addressSpace: Node | null;
  readonly section: Node | null;
  readonly callingConvention: Node | null;
  /** The return type is written `!T`; `returnType` is then `T`. */
  readonly infersErrors: boolean;
  readonly returnType: Node;
  /** May be parsed on first access. */
  readonly body: Block | null;
}
export interface Variable extends Syntax<"variable"> {
  readonly name: Name;
  readonly isConst: boolean;
  readonly isPublic: boolean;
  readonly isComptime: boolean;
  readonly isThreadLocal: boolean;
  readonly modifier: "export" | "extern" | null;
  readonly library: ByteString | null;
  readonly type: Node | null;
  readonly alignment: Node | null;
  readonly addressSpace: Node | null;
  readonly section: Node | null;
  readonly value: Node | null;
}
/** In an enum or union, a lone identifier is the name. In a struct it is a tuple field's type. */
export interface ContainerField extends Syntax<"container_field"> {
  readonly name: Name | null;
  readonly isComptime: boolean;
  readonly type: Node | null;
  readonly alignment: Node | null;
  readonly value: Node | null;
}
export interface Test extends Syntax<"test"> {
  /** A string, or the identifier of a doctest. */
  readonly name: StringLiteral | Identifier | null;
  readonly body: Block;
}
export type Member = ContainerField | Variable | FunctionNode | Test | Comptime;

export interface Container extends Syntax<"container"> {
  readonly keyword: "struct" | "enum" | "union" | "opaque";
  readonly layout: "auto" | "extern" | "packed";
  /** The `T` of `enum(T)`, `packed struct(T)`, `union(T)` or `union(enum(T))`. */
  readonly argument: Node | null;
  /** Written `union(enum)` or `union(enum(T))`. */
  readonly infersTag: boolean;
  readonly members: readonly Member[];
}

export type Node =
  | Identifier
  | IntegerLiteral
  | FloatLiteral
  | CharacterLiteral
  | StringLiteral
  | EnumLiteral
  | ErrorValue
  | Unreachable
  | Grouped
  | Binary
  | Unary
  | Try
  | Catch
  | Comptime
  | Suspension
  | Assign
  | Destructure
  | FieldAccess
  | Index
  | Slicing
  | Dereference
  | Unwrap
  | Call
  | BuiltinCall
  | StructLiteral
  | ArrayLiteral
  | Block
  | If
  | While
  | Range
  | For
  | Switch
  | Jump
  | Return
  | Defer
  | Assembly
  | OptionalType
  | ErrorUnionType
  | ErrorSetType
  | ArrayType
  | PointerType
  | FunctionNode
  | Variable
  | ContainerField
  | Test
  | Container;

export interface SyntaxTree {
  readonly file: SourceFile;
  readonly root: Container;
}
