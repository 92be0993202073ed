// What can be read from the addons without running them. For macOS that is all there is.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { inRoot, run } from '../../scripts/setup/tools.js';
import { install, INSTALLED, TARBALL } from './installed.js';

const addonOf = (platform: string) => join(INSTALLED, 'prebuilds', platform, 'vulkan_events.node');
const dump = (platform: string, ...options: string[]) =>
  run('llvm-objdump', [...options, addonOf(platform)]);
const all = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, each]) => each);

const NODE_API_8 = Object.values<string[]>(
  createRequire(import.meta.url)('node-api-headers').symbols.v8,
).flat();

/** Compares each page with its hash in the signature's code directory, as the kernel does. */
function checkSignature(file: Buffer, start: number) {
  assert.equal(file.readUInt32BE(start), 0xfade0cc0);
  const directory = file.subarray(start + file.readUInt32BE(start + 16));
  const [magic, , , flags, hashes, , , pageCount, limit] = Array.from({ length: 9 }, (_, index) =>
    directory.readUInt32BE(index * 4),
  );
  const [AD_HOC, SHA_256, pageSize] = [2, 2, 2 ** directory[39]];
  assert.deepEqual(
    [magic, flags & AD_HOC, directory[37], limit, pageCount],
    [0xfade0c02, AD_HOC, SHA_256, start, Math.ceil(start / pageSize)],
  );
  for (let page = 0; page < pageCount; page++) {
    const bytes = file.subarray(page * pageSize, Math.min((page + 1) * pageSize, limit));
    const stored = directory.subarray(hashes + page * 32).subarray(0, 32);
    assert.deepEqual(createHash('sha256').update(bytes).digest(), stored, `page ${page}`);
  }
}

describe('The release tarball', () => {
  before(install);

  it('carries five addons in under 10 MB', () => {
    assert.deepEqual(readdirSync(join(INSTALLED, 'prebuilds')).sort(), [
      'darwin-arm64',
      'darwin-x64',
      'linux-arm64',
      'linux-x64',
      'win32-x64',
    ]);
    console.log(`      ${statSync(TARBALL).size} bytes`);
    assert.ok(statSync(TARBALL).size < 10e6);
  });

  it('has each licence text that its notices name, and no other', () => {
    const named = all(readFileSync(inRoot('THIRD_PARTY_NOTICES.md'), 'utf8'), /`(\S+\.txt)`/g);
    assert.deepEqual(new Set(readdirSync(join(INSTALLED, 'vendor/licenses'))), new Set(named));
  });

  it('needs only parts of Windows on win32-x64', () => {
    const libraries = all(dump('win32-x64', '--private-headers'), /DLL Name: (\S+)/g);
    assert.deepEqual(
      libraries.filter((name) => !name.startsWith('api-ms-win-crt-')),
      ['KERNEL32.dll'],
    );
  });

  it('needs only glibc 2.17 on linux-arm64', () => {
    const headers = dump('linux-arm64', '--private-headers');
    assert.deepEqual(new Set(all(headers, /\b(GLIBC\w*_[\d.]+)/g)), new Set(['GLIBC_2.17']));
    assert.doesNotMatch(headers, /NEEDED +lib(stdc\+\+|c\+\+|gcc)/);
  });

  for (const [platform, processor, oldest] of [
    ['darwin-arm64', 'ARM64', '11.0'],
    ['darwin-x64', 'X86_64', '10.15'],
  ]) {
    describe(platform, () => {
      it(`is a library for macOS ${oldest} that needs only libSystem`, () => {
        const headers = dump(platform, '--macho', '--private-headers');
        assert.match(headers, new RegExp(`MH_MAGIC_64 +${processor} .* DYLIB `));
        assert.deepEqual(all(headers, /minos (\S+)/g), [oldest]);
        assert.deepEqual(all(headers, /LC_LOAD_\w*DYLIB\n.*\n +name (\S+)/g), [
          '/usr/lib/libSystem.B.dylib',
        ]);
      });

      it('exports its entry point, and none of its own code', () => {
        const exported = all(dump(platform, '--macho', '--exports-trie'), /^0x\w+ +(\S+)/gm);
        assert.ok(exported.includes('_napi_register_module_v1'));
        assert.deepEqual(
          exported.filter((name) => /2ve|4Napi/.test(name)),
          [],
        );
      });

      // The linker leaves whatever it cannot find to the host, a misspelt function too.
      it('asks the host for nothing but Node-API 8', () => {
        const binds = dump(platform, '--macho', '--bind', '--lazy-bind');
        const fromHost = all(binds, /flat-namespace +_?(\S+)/g);
        assert.ok(fromHost.includes('napi_create_function'));
        assert.deepEqual(
          fromHost.filter((name) => !NODE_API_8.includes(name)),
          [],
        );
      });

      // Intel Macs load unsigned code.
      if (processor !== 'ARM64') return;
      it('has a signature that matches it, and would not after a change', () => {
        const headers = dump(platform, '--macho', '--private-headers');
        const start = Number(/LC_CODE_SIGNATURE\n.*\n +dataoff (\d+)/.exec(headers)?.[1]);
        const file = readFileSync(addonOf(platform));
        checkSignature(file, start);
        file[start - 1] ^= 1;
        assert.throws(() => checkSignature(file, start), /page/);
      });
    });
  }
});
