// Copies the bodies of functions and methods tagged @inline into their callers, in a whole bundle,
// where each can see the names that the other does. docs/architecture.md says why.
import ts from 'typescript';
import { Bundle, isVariable } from './bundle.js';
import { cannotInline, isTagged, walk } from './inline-tag.js';

/** @import { Callee } from './inline-tag.js' */

/**
 * One copy of a callee.
 * @typedef {object} Copy
 * @property {Callee} callee
 * @property {Copy | null} caller
 * @property {ts.Node} site The outermost call, whose scope the copy lands in.
 * @property {Map<ts.Symbol | 'this', string>} names What stands for each of its variables.
 * @property {Map<ts.Symbol | undefined, Callee | undefined>} callbacks By parameter.
 * @property {string} sink What a result is written after: '', 'return' or 'x ='.
 * @property {string} label
 */

const COMMENTS_AND_INDENTS = /\/\*.*?\*\/|\/\/[^\n]*|(?<=\n) +/gs;
/** Expressions that have one value throughout a call. */
const FIXED = [
  ts.SyntaxKind.StringLiteral,
  ts.SyntaxKind.TrueKeyword,
  ts.SyntaxKind.FalseKeyword,
  ts.SyntaxKind.NullKeyword,
  ts.SyntaxKind.ThisKeyword,
];

/** @param {ts.Statement | undefined} node */
function statementsOf(node) {
  return node === undefined ? [] : ts.isBlock(node) ? [...node.statements] : [node];
}

/** @type {(node: ts.Statement) => boolean} */
const fitsExpression = (node) =>
  ts.isBlock(node)
    ? node.statements.every(fitsExpression)
    : ts.isIfStatement(node)
      ? [node.thenStatement, ...statementsOf(node.elseStatement)].every(fitsExpression)
      : ts.isReturnStatement(node) ||
        ts.isExpressionStatement(node) ||
        ts.isVariableStatement(node);

/** @param {ts.Node} node */
function hasReturn(node) {
  let found = false;
  walk(node, (each) => (found ||= ts.isReturnStatement(each)));
  return found;
}

/**
 * @param {ts.Node} node
 * @returns {node is ts.BinaryExpression}
 */
function isAssignmentToVariable(node) {
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    ts.isIdentifier(node.left)
  );
}

class Inliner {
  #bundle;
  #count = 0;
  /** @type {Set<ts.Node>} */
  #needed = new Set();
  /**
   * What the nearest block must declare. Null where there is none, as in a parameter's default.
   * @type {string[] | null}
   */
  #temporaries = null;

  /** @param {Bundle} bundle */
  constructor(bundle) {
    this.#bundle = bundle;
  }

  /** Without the tagged functions that nothing names any more, which would only slow each import. */
  writeBundle() {
    const { statements } = this.#bundle.file;
    /** @type {Map<ts.Node, string>} */
    const written = new Map();
    for (const each of statements) if (!isTagged(each)) this.#needed.add(each);
    for (const each of this.#needed) written.set(each, this.write(each, null));
    return statements.flatMap((each) => written.get(each) ?? []).join('\n');
  }

  /**
   * @param {ts.Node} node
   * @param {Copy | null} copy
   * @returns {string}
   */
  write(node, copy) {
    const named = isVariable(node) && this.#calleeOf(node, copy);
    if (named) this.#needed.add(named);
    if (copy && isVariable(node)) return this.#writeVariable(node, copy);
    if (copy && node.kind === ts.SyntaxKind.ThisKeyword) return copy.names.get('this') ?? '';
    if (ts.isBlock(node)) return this.#inBlock(() => this.#writeParts(node, copy).slice(1, -1));
    if (ts.isFunctionLike(node) || ts.isClassLike(node))
      return this.#declaringIn(null, () => this.#writeParts(node, copy));
    return (
      this.#writeStatement(node, copy) ??
      this.#callAsExpression(node, copy) ??
      this.#writeParts(node, copy)
    );
  }

  /** @type {(node: ts.Node, copy: Copy | null) => string} */
  #writeParts(node, copy) {
    const { text } = this.#bundle.file;
    let written = '';
    let at = node.getStart();
    /** @param {number} end */
    const upTo = (end) =>
      copy ? text.slice(at, end).replace(COMMENTS_AND_INDENTS, '') : text.slice(at, end);
    ts.forEachChild(node, (child) => {
      written += upTo(child.getStart()) + this.write(child, copy);
      at = child.end;
    });
    return written === '' ? text.slice(at, node.end) : written + upTo(node.end);
  }

  /** @type {(temporaries: string[] | null, write: () => string) => string} */
  #declaringIn(temporaries, write) {
    const outer = this.#temporaries;
    this.#temporaries = temporaries;
    const written = write();
    this.#temporaries = outer;
    return written;
  }

  /** @param {() => string} write */
  #inBlock(write) {
    /** @type {string[]} */
    const temporaries = [];
    const written = this.#declaringIn(temporaries, write);
    return `{${temporaries.length > 0 ? ` let ${temporaries.join(', ')};` : ''}${written}}`;
  }

  /** @param {string} name */
  #unique(name) {
    return `${name}$$${++this.#count}`;
  }

  /** @param {string} name */
  #temporary(name) {
    const temporary = this.#unique(name);
    this.#temporaries?.push(temporary);
    return temporary;
  }

  /** @type {(node: ts.Identifier, copy: Copy) => string} */
  #writeVariable(node, { callee, names, site }) {
    const variable = this.#bundle.variableOf(node);
    const declaration = variable?.valueDeclaration?.parent;
    if (!variable || !ts.findAncestor(declaration, (each) => each === callee)) {
      if (this.#bundle.variableOf(node, site) !== variable)
        cannotInline(callee, `another ${node.text} hides its own at ${site.getText()}`);
      return node.text;
    }
    const name = names.get(variable) ?? this.#unique(node.text);
    names.set(variable, name);
    const { parent } = node;
    const isShorthand = ts.isBindingElement(parent)
      ? ts.isObjectBindingPattern(parent.parent) && !parent.propertyName && parent.name === node
      : ts.isShorthandPropertyAssignment(parent) && parent.name === node;
    return isShorthand ? `${node.text}: ${name}` : name;
  }

  /** @type {(node: ts.Node, copy: Copy | null) => Callee | undefined} */
  #calleeOf(node, copy) {
    return copy?.callbacks.get(this.#bundle.variableOf(node)) ?? this.#bundle.calleeOf(node);
  }

  /** @type {(node: ts.Node, caller: Copy | null) => Copy | undefined} */
  #newCopy(node, caller) {
    if (!this.#temporaries || !ts.isCallExpression(node) || ts.isOptionalChain(node)) return;
    const callee = this.#calleeOf(node.expression, caller);
    if (!callee || node.arguments.some(ts.isSpreadElement)) return;
    for (let each = caller; each; each = each.caller)
      if (each.callee === callee) cannotInline(callee, 'it calls itself');
    const site = caller?.site ?? node;
    return { callee, caller, site, names: new Map(), callbacks: new Map(), sink: '', label: '' };
  }

  /**
   * The steps that evaluate the arguments in order, and then give the parameters their values.
   * @type {(call: ts.CallExpression, copy: Copy) => string[]}
   */
  #passArguments({ expression, arguments: given }, copy) {
    const { callee, caller, names, callbacks } = copy;
    /** @type {string[]} */
    const steps = [];
    /** @type {(node: ts.Expression, name?: ts.BindingName) => string} */
    const hold = (node, name) => {
      // A callback that is only called is inlined too, and then not needed.
      if (!caller && ts.isIdentifier(node) && this.#bundle.calleeOf(node)) return node.text;
      const text = this.write(node, caller);
      if (ts.isNumericLiteral(node)) return `(${text})`;
      if (ts.isIdentifier(node) ? !this.#bundle.isAssigned(node) : FIXED.includes(node.kind))
        return text;
      const held = this.#temporary(name && ts.isIdentifier(name) ? name.text : 'it');
      steps.push(`${held} = ${text}`);
      return held;
    };
    if (ts.isPropertyAccessExpression(expression)) names.set('this', hold(expression.expression));
    const values = given.map((node, index) => hold(node, callee.parameters.at(index)?.name));
    callee.parameters.forEach(({ name, initializer }, index) => {
      const value = values.at(index) ?? 'undefined';
      const variable = this.#bundle.variableOf(name);
      if (variable && !initializer && !this.#bundle.isAssigned(name)) {
        names.set(variable, value);
        if (index < given.length) callbacks.set(variable, this.#calleeOf(given[index], caller));
      } else {
        const fallback = initializer && `${value} === undefined ? ${this.write(initializer, copy)}`;
        steps.push(this.#assign(name, fallback ? `${fallback} : ${value}` : value, copy));
      }
    });
    return steps;
  }

  /**
   * An expression that stands for a declaration.
   * @type {(target: ts.BindingName, value: string, copy: Copy) => string}
   */
  #assign(target, value, copy) {
    walk(target, (node) => {
      const variable = this.#bundle.variableOf(node);
      if (variable && variable.valueDeclaration === node.parent)
        copy.names.set(variable, copy.names.get(variable) ?? this.#temporary(variable.name));
    });
    return `(${this.write(target, copy)} = ${value})`;
  }

  /** @type {(node: ts.Node, caller: Copy | null) => string | undefined} */
  #callAsExpression(node, caller) {
    const copy = this.#newCopy(node, caller);
    if (!copy || !fitsExpression(copy.callee.body)) return;
    const steps = this.#passArguments(/** @type {ts.CallExpression} */ (node), copy);
    return `(${[...steps, this.#asExpression(statementsOf(copy.callee.body), copy)].join(', ')})`;
  }

  /** @type {(statements: ts.Statement[], copy: Copy) => string} */
  #asExpression(statements, copy) {
    if (statements.length === 0) return 'undefined';
    const [first, ...rest] = statements;
    /** @type {(node: ts.Expression | undefined) => string} */
    const valueOf = (node) => (node ? this.write(node, copy) : 'undefined');
    /** @type {(node: ts.Statement | undefined, then: ts.Statement[]) => string} */
    const branch = (node, then) => this.#asExpression([...statementsOf(node), ...then], copy);
    if (ts.isReturnStatement(first)) return valueOf(first.expression);
    if (ts.isBlock(first)) return branch(first, rest);
    let step;
    if (ts.isIfStatement(first)) {
      const { expression, thenStatement, elseStatement } = first;
      const then = hasReturn(first) ? rest : [];
      step = `(${valueOf(expression)}) ? (${branch(thenStatement, then)}) : (${branch(elseStatement, then)})`;
      if (then === rest) return step;
    } else if (ts.isVariableStatement(first)) {
      step = first.declarationList.declarations
        .map(({ name, initializer }) => this.#assign(name, valueOf(initializer), copy))
        .join(', ');
    } else {
      step = valueOf(/** @type {ts.ExpressionStatement} */ (first).expression);
    }
    return `${step}, ${this.#asExpression(rest, copy)}`;
  }

  /**
   * A call that makes up a statement can take a body with loops and try.
   * @type {(node: ts.Node, copy: Copy | null) => string | undefined}
   */
  #writeStatement(node, copy) {
    if (ts.isExpressionStatement(node)) {
      const { expression: whole } = node;
      return isAssignmentToVariable(whole)
        ? this.#callAsBlock(`${this.write(whole.left, copy)} =`, whole.right, copy)
        : this.#callAsBlock('', whole, copy);
    }
    if (ts.isReturnStatement(node)) {
      const { sink, label } = copy ?? { sink: 'return', label: '' };
      const block = node.expression && this.#callAsBlock(sink, node.expression, copy);
      if (sink === 'return') return block;
      const value = node.expression && !block ? this.write(node.expression, copy) : 'undefined';
      return `{ ${block ?? `${sink} (${value});`} break ${label}; }`;
    }
    if (!ts.isVariableStatement(node)) return;
    const { declarations, flags } = node.declarationList;
    const [{ name, initializer }] = declarations;
    const isPlain = declarations.length === 1 && (flags & ts.NodeFlags.BlockScoped) !== 0;
    if (!isPlain || !ts.isIdentifier(name) || !initializer) return;
    const variable = this.write(name, copy);
    const block = this.#callAsBlock(`${variable} =`, initializer, copy);
    return block && `let ${variable}; ${block}`;
  }

  /** @type {(sink: string, node: ts.Node, caller: Copy | null) => string | undefined} */
  #callAsBlock(sink, node, caller) {
    const fresh = this.#newCopy(node, caller);
    if (!fresh) return;
    const copy = { ...fresh, sink, label: this.#unique(fresh.callee.name?.getText() ?? '') };
    const block = this.#inBlock(() => {
      const steps = this.#passArguments(/** @type {ts.CallExpression} */ (node), copy);
      const body = this.write(copy.callee.body, copy);
      return ` ${[...steps, ''].join('; ')}${body}${sink && ` ${sink} undefined;`} `;
    });
    return `${copy.label}: ${block}`;
  }
}

/** @param {string} code */
export function inlineTagged(code) {
  if (!code.includes('@inline')) return code;
  return new Inliner(new Bundle(code)).writeBundle();
}
