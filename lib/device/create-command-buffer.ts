import { readLabel, readUint, Shape } from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import { Names } from '../base/names.js';
import { CommandBuffer } from '../commands/command-buffer.js';
import type { Context } from '../driver/context.js';
import { readQueue } from '../driver/queue-handle.js';
import { newCommandBuffer } from '../recording/recording.js';
import { openFamilies } from '../vulkan/capabilities.js';
import type { Queue } from './queue.js';

/** For `Device.createCommandBuffer`. */
export interface CommandBufferOptions {
  /** Left out: `'primary'`. */
  level?: 'primary' | 'secondary';
  /** It can be submitted to any queue of this one's family. Left out: `device.queue`. */
  queue?: Queue;
  /** Instead of `queue`. */
  queueFamilyIndex?: number;
  /** Names it in errors. */
  label?: string;
}

const OPTIONS = new Shape('level', 'queue', 'queueFamilyIndex', 'label');
const levels = new Names('a level', { primary: 0, secondary: 1 });

export function createCommandBuffer(context: Context, options: unknown): CommandBuffer {
  const { level, queue, queueFamilyIndex, label } = OPTIONS.readOptional(options);
  const usual = queue === undefined ? context.defaultQueue : readQueue(queue, context);
  const family = readUint(queueFamilyIndex, 'queueFamilyIndex', usual.family);
  if (queue !== undefined && family !== usual.family)
    invalid('queueFamilyIndex', 'is not the family of `queue`. Pass only one of them.');
  if (!context.capabilities.queueFamilies.at(family)?.queueCount) {
    refuse(
      'VUID-vkCreateCommandPool-queueFamilyIndex-01937',
      'queueFamilyIndex',
      `is ${family}, but the families with an open queue are ${openFamilies(context.capabilities).join(', ')}.`,
    );
  }
  return new CommandBuffer(
    newCommandBuffer(context, family, levels.read(level, 'level', 0) === 1, readLabel(label)),
  );
}
