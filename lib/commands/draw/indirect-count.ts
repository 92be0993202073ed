/** Indirect draws whose number the device reads too. */
import { readSize, readUint } from '../../base/args.js';
import { refuse, refuseCall } from '../../base/errors.js';
import { readObject } from '../../objects/device-object.js';
import { BUFFER, refuseRange, requireAligned, requireBufferUsage } from '../../objects/kinds.js';
import type { Recording } from '../../recording/recording.js';
import { Op } from '../../tape/ops.js';
import { words64 } from '../../tape/tape.js';
import { featureHint } from '../../vulkan/capabilities.js';
import { Use } from '../../vulkan/usages.js';
import { readIndirect } from '../shaders/dispatch.js';
import { readyIndirectDraw } from './draw.js';

const PLAIN = {
  op: Op.DrawIndirectCount,
  vulkan: 'vkCmdDrawIndirectCount',
  commandSize: 16,
  countCode: 'VUID-vkCmdDrawIndirectCount-countBuffer-parameter',
  strideCode: 'VUID-vkCmdDrawIndirectCount-stride-03110',
  sizeCode: 'VUID-vkCmdDrawIndirectCount-maxDrawCount-03111',
};
const INDEXED = {
  op: Op.DrawIndexedIndirectCount,
  vulkan: 'vkCmdDrawIndexedIndirectCount',
  commandSize: 20,
  countCode: 'VUID-vkCmdDrawIndexedIndirectCount-countBuffer-parameter',
  strideCode: 'VUID-vkCmdDrawIndexedIndirectCount-stride-03142',
  sizeCode: 'VUID-vkCmdDrawIndexedIndirectCount-maxDrawCount-03143',
};

/** Gives the operands that name the count. */
function readCount(
  recording: Recording,
  value: unknown,
  offsetValue: unknown,
  { vulkan, countCode }: typeof PLAIN,
): number[] {
  const buffer = readObject(
    value,
    BUFFER,
    recording.owner,
    'countBuffer',
    countCode,
    `VUID-${vulkan}-commonparent`,
  );
  const path = 'countBufferOffset';
  const offset = readSize(offsetValue, path, 0);
  requireBufferUsage(buffer, 'indirect-buffer', `VUID-${vulkan}-countBuffer-02715`, 'countBuffer');
  requireAligned(offset, 4, `VUID-${vulkan}-countBufferOffset-02716`, path);
  if (offset + 4 > buffer.data.size)
    refuseRange(buffer, offset, 4, `VUID-${vulkan}-countBufferOffset-04129`, path);
  recording.useBuffer(buffer, Use.indirectRead, offset, offset + 4);
  return [recording.tape.slotOf(buffer), ...words64(offset)];
}

function countedDraw(kind: typeof PLAIN) {
  const { op, vulkan, commandSize, strideCode, sizeCode } = kind;
  return (
    recording: Recording,
    bufferValue: unknown,
    offsetValue: unknown,
    countBuffer: unknown,
    countOffset: unknown,
    mostValue: unknown,
    strideValue: unknown,
  ): void => {
    const { tape, owner } = recording;
    if (!owner.capabilities.features.drawIndirectCount)
      refuseCall(
        `VUID-${vulkan}-None-04445`,
        `this needs ${featureHint(owner.capabilities, 'drawIndirectCount')}.`,
      );
    const most = readUint(mostValue, 'maxDrawCount');
    const stride = readUint(strideValue, 'stride', commandSize);
    if (stride % 4 !== 0 || stride < commandSize)
      refuse(strideCode, 'stride', `is ${stride}. Use a multiple of 4, at least ${commandSize}.`);
    const size = most === 0 ? 0 : (most - 1) * stride + commandSize;
    const [buffer, offset] = readIndirect(
      recording,
      bufferValue,
      offsetValue,
      size,
      vulkan,
      sizeCode,
    );
    const count = readCount(recording, countBuffer, countOffset, kind);
    readyIndirectDraw(recording, vulkan, op === Op.DrawIndexedIndirectCount);
    tape.write(op, [tape.slotOf(buffer), ...words64(offset), ...count, most, stride]);
  };
}

export const drawIndirectCount = countedDraw(PLAIN);
export const drawIndexedIndirectCount = countedDraw(INDEXED);
