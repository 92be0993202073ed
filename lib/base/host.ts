/** What test runners and bundlers change around this library: its globals, and where it lies. */
import { existsSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInThisContext } from 'node:vm';
import { VulkanError } from './errors.js';

/** As in package.json. A bundle may be older than the package that is installed beside it. */
export const VERSION = '0.1.0';
const NAME = 'vulkan-events';

/** Jest's `process` is a copy: it never exits, and drivers do not see its `env`. */
export const realProcess = runInThisContext('process') as NodeJS.Process;

/** An ES module has no `__filename`, and the CommonJS build can hold no `import.meta`. */
function fileFromStack(): string {
  const saved = ['prepareStackTrace', 'stackTraceLimit'].map(
    (name) => [name, Reflect.get(Error, name)] as [string, unknown],
  );
  Reflect.set(Error, 'stackTraceLimit', 1);
  Reflect.set(Error, 'prepareStackTrace', (_: Error, frames: NodeJS.CallSite[]) =>
    frames[0].getFileName(),
  );
  const name = new Error().stack ?? '';
  for (const [property, value] of saved) Reflect.set(Error, property, value);
  return name.startsWith('file:') ? fileURLToPath(name) : name;
}

/** The file that this code runs from: one of the library's, or a bundle that has taken it in. */
export const OWN_FILE =
  typeof __filename === 'string' && isAbsolute(__filename) && existsSync(__filename)
    ? __filename
    : fileFromStack();

/** Undefined unless `folder` is this package. */
function versionIn(folder: string): unknown {
  try {
    const text = readFileSync(join(folder, 'package.json'), 'utf8');
    const { name, version } = JSON.parse(text) as { name: unknown; version: unknown };
    return name === NAME ? version : undefined;
  } catch {
    return undefined;
  }
}

const UNBUNDLED_ROOT = dirname(dirname(dirname(OWN_FILE)));

let bundled: boolean | undefined;

export function isBundled(): boolean {
  return (bundled ??= versionIn(UNBUNDLED_ROOT) === undefined);
}

function findFromBundle(): string {
  let problem = 'the installed package was not found in any node_modules above it';
  for (let path = OWN_FILE; isAbsolute(path) && dirname(path) !== path; path = dirname(path)) {
    const folder = join(dirname(path), 'node_modules', NAME);
    const version = versionIn(folder);
    if (version === VERSION) return folder;
    if (typeof version === 'string') problem = `${folder} holds version ${version}`;
  }
  throw new VulkanError(
    'NO_ADDON',
    `${NAME} ${VERSION} was bundled into ${OWN_FILE}, which cannot hold its addon, and ${problem}. ` +
      `Mark it external (esbuild: --external:${NAME}), and install it where the bundle runs.`,
  );
}

let root: string | undefined;

/** The folder that holds package.json, the addons and SwiftShader. */
export function packageRoot(): string {
  return (root ??= isBundled() ? findFromBundle() : UNBUNDLED_ROOT);
}
