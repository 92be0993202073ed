// What the two halves of inlining agree on: the tag, and how a call of a tagged method is marked.
import ts from 'typescript';

/** @typedef {(ts.FunctionDeclaration | ts.MethodDeclaration) & { body: ts.Block }} Callee */

/**
 * @param {ts.Node | undefined} node
 * @returns {node is Callee}
 */
export function isTagged(node) {
  return (
    node !== undefined &&
    (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) &&
    node.body !== undefined &&
    ts.getJSDocTags(node).some(({ tagName }) => tagName.text === 'inline')
  );
}

/**
 * `Tape.op`, or a function's name.
 * @param {Callee} callee
 */
export function nameOf({ name, parent }) {
  const own = name?.getText() ?? '';
  return ts.isClassLike(parent) ? `${parent.name?.text ?? ''}.${own}` : own;
}

/**
 * The text of the comment before a method's name in a call.
 * @param {Callee} method
 */
export function markFor(method) {
  return `inline ${nameOf(method)}`;
}

/** @param {ts.PropertyAccessExpression} access */
export function markOn(access) {
  const between = access.getSourceFile().text.slice(access.expression.end, access.name.getStart());
  return /\/\*(inline [\w.$]+)\*\//.exec(between)?.[1];
}

/**
 * @param {ts.Node} node
 * @param {(node: ts.Node) => void} visit
 */
export function walk(node, visit) {
  visit(node);
  ts.forEachChild(node, (child) => {
    walk(child, visit);
  });
}

/**
 * @param {Callee} callee
 * @param {string} why
 * @returns {never}
 */
export function cannotInline(callee, why) {
  throw new Error(`${nameOf(callee)} cannot be inlined: ${why}.`);
}
