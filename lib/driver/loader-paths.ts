import { posix } from 'node:path';

/** Where the system's Vulkan may be, best first. A bare name is left to the system's own search. */
export function loaderPaths(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[] {
  if (platform === 'win32') return ['vulkan-1.dll'];
  if (platform !== 'darwin') return ['libvulkan.so.1', 'libvulkan.so'];
  // macOS searches none of these for Node. The SDK's installer copies into /usr/local.
  const prefixes = [
    env.VULKAN_SDK,
    env.HOMEBREW_PREFIX,
    '/opt/homebrew',
    '/usr/local',
    '/opt/local',
  ];
  const folders = prefixes.flatMap((prefix) => (prefix ? posix.join(prefix, 'lib') : []));
  // MoltenVK works without the loader, but then takes no layer.
  return ['libvulkan.1.dylib', 'libMoltenVK.dylib'].flatMap((name) =>
    [...new Set(['', ...folders])].map((folder) => posix.join(folder, name)),
  );
}
