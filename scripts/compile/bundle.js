// What inlining must know of a bundle: its tagged functions, and what each name in it stands for.
import ts from 'typescript';
import { cannotInline, isTagged, markFor, markOn, walk } from './inline-tag.js';

/** @import { Callee } from './inline-tag.js' */

/**
 * What would mean something else, or nothing, in another function.
 * @type {[string, (node: ts.Node) => boolean][]}
 */
const OBSTACLES = [
  ['a function or class', (node) => ts.isFunctionLike(node) || ts.isClassLike(node)],
  ['a # member', ts.isPrivateIdentifier],
  ['a label', ts.isLabeledStatement],
  ['a rest parameter', (node) => ts.isParameter(node) && node.dotDotDotToken !== undefined],
  ['arguments', (node) => ts.isIdentifier(node) && node.text === 'arguments'],
  ['new.target', ts.isMetaProperty],
  ['super', ({ kind }) => kind === ts.SyntaxKind.SuperKeyword],
  ['async', ({ kind }) => kind === ts.SyntaxKind.AsyncKeyword],
  ['finally', (node) => ts.isTryStatement(node) && node.finallyBlock !== undefined],
  [
    'var',
    (node) => ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.BlockScoped) === 0,
  ],
];

/** @param {Callee} callee */
function requireInlinable(callee) {
  if (callee.asteriskToken) cannotInline(callee, 'it is a generator');
  if (ts.findAncestor(callee.parent, ts.isFunctionLike))
    cannotInline(callee, 'it lies in a function');
  walk(callee, (node) => {
    const obstacle = node === callee ? undefined : OBSTACLES.find(([, isOne]) => isOne(node));
    if (obstacle) cannotInline(callee, `it has ${obstacle[0]}`);
    if (node.kind === ts.SyntaxKind.ThisKeyword && ts.isFunctionDeclaration(callee))
      cannotInline(callee, 'it has this, and is no method');
  });
}

/**
 * What a node assigns to, if anything.
 * @param {ts.Node} node
 */
function targetOf(node) {
  const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return kind >= FirstAssignment && kind <= LastAssignment ? node.left : undefined;
  }
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
    return [PlusPlusToken, MinusMinusToken].includes(node.operator) ? node.operand : undefined;
  const isLoop = ts.isForInStatement(node) || ts.isForOfStatement(node);
  return isLoop && !ts.isVariableDeclarationList(node.initializer) ? node.initializer : undefined;
}

export class Bundle {
  /** @type {Map<string | undefined, Callee>} */
  #methods = new Map();
  /** @type {Set<ts.Symbol | undefined>} */
  #assigned = new Set();
  #checker;

  /** @param {string} code */
  constructor(code) {
    // As TypeScript, since for JavaScript the checker takes assignments to be declarations.
    const file = ts.createSourceFile('bundle.ts', code, ts.ScriptTarget.Latest, true);
    const host = { ...ts.createCompilerHost({}), getSourceFile: () => file };
    const options = { noLib: true, noResolve: true, types: [] };
    this.file = file;
    this.#checker = ts.createProgram([file.fileName], options, host).getTypeChecker();
    walk(file, (node) => {
      if (isTagged(node)) this.#addCallee(node);
      const target = targetOf(node);
      if (target && !ts.isPropertyAccessExpression(target) && !ts.isElementAccessExpression(target))
        walk(target, (name) => isVariable(name) && this.#assigned.add(this.variableOf(name)));
    });
  }

  /**
   * Undefined for a global, and for what is no variable's name.
   * @param {ts.Node} node
   * @param {ts.Node} place Where to look it up.
   */
  variableOf(node, place = node) {
    return isVariable(node)
      ? this.#checker.resolveName(node.text, place, ts.SymbolFlags.Value, false)
      : undefined;
  }

  /** @param {ts.Node} name */
  isAssigned(name) {
    return this.#assigned.has(this.variableOf(name));
  }

  /**
   * The tagged function or method that an expression names.
   * @param {ts.Node} node
   */
  calleeOf(node) {
    if (ts.isPropertyAccessExpression(node)) return this.#methods.get(markOn(node));
    const declaration = this.variableOf(node)?.valueDeclaration;
    return isTagged(declaration) && !this.isAssigned(node) ? declaration : undefined;
  }

  /** @param {Callee} callee */
  #addCallee(callee) {
    requireInlinable(callee);
    if (!ts.isMethodDeclaration(callee)) return;
    if (this.#methods.has(markFor(callee))) cannotInline(callee, 'two methods have that name');
    this.#methods.set(markFor(callee), callee);
  }
}

/**
 * As against the name of a property.
 * @param {ts.Node} node
 * @returns {node is ts.Identifier}
 */
export function isVariable(node) {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isBindingElement(parent)) return parent.propertyName !== node;
  const isMember = ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent);
  return !isMember || parent.name !== node;
}
