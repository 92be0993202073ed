// Only the type checker knows which method a call means, and the bundle has no types. So calls of
// methods tagged @inline get a comment that names the method.
import ts from 'typescript';
import { cannotInline, isTagged, markFor, walk } from './inline-tag.js';

/**
 * @param {ts.TypeChecker} checker
 * @param {ts.Node} node
 */
function refuseOverriding(checker, node) {
  if (!ts.isClassElement(node) || !ts.isClassLike(node.parent) || !node.name) return;
  const clause = node.parent.heritageClauses?.find(
    ({ token }) => token === ts.SyntaxKind.ExtendsKeyword,
  );
  const base = clause && checker.getTypeAtLocation(clause.types[0]);
  const overridden = base?.getProperty(node.name.getText())?.valueDeclaration;
  if (isTagged(overridden)) cannotInline(overridden, 'a subclass overrides it');
}

/**
 * @param {ts.TypeChecker} checker
 * @param {ts.Node} node
 */
function markCall(checker, node) {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return;
  const { name, expression } = node.expression;
  const declarations = checker.getSymbolAtLocation(name)?.declarations ?? [];
  const [method] = declarations;
  if (declarations.length !== 1 || !isTagged(method) || !ts.isMethodDeclaration(method)) return;
  // A type such as Pick<Tape, 'op'> names the method too, but any object can have that type.
  const receiver = checker.getApparentType(checker.getTypeAtLocation(expression));
  if (((receiver.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) === 0) return;
  ts.addSyntheticLeadingComment(name, ts.SyntaxKind.MultiLineCommentTrivia, markFor(method));
}

/**
 * @param {ts.Program} program
 * @returns {ts.TransformerFactory<ts.SourceFile>}
 */
export function markCalls(program) {
  const checker = program.getTypeChecker();
  return () => (file) => {
    walk(file, (node) => {
      refuseOverriding(checker, node);
      markCall(checker, node);
    });
    return file;
  };
}
