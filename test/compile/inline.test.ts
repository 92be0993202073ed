import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { inlineTagged } from '../../scripts/compile/inline.js';
import { markCalls } from '../../scripts/compile/mark-calls.js';

/** Through both halves of the build, as one file. A bare `@inline` stands for the whole comment. */
function build(source: string) {
  const tagged = source.replaceAll('@inline', '\n/** @inline */\n');
  const file = ts.createSourceFile('a.ts', tagged, ts.ScriptTarget.Latest, true);
  const options = { noLib: true, types: [], target: ts.ScriptTarget.ES2023 };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  const program = ts.createProgram([file.fileName], options, host);
  let plain = '';
  program.emit(file, (_, text) => (plain = text), undefined, false, {
    before: [markCalls(program)],
  });
  return { plain, inlined: inlineTagged(plain) };
}

/** What `main` logs and gives, and whether `f` or `g` was on the stack. */
function run(code: string) {
  const logged: unknown[] = [];
  let wasCalled = false;
  const log = (value: unknown) => {
    wasCalled ||= /^ +at (\w+\.)?(f|g) /m.test(new Error().stack ?? '');
    logged.push(value);
    return value;
  };
  logged.push(runInNewContext(`${code}; main()`, { log }));
  return { logged: JSON.stringify(logged), wasCalled };
}

const INLINED: Record<string, string> = {
  'evaluates the receiver and each argument once and in order, even one too many': `
    class A { @inline f(a, b) { log('body'); return b + a + b; } }
    function made(): A { log('receiver'); return new A(); }
    function main() { return [made().f(log(1), log(2), log(3))]; }`,
  'takes the value that a variable had when it was passed': `
    let n = 1;
    @inline function f(a, b) { n++; return log([a, b, n]); }
    function main() { let m = 5; return [f(n, 0), f(m, m++), f(m, ([m] = [9]))]; }`,
  "leaves the caller's variable alone when a parameter is assigned": `
    @inline function f(a) { a += 1; return log(a); }
    function main() { const a = 1; f(a); return [f(a), a]; }`,
  'applies defaults and patterns after all arguments': `
    @inline function f({ a, b: [c], d = a }, e = log('default'), h = e) { return log([a, c, d, e, h]); }
    function main() {
      const given = { get a() { return log('getter'); }, b: [2] };
      return [f(given, log('second')), f(given, undefined, 3), f(given)];
    }`,
  "keeps its variables apart from the caller's, and from those of another copy": `
    @inline function f(x) { const { a } = x; const b = log(a + 1); return { a, b, x: x.a }; }
    function main() { const a = 10, b = { a }; const x = f(b); return [x, f({ a: f(b).b }), a]; }`,
  'keeps apart variables of one name in nested blocks': `
    @inline function f(x) { const a = 1; if (x) { const a = 2; log(a); } return log(a); }
    function main() { return [f(true), f(false)]; }`,
  'returns early, in an expression': `
    @inline function f(x) { if (x > 0) { if (x > 1) return 'big'; log('one'); } else return; return log('end'); }
    function main() { return [f(0), f(1), f(2)]; }`,
  'returns from loops and from try': `
    @inline function f(list) {
      try { for (const each of list) if (log(each.x)) return each; } catch (error) { return 'caught'; }
    }
    function last() { return f([]); }
    function main() {
      for (const list of [[{ x: 0 }, { x: 1 }, { x: 2 }], [], [null]]) { const found = f(list); log(found); f(list); }
      return last();
    }`,
  'assigns a result, or undefined, to a variable that is also the argument': `
    @inline function f(x) { for (let i = 0; i < 2; i++) if (log(x) === i) return x + 1; }
    function main() { let x = 0; x = f(x); log(x); x = f(x); log(x); x = f(x); return typeof x; }`,
  'starts a variable as undefined each time': `
    @inline function f(x) { let y; if (x) y = x; return log(y); }
    function main() { let i = 2; while ([f(--i)] && i > 0); }`,
  'passes a result up through copies, and leaves only the innermost': `
    @inline function g(x) { for (;;) return log(x); }
    @inline function f(x) { if (x) return g(x); g('else'); }
    function main() { const a = f(1); const b = f(0); f(2); log([a, b]); if (a) f(3); else f(4); return f(0); }`,
  'follows a tagged function that is passed to another': `
    class A { n = 2; @inline f(body, a, b) { const result = body(this, a, b); return result; } }
    @inline function g(self, a) { return log(self.n * a); }
    function main() { return new A().f(g, 21); }`,
  'uses a number as an object, and text that looks like a comment': `
    @inline function f(n) { return log(n.toFixed(1) + '/* a */ // b' + \`\n  \${n} // c\`); } // d
    function main() { return f(4); }`,
};

const LEFT_AS_CALLS: Record<string, string> = {
  'a body with a loop, in an expression': `
    @inline function f() { for (;;) return log(1); }
    function main() { return 1 + f(); }`,
  'a call with no block of its own': `
    @inline function f(x) { const y = log(x); return y; }
    function main(a = f(1)) { return [a, ...[2, 3].map((x) => f(x))]; }`,
  'optional and spread calls': `
    class A { @inline f(x) { return log(x); } }
    function main(a?: A) { return [a?.f(log(1)), new A().f(...[2])]; }`,
  'another function or method of that name': `
    class A { @inline f() { return log('A'); } }
    class B { f() { return log('B'); } }
    @inline function g() { return log('outer'); }
    type Pick<T, K extends keyof T> = { [P in K]: T[P] };
    function main() {
      const g = () => log('inner');
      const picked: Pick<A, 'f'> = new B();
      return [new B().f(), picked.f(), g()];
    }`,
};

const REFUSED: [RegExp, string][] = [
  [/calls itself/, '@inline function f() { f(); } function g() { f(); }'],
  [/a function or class/, '@inline function f() { return () => 1; }'],
  [/a # member/, 'class A { #a; @inline f() { return this.#a; } }'],
  [/arguments/, '@inline function f() { return arguments; }'],
  [/finally/, '@inline function f() { try { return 1; } finally { f.a = 1; } }'],
  [/has this/, '@inline function f() { return this; }'],
  [/lies in a function/, 'function g() { @inline function f() {} }'],
  [/overrides it/, 'class A { @inline f() {} } class B extends A { f() {} }'],
  [/another n hides/, 'let n; @inline function f() { return n; } function g(n) { f(); }'],
  [/another Math hides/, '@inline function f() { return Math.PI; } function g(Math) { f(); }'],
];

describe('Inlining at build time', () => {
  for (const [title, source] of Object.entries(INLINED)) {
    it(title, () => {
      const { plain, inlined } = build(source);
      const expected = run(plain);
      assert.ok(expected.wasCalled);
      assert.deepEqual(run(inlined), { logged: expected.logged, wasCalled: false });
    });
  }

  for (const [title, source] of Object.entries(LEFT_AS_CALLS)) {
    it(`leaves ${title}`, () => {
      const { plain, inlined } = build(source);
      assert.doesNotMatch(inlined, /\$\$/);
      assert.deepEqual(run(inlined), { ...run(plain), wasCalled: true });
    });
  }

  it('drops a tagged function only once nothing names it', () => {
    const { inlined } = build(`
      @inline function unnamed() { return [named]; }
      @inline function named() { return 1; }
      @inline function passed() { return 2; }
      @inline function keep(it) { return [it]; }
      function main() { return [...unnamed(), ...keep(passed)].map((each) => each()); }`);
    assert.equal(run(inlined).logged, '[[1,2]]');
    assert.doesNotMatch(inlined, /function (unnamed|keep)/);
  });

  for (const [message, source] of REFUSED) {
    it(`fails the build: ${message.source}`, () => {
      assert.throws(() => build(source), message);
    });
  }
});
