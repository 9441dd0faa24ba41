/**
 * The typed tree: what is left of a function body for run time. It keeps Zig's structure.
 *
 * Everything is an expression, and operands run left to right. A place (a local, a field, an
 * element, a dereference) is read where it stands as an operand, and names storage where it stands
 * under `address`, as an assignment's target, or as the base of another place. Every change of type
 * is a node, so operands already have the types that their operation needs. Safety checks are
 * implied by the operations, and are not nodes. A node is used once: the tree is never a graph.
 */
import type { ByteString, Span } from "../../syntax/source.js";
import type { ArithmeticOperator, ComparisonOperator } from "../../syntax/tree.js";
import type { FunctionInstance, Global } from "./program.js";
import type { Type } from "./types.js";
import type { Value } from "./values.js";

/** A parameter, variable, constant or capture. A pointer capture has the pointer's type. */
export interface Local {
  /** Null for a temporary that the checker made. */
  readonly name: ByteString | null;
  readonly type: Type;
  readonly isConst: boolean;
  readonly span: Span;
}

/** The identity of a block, loop or switch, for the jumps that leave or repeat it. */
export interface Label {
  readonly name: ByteString | null;
}

interface NodeOf<Kind extends string> {
  readonly kind: Kind;
  /** `noreturn` exactly when control never continues after the node. */
  readonly type: Type;
  /** The syntax node that it came from. */
  readonly span: Span;
}

export interface Constant extends NodeOf<"constant"> {
  readonly value: Value;
  /** The named constant that was read, kept through coercions. */
  readonly origin: Global | Local | null;
}

// Places. A base that is not itself a place is a temporary. Pointers are dereferenced explicitly.

export interface LocalReference extends NodeOf<"local"> {
  readonly local: Local;
}
/** A container-level `var`, or a `const` that is indexed at run time. */
export interface GlobalReference extends NodeOf<"global"> {
  readonly global: Global;
}
/** Of a single or C pointer. */
export interface Dereference extends NodeOf<"dereference"> {
  readonly pointer: Expression;
}
/** Of a struct, tuple or union, by declared position; or of a slice: 0 is `ptr` and 1 is `len`. */
export interface FieldAccess extends NodeOf<"field"> {
  readonly base: Expression;
  readonly index: number;
}
/** Of an array or vector (a place), or of a slice, many-pointer or C pointer (a value). */
export interface Element extends NodeOf<"element"> {
  readonly base: Expression;
  readonly index: Expression;
  /** The pointer or slice is a place, which is found first and read after the index has run. */
  readonly isBaseReadLast?: boolean;
  /** Set by `insert-checks`: the index is checked against the length. */
  readonly isChecked?: boolean;
}

/** `base.?`, of an optional or a C pointer. */
export interface Unwrap extends NodeOf<"unwrap"> {
  readonly base: Expression;
}

// Operations. Those on numbers and bools also take vectors, lane by lane.

export interface Address extends NodeOf<"address"> {
  readonly place: Expression;
}
/**
 * `base[from..to :sentinel]`. The base is a pointer of any size; an array is sliced through its
 * address. The result is a slice, a pointer to an array, or a many-pointer.
 */
export interface Slicing extends NodeOf<"slice"> {
  readonly base: Expression;
  readonly from: Expression;
  readonly to: Expression | null;
  /** Written in the source, and so to be checked. */
  readonly sentinel: Value | null;
  /** As for an element. */
  readonly isBaseReadLast?: boolean;
}
export interface Unary extends NodeOf<"unary"> {
  readonly operator: "-" | "-%" | "~" | "!";
  readonly operand: Expression;
}
/**
 * Both operands have the result's type, except a shift's amount, and pointer arithmetic:
 * `pointer ± usize`, and `pointer - pointer`, which gives a `usize`.
 */
export interface Binary extends NodeOf<"binary"> {
  readonly operator: ArithmeticOperator;
  readonly left: Expression;
  readonly right: Expression;
}
/**
 * Both operands have one type, except that integers and floats of any types may be mixed. A test
 * for null has a null constant on one side. A union is first coerced to its tag.
 */
export interface Comparison extends NodeOf<"comparison"> {
  readonly operator: ComparisonOperator;
  readonly left: Expression;
  readonly right: Expression;
}
export interface Logical extends NodeOf<"logical"> {
  readonly operator: "and" | "or";
  readonly left: Expression;
  readonly right: Expression;
}
/** Any implicit coercion from the operand's type to `type`, however many steps it takes. */
export interface Coercion extends NodeOf<"coerce"> {
  readonly operand: Expression;
}

/**
 * Builtins that have work to do at run time. Their type arguments are dropped, since `type` and the
 * operands' types say the same; so are atomic orderings. Atomic loads and stores are plain ones.
 */
export type BuiltinName =
  // One operand. `ptrCast` is any chain of pointer casts, `alignCast` and `constCast` included.
  | "intCast"
  | "truncate"
  | "floatCast"
  | "intFromFloat"
  | "floatFromInt"
  | "intFromBool"
  | "intFromEnum"
  | "enumFromInt"
  | "intFromError"
  | "errorFromInt"
  | "errorCast"
  | "bitCast"
  | "ptrCast"
  | "intFromPtr"
  | "ptrFromInt"
  | "tagName"
  | "errorName"
  | "splat"
  | "panic"
  | "clz"
  | "ctz"
  | "popCount"
  | "byteSwap"
  | "bitReverse"
  | "abs"
  | "sqrt"
  | "sin"
  | "cos"
  | "tan"
  | "exp"
  | "exp2"
  | "log"
  | "log2"
  | "log10"
  | "floor"
  | "ceil"
  | "trunc"
  | "round"
  // Operands as for `Binary`. Those of `min` and `max` may be wider than the result.
  | "divTrunc"
  | "divFloor"
  | "divExact"
  | "mod"
  | "rem"
  | "shlExact"
  | "shrExact"
  | "min"
  | "max"
  | "addWithOverflow"
  | "subWithOverflow"
  | "mulWithOverflow"
  | "shlWithOverflow"
  | "mulAdd"
  // `detail` is the field's name for `fieldParentPtr`, and the operation's for `reduce` and `atomicRmw`.
  | "fieldParentPtr"
  | "reduce"
  | "atomicRmw"
  | "cmpxchg"
  | "select"
  | "shuffle"
  // Pointer operands of any size, as written; `memset`'s second is an element.
  | "memcpy"
  | "memmove"
  | "memset"
  // `++` and `**` on run-time arrays, or pointers to them. Tuples are built as aggregates.
  | "concatenate"
  | "repeat"
  | "trap"
  | "breakpoint"
  | "returnAddress"
  | "frameAddress"
  | "errorReturnTrace";

export interface Builtin extends NodeOf<"builtin"> {
  readonly name: BuiltinName;
  readonly operands: readonly Expression[];
  readonly detail: ByteString | null;
}
/** Valid Zig that has no translation, such as assembly. An error only if it proves reachable. */
export interface Unsupported extends NodeOf<"unsupported"> {
  readonly cause: string;
}

/** An operation that a later phase puts in place of other nodes. The checker makes none. */
export interface Intrinsic extends NodeOf<"intrinsic"> {
  readonly name: string;
  /** Evaluated in order and passed by value, as a call's arguments are. */
  readonly operands: readonly Expression[];
  /** Whatever else the operation needs; its name says of what type. */
  readonly detail: unknown;
}

/** A value that shares no object with its operand. The checker makes none: `insert-copies` does. */
export interface Copy extends NodeOf<"copy"> {
  readonly operand: Expression;
}

/** A struct, tuple, union, array or vector literal with a run-time part. */
export interface Aggregate extends NodeOf<"aggregate"> {
  /** In the order written, then the defaults. Comptime fields and sentinels are left out. */
  readonly entries: readonly {
    readonly index: number;
    readonly value: Expression;
    readonly isDefault: boolean;
  }[];
  /** A `.{ … }` that an assignment's target reaches: each entry is stored before the next is evaluated. */
  readonly inPlace: boolean;
}
export interface Call extends NodeOf<"call"> {
  /** An instance, or an expression that gives a function pointer. */
  readonly callee: FunctionInstance | Expression;
  /** One for each run-time parameter. A method's receiver is the first. */
  readonly arguments: readonly Expression[];
  readonly isTail: boolean;
}

// Statements, of type void.

/**
 * A comptime-known local `const` of a run-time type, or of `comptime_int` or `comptime_float`, is
 * declared too, so that constants can name it as their origin.
 */
export interface Declare extends NodeOf<"declare"> {
  readonly local: Local;
  readonly value: Expression;
}
/** The target is evaluated first, once. With an operator it is also read before `value` runs. */
export interface Assign extends NodeOf<"assign"> {
  readonly operator: ArithmeticOperator | null;
  readonly target: Expression;
  readonly value: Expression;
  /** A branch of the value ends in `.{ … }`, so each branch stores before its `defer`s run. */
  readonly storesEarly?: boolean;
  /** Set by `choose-stores`: the value is copied into the object that is there. */
  readonly keepsObject?: boolean;
}
/** Each target is a new local, a place or a discard, and has the type of its element of `value`. */
export interface Destructure extends NodeOf<"destructure"> {
  readonly targets: readonly (
    | { readonly kind: "declare"; readonly local: Local }
    | { readonly kind: "assign"; readonly place: Expression; readonly keepsObject?: boolean }
    | { readonly kind: "discard" }
  )[];
  readonly value: Expression;
}
/** Directly in a block, and runs on each way out of the rest of that block. */
export interface Defer extends NodeOf<"defer"> {
  readonly onError: boolean;
  readonly capture: Local | null;
  /** Null when no way out runs it, and so Zig never checks it. */
  readonly body: Expression | null;
}
/** `@setRuntimeSafety`: directly in a block, and holds for the rest of it. */
export interface SetSafety extends NodeOf<"set_safety"> {
  readonly enabled: boolean;
}

// Control flow. Each branch, and each value of a `break`, has the construct's type or `noreturn`.

/** A statement's value is discarded. `inline` loops arrive unrolled, as blocks. */
export interface Block extends NodeOf<"block"> {
  /** Set by `inline-known-calls`: the block only swaps two places, by way of a constant. */
  readonly isSwap?: boolean;
  readonly label: Label | null;
  readonly statements: readonly Expression[];
}
/** Runs `effects`, whose declarations stay in scope, then gives `result`. */
export interface Sequence extends NodeOf<"sequence"> {
  readonly effects: readonly Expression[];
  readonly result: Expression;
}
export interface Capture {
  readonly local: Local;
  /** The tested operand is then a place, and the capture points into it. */
  readonly byPointer: boolean;
  /** Set by `insert-copies`: the capture gets an object of its own. */
  readonly isCopied?: boolean;
}
/** The head of an `if` or `while`: a bool, an optional, a C pointer or an error union. */
export interface Condition {
  readonly operand: Expression;
  readonly capture: Capture | null;
  readonly errorCapture: Local | null;
}
export interface If extends NodeOf<"if"> {
  readonly condition: Condition;
  readonly then: Expression;
  /** Null stands for void, coerced to `type`. So it does in the loops. */
  readonly otherwise: Expression | null;
}
interface Loop {
  /** Set by `hoist-rows`: groups of equal elements in the body, each looked up once before the loop. */
  readonly hoistedRows?: readonly (readonly Element[])[];
}

export interface While extends NodeOf<"while">, Loop {
  readonly label: Label;
  readonly condition: Condition;
  readonly step: Expression | null;
  readonly body: Expression;
  readonly otherwise: Expression | null;
}
export type ForInput = { readonly capture: Capture | null } & (
  | { readonly kind: "range"; readonly from: Expression; readonly to: Expression | null }
  /** An array or vector value, a pointer to one, a slice or a many-pointer. */
  | { readonly kind: "elements"; readonly operand: Expression }
);
export interface For extends NodeOf<"for">, Loop {
  readonly label: Label;
  readonly inputs: readonly ForInput[];
  readonly body: Expression;
  readonly otherwise: Expression | null;
}
/** `inline` prongs arrive expanded, one for each value. */
export interface Prong {
  /** Of the operand's type, or of its tag type for a union. */
  readonly items: readonly Constant[];
  readonly ranges: readonly { readonly from: Constant; readonly to: Constant }[];
  /** `else` or `_`. Takes whatever no other prong does. */
  readonly isDefault: boolean;
  /** A union's payload in a prong with items, coerced to the capture's type; otherwise the operand. */
  readonly capture: Capture | null;
  readonly tagCapture: Local | null;
  readonly body: Expression;
  readonly span: Span;
}
export interface Switch extends NodeOf<"switch"> {
  readonly label: Label | null;
  readonly operand: Expression;
  readonly prongs: readonly Prong[];
}
export interface Break extends NodeOf<"break"> {
  readonly label: Label;
  /** Null stands for void, coerced to the target's type. */
  readonly value: Expression | null;
}
export interface Continue extends NodeOf<"continue"> {
  readonly label: Label;
  /** The next operand of a labelled switch; null in a loop. */
  readonly value: Expression | null;
}
/** A body that runs off its end returns void, coerced to the return type. */
export interface Return extends NodeOf<"return"> {
  /** Of the function's return type. Null stands for void, coerced to it. */
  readonly value: Expression | null;
}
export type Unreachable = NodeOf<"unreachable">;
export interface Try extends NodeOf<"try"> {
  readonly operand: Expression;
}
/** The payload is coerced to `type`. So it is in `orelse`. */
export interface Catch extends NodeOf<"catch"> {
  readonly operand: Expression;
  readonly capture: Local | null;
  readonly handler: Expression;
}
export interface OrElse extends NodeOf<"orelse"> {
  readonly operand: Expression;
  readonly fallback: Expression;
}

export type Expression =
  | Constant
  | LocalReference
  | GlobalReference
  | Dereference
  | FieldAccess
  | Element
  | Unwrap
  | Address
  | Slicing
  | Unary
  | Binary
  | Comparison
  | Logical
  | Coercion
  | Builtin
  | Unsupported
  | Intrinsic
  | Copy
  | Aggregate
  | Call
  | Declare
  | Assign
  | Destructure
  | Defer
  | SetSafety
  | Block
  | Sequence
  | If
  | While
  | For
  | Switch
  | Break
  | Continue
  | Return
  | Unreachable
  | Try
  | Catch
  | OrElse;
