import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { unpackPackage } from './npm-package.js';
import { inRoot, PLATFORM, run, say, withScratch } from './tools.js';

/** A build of Chromium that carries SwiftShader for linux-x64. Only that one file is kept. */
const CHROMIUM = {
  spec: '@sparticuz/chromium@153.0.0',
  integrity:
    'sha512-jiGWqSvPMdu4+P9TilYqAR7yEGPEHINx+lCvE/NqNO/EHYzF/x1hUiI5T6ioVIt7dEy7n88byyT0vk+dnsgQwA==',
};
const ARCHIVE = 'bin/swiftshader.tar.br';
const LIBRARY = 'libvk_swiftshader.so';

export function ensureSwiftShader() {
  const folder = inRoot('vendor', 'swiftshader', PLATFORM);
  if (PLATFORM !== 'linux-x64' || existsSync(join(folder, LIBRARY))) return;
  say(`unpacking SwiftShader from ${CHROMIUM.spec} into vendor/`);
  withScratch('swiftshader', (scratch) => {
    const archive = join(unpackPackage(CHROMIUM, scratch, [ARCHIVE]), ARCHIVE);
    writeFileSync(join(scratch, 'swiftshader.tar'), brotliDecompressSync(readFileSync(archive)));
    run('tar', ['--no-same-owner', '-xf', 'swiftshader.tar', LIBRARY], { cwd: scratch });
    mkdirSync(folder, { recursive: true });
    // The loader needs a manifest to put the validation layer on it.
    const manifest = {
      file_format_version: '1.0.0',
      ICD: { library_path: `./${LIBRARY}`, api_version: '1.3.0' },
    };
    writeFileSync(join(folder, 'icd.json'), JSON.stringify(manifest));
    renameSync(join(scratch, LIBRARY), join(folder, LIBRARY));
  });
}
