/** Which of a device's queues to open. */
import { readList, readUint } from '../base/args.js';
import { invalid, refuse, VulkanError } from '../base/errors.js';
import { refuseName } from '../base/names.js';
import { QueueFlags } from '../generated/enums.js';
import type { QueueFamily } from '../vulkan/capabilities.js';
import { EVENT_QUEUES } from '../vulkan/enums.js';
import type { PhysicalDevice, QueueFamilyInfo } from './physical-device.js';

/**
 * The queues to open. `'one'` is a queue of the family that can do the most. A function gets the
 * families, and gives a count for each.
 */
export type QueueChoice =
  'all' | 'one-per-family' | 'one' | ((families: readonly QueueFamilyInfo[]) => readonly number[]);

const MOST_FIRST = ['all', 'one-per-family', 'one'];

export function readQueueChoice(value: unknown): QueueChoice {
  const choice = value === undefined ? 'all' : value;
  if (typeof choice !== 'function' && !MOST_FIRST.includes(choice as string))
    refuseName(choice, 'queues', 'a function or a choice of queues', MOST_FIRST);
  return choice as QueueChoice;
}

/** Higher for a family that runs more of the library's commands; 0 if it runs none. */
export function rankOfFamily({ queueFlags }: QueueFamily): number {
  const { graphics, compute, transfer } = QueueFlags;
  const runsAny = (queueFlags & (EVENT_QUEUES | transfer)) !== 0;
  return (queueFlags & (graphics | compute)) + Number(runsAny);
}

function readCounts(value: unknown, families: readonly QueueFamily[]): number[] {
  const counts = readList(value, 'queues()', (each, index) => {
    const count = readUint(each, '');
    const family = families.at(index);
    if (family && count > family.queueCount) {
      const code = 'VUID-VkDeviceQueueCreateInfo-queueCount-00382';
      refuse(code, '', `is ${count}, but that family has ${family.queueCount} queues.`);
    }
    return family && rankOfFamily(family) > 0 ? count : 0;
  });
  if (counts.length !== families.length)
    invalid(
      'queues()',
      `has ${counts.length} counts. Give one for each of ${families.length} families.`,
    );
  if (!counts.some(Boolean))
    invalid('queues()', 'opens no queue that can run commands. Give some such family 1 or more.');
  return counts;
}

/** A count for each family; then ever smaller ones, for when the driver cannot open so many. */
export function queueCountsToTry(
  { info, description }: PhysicalDevice,
  choice: QueueChoice,
): number[][] {
  const families = description.queueFamilies;
  if (!families.some(({ queueFlags }) => queueFlags & (QueueFlags.graphics | QueueFlags.compute)))
    throw new VulkanError(
      'NO_DEVICE',
      `${info.name} can neither draw nor compute. Choose another.`,
    );
  if (typeof choice === 'function') return [readCounts(choice(info.queueFamilies), families)];
  const ranks = families.map(rankOfFamily);
  const best = ranks.indexOf(Math.max(...ranks));
  const all = families.map(({ queueCount }, index) => (ranks[index] > 0 ? queueCount : 0));
  return [
    all,
    all.map((count) => Math.min(count, 1)),
    all.map((_, index) => Number(index === best)),
  ]
    .slice(MOST_FIRST.indexOf(choice))
    .filter((counts, index, list) => String(counts) !== String(list[index - 1]));
}
