import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { hasCommand, inRoot, run, say, SetupError, withScratch } from './tools.js';

export const VULKAN_HEADERS = inRoot('vendor', 'include');
const CORE_HEADER = join('vulkan', 'vulkan_core.h');

/** @param {string} folder */
function hasUsableHeaders(folder) {
  const path = join(folder, CORE_HEADER);
  return existsSync(path) && readFileSync(path, 'utf8').includes('#define VK_VERSION_1_3 1');
}

/** @param {string} folder */
function copyHeaders(folder) {
  // The core header goes last, since it marks the copy as complete.
  for (const path of ['vk_video', join('vulkan', 'vk_platform.h'), CORE_HEADER]) {
    if (existsSync(join(folder, path)))
      cpSync(join(folder, path), join(VULKAN_HEADERS, path), {
        recursive: true,
        dereference: true,
      });
  }
}

/** With lists and a cache of its own, apt needs no root. */
function downloadFromDebian() {
  say('downloading the Vulkan headers (libvulkan-dev) into vendor/');
  withScratch('apt', (scratch) => {
    mkdirSync(join(scratch, 'lists', 'partial'), { recursive: true });
    const options = [
      `Dir::State::Lists=${join(scratch, 'lists')}`,
      `Dir::Cache=${scratch}`,
      'Debug::NoLocking=1',
      `APT::Sandbox::User=${userInfo().username}`,
    ].flatMap((option) => ['-o', option]);
    run('apt-get', [...options, 'update']);
    run('apt-get', [...options, 'download', 'libvulkan-dev'], { cwd: scratch });
    const archive = readdirSync(scratch).find((name) => name.endsWith('.deb')) ?? '';
    run('dpkg-deb', ['--extract', archive, 'unpacked'], { cwd: scratch });
    const include = join(scratch, 'unpacked', 'usr', 'include');
    if (hasUsableHeaders(include)) copyHeaders(include);
  });
}

/** Puts the Khronos headers in vendor/, from where they are built with and packed. */
export function ensureVulkanHeaders() {
  if (hasUsableHeaders(VULKAN_HEADERS)) return;
  const sdk = process.env.VULKAN_SDK;
  const candidates = [
    ...(sdk ? [join(sdk, 'include'), join(sdk, 'Include')] : []),
    '/usr/local/include',
    '/usr/include',
    '/opt/homebrew/include',
  ];
  const found = candidates.find(hasUsableHeaders);
  if (found) copyHeaders(found);
  else if (hasCommand('apt-get')) downloadFromDebian();
  if (hasUsableHeaders(VULKAN_HEADERS)) return;
  throw new SetupError(
    'The Vulkan headers (1.3 or later) were not found. Install the Vulkan SDK and set VULKAN_SDK, or ' +
      'install the package vulkan-headers (Fedora, Arch, Homebrew) or libvulkan-dev (Debian, Ubuntu).',
  );
}
