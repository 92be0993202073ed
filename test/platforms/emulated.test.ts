import assert from 'node:assert/strict';
import { copyFileSync, cpSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inRoot, npmCommand, run } from '../../scripts/setup/tools.js';
import { type Host, type RunOptions, startQemu, startWine, WORK } from './hosts.js';
import { addTests, install, INSTALLED, PROJECT } from './installed.js';
import { EXAMPLES, TEST_FILES, TESTS_LEFT_OUT } from './selection.js';

const CLI = 'node_modules/vulkan-events/bin/vulkan-events.js';

for (const [platform, emulator, start] of [
  ['win32-x64', 'Wine', startWine],
  ['linux-arm64', 'qemu', startQemu],
] as const) {
  describe(`${platform} under ${emulator}`, () => {
    let host: Host;
    function node(args: string[], options?: RunOptions) {
      const { ending, output } = host.node(args, { cwd: PROJECT, ...options });
      assert.equal(ending, 0, output);
      return output;
    }
    before(async () => {
      install();
      addTests();
      host = await start();
    });
    after(() => (host as Host | undefined)?.stop());

    it('passes the doctor', () => {
      assert.match(node([CLI, 'doctor']), new RegExp(`on ${platform}[^]*llvmpipe[^]*trip: ok`));
    });

    function runsTheReadme(options?: RunOptions) {
      const readme = readFileSync(inRoot('README.md'), 'utf8');
      const [, code, output] = /```js\n([^]*?console\.log.*\/\/ (.*)\n[^]*?)```/.exec(readme) ?? [];
      writeFileSync(join(PROJECT, 'readme.js'), code);
      assert.equal(node(['readme.js'], options).split('\n').at(-1), output);
    }

    it("runs the README's example", () => runsTheReadme());

    for (const path of EXAMPLES) {
      it(`runs ${path}`, () => {
        assert.notEqual(node([`node_modules/vulkan-events/${path}`], { timeout: 900_000 }), '');
      });
    }

    it('passes the tests of events, data and process lives', () => {
      const leftOut = TESTS_LEFT_OUT.map(([title]) => `(?!.*(${title.source}))`).join('');
      const args = [
        ...['../../../../../node_modules/mocha/bin/mocha.js', '--no-config', '--reporter=dot'],
        ...['--require=test/support/hooks.js', '--timeout=300000', '--fail-zero', '--no-color'],
        ...['--grep', `^${leftOut}.* on lavapipe`],
        ...TEST_FILES.map((path) => path.replace(/ts$/, 'js')),
      ];
      const env = { EMULATED: '1', CI: 'true', RUNS: '0.1' };
      const output = node(args, { cwd: INSTALLED, env, timeout: 1_500_000 });
      for (const line of output.match(/\d+ (passing|pending).*|\*\*\*.*/g) ?? [])
        console.log(`      ${line}`);
      assert.ok(Number(/(\d+) passing/.exec(output)?.[1]) > 80, output);
    });

    if (platform !== 'win32-x64') return;

    it('loads in a host that is not named node.exe', () => {
      const program = join(WORK, 'electron.exe');
      copyFileSync(host.program, program);
      runsTheReadme({ program });
    });

    it('lets set-up start npm, laid out as the installer does', () => {
      const program = join(WORK, 'Program Files', 'node.exe');
      const cli = npmCommand().at(1) ?? realpathSync(run('sh', ['-c', 'command -v npm']).trim());
      cpSync(dirname(dirname(cli)), join(dirname(program), 'node_modules/npm'), {
        recursive: true,
      });
      copyFileSync(host.program, program);
      const code =
        "require('./node_modules/vulkan-events/scripts/setup/tools.js').runNpm(['pkg', 'set', 'description=a & b'], '.')";
      node(['--input-type=commonjs', '--eval', code], { program });
      assert.match(readFileSync(join(PROJECT, 'package.json'), 'utf8'), /"a & b"/);
    });
  });
}
