import { attribute, children, list, type Registry, shortName } from './registry.js';

/** Later formats are multi-planar or need features that the library does not enable. */
const LAST_VULKAN_1_0_FORMAT = 184n;

export function formatsSource(registry: Registry): string {
  const values = new Map(
    registry.enumerants('VkFormat').map(({ vulkanName, value }) => [vulkanName, value]),
  );
  const rows = registry.section('formats', 'format').flatMap((format) => {
    const value = values.get(attribute(format, 'name'));
    if (value === undefined || value > LAST_VULKAN_1_0_FORMAT) return [];
    const components = children(format, 'component');
    const bitsOf = (name: string): number =>
      Number(
        attribute(
          components.find((each) => attribute(each, 'name') === name),
          'bits',
        ),
      );
    const [blockWidth = '1', blockHeight = '1'] = list(format, 'blockExtent');
    const numeric = attribute(components[0], 'numericFormat').toLowerCase();
    const name = shortName(attribute(format, 'name'), /^VK_FORMAT_/);
    const size = attribute(format, 'blockSize');
    return [
      `'${name}': [${value}, ${size}, ${blockWidth}, ${blockHeight}, '${numeric}', ${bitsOf('D')}, ${bitsOf('S')}]`,
    ];
  });
  return `export type FormatRow = readonly [value: number, blockSize: number, blockWidth: number,
blockHeight: number, numeric: string, depthBits: number, stencilBits: number];

export const FormatRows = {${rows.join(',')}} as const satisfies Record<string, FormatRow>;`;
}
