/** The output tree: the part of TypeScript that the emitter writes. */
import type { Span } from "../syntax/source.js";

/** Something that has a name. The renamer settles what the name is. */
export interface Binding {
  /** The name that it should have, if that is free. */
  name: string;
  /** Null for a local. */
  readonly module: Module | null;
  /** The class of which it is a static member. */
  owner: Binding | null;
  /** Its value is made on first use, so each reference is a call. */
  lazy: boolean;
  /** Made up by the compiler, so it yields its name to one that the author wrote. */
  readonly generated: boolean;
}

export interface Module {
  /** Relative to the output folder, without an extension; or the specifier of a foreign module. */
  path: string;
  readonly kind: "generated" | "prelude" | "foreign";
  readonly header: Statement[];
  readonly declarations: Declaration[];
  /** Tells bundlers that unused values may go. It is clutter, so the user's modules have none. */
  marksPureCalls?: boolean;
  /** Goes before the names that it imports from translated modules, which it would otherwise share. */
  importPrefix?: string;
  /** Bindings of other modules that this one exports too. */
  readonly reexports: {
    readonly binding: Binding;
    readonly name: string;
    readonly typeOnly: boolean;
  }[];
}

export interface Declaration {
  readonly binding: Binding;
  /** A function, class, type alias or variable. An enum has both a variable and an alias. */
  statements: Statement[];
  readonly comments: Statement[];
  exported: boolean;
  /** The position in the Zig file, by which declarations are ordered. */
  readonly order: number;
}

export type TypeNode =
  | { readonly kind: "keyword"; readonly text: string }
  | { readonly kind: "named"; readonly binding: Binding; readonly arguments: readonly TypeNode[] }
  | { readonly kind: "union"; readonly members: readonly TypeNode[] }
  | { readonly kind: "tuple"; readonly elements: readonly TypeNode[] }
  | { readonly kind: "list"; readonly element: TypeNode; readonly isReadonly?: boolean }
  | {
      readonly kind: "record";
      readonly properties: readonly PropertyType[];
      /** Of a variant, in the alias of its union. */
      readonly comments?: readonly Statement[];
      readonly span?: Span;
    }
  | {
      readonly kind: "callable";
      readonly parameters: readonly TypeNode[];
      readonly names?: readonly string[];
      readonly result: TypeNode;
    }
  /** The type of a function, a class or a constant. */
  | { readonly kind: "typeof"; readonly binding: Binding }
  /** The union of the values of a constant object. */
  | { readonly kind: "values"; readonly binding: Binding };

export interface PropertyType {
  readonly key: string;
  readonly type: TypeNode;
  readonly optional?: boolean;
  readonly isReadonly?: boolean;
  /** One line of documentation, for the record of an alias. */
  readonly summary?: string | undefined;
}

export interface Parameter {
  readonly binding: Binding;
  readonly type: TypeNode | null;
  /** What it is when it is left out. It names no binding. */
  readonly fallback?: Expression | undefined;
}

export interface Property {
  readonly key: string;
  readonly value: Expression;
  readonly comments?: readonly Statement[];
  readonly span?: Span | null;
  /** The value is read at each use, so it need not exist when the object is made. */
  readonly isGetter?: boolean;
}

export type BinaryOperator =
  | "+"
  | "-"
  | "*"
  | "/"
  | "%"
  | "**"
  | "<<"
  | ">>"
  | ">>>"
  | "&"
  | "|"
  | "^"
  | "==="
  | "!=="
  | "<"
  | "<="
  | ">"
  | ">="
  | "=="
  | "!="
  | "&&"
  | "||"
  | "??"
  | ",";

export type Expression = { span?: Span } &
  /** A number, string or keyword, or a JavaScript global such as `Math`. */
  (
    | { readonly kind: "literal"; readonly text: string; readonly comment?: string }
    | { readonly kind: "reference"; readonly binding: Binding }
    | { readonly kind: "member"; readonly object: Expression; readonly key: string }
    | { readonly kind: "index"; readonly object: Expression; readonly index: Expression }
    | {
        readonly kind: "call" | "new";
        readonly callee: Expression;
        readonly arguments: readonly Expression[];
        readonly typeArguments?: readonly TypeNode[];
      }
    | {
        readonly kind: "unary";
        readonly operator: "-" | "+" | "~" | "!" | "void";
        readonly operand: Expression;
      }
    | {
        readonly kind: "binary";
        readonly operator: BinaryOperator;
        readonly left: Expression;
        readonly right: Expression;
      }
    | {
        readonly kind: "conditional";
        readonly test: Expression;
        readonly then: Expression;
        readonly otherwise: Expression;
      }
    /** The printer shortens `a = a + b` to `a += b`, and `a += 1` to `a++`. */
    | {
        readonly kind: "assignment";
        readonly target: Expression;
        readonly value: Expression;
        readonly operator?: "??";
      }
    | {
        readonly kind: "arrow";
        readonly parameters: readonly Parameter[];
        readonly body: Expression;
      }
    | { readonly kind: "object"; readonly properties: readonly Property[] }
    | { readonly kind: "array"; readonly elements: readonly Expression[] }
    /** `texts` is cooked text, one longer than `values`. */
    | {
        readonly kind: "template";
        readonly tag: Expression | null;
        readonly texts: readonly string[];
        /** Line breaks are written as such, not as escapes. */
        readonly keepsLines?: boolean;
        readonly values: readonly Expression[];
      }
    | { readonly kind: "cast"; readonly operand: Expression; readonly type: TypeNode }
    | { readonly kind: "present"; readonly operand: Expression }
  );

export interface JumpLabel {
  name: string;
  /** Some jump names it, so it is printed. */
  used: boolean;
}

export interface FunctionBody {
  readonly parameters: readonly Parameter[];
  readonly result: TypeNode | null;
  readonly body: Statement[];
}

export type ClassMember = {
  readonly comments: readonly Statement[];
  readonly order: number;
  readonly span?: Span | null;
} & (
  | { readonly kind: "field"; readonly key: string; readonly type: TypeNode }
  | {
      readonly kind: "constant";
      readonly key: string;
      readonly type: TypeNode | null;
      readonly value: Expression;
    }
  | {
      readonly kind: "method";
      readonly key: string;
      /** The key is that of a well-known symbol, such as `iterator`. */
      readonly isSymbol?: boolean;
      readonly modifier: "" | "get" | "set" | "static" | "static get";
      readonly definition: FunctionBody;
    }
  | { readonly kind: "constructor"; readonly definition: FunctionBody }
);

export interface VariableStatement {
  readonly kind: "variable";
  keyword: "const" | "let" | "var";
  readonly binding: Binding;
  type: TypeNode | null;
  value: Expression | null;
}

/** A type, a namespace of more types, or both under one name. */
export interface NamespaceEntry {
  readonly key: string;
  readonly target: Binding | null;
  readonly types?: readonly NamespaceEntry[];
}

export interface SwitchCase {
  /** Null is `default`. */
  readonly tests: readonly (Expression | null)[];
  body: Statement[];
  readonly comments: readonly Statement[];
  readonly span?: Span;
}

export type Statement = { span?: Span } & (
  | VariableStatement
  | {
      readonly kind: "unpack";
      readonly keyword: "const" | "let";
      readonly bindings: readonly (Binding | null)[];
      readonly value: Expression;
    }
  | { readonly kind: "expression"; readonly expression: Expression }
  | { readonly kind: "return"; readonly value: Expression | null }
  | { readonly kind: "if"; readonly test: Expression; then: Statement[]; otherwise: Statement[] }
  | {
      readonly kind: "loop";
      readonly label: JumpLabel;
      readonly start: VariableStatement | null;
      readonly test: Expression | null;
      readonly step: Expression | null;
      /** The loop is `for (start of …)`, over the value of `start`. */
      readonly isEach?: boolean;
      body: Statement[];
    }
  | {
      readonly kind: "switch";
      readonly label: JumpLabel;
      readonly operand: Expression;
      readonly cases: SwitchCase[];
    }
  | { readonly kind: "block"; readonly label: JumpLabel | null; body: Statement[] }
  /** The printer leaves the label out where the innermost construct is meant. */
  | { readonly kind: "break" | "continue"; readonly label: JumpLabel }
  | { readonly kind: "try"; body: Statement[]; cleanup: Statement[] }
  | {
      readonly kind: "comment";
      readonly style: "line" | "doc" | "trailing";
      readonly lines: readonly string[];
      /** One for each line, where the author wrote the comment. */
      readonly lineSpans?: readonly Span[];
    }
  | { readonly kind: "blank" }
  | { readonly kind: "function"; readonly binding: Binding; readonly definition: FunctionBody }
  | {
      readonly kind: "class";
      readonly binding: Binding;
      readonly base?: Binding;
      readonly members: ClassMember[];
    }
  /** Gives types the names `binding.key`. */
  | {
      readonly kind: "namespace";
      readonly binding: Binding;
      readonly types: readonly NamespaceEntry[];
    }
  | { readonly kind: "alias"; readonly binding: Binding; readonly type: TypeNode }
);
