/** Why a command buffer does not take a call in its present state. */
import { leaving, refuseCall } from '../base/errors.js';
import { Limit } from '../base/limits.js';
import { QueueFlags } from '../generated/enums.js';
import type { FamilyRules } from '../rules/mask-rules.js';
import { type Call, Mode } from '../tape/calls.js';
import { type Capabilities, featureHint } from '../vulkan/capabilities.js';
import { EVENT_QUEUES } from '../vulkan/enums.js';

const { graphics, compute, transfer } = QueueFlags;

export const IS_BUSY =
  'is in the middle of another call, and was called from a getter or a callback of native(). Make the calls one after the other';

/** Each mode holds if the family has none of these. */
const QUEUE_MODES: [mode: Mode, flags: number, needs: string][] = [
  [Mode.NoGraphics, graphics, 'graphics'],
  [Mode.NoCompute, compute, 'compute'],
  [Mode.NoGraphicsOrCompute, graphics | compute, 'graphics or compute'],
  [Mode.NoEvents, EVENT_QUEUES, 'graphics or compute'],
  [Mode.NoTransfer, transfer, 'transfer'],
  [Mode.NoBarriers, EVENT_QUEUES | transfer, 'graphics, compute or transfer'],
];

const SYNCHRONIZATION2_RULES: Readonly<Record<string, string | undefined>> = {
  vkCmdSetEvent2: 'VUID-vkCmdSetEvent2-synchronization2-03824',
  vkCmdResetEvent2: 'VUID-vkCmdResetEvent2-synchronization2-03829',
  vkCmdWaitEvents2: 'VUID-vkCmdWaitEvents2-synchronization2-03836',
  vkCmdPipelineBarrier2: 'VUID-vkCmdPipelineBarrier2-synchronization2-03848',
  vkCmdWriteTimestamp2: 'VUID-vkCmdWriteTimestamp2-synchronization2-03858',
};

export function fixedModeOf(
  { features }: Capabilities,
  queueFlags: number,
  isSecondary: boolean,
): number {
  return QUEUE_MODES.reduce(
    (mode, [bit, flags]) => (queueFlags & flags ? mode : mode | bit),
    (features.synchronization2 ? 0 : Mode.NoSynchronization2) | (isSecondary ? Mode.Secondary : 0),
  );
}

function diagnose(
  { vulkan, forbidden }: Call,
  mode: number,
  isDeviceGone: boolean,
  family: FamilyRules,
): [code: string, text: string] {
  const broken = mode & forbidden;
  const lacking = QUEUE_MODES.find(([bit]) => broken & bit);
  if (isDeviceGone || mode & Mode.Destroyed) {
    return [
      `VUID-${vulkan}-commandBuffer-parameter`,
      `was destroyed${isDeviceGone ? ' with its device' : ''}. Create a new one`,
    ];
  }
  if (broken & Mode.Busy) return ['INVALID_ARGUMENT', IS_BUSY];
  if (broken & Mode.NotRecording)
    return [`VUID-${vulkan}-commandBuffer-recording`, 'is not being recorded. Call begin() first'];
  if (broken & Mode.NoSynchronization2) {
    return [
      SYNCHRONIZATION2_RULES[vulkan] ?? '',
      `cannot take this call: it needs ${featureHint(family.capabilities, 'synchronization2')}, or use the legacy command`,
    ];
  }
  if (lacking) {
    return [
      `VUID-${vulkan}-commandBuffer-cmdpool`,
      `needs a ${lacking[2]} queue for this, but ${family.describe()}. Create it with another { queue }`,
    ];
  }
  if (broken & Mode.Secondary) {
    const code =
      vulkan === 'vkCmdExecuteCommands'
        ? 'VUID-vkCmdExecuteCommands-commandBuffer-09375'
        : `VUID-${vulkan}-bufferlevel`;
    return [code, 'is a secondary. Record this in a primary'];
  }
  if (broken & Mode.Inside)
    return [
      `VUID-${vulkan}-renderpass`,
      'is inside a render pass. Record this before the pass begins or after it ends',
    ];
  if (broken & Mode.Outside)
    return [
      `VUID-${vulkan}-renderpass`,
      'is outside a render pass. Call beginRendering() or beginRenderPass() first',
    ];
  if (broken & Mode.Suspended)
    return [`VUID-${vulkan}-suspended`, 'has suspended its rendering. Resume and end that first'];
  if (broken & Mode.InQuery) {
    return [
      'VUID-vkCmdExecuteCommands-commandBuffer-00102',
      'has an active query, which no secondary inherits. Begin and end the query in the secondary',
    ];
  }
  if (broken & Mode.InSubpassQuery) {
    return [
      vulkan === 'vkCmdEndRendering'
        ? 'VUID-vkCmdEndRendering-None-06999'
        : 'VUID-vkCmdEndRenderPass-None-07004',
      'has a query that was begun in this subpass. Call endQuery first',
    ];
  }
  if (broken & Mode.OnlySecondaries) {
    return [
      `VUID-${vulkan}-commandBuffer-recording`,
      'is in a pass whose contents come from secondaries. Record this in one of them',
    ];
  }
  return [
    'LIMIT_EXCEEDED',
    `has reached the limit of ${Limit.CommandsPerBuffer} commands. Go on in another`,
  ];
}

export function refuseMode(
  call: Call,
  mode: number,
  isDeviceGone: boolean,
  name: string,
  family: FamilyRules,
): never {
  const [code, text] = diagnose(call, mode, isDeviceGone, family);
  try {
    refuseCall(code, `${name || 'the command buffer'} ${text}.`);
  } catch (error) {
    throw leaving(error, call.name);
  }
}
