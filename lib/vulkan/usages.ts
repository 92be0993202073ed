/** Every way in which the library's commands touch memory. A set of them is one 32-bit mask. */
import type { Access2, PipelineStage2 } from '../generated/sync.js';

export interface Usage {
  readonly bit: number;
  readonly stage: PipelineStage2;
  readonly access: Access2;
}

export const USAGES: Usage[] = [];

function usage(stage: PipelineStage2, access: Access2): number {
  const bit = 1 << USAGES.length;
  USAGES.push({ bit, stage, access });
  return bit;
}

export interface ShaderUsages {
  readonly uniformRead: number;
  readonly sampledRead: number;
  readonly storageRead: number;
  readonly storageWrite: number;
}

function shaderUsages(stage: PipelineStage2): ShaderUsages {
  return {
    uniformRead: usage(stage, 'uniform-read'),
    sampledRead: usage(stage, 'shader-sampled-read'),
    storageRead: usage(stage, 'shader-storage-read'),
    storageWrite: usage(stage, 'shader-storage-write'),
  };
}

export const Use = {
  copyRead: usage('copy', 'transfer-read'),
  copyWrite: usage('copy', 'transfer-write'),
  blitRead: usage('blit', 'transfer-read'),
  blitWrite: usage('blit', 'transfer-write'),
  clearWrite: usage('clear', 'transfer-write'),
  indirectRead: usage('draw-indirect', 'indirect-command-read'),
  indexRead: usage('index-input', 'index-read'),
  vertexRead: usage('vertex-attribute-input', 'vertex-attribute-read'),
  vertex: shaderUsages('vertex-shader'),
  fragment: shaderUsages('fragment-shader'),
  compute: shaderUsages('compute-shader'),
  inputRead: usage('fragment-shader', 'input-attachment-read'),
  colorRead: usage('color-attachment-output', 'color-attachment-read'),
  colorWrite: usage('color-attachment-output', 'color-attachment-write'),
  depthLoad: usage('early-fragment-tests', 'depth-stencil-attachment-read'),
  depthClear: usage('early-fragment-tests', 'depth-stencil-attachment-write'),
  depthStore: usage('late-fragment-tests', 'depth-stencil-attachment-write'),
  hostRead: usage('host', 'host-read'),
  hostWrite: usage('host', 'host-write'),
} as const;

export const WRITES = USAGES.reduce(
  (mask, { bit, access }) => (access.endsWith('-write') ? mask | bit : mask),
  0,
);
