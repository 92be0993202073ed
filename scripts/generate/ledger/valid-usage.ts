/** validusage.json, and what the sources say of it. */
import { readFileSync } from 'node:fs';
import { relative } from 'node:path';
import { filesUnder, inRoot, ROOT } from '../../setup/tools.js';

export interface ValidUsage {
  'version info': { 'api version': string };
  validation: Record<string, Record<string, { vuid: string }[]>>;
}

/** Named in native/, but never passed to Vulkan. */
const NOT_PASSED = ['VkAllocationCallbacks', 'VkDebugUtilsMessengerCallbackDataEXT'];
/** Passed as words or inside another structure, so that native/ never names them. */
const NOT_NAMED = `VkImageSubresourceLayers VkComponentMapping VkPhysicalDeviceFeatures
  VkPhysicalDeviceVariablePointersFeatures VkPhysicalDeviceMultiviewFeatures`.split(/\s+/);

export function readValidUsage(path: string): ValidUsage {
  return JSON.parse(readFileSync(path, 'utf8')) as ValidUsage;
}

export function vuidsOf({ validation }: ValidUsage, owner: string): string[] {
  return [
    ...new Set(
      Object.values(validation[owner])
        .flat()
        .map(({ vuid }) => vuid),
    ),
  ];
}

function textOf(files: string[]): string {
  return files.map((file) => readFileSync(file, 'utf8')).join('\n');
}

/** The commands and structures that the addon uses, and the rules of shaders. */
export function ownersInUse({ validation }: ValidUsage): string[] {
  const source = textOf([...filesUnder(inRoot('native')), inRoot('lib/tape/ops.ts')]);
  const named = [...source.matchAll(/\bX\((\w+)\)|"(vk\w+)"|\b(Vk\w+)/g)].map(
    (match) => match.at(2) ?? match.at(3) ?? `vk${match[1]}`,
  );
  return [...new Set([...named, ...NOT_NAMED, 'RuntimeSpirv'])]
    .filter((owner) => Object.hasOwn(validation, owner) && !NOT_PASSED.includes(owner))
    .sort();
}

/** The whole VUIDs, and the numbers of VUIDs, that stand in the strings of lib/. */
export function citations(): Set<string> {
  const source = textOf(filesUnder(inRoot('lib')).filter((file) => !file.includes('generated')));
  const patterns = [/(?<=['`])VUID-[\w-]+(?=['`])/g, /(?<=[-'`])[01]\d{4}(?=['`])/g];
  return new Set(patterns.flatMap((pattern) => source.match(pattern) ?? []));
}

/** Codes that lib/ cites and the spec lacks. One that is put together must at least fit some VUID. */
export function unknownCitations(validUsage: ValidUsage): string[] {
  const known = Object.keys(validUsage.validation)
    .flatMap((owner) => vuidsOf(validUsage, owner))
    .join('\n');
  return filesUnder(inRoot('lib')).flatMap((file) => {
    const source = readFileSync(file, 'utf8');
    const whole = [...source.matchAll(/['`](VUID-(?:[\w-]|\$\{[^}]*\})+)['`]/g)].map(
      (match) => match[1],
    );
    const endings = [...source.matchAll(/['`]((?:(?!VUID)[\w${}]+-)?[01]\d{4})['`]/g)].map(
      (match) => `VUID-\${owner}-${match[1]}`,
    );
    return [...whole, ...endings]
      .filter((code) => !new RegExp(`^${code.replace(/\$\{[^}]*\}/g, '.+')}$`, 'm').test(known))
      .map((code) => `${relative(ROOT, file)}: ${code}`);
  });
}
