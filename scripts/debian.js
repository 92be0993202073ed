import { hasCommand, run, say } from './setup/tools.js';

/**
 * Installs system packages if this is a Debian-like machine and we may, saying so first.
 * @param {string[]} packages
 * @param {string} purpose
 */
export function tryToInstall(packages, purpose) {
  if (!hasCommand('apt-get')) return;
  const isRoot = process.getuid?.() === 0;
  say(
    `installing the system packages ${packages.join(', ')} with ${isRoot ? '' : 'sudo '}apt-get, ${purpose}`,
  );
  const sudo = isRoot ? [] : ['sudo', ...(process.stdin.isTTY ? [] : ['--non-interactive'])];
  try {
    for (const args of [['update'], ['install', '--yes', '--no-install-recommends', ...packages]]) {
      const [command, ...rest] = [
        ...sudo,
        'env',
        'DEBIAN_FRONTEND=noninteractive',
        'apt-get',
        ...args,
      ];
      run(command, rest);
    }
  } catch (error) {
    say(`could not install them: ${error instanceof Error ? error.message : ''}`);
  }
}
