// Set-up runs before anything is installed, so it is plain JavaScript with no dependencies.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..', '..');
export const PLATFORM = `${process.platform}-${process.arch}`;

/** A problem that the message alone explains. */
export class SetupError extends Error {}

/** @param {string[]} parts */
export function inRoot(...parts) {
  return join(ROOT, ...parts);
}

/**
 * On stderr, since npm reads the stdout of `npm pack --json`.
 * @param {string} message
 */
export function say(message) {
  console.error(`vulkan-events: ${message}`);
}

/** @param {string} command */
export function hasCommand(command) {
  return spawnSync(command, ['--version'], { stdio: 'ignore' }).error === undefined;
}

/**
 * Runs a command, showing its output only if it fails, unless `show` is set.
 * @param {string} command
 * @param {string[]} args
 * @param {{ cwd?: string, show?: boolean, env?: NodeJS.ProcessEnv }} [options]
 */
export function run(command, args, { cwd = ROOT, show = false, env = process.env } = {}) {
  const result = spawnSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    stdio: show ? 'inherit' : 'pipe',
  });
  if (result.status === 0) return result.stdout;
  const output = result.error ? result.error.message : show ? '' : result.stdout + result.stderr;
  throw new SetupError(`\`${[command, ...args].join(' ')}\` failed.\n${output}`);
}

/**
 * Runs a script of an installed package.
 * @param {string} script
 * @param {string[]} args
 * @param {{ show?: boolean, env?: NodeJS.ProcessEnv }} [options]
 */
export function runTool(script, args, options) {
  return run(process.execPath, [inRoot('node_modules', script), ...args], options);
}

/** On Windows `npm` is a batch file, which only a shell can start. So Node runs npm's own script. */
export function npmCommand() {
  const folders = [dirname(process.execPath), ...(process.env.PATH ?? '').split(delimiter)];
  const installed = process.platform === 'win32' ? folders : [];
  const cli = [
    process.env.npm_execpath ?? '',
    ...installed.map((folder) => join(folder, 'node_modules', 'npm', 'bin', 'npm-cli.js')),
  ].find((path) => path.endsWith('npm-cli.js') && existsSync(path));
  return cli ? [process.execPath, cli] : ['npm'];
}

/**
 * Runs npm with a cache inside the project, so that nothing outside it changes.
 * @param {string[]} args
 * @param {string} [cwd]
 */
export function runNpm(args, cwd = ROOT) {
  // These would carry over from an outer `npm pack --dry-run` or `npm install -g`.
  const all = [...args, '--dry-run=false', '--global=false', '--no-audit', '--no-fund'];
  const [command, ...script] = npmCommand();
  withScratch('npm-cache', (cache) => {
    run(command, [...script, ...all, '--cache', cache], { cwd });
  });
}

/**
 * @param {string} name
 * @param {(folder: string) => void} work
 */
export function withScratch(name, work) {
  const folder = inRoot('build', `scratch-${name}-${process.pid}`);
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * @param {string} path
 * @returns {string[]}
 */
export function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** @typedef {{ inputs: string[], output: string }} Paths */

/** @param {string[]} inputs */
function digestOf(inputs) {
  const hash = createHash('sha256').update(PLATFORM + ROOT);
  for (const file of inputs.flatMap((input) => filesUnder(inRoot(input))))
    hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

/** @param {string} name */
const stampOf = (name) => inRoot('build', 'stamps', name);

/**
 * Whether a step has been done from the same inputs, and its output is still there.
 * @param {string} name
 * @param {Paths} paths
 */
export function isFresh(name, { inputs, output }) {
  return (
    [inRoot(output), stampOf(name)].every(existsSync) &&
    readFileSync(stampOf(name), 'utf8') === digestOf(inputs)
  );
}

/**
 * @param {string} name
 * @param {Paths} paths
 * @param {() => void} work
 */
export function unlessFresh(name, paths, work) {
  if (isFresh(name, paths)) return;
  const digest = digestOf(paths.inputs);
  work();
  mkdirSync(dirname(stampOf(name)), { recursive: true });
  writeFileSync(stampOf(name), digest);
}

/** @param {() => void} main */
export function runScript(main) {
  try {
    main();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    say(error.message);
    process.exit(1);
  }
}
