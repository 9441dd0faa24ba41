/** Development builds that many programs were written for, which took one part from a neighbouring release. */
import type { Container } from "../syntax/tree.js";

export interface Blend {
  readonly release: number;
  readonly borrowsFrom: number;
  /** The program must use something that came with this release or a later one. */
  readonly floor: number;
  /** The error by which the plain release shows that this is wanted. */
  readonly symptom: RegExp;
  /** Whether a container of the layer is the borrowed part. */
  affects(container: Container): boolean;
}

export const BLENDS: readonly Blend[] = [
  // Allocators and lists changed a month after 0.10, and half a year before the casts did.
  {
    release: 10,
    borrowsFrom: 11,
    floor: 0,
    symptom: /^expected error union type, found '\[|^missing struct field: remap$|mem\.Alignment/,
    affects: ({ file }) => /\/(?:array_list|Allocator)\.zig$/.test(file.path),
  },
  {
    release: 10,
    borrowsFrom: 11,
    floor: 0,
    symptom: /\bbool\b.*(?:EnumLiteral|enum_literal|\.Check)|^no field named '(?:ok|leak)'/,
    affects: ({ file }) => /\/(?:array_list|Allocator|debug_allocator)\.zig$/.test(file.path),
  },
  // `@typeInfo` got its small tags half a year before the rest of 0.14.
  {
    release: 13,
    borrowsFrom: 14,
    floor: 0,
    symptom:
      /named '[a-z_]+' in \w+ '.*type_info\.Type|type_info\.Type.*' has no member named '[a-z]/,
    affects: ({ keyword, file }) => keyword === "union" && file.path.endsWith("/type_info.zig"),
  },
  // `ArrayList` kept its allocator for a month after the writers changed.
  {
    release: 15,
    borrowsFrom: 14,
    floor: 15,
    symptom: /^struct 'array_list\.Aligned\(.*' has no member named 'init'/,
    affects: ({ file }) => file.path.endsWith("/std.zig"),
  },
];
