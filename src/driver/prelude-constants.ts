/**
 * In JavaScript, a module holds the prelude's functions and classes as constants. An engine checks an
 * import at every use, and a constant never. A bundler still drops those that are unused.
 *
 *     import { u32 } from "./prelude/internal.js";      import * as prelude from "./prelude/internal.js";
 *                                                       const u32 = prelude.u32;
 */
import type { ts as TypeScript } from "ts-morph";

export function isPreludeImport(
  ts: typeof TypeScript,
  node: TypeScript.Node,
): node is TypeScript.ImportDeclaration {
  return (
    ts.isImportDeclaration(node) &&
    ts.isStringLiteral(node.moduleSpecifier) &&
    /\/prelude\/internal\.js$|^zig2ts\/prelude(\/internal)?$/.test(node.moduleSpecifier.text)
  );
}

/** It runs once the types are gone, on the files at these paths. `blank` is the comment for a blank line. */
export function holdPreludeInConstants(
  ts: typeof TypeScript,
  paths: ReadonlySet<string>,
  blank: string,
): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  return ({ factory }) =>
    (file) => {
      const found = file.statements.find((each) => isPreludeImport(ts, each));
      const named = found?.importClause?.namedBindings;
      if (!paths.has(file.fileName) || !found || !named || !ts.isNamedImports(named)) return file;
      const { Optimistic, ReservedInNestedScopes } = ts.GeneratedIdentifierFlags;
      const prelude = factory.createUniqueName("prelude", Optimistic | ReservedInNestedScopes);
      const whole = factory.updateImportDeclaration(
        found,
        undefined,
        factory.createImportClause(undefined, undefined, factory.createNamespaceImport(prelude)),
        found.moduleSpecifier,
        undefined,
      );
      const constants = named.elements.map(({ name, propertyName = name }) => {
        const value = factory.createPropertyAccessExpression(prelude, propertyName.text);
        const one = factory.createVariableDeclaration(name.text, undefined, undefined, value);
        return factory.createVariableStatement(
          undefined,
          factory.createVariableDeclarationList([one], ts.NodeFlags.Const),
        );
      });
      const [first] = constants;
      if (first === undefined) return file;
      ts.addSyntheticLeadingComment(
        first,
        ts.SyntaxKind.SingleLineCommentTrivia,
        blank.slice(2),
        true,
      );
      const statements = file.statements.map((each) => (each === found ? whole : each));
      statements.splice(statements.findLastIndex(ts.isImportDeclaration) + 1, 0, ...constants);
      return factory.updateSourceFile(file, statements);
    };
}
