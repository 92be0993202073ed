import { childText, type Registry } from './registry.js';

/** The layout of VkPhysicalDeviceLimits on a 64-bit machine. */
export function limitsSource(registry: Registry): string {
  let offset = 0;
  const rows = registry.members('VkPhysicalDeviceLimits').map((member) => {
    const type = childText(member, 'type');
    const wide = type === 'VkDeviceSize' || type === 'size_t';
    const size = wide ? 8 : 4;
    const count = Number(/\[(\d+)\]/.exec(member.textContent ?? '')?.[1] ?? 1);
    const at = Math.ceil(offset / size) * size;
    offset = at + size * count;
    const kind = wide ? 'u64' : ({ float: 'f32', int32_t: 'i32' }[type] ?? 'u32');
    return { name: childText(member, 'name'), at, kind, count };
  });
  const fields = rows.map(
    ({ name, count }) => `readonly ${name}: ${count > 1 ? 'readonly number[]' : 'number'};`,
  );
  const layout = rows.map(({ name, at, kind, count }) => [name, at, kind, count]);
  return `/** VkPhysicalDeviceLimits. Booleans are 0 or 1, and sample counts are masks. */
export interface Limits {${fields.join('')}}

export type LimitRow = [name: keyof Limits, offset: number, kind: 'u32' | 'i32' | 'f32' | 'u64', count: number];

export const LimitRows: readonly LimitRow[] = ${JSON.stringify(layout)};`;
}
