/**
 * The std layer: Zig files that say how an older std differs from today's.
 *
 * `std/mem.zig` here amends std's `mem.zig`: older code that names `std.mem.x` gets the public `x` of
 * the layer if there is one. `fn NameAdditions(comptime Self: type) type` does the same for the
 * containers called `Name` in that file. A comment `// Zig 0.9 to 0.13` limits the declarations
 * after it, up to the next such comment. Std and the layer itself always see today's std.
 */
import { type Invocation, invoke } from "../check/calls/invoke.js";
import type { Frame } from "../check/core/frame.js";
import { typeConstant } from "../check/core/nodes.js";
import {
  type ContainerNamespace,
  type Member,
  namespaceOf,
} from "../check/declarations/namespace.js";
import { memberPlace } from "../check/expressions/identifiers.js";
import { load } from "../check/expressions/places.js";
import type { Expression } from "../check/model/nodes.js";
import type { Type } from "../check/model/types.js";
import type { CheckOptions } from "../check/options.js";
import { parse } from "../syntax/parse.js";
import {
  type ByteString,
  type SourceFile,
  type Span,
  byteStringFromBytes,
} from "../syntax/source.js";
import type * as syntax from "../syntax/tree.js";
import { forEachChild } from "../syntax/walk.js";
import type { Blend } from "./blends.js";

/** The folder of std in which the layer's files appear. */
const FOLDER = "older/";
/** Files of std whose own types must change, and which `patches/` lays declarations over. */
const PATCHED = ["json/dynamic.zig"];
const RANGE_COMMENT = /^\/\/ Zig 0\.(\d+)(?: to 0\.(\d+))?$/;

export function callMember(
  frame: Frame,
  member: Member,
  operands: readonly (Expression | syntax.Node)[],
  span: Span,
  modifier: Invocation["modifier"] = "auto",
): Expression {
  return invoke(frame, {
    callee: load(frame, memberPlace(member, span)),
    arguments: operands.map((each) =>
      "file" in each ? { written: each, value: null } : { written: null, value: each },
    ),
    span,
    calleeSpan: span,
    modifier,
    isMethod: false,
  });
}

/** Whether the type is a whole file of std or of the layer. */
export function isStandardFile(type: Type, ...relativePaths: string[]): boolean {
  const namespace = namespaceOf(type);
  if (namespace?.file.moduleName !== "std" || namespace.parent !== null) return false;
  return relativePaths.includes(namespace.file.relativePath);
}

export class Layer {
  private readonly host: CheckOptions["host"];
  private readonly directory: string;
  private readonly release: number;
  private readonly blend: Blend | null;
  private readonly sources = new Map<string, SourceFile | null>();
  private readonly ownFiles = new Set<SourceFile>();
  private readonly amendments = new Map<ContainerNamespace, ContainerNamespace | null>();
  /** For each container of the layer, the last release that has each of its public names. */
  private readonly lastReleases = new Map<Span, Map<ByteString, number>>();

  constructor(host: CheckOptions["host"], directory: string, release: number, blend: Blend | null) {
    this.blend = blend;
    this.host = host;
    this.directory = directory;
    this.release = release;
  }

  read(relativePath: string): SourceFile | null {
    const isPatched = PATCHED.includes(relativePath);
    if (!isPatched && !relativePath.startsWith(FOLDER)) return null;
    const name = isPatched ? `patches/${relativePath}` : relativePath.slice(FOLDER.length);
    let source = this.sources.get(name);
    if (source === undefined) {
      const path = `${this.directory}/${name}`;
      const bytes = this.host.readFile(path);
      source = bytes && { path, text: byteStringFromBytes(bytes), comments: [] };
      if (name === "parts/release.zig") {
        source = { path, text: `pub const minor = ${this.release};\n`, comments: [] };
      }
      this.sources.set(name, source);
      if (source !== null) this.ownFiles.add(source);
    }
    return source;
  }

  holds(source: SourceFile): boolean {
    return this.ownFiles.has(source);
  }

  /** Parses a file of the layer, without the declarations that belong to other releases. */
  parse(source: SourceFile): syntax.SyntaxTree {
    const tree = parse(source);
    const visit = (node: syntax.Node): void => {
      if (node.kind === "container") Object.assign(node, { members: this.select(node) });
      forEachChild(node, visit);
    };
    visit(tree.root);
    return tree;
  }

  private select(container: syntax.Container): syntax.Member[] {
    const { file } = container;
    const lastReleases = new Map<ByteString, number>();
    this.lastReleases.set(container, lastReleases);
    const release = this.blend?.affects(container) ? this.blend.borrowsFrom : this.release;
    let [first, last, offset] = [0, 15, container.start];
    return container.members.filter((member) => {
      for (const line of file.text.slice(offset, member.start).split("\n")) {
        const range = RANGE_COMMENT.exec(line.trim());
        if (range !== null) [first, last] = [Number(range[1]), Number(range[2] ?? range[1])];
      }
      offset = member.end;
      if ("isPublic" in member && member.isPublic) {
        const name = member.name!.text;
        lastReleases.set(name, Math.max(last, lastReleases.get(name) ?? 0));
      }
      return first <= release && release <= last;
    });
  }

  /** The last release in which a container of the layer has the name, in any form. */
  lastReleaseOf(namespace: ContainerNamespace, name: ByteString): number | null {
    return this.lastReleases.get(namespace.span)?.get(name) ?? null;
  }

  /** A function of `parts/builtins.zig`. */
  helper(frame: Frame, name: ByteString): Member {
    return frame.session.files.standardFile(`${FOLDER}parts/builtins.zig`).member(name)!;
  }

  /** The part of the layer that speaks for a container of std: its amendment, or itself. */
  amendmentOf(frame: Frame, namespace: ContainerNamespace, span: Span): ContainerNamespace | null {
    let amendment = this.amendments.get(namespace);
    if (amendment === undefined) {
      amendment = this.findAmendment(frame, namespace, span);
      this.amendments.set(namespace, amendment);
    }
    return amendment;
  }

  private findAmendment(
    frame: Frame,
    namespace: ContainerNamespace,
    span: Span,
  ): ContainerNamespace | null {
    const { moduleName, relativePath, tree } = namespace.file;
    if (this.holds(tree.file)) return namespace;
    if (moduleName !== "std" && moduleName !== "builtin") return null;
    const path = FOLDER + (moduleName === "std" ? relativePath : "parts/target.zig");
    if (this.read(path) === null) return null;
    const file = frame.session.files.standardFile(path);
    if (namespace.parent === null) return file;
    const maker = file.member(`${namespace.name}Additions`);
    if (maker === null) return null;
    const made = callMember(frame, maker, [typeConstant(namespace.owner, span)], span);
    return made.kind === "constant" && made.value.kind === "type"
      ? namespaceOf(made.value.value)
      : null;
  }
}
