// The package as a user gets it: outside the checkout.
import assert from 'node:assert/strict';
import {
  cpSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import * as library from '../../lib/index.js';
import { inRoot, PLATFORM, ROOT, run } from '../../scripts/setup/tools.js';
import { requireCompiler } from '../native/compile.js';
import { spawnToEnd } from '../support/child.js';
import { onDriver } from '../support/devices.js';
import { skipForLackOf } from '../support/skips.js';
import { BARE_MACHINE, emptyProject, newProject, SCRATCH, tarball, tool } from './projects.js';

const EXAMPLE = 'node_modules/vulkan-events/examples/edges.js';

onDriver(
  'SwiftShader',
  'The package',
  () => {
    let project: string;
    const node = (args: string[], cwd = project, binary = process.execPath) =>
      spawnToEnd(binary, args, { cwd, env: BARE_MACHINE });

    function runsTheMainJob(cwd: string, binary?: string) {
      const { ending, stdout, stderr } = node([EXAMPLE], cwd, binary);
      assert.equal(ending, 0, stderr);
      assert.match(stdout, /swiftshader[^]*matches the CPU reference/);
    }

    before(function () {
      requireCompiler(this);
      project = newProject('installed');
    });

    it('is under 10 MB, and brings no dependency', () => {
      assert.ok(statSync(tarball()).size < 10e6);
      assert.deepEqual(
        readdirSync(join(project, 'node_modules')).filter((name) => !name.startsWith('.')),
        ['vulkan-events'],
      );
    });

    it("has the licence texts of its headers and of SwiftShader's parts", () => {
      const read = (path: string) =>
        readFileSync(join(project, 'node_modules/vulkan-events', path), 'utf8');
      const [always] = read('THIRD_PARTY_NOTICES.md').split('## Linked into');
      for (const [, name] of always.matchAll(/`(\S+\.txt)`/g))
        assert.match(read(`vendor/licenses/${name}`), /"AS IS"/);
      for (const [name, holder] of [
        ['subzero', '2014 Google'],
        ['llvm-subzero', '2003-2016 Univ'],
      ])
        assert.match(
          read(`vendor/licenses/${name}.txt`),
          new RegExp(`^[^<]*\\(c\\) ${holder}[^<]*$`),
        );
    });

    it('installs with no script and no warning', () => {
      const args = ['install', '--no-audit', '--no-fund', '--foreground-scripts', tarball()];
      const { ending, stdout, stderr } = spawnToEnd('npm', args, { cwd: emptyProject('quiet') });
      assert.deepEqual([ending, /script|^>/m.test(stdout + stderr)], [0, false], stdout + stderr);
    });

    it('says what to install when it has no GLSL compiler', () => {
      const code = "import('vulkan-events/glsl').then((all) => all.compileGLSL('#version 450'))";
      assert.match(
        node(['--eval', code]).stderr,
        /install glslc.*npm install @webgpu\/glslang[^]*NO_COMPILER/,
      );
    });

    it('runs the main job with no compiler and no Vulkan', () => runsTheMainJob(project));

    it("runs the README's example", () => {
      const [, code, output] =
        /```js\n([^]*?console\.log.*\/\/ (.*)\n[^]*?)```/.exec(
          readFileSync(inRoot('README.md'), 'utf8'),
        ) ?? [];
      writeFileSync(join(project, 'readme.js'), code);
      const { ending, stdout, stderr } = node(['readme.js']);
      assert.deepEqual([ending, stdout], [0, output], stderr);
    });

    it('loads by require, exports what lib/index.ts does, and opens nothing on import', () => {
      const code =
        "console.log(Object.keys(require('vulkan-events')).sort().join(), process.report.getReport().sharedObjects.some((name) => /vulkan_events|libvulkan|swiftshader/.test(name)))";
      assert.equal(
        node(['--input-type=commonjs', '--eval', code]).stdout,
        `${Object.keys(library).sort().join()} false`,
      );
    });

    it('type-checks in a strict project, where the marked mistakes do not', () => {
      cpSync(new URL('must-not-compile.ts', import.meta.url), join(project, 'main.ts'));
      const options = [
        '--noEmit',
        '--strict',
        '--exactOptionalPropertyTypes',
        '--noUncheckedIndexedAccess',
        '--module',
        'node16',
        '--target',
        'es2022',
      ];
      writeFileSync(
        join(project, 'required.cts'),
        `import { openDevice } from 'vulkan-events';
        import { compileGLSL } from 'vulkan-events/glsl';
        void compileGLSL('').then((code) => openDevice().createComputePipeline({ code }));`,
      );
      const { ending, stdout } = node([
        inRoot('node_modules/typescript/bin/tsc'),
        ...options,
        'main.ts',
        'required.cts',
      ]);
      assert.deepEqual([ending, stdout], [0, '']);
    });

    it('needs only an old glibc and libstdc++', function () {
      if (PLATFORM !== 'linux-x64') skipForLackOf(this, 'linux-x64');
      const addon = readFileSync(
        join(project, 'node_modules/vulkan-events/prebuilds', PLATFORM, 'vulkan_events.node'),
        'latin1',
      );
      const newest = (pattern: RegExp) =>
        Math.max(...[...addon.matchAll(pattern)].map(([, minor]) => Number(minor)));
      assert.ok(
        newest(/GLIBC_2\.(\d+)/g) <= 17 && newest(/GLIBCXX_3\.4\.(\d+)/g) <= 22,
        [...addon.matchAll(/GLIBC\w*_[\d.]+/g)].join(),
      );
    });

    it('runs on Node 26', function () {
      this.timeout(600_000);
      const binary = tool(`node-${PLATFORM}/bin/node`);
      assert.ok(
        parseInt(node(['--print', 'process.versions.node'], project, binary).stdout) === 26,
      );
      runsTheMainJob(project, binary);
      const lives = spawnToEnd(
        binary,
        [inRoot('node_modules/mocha/bin/mocha.js'), '--grep', 'A process on SwiftShader'],
        { timeout: 300_000 },
      );
      assert.equal(lives.ending, 0, lives.stdout);
    });

    it('with no prebuild and no driver, says so, and the command that it names mends it', function () {
      this.timeout(600_000);
      const cwd = newProject('unbuilt');
      const installed = (...parts: string[]) => join(cwd, 'node_modules/vulkan-events', ...parts);
      renameSync(installed('vendor/swiftshader'), installed('vendor/away'));
      const doctor = node([installed('bin/vulkan-events.js'), 'doctor'], cwd);
      assert.deepEqual([doctor.ending, doctor.stdout.endsWith('Nothing works.')], [1, true]);
      assert.match(node([EXAMPLE], cwd).stderr, /NO_DRIVER/);
      renameSync(installed('vendor/away'), installed('vendor/swiftshader'));
      rmSync(installed('prebuilds'), { recursive: true });
      assert.match(node([EXAMPLE], cwd).stderr, /no prebuilt addon .* npx vulkan-events build/);
      run('npx', ['vulkan-events', 'build'], { cwd });
      runsTheMainJob(cwd);
    });

    it('builds when installed from a git URL', function () {
      this.timeout(900_000);
      // A repository of the working tree, so that what is tested need not be committed.
      const repository = join(SCRATCH, 'repository');
      const git = (...args: string[]) =>
        run('git', [
          '--git-dir',
          repository,
          '--work-tree',
          ROOT,
          '-c',
          'user.name=test',
          '-c',
          'user.email=test@example.invalid',
          ...args,
        ]);
      run('git', ['init', '--bare', repository]);
      git('add', '--all');
      git('commit', '--message', 'Working tree');
      runsTheMainJob(newProject('cloned', `git+file://${repository}`));
    });
  },
  false,
);
