/**
 * In JavaScript, which needs no narrowing, `if (isError(x))` becomes `if (x?.$isError)`. The engine
 * then learns what each site meets, where the function has to walk a chain of prototypes.
 */
import type { ts as TypeScript } from "ts-morph";
import { ERROR_MARK } from "../emit/names.js";
import { isPreludeImport } from "./prelude-constants.js";

type Transformer = TypeScript.TransformerFactory<TypeScript.SourceFile>;

function findImport(
  ts: typeof TypeScript,
  file: TypeScript.SourceFile,
): TypeScript.ImportSpecifier | undefined {
  return file.statements
    .filter((each) => isPreludeImport(ts, each))
    .map((each) => each.importClause?.namedBindings)
    .flatMap((bindings) => (bindings && ts.isNamedImports(bindings) ? bindings.elements : []))
    .find((each) => (each.propertyName ?? each.name).text === "isError");
}

export function inlineErrorTests(ts: typeof TypeScript): Transformer {
  return (context) => (file) => {
    const { factory } = context;
    const imported = findImport(ts, file);
    if (imported === undefined) return file;
    const isName = (node: TypeScript.Node): boolean =>
      ts.isIdentifier(node) && node.text === imported.name.text && node.parent !== imported;
    // Only a condition may be undefined in place of false.
    const isTest = (node: TypeScript.Node): node is TypeScript.CallExpression =>
      ts.isCallExpression(node) && isName(node.expression) && ts.isIfStatement(node.parent);
    const hasOtherUse = (node: TypeScript.Node): boolean =>
      (isName(node) && !isTest(node.parent)) || ts.forEachChild(node, hasOtherUse) === true;
    const isStillUsed = hasOtherUse(file);
    const visit = (node: TypeScript.Node): TypeScript.Node | undefined => {
      if (node === imported) return isStillUsed ? node : undefined;
      if (!isTest(node)) return ts.visitEachChild(node, visit, context);
      const operand = ts.visitNode(node.arguments[0], visit, ts.isExpression)!;
      const chain = factory.createToken(ts.SyntaxKind.QuestionDotToken);
      return ts.setTextRange(factory.createPropertyAccessChain(operand, chain, ERROR_MARK), node);
    };
    return ts.visitEachChild(file, visit, context);
  };
}
