// Debian's packages of any release and architecture, unpacked into a folder and not installed.
import {
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { userInfo } from 'node:os';
import { basename, join } from 'node:path';
import { hasCommand, PLATFORM, run, say, SetupError, withScratch } from './setup/tools.js';

const KEYRING = '/usr/share/keyrings/debian-archive-keyring.gpg';

/** @typedef {{ suite: string, arch: string, packages: string[] }} Selection */

export class FetchError extends SetupError {}

/**
 * With lists, a cache and an empty list of installed packages of its own, apt needs no root.
 * @param {string} scratch
 * @param {Selection} selection
 */
function download(scratch, { suite, arch, packages }) {
  const isDebian = PLATFORM === 'linux-x64' && hasCommand('apt-get') && existsSync(KEYRING);
  const sources = ['indextargets', '--no-release-info', '--format', '$(REPO_URI)'];
  const mirror =
    isDebian &&
    run('apt-get', sources)
      .split('\n')
      .find((uri) => /\/debian\/?$/.test(uri));
  if (!mirror) throw new SetupError('It needs an x64 Debian whose apt knows a Debian mirror.');
  for (const folder of ['lists/partial', 'archives/partial', 'none'])
    mkdirSync(join(scratch, folder), { recursive: true });
  writeFileSync(
    join(scratch, 'sources.list'),
    `deb [arch=${arch} signed-by=${KEYRING}] ${mirror} ${suite} main\n`,
  );
  const options = [
    `Dir::Etc::SourceList=${join(scratch, 'sources.list')}`,
    `Dir::Etc::SourceParts=${join(scratch, 'none')}`,
    `Dir::State::Lists=${join(scratch, 'lists')}`,
    'Dir::State::Status=/dev/null',
    `Dir::Cache=${scratch}`,
    `APT::Architecture=${arch}`,
    `APT::Architectures=${arch}`,
    'Debug::NoLocking=1',
    `APT::Sandbox::User=${userInfo().username}`,
  ].flatMap((option) => ['-o', option]);
  run('apt-get', [...options, 'update']);
  run('apt-get', [
    ...options,
    'install',
    '--yes',
    '--download-only',
    '--no-install-recommends',
    ...packages,
  ]);
}

/**
 * Unpacks them and all they need into `folder`, unless it is there. Throws a `FetchError` if they
 * cannot be had.
 * @param {string} folder
 * @param {Selection} selection
 */
export function ensureDebianRoot(folder, selection) {
  if (existsSync(folder)) return;
  say(`downloading ${selection.packages[0]} and more from Debian ${selection.suite} into build/`);
  withScratch(basename(folder), (scratch) => {
    try {
      download(scratch, selection);
    } catch (error) {
      throw error instanceof SetupError ? new FetchError(error.message) : error;
    }
    const unpacked = join(scratch, 'root');
    for (const name of readdirSync(join(scratch, 'archives')).filter((each) =>
      each.endsWith('.deb'),
    ))
      run('dpkg-deb', ['--extract', join(scratch, 'archives', name), unpacked]);
    // Newer packages put everything under /usr, and leave these links to the installer.
    for (const name of ['bin', 'lib', 'lib64']) {
      if (!lstatSync(join(unpacked, name), { throwIfNoEntry: false }))
        symlinkSync(`usr/${name}`, join(unpacked, name));
    }
    renameSync(unpacked, folder);
  });
}
