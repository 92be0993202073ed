/** The recording methods, and the states of a command buffer in which each is refused. */

/** Facts about a recording, as bits, so that one AND admits a call. */
export const enum Mode {
  NotRecording = 1 << 0,
  /** A call is under way. Only a getter on its arguments, or a native callback, could make another now. */
  Busy = 1 << 1,
  Inside = 1 << 2,
  Outside = 1 << 3,
  Suspended = 1 << 4,
  /** In a subpass whose contents come from secondaries. */
  OnlySecondaries = 1 << 5,
  Secondary = 1 << 6,
  NoSynchronization2 = 1 << 7,
  NoGraphics = 1 << 8,
  NoCompute = 1 << 9,
  NoGraphicsOrCompute = 1 << 10,
  NoTransfer = 1 << 11,
  /** Video queues take events and barriers too. */
  NoEvents = 1 << 12,
  NoBarriers = 1 << 13,
  Destroyed = 1 << 14,
  /** A query is active; with the second, one that was begun in this subpass. */
  InQuery = 1 << 15,
  InSubpassQuery = 1 << 16,
  /** These two forbid nothing. An action or synchronization command has been recorded. */
  HasWork = 1 << 17,
  /** The last `Stretch` is over. */
  StretchEnded = 1 << 18,
}

export interface Call {
  readonly id: number;
  readonly name: string;
  /** The Vulkan command whose VUIDs apply. */
  readonly vulkan: string;
  readonly forbidden: number;
  /** An action or synchronization command, as against one that sets state. */
  readonly isWork: boolean;
  /** The modes that it sets as it starts, and once it is accepted. */
  readonly entering: number;
  readonly leaving: number;
  /** False for one that only sets state, which no report of a race can name. */
  readonly touchesMemory: boolean;
}

export const CALLS_BY_ID: Call[] = [];

/** Action and synchronization commands cannot stand between suspended render pass instances. */
const WORK = Mode.Suspended | Mode.OnlySecondaries;
const STATE = Mode.OnlySecondaries;
const OUTSIDE = WORK | Mode.Inside;
const ENDS_SUBPASS = Mode.Outside | Mode.InSubpassQuery;
const DRAW = WORK | Mode.Outside | Mode.NoGraphics;

function call(name: string, forbidden: number, vulkanName = name): Call {
  const isWork = (forbidden & Mode.Suspended) !== 0;
  const touchesMemory = (forbidden & WORK) !== STATE;
  const endsStretch = touchesMemory && !/^(draw|dispatch)/.test(name);
  const made = {
    id: CALLS_BY_ID.length || 1,
    name,
    vulkan: `vkCmd${vulkanName[0].toUpperCase()}${vulkanName.slice(1)}`,
    forbidden: forbidden | Mode.NotRecording | Mode.Busy,
    isWork,
    touchesMemory,
    entering: Mode.Busy | (endsStretch ? Mode.StretchEnded : 0),
    leaving: isWork ? Mode.HasWork : 0,
  };
  CALLS_BY_ID[made.id] = made;
  return made;
}

export const Calls = {
  setEvent: call('setEvent', OUTSIDE | Mode.NoEvents),
  resetEvent: call('resetEvent', OUTSIDE | Mode.NoEvents),
  waitEvents: call('waitEvents', WORK | Mode.NoEvents),
  setEvent2: call('setEvent2', OUTSIDE | Mode.NoEvents | Mode.NoSynchronization2),
  resetEvent2: call('resetEvent2', OUTSIDE | Mode.NoEvents | Mode.NoSynchronization2),
  waitEvents2: call('waitEvents2', WORK | Mode.NoEvents | Mode.NoSynchronization2),
  pipelineBarrier: call('pipelineBarrier', WORK | Mode.NoBarriers),
  pipelineBarrier2: call('pipelineBarrier2', WORK | Mode.NoBarriers | Mode.NoSynchronization2),
  beginBarrier: call('beginBarrier', OUTSIDE | Mode.NoBarriers, 'setEvent2'),
  endBarrier: call('endBarrier', WORK | Mode.NoBarriers, 'waitEvents2'),

  fillBuffer: call('fillBuffer', OUTSIDE | Mode.NoTransfer),
  updateBuffer: call('updateBuffer', OUTSIDE | Mode.NoTransfer),
  copyBuffer: call('copyBuffer', OUTSIDE | Mode.NoTransfer),
  copyBufferToImage: call('copyBufferToImage', OUTSIDE | Mode.NoTransfer),
  copyImageToBuffer: call('copyImageToBuffer', OUTSIDE | Mode.NoTransfer),
  copyImage: call('copyImage', OUTSIDE | Mode.NoTransfer),
  blitImage: call('blitImage', OUTSIDE | Mode.NoGraphics),
  resolveImage: call('resolveImage', OUTSIDE | Mode.NoGraphics),
  generateMipmaps: call('generateMipmaps', OUTSIDE | Mode.NoGraphics, 'blitImage'),
  clearColorImage: call('clearColorImage', OUTSIDE | Mode.NoGraphicsOrCompute),
  clearDepthStencilImage: call('clearDepthStencilImage', OUTSIDE | Mode.NoGraphics),

  bindPipeline: call('bindPipeline', STATE | Mode.NoGraphicsOrCompute),
  bindDescriptorSets: call('bindDescriptorSets', STATE | Mode.NoGraphicsOrCompute),
  bindDescriptors: call('bindDescriptors', STATE | Mode.NoGraphicsOrCompute, 'bindDescriptorSets'),
  useBuffers: call('useBuffers', STATE | Mode.NoGraphicsOrCompute, 'bindDescriptorSets'),
  pushConstants: call('pushConstants', STATE | Mode.NoGraphicsOrCompute),
  dispatch: call('dispatch', OUTSIDE | Mode.NoCompute),
  dispatchIndirect: call('dispatchIndirect', OUTSIDE | Mode.NoCompute),
  /** It has no Vulkan command, and borrows the VUIDs of one that may stand anywhere. */
  native: call('native', WORK, 'pipelineBarrier'),
  executeCommands: call('executeCommands', Mode.Secondary | Mode.InQuery | Mode.NoTransfer),

  beginRendering: call('beginRendering', Mode.Inside | Mode.NoGraphics),
  endRendering: call('endRendering', ENDS_SUBPASS | Mode.NoGraphics),
  beginRenderPass: call('beginRenderPass', OUTSIDE | Mode.Secondary | Mode.NoGraphics),
  nextSubpass: call('nextSubpass', ENDS_SUBPASS | Mode.Secondary | Mode.NoGraphics),
  endRenderPass: call('endRenderPass', ENDS_SUBPASS | Mode.Secondary | Mode.NoGraphics),
  clearAttachments: call('clearAttachments', DRAW),
  setViewport: call('setViewport', STATE | Mode.NoGraphics),
  setScissor: call('setScissor', STATE | Mode.NoGraphics),
  setStencilReference: call('setStencilReference', STATE | Mode.NoGraphics),
  setDepthBias: call('setDepthBias', STATE | Mode.NoGraphics),
  setBlendConstants: call('setBlendConstants', STATE | Mode.NoGraphics),
  bindVertexBuffers: call('bindVertexBuffers', STATE | Mode.NoGraphics),
  bindIndexBuffer: call('bindIndexBuffer', STATE | Mode.NoGraphics),
  draw: call('draw', DRAW),
  drawIndexed: call('drawIndexed', DRAW),
  drawIndirect: call('drawIndirect', DRAW),
  drawIndexedIndirect: call('drawIndexedIndirect', DRAW),
  drawIndirectCount: call('drawIndirectCount', DRAW),
  drawIndexedIndirectCount: call('drawIndexedIndirectCount', DRAW),

  resetQueryPool: call('resetQueryPool', OUTSIDE | Mode.NoGraphicsOrCompute),
  beginQuery: call('beginQuery', WORK | Mode.NoGraphicsOrCompute),
  endQuery: call('endQuery', WORK | Mode.NoGraphicsOrCompute),
  copyQueryPoolResults: call('copyQueryPoolResults', OUTSIDE | Mode.NoGraphicsOrCompute),
  writeTimestamp: call('writeTimestamp', WORK | Mode.NoTransfer),
  writeTimestamp2: call('writeTimestamp2', WORK | Mode.NoTransfer | Mode.NoSynchronization2),
  beginLabel: call('beginLabel', STATE | Mode.NoTransfer, 'beginDebugUtilsLabelEXT'),
  endLabel: call('endLabel', STATE | Mode.NoTransfer, 'endDebugUtilsLabelEXT'),
  insertLabel: call('insertLabel', STATE | Mode.NoTransfer, 'insertDebugUtilsLabelEXT'),
} as const;
