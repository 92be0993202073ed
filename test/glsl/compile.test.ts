import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { compileGLSL, type CompileGLSLOptions, GLSLError } from '../../lib/glsl/index.js';
import { openDevice } from '../../lib/index.js';
import { hasCommand, run } from '../../scripts/setup/tools.js';
import { spawnToEnd } from '../support/child.js';
import { closeLater, DRIVER_OPTIONS, requireDriver } from '../support/devices.js';
import { skipForLackOf } from '../support/skips.js';

const storing = (value: string, before = '') => `#version 450
${before}
layout(binding = 0) buffer Out { int result; }; // Größe
void main() { result = ${value}; }
`;

function resultOf(code: Uint8Array) {
  const device = closeLater(openDevice(DRIVER_OPTIONS.SwiftShader));
  const buffer = device.createBuffer({ size: 4, usage: 'storage-buffer' });
  const pipeline = device.createComputePipeline({ code });
  const cmd = device.createCommandBuffer();
  cmd.begin();
  cmd.bindPipeline(pipeline);
  cmd.bindDescriptorSets(0, [pipeline.createDescriptorSet(0, [buffer])]);
  cmd.dispatch(1);
  cmd.end();
  device.queue.submit([cmd]).waitSync();
  return new Int32Array(buffer.read().buffer)[0];
}

async function firstError(compiling: Promise<unknown>) {
  const error = await compiling.then(
    () => undefined,
    (reason: unknown) => reason,
  );
  assert.ok(error instanceof GLSLError, String(error));
  return { ...error.diagnostics[0], whole: error.message };
}

describe('compileGLSL', () => {
  let folder: string;
  function save(name: string, contents: string | Uint8Array) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents, { mode: 0o755 });
  }
  beforeEach(function () {
    requireDriver(this, 'SwiftShader', false);
    folder = mkdtempSync(join(tmpdir(), 'glsl é '));
  });
  afterEach(() => folder && rmSync(folder, { recursive: true, force: true }));

  for (const compiler of ['glslc', 'glslangValidator', '@webgpu/glslang'] as const) {
    describe(`with ${compiler}`, () => {
      const compile = (source: string, options?: CompileGLSLOptions) =>
        compileGLSL(source, { compiler, includePaths: [folder], ...options });
      beforeEach(function () {
        if (!compiler.startsWith('@') && !hasCommand(compiler)) skipForLackOf(this, compiler);
      });

      it('makes code that runs, with defines and includes', async () => {
        save('lib/a.glsl', '#ifndef A\n#define A\n#include "b.glsl"\nint a = b * 2;\n#endif');
        save('lib/b.glsl', Buffer.from('\ufeff#include "a.glsl"\r\nconst int b = 5;', 'utf16le'));
        const includes = `#extension GL_GOOGLE_include_directive : require
          #include "lib/a.glsl"
          #include <lib/a.glsl> // Again.
          /* #include "commented.glsl" */
          #ifdef OFF
          #include "missing.glsl"
          #endif`;
        const defines = { N: -3, ON: true, OFF: false, 'TWICE(x)': '(2 * x)', SH: '$(exit); `x`' };
        const code = await compile(storing('a + TWICE(N) * 100 + ON', includes), { defines });
        assert.equal(resultOf(code), 10 - 600 + 1);
      });

      it('gives the line and text of an error, also in an included file', async () => {
        save('bad.glsl', '/* One,\n two. */\nint x = nothing;');
        const own = await firstError(compile(`\n\n${storing('oops')}`, { defines: { A: 1 } }));
        assert.deepEqual([own.file, own.line], ['', 6]);
        assert.match(own.whole, /line 6: 'oops' : undeclared identifier\n +void main.*oops; }/);
        const { file, line, text } = await firstError(compile(storing('1', '#include "bad.glsl"')));
        assert.deepEqual([file, line, text], [join(folder, 'bad.glsl'), 3, 'int x = nothing;']);
      });

      it('reports an error that has no line', async () => {
        const { line, message } = await firstError(compile('#version 450\n'));
        assert.deepEqual([line, /entry point/.test(message)], [0, true]);
      });
    });
  }

  const compiler = '@webgpu/glslang';

  it('gives the same code however the file was saved', async () => {
    const text = storing('N', '#define N /* a\n b */ 3 + \\\n 4');
    const expected = await compileGLSL(text, { compiler });
    assert.equal(resultOf(expected), 7);
    const windows = text.replaceAll('\n', '\r\n');
    const forms = [
      `\ufeff${text}`,
      text.replaceAll('\n', '\r'),
      text.replaceAll(' ', '\u00a0'),
      Buffer.from(`\ufeff${windows}\x1a`),
      Buffer.from(windows, 'latin1'),
      ...[windows, `\ufeff${windows}`].flatMap((each) => [
        Buffer.from(each, 'utf16le'),
        Buffer.from(each, 'utf16le').swap16(),
      ]),
    ];
    for (const form of forms) assert.deepEqual(await compileGLSL(form, { compiler }), expected);
  });

  it('says which include is missing or includes itself', async () => {
    save('loop.glsl', '#include "loop.glsl"');
    const options = { compiler, includePaths: [pathToFileURL(folder)] } as const;
    const errorWith = (name: string) =>
      firstError(compileGLSL(storing('1', `#include "${name}"`), options));
    assert.match((await errorWith('no.glsl')).whole, /line 2.*includePaths\n +#include "no.glsl"/);
    assert.match((await errorWith('loop.glsl')).whole, /loop.glsl:1.*includes itself/);
  });

  it('takes guarded files that each include all the later ones', async () => {
    const names = Array.from({ length: 40 }, (_, index) => `f${index}`);
    names.forEach((name, index) => {
      const later = names.slice(index + 1).map((each) => `#include "${each}"\n`);
      save(name, `#ifndef G${name}\n#define G${name}\n${later.join('')}int ${name} = 2;\n#endif`);
    });
    const source = storing('f0 + f39', '#include "f0"');
    assert.equal(resultOf(await compileGLSL(source, { compiler, includePaths: [folder] })), 4);
  });

  it('compiles for the stage and target that it is given', async function () {
    if (!hasCommand('glslc')) skipForLackOf(this, 'glslc');
    const source = '#version 450\nlayout(vertices = 3) out;\nvoid main() {}';
    const stage = 'tessellation-control';
    const minors = [undefined, 'vulkan1.3' as const].map(
      async (target) => (await compileGLSL(source, { stage, target }))[5],
    );
    assert.deepEqual(await Promise.all(minors), [3, 6]);
    await assert.rejects(compileGLSL(source, { stage, compiler }), { code: 'NO_COMPILER' });
  });

  const source = storing('1');
  for (const [path, message, given, options] of [
    ['source', /not its path/, 'shaders/blur.comp'],
    ['source', /Begin it with #version/, ''],
    ['source', /as a string/, 7],
    ['source', /SPIR-V already/, Uint32Array.of(0x07230203)],
    ['source', /without an encoding/, Buffer.from(source, 'utf16le').toString()],
    ['stage', /Did you mean 'fragment'/, source, { stage: 'frag' }],
    ['define', /Did you mean 'defines'/, source, { define: {} }],
    ['defines', /letters/, source, { defines: { '-o x': 1 } }],
    ['defines.A', /one line/, source, { defines: { A: '1\n#include "x"' } }],
    ['defines.A', /no comment/, source, { defines: { A: '1 /*' } }],
    ['defines.A', /finite/, source, { defines: { A: NaN } }],
    ['includePaths', /array/, source, { includePaths: '.' }],
    ['includePaths[0]', /string/, source, { includePaths: [null] }],
  ] as const) {
    it(`refuses a bad ${path}: ${message.source}`, () =>
      assert.rejects(compileGLSL(given as never, options as never), { path, message }));
  }

  function inChild(env: NodeJS.ProcessEnv) {
    const code = `require('vulkan-events/glsl').compileGLSL('#version 450\\nx').catch((error) =>
      console.log(error.code, error.message, ['uncaughtException', 'unhandledRejection'].map((name) => process.listenerCount(name))))`;
    return spawnToEnd(process.execPath, ['--eval', code], { env });
  }

  it('falls back on the npm package, which prints nothing and leaves no listener', () => {
    const { stdout, stderr } = inChild({ PATH: '' });
    assert.match(stdout, /^INVALID_GLSL compileGLSL: @webgpu\/glslang refused[^]*\[ 0, 0 \]$/);
    assert.equal(stderr, '');
  });

  it('looks in VULKAN_SDK, and tells a broken compiler from a wrong shader', function () {
    if (!hasCommand('glslangValidator')) skipForLackOf(this, 'glslangValidator');
    save('broken/glslc', '#!/bin/sh\nexit 127');
    mkdirSync(join(folder, 'bin'));
    const real = run('sh', ['-c', 'command -v glslangValidator']).trim();
    symlinkSync(real, join(folder, 'bin', 'glslangValidator'));
    assert.match(inChild({ PATH: '', VULKAN_SDK: folder }).stdout, /glslangValidator refused/);
    assert.match(inChild({ PATH: join(folder, 'broken') }).stdout, /^COMPILER_FAILED .*127/);
  });
});
