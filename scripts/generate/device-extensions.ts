/** Every device extension with what it depends on and its features, for `openDevice({ extensions })`. */
import { required } from './extensions.js';
import { attribute, childText, minorVersion, type Registry } from './registry.js';

/** Any one of the lists will do; all names of that list are needed. */
type Alternatives = string[][];

/** In vk.xml, `+` is "and" and `,` is "or"; they bind alike, from the left. */
function parse(tokens: string[]): Alternatives {
  const operand = (): Alternatives => {
    const token = tokens.shift() ?? '';
    return token === '(' ? parse(tokens) : [[token]];
  };
  let result = operand();
  for (let sign = tokens.shift(); sign !== undefined && sign !== ')'; sign = tokens.shift()) {
    const right = operand();
    result =
      sign === ','
        ? [...result, ...right]
        : result.flatMap((left) => right.map((each) => [...left, ...each]));
  }
  return result;
}

function alternativesOf(depends: string, given: ReadonlySet<string>): Alternatives {
  const all = parse(depends.match(/[\w:]+|[(),+]/g) ?? ['VK_VERSION_1_1'])
    .map((names) => [...new Set(names)].filter((name) => !given.has(name)))
    .sort((a, b) => a.length - b.length);
  const isImplied = (names: string[], index: number): boolean =>
    all.slice(0, index).some((shorter) => shorter.every((name) => names.includes(name)));
  return all.filter((names, index) => !isImplied(names, index));
}

function featureStruct(registry: Registry, struct: string): [number, string][] {
  const members = registry.members(struct).slice(2);
  const isFeatures =
    attribute(registry.type(struct), 'structextends').includes('VkPhysicalDeviceFeatures2') &&
    members.every((member) => childText(member, 'type') === 'VkBool32');
  const names = members.map((member) => childText(member, 'name'));
  return isFeatures ? [[registry.sTypeOf(struct), names.join(' ')]] : [];
}

export function deviceExtensionsSource(registry: Registry): string {
  const coreSince = (extension: (typeof registry.extensions)[number]): number =>
    minorVersion(attribute(extension, 'promotedto'));
  // The library needs Vulkan 1.1.
  const given = new Set([
    'VK_VERSION_1_1',
    ...registry.extensions
      .filter((each) => coreSince(each) === 1)
      .map((each) => attribute(each, 'name')),
  ]);
  const rows = registry.extensions
    .filter((extension) => attribute(extension, 'type') === 'device')
    .map((extension) => {
      const structs = required(extension, 'type')
        .filter((type) => /^VkPhysicalDevice\w+Features/.test(type))
        .map((type) => registry.properName(type));
      const row = [
        coreSince(extension),
        alternativesOf(attribute(extension, 'depends'), given).map((names) => names.join(' ')),
        ...[...new Set(structs)].flatMap((struct) => featureStruct(registry, struct)),
      ];
      return `${attribute(extension, 'name')}: ${JSON.stringify(row)}`;
    });
  return `/** Lists of names are spaced text, which loads faster. */
export type DeviceExtensionRow = readonly [
  /** The minor version that made it core, or 0. */
  coreSince: number,
  /** Any one will do: the extensions and versions that it needs. */
  needs: readonly string[],
  ...structs: (readonly [sType: number, features: string])[],
];

// prettier-ignore
export const DeviceExtensionRows: Readonly<Record<string, DeviceExtensionRow | undefined>> = {
  ${rows.join(',\n  ')},
};`;
}
