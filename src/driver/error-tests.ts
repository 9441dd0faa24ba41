/**
 * In JavaScript, which needs no narrowing, each `isError(x)` becomes `x?.$isError`. The engine then
 * learns what each site meets, where the function has to walk a chain of prototypes.
 */
import type { ts as TypeScript } from "ts-morph";
import { ERROR_MARK } from "../emit/names.js";

type Transformer = TypeScript.TransformerFactory<TypeScript.SourceFile>;

function importedName(ts: typeof TypeScript, file: TypeScript.SourceFile): string | undefined {
  return file.statements
    .filter(ts.isImportDeclaration)
    .filter((each) => /\/prelude\/index\.js["']$/.test(each.moduleSpecifier.getText(file)))
    .map((each) => each.importClause?.namedBindings)
    .flatMap((bindings) => (bindings && ts.isNamedImports(bindings) ? bindings.elements : []))
    .find((each) => (each.propertyName ?? each.name).text === "isError")?.name.text;
}

export function inlineErrorTests(ts: typeof TypeScript): Transformer {
  return (context) => (file) => {
    const { factory } = context;
    const name = importedName(ts, file);
    const visit = (node: TypeScript.Node): TypeScript.Node => {
      // Only a condition may be undefined in place of false.
      const isTest =
        ts.isCallExpression(node) &&
        ts.isIdentifier(node.expression) &&
        node.expression.text === name &&
        ts.isIfStatement(node.parent);
      if (!isTest) return ts.visitEachChild(node, visit, context);
      const chain = factory.createToken(ts.SyntaxKind.QuestionDotToken);
      const test = factory.createPropertyAccessChain(node.arguments[0]!, chain, ERROR_MARK);
      return ts.setTextRange(test, node);
    };
    return name === undefined ? file : ts.visitEachChild(file, visit, context);
  };
}
