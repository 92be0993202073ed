// The installed package under the test runners, runtimes and bundlers that people use.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inRoot, PLATFORM } from '../../scripts/setup/tools.js';
import { spawnToEnd } from '../support/child.js';
import { requireDriver } from '../support/devices.js';
import { skipForLackOf } from '../support/skips.js';
import { emptyProject, newProject, SCRATCH, tarball, tool } from './projects.js';

const NAMES = '{ Device, openDevice, ValidationError }';
const IMPORTS = `import assert from 'node:assert/strict';
  import ${NAMES} from 'vulkan-events';
  import { compileGLSL } from 'vulkan-events/glsl';`;
const REQUIRES = `const assert = require('node:assert/strict');
  const ${NAMES} = require('vulkan-events');
  const { compileGLSL } = require('vulkan-events/glsl');`;

/** A compiled shader, an awaited submit, data, a refusal and disposal. */
const JOB = `async function job(options) {
  const device = openDevice({ hazards: true, ...options });
  const buffer = device.createBuffer({ size: 8, usage: 'storage-buffer' });
  buffer.write(Uint32Array.of(20, 21));
  const code = await compileGLSL(\`#version 450
    layout(binding = 0) buffer Data { uint data[]; };
    void main() { data[gl_GlobalInvocationID.x] *= BY; }\`, { defines: { BY: 2 } });
  const pipeline = device.createComputePipeline({ code });
  const cmd = device.createCommandBuffer();
  cmd.begin();
  cmd.bindPipeline(pipeline);
  cmd.bindDescriptorSets(0, [pipeline.createDescriptorSet(0, [buffer])]);
  cmd.dispatch(2);
  cmd.end();
  await device.queue.submit([cmd]).wait();
  assert.equal(new Uint32Array(buffer.read().buffer).join(), '40,42');
  assert.throws(() => buffer.read(9), ValidationError);
  await assert.rejects(compileGLSL('#version 450\\nx'), ValidationError);
  assert.ok(device instanceof Device && !('undefined' in device));
  const { name } = device.info;
  buffer[Symbol.dispose]();
  assert.ok(buffer.destroyed);
  device[Symbol.dispose]();
  return name;
}`;
const script = (head: string) =>
  `${head}\n${JOB}\njob().then((name) => console.log('done on', name));`;
const suite = (head: string) =>
  `${head}\n${JOB}\ntest('the job', async () => assert.match(await job(), /SwiftShader/), 60000);`;

describe('The installed package', () => {
  let project: string;
  const env = {
    PATH: '',
    HOME: SCRATCH,
    CI: 'true',
    NO_COLOR: '1',
    DO_NOT_TRACK: '1',
    DENO_NO_UPDATE_CHECK: '1',
    VULKAN_EVENTS_DRIVER: 'swiftshader',
  };
  const attempt = (command: string, args: string[], cwd = project) =>
    spawnToEnd(command, args, { cwd, env, timeout: 300_000 });
  function succeed(command: string, args: string[], cwd?: string) {
    const { ending, stdout, stderr } = attempt(command, args, cwd);
    assert.equal(ending, 0, stdout + stderr);
    return stdout + stderr;
  }
  const node = (args: string[], cwd?: string) => succeed(process.execPath, args, cwd);
  const save = (name: string, text: string, cwd = project) => writeFileSync(join(cwd, name), text);
  const addPeer = (cwd: string) =>
    cpSync(inRoot('node_modules/@webgpu'), join(cwd, 'node_modules/@webgpu'), { recursive: true });

  before(function () {
    if (PLATFORM !== 'linux-x64') skipForLackOf(this, 'linux-x64');
    project = newProject('tools', tarball(), {});
    addPeer(project);
    save('job.mjs', script(IMPORTS));
    save('job.cjs', script(REQUIRES));
  });

  it('has one copy of its classes for require and import', () => {
    const code = `for (const name of ['vulkan-events', 'vulkan-events/glsl'])
      import(name).then((all) => (assert.deepStrictEqual({ ...all }, require(name)), console.log('same')))`;
    assert.equal(node(['--no-experimental-require-module', '--eval', code]), 'same\nsame');
  });

  it('passes under node:test', () => {
    const head = `${IMPORTS}\nimport { test } from 'node:test';`;
    save('plain.mjs', suite(head));
    assert.match(node(['--test', '--test-reporter=tap', 'plain.mjs']), /# pass 1\n/);
  });

  const jest = (...args: string[]) =>
    node([tool('jest/bin/jest.js'), '--no-watchman', `--cacheDirectory=${SCRATCH}/jest`, ...args]);

  it("passes under Jest's default configuration, in more files than Node likes listeners", () => {
    for (let index = 0; index < 12; index++) save(`many${index}.test.js`, suite(REQUIRES));
    const output = jest('--runInBand', 'many');
    assert.match(output, /Tests: +12 passed, 12 total/);
    assert.doesNotMatch(output, /Warning/);
  });

  it('puts the layer on SwiftShader under Jest, whose process.env is a copy', function () {
    requireDriver(this, 'SwiftShader', true);
    save('layer.test.js', suite(REQUIRES).replace('await job()', 'await job({ layer: true })'));
    assert.match(jest('layer'), /Tests: +1 passed, 1 total/);
  });

  for (const pool of ['forks', 'threads', 'vmThreads']) {
    it(`passes under Vitest's ${pool}`, () => {
      save('vite.spec.mjs', suite(IMPORTS));
      const args = ['run', '--globals', `--pool=${pool}`, 'vite.spec'];
      assert.match(node([tool('vitest/vitest.mjs'), ...args]), /Tests +1 passed \(1\)/);
    });
  }

  for (const file of ['job.mjs', 'job.cjs']) {
    it(`runs ${file} in Bun`, () => {
      const bun = tool('@oven/bun-linux-x64-baseline/bin/bun');
      assert.match(succeed(bun, ['--no-install', file]), /^done on SwiftShader/);
    });

    it(`runs ${file} in Deno`, () => {
      const deno = tool('@deno/linux-x64-glibc/deno');
      assert.match(succeed(deno, ['run', '--allow-all', file]), /^done on SwiftShader/);
    });
  }

  it('runs when pnpm has installed it', () => {
    const cwd = emptyProject('pnpm');
    const options = ['--offline', '--ignore-scripts', '--config.auto-install-peers=false'];
    const peer = `file:${inRoot('node_modules/@webgpu/glslang')}`;
    node([tool('pnpm/bin/pnpm.cjs'), 'add', ...options, tarball(), peer], cwd);
    save('job.js', script(IMPORTS), cwd);
    assert.match(node(['job.js'], cwd), /^done on SwiftShader/);
  });

  for (const [format, outfile] of [
    ['esm', 'out/deep/bundle.mjs'],
    ['cjs', 'out/bundle.cjs'],
  ]) {
    describe(`bundled by esbuild as ${format}`, () => {
      before(() => {
        const options = ['--bundle', '--minify', '--platform=node', '--log-level=warning'];
        const args = ['job.mjs', ...options, `--format=${format}`, `--outfile=${outfile}`];
        assert.equal(succeed(tool('@esbuild/linux-x64/bin/esbuild'), args), '');
      });

      it('finds the installed package, from any working folder', () => {
        assert.match(node([join(project, outfile)], '/'), /^done on SwiftShader/);
      });

      it('says to mark it external where that is gone, or of another version', () => {
        const cwd = emptyProject(`moved-${format}`);
        cpSync(join(project, outfile), join(cwd, outfile));
        const complaint = () => attempt(process.execPath, [outfile], cwd).stderr.slice(-3000);
        assert.match(complaint(), /was not found.*--external:vulkan-events[^]*NO_ADDON/);
        const manifest = JSON.parse(readFileSync(inRoot('package.json'), 'utf8'));
        mkdirSync(join(cwd, 'node_modules/vulkan-events'), { recursive: true });
        const other = JSON.stringify({ ...manifest, version: '0.0.1' });
        save('node_modules/vulkan-events/package.json', other, cwd);
        assert.match(complaint(), /holds version 0\.0\.1/);
      });
    });
  }
});
