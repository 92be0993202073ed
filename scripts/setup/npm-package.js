import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inRoot, run, runNpm, say, SetupError, withScratch } from './tools.js';

/** @typedef {{ spec: string, integrity: string }} Pinned */

/**
 * Unpacks an npm package, or some files of it, into the empty `folder`, and runs none of it.
 * @param {Pinned} pinned
 * @param {string} folder
 * @param {string[]} [files]
 * @returns {string} The package's own folder.
 */
export function unpackPackage({ spec, integrity }, folder, files = []) {
  runNpm(['pack', spec, '--ignore-scripts', '--pack-destination', folder], folder);
  const [tarball] = readdirSync(folder);
  const hash = createHash('sha512').update(readFileSync(join(folder, tarball)));
  const found = `sha512-${hash.digest('base64')}`;
  if (found !== integrity)
    throw new SetupError(
      `${spec} has the hash ${found}, not the pinned ${integrity}. It was not unpacked.`,
    );
  const members = files.map((file) => `package/${file}`);
  run('tar', ['--no-same-owner', '-xzf', tarball, ...members], { cwd: folder });
  return join(folder, 'package');
}

/**
 * The folder of a tool that only some scripts need. It is fetched into build/ on first use.
 * @param {Pinned} pinned
 * @param {string[]} [files]
 */
export function ensureTool(pinned, files) {
  const name = pinned.spec.replace(/^@/, '').replace(/[/@]/g, '-');
  const folder = inRoot('build', 'tools', name);
  if (existsSync(folder)) return folder;
  say(`downloading ${pinned.spec} into build/`);
  mkdirSync(dirname(folder), { recursive: true });
  withScratch(name, (scratch) => {
    renameSync(unpackPackage(pinned, scratch, files), folder);
  });
  return folder;
}
