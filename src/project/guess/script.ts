/** The syntax of a `build.zig` that cannot be run. */
import type { CompilerHost } from "../../driver/api.js";
import { resolvePath } from "../../driver/paths.js";
import { parse } from "../../syntax/parse.js";
import type { Node } from "../../syntax/tree.js";
import { forEachChild } from "../../syntax/walk.js";
import { readSyntax, SCRIPT_NAME } from "../manifest.js";

const LONGEST_ALIAS_CHAIN = 16;

export function readScript(host: CompilerHost, folder: string): BuildScript | null {
  const root = readSyntax(host, resolvePath(folder, SCRIPT_NAME), (file) => parse(file).root);
  return root && new BuildScript(root);
}

/** The method's name, its receiver and its arguments. */
export function methodCall(node: Node | undefined): [string, Node, readonly Node[]] | undefined {
  if (node?.kind !== "call" || node.callee.kind !== "field") return undefined;
  return [node.callee.name.text, node.callee.operand, node.arguments];
}

export class BuildScript {
  readonly nodes: Node[] = [];
  /** Each variable's first value, and the block or container in which its name means it. */
  private readonly variables: { name: string; value: Node; scope: Node }[] = [];
  private readonly assigned = new Set<string>();

  constructor(root: Node) {
    const collect = (node: Node, scope: Node): void => {
      this.nodes.push(node);
      if (node.kind === "variable" && node.value !== null)
        this.variables.push({ name: node.name.text, value: node.value, scope });
      if (node.kind === "assign") {
        let { target } = node;
        while (target.kind === "field") target = target.operand;
        if (target.kind === "identifier") this.assigned.add(target.name);
      }
      const inner = node.kind === "block" || node.kind === "container" ? node : scope;
      forEachChild(node, (child) => collect(child, inner));
    };
    collect(root, root);
  }

  /** The first value of the variable that an identifier names. */
  valueOf(node: Node): Node | undefined {
    if (node.kind !== "identifier") return undefined;
    const named = this.variables.filter(({ name }) => name === node.name);
    return named.find(({ scope }) => scope.start <= node.start && node.end <= scope.end)?.value;
  }

  isAssigned(node: Node): boolean {
    return node.kind === "identifier" && this.assigned.has(node.name);
  }

  /** Looks through variables. A helper's parameter is taken for the variable of the same name. */
  follow(start: Node | undefined): Node | undefined {
    let node = start;
    for (let step = 0; node?.kind === "identifier" && step < LONGEST_ALIAS_CHAIN; step++) {
      const { name } = node;
      node = this.valueOf(node) ?? this.variables.find((each) => each.name === name)?.value;
    }
    return node;
  }
}
