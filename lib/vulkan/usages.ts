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

/**
 * The last bit is no usage: it marks storage accesses that are not atomic. This way round, the OR
 * of an atomic and a plain use is plain. Ask whether a mask writes with `WRITES`.
 */
export const NOT_ATOMIC = 1 << 31;

export interface ShaderUsages {
  readonly uniformRead: number;
  readonly sampledRead: number;
  readonly storageRead: number;
  readonly storageWrite: number;
  /** Of a binding that only atomic operations touch. */
  readonly atomic: number;
}

function shaderUsages(stage: PipelineStage2): ShaderUsages {
  const read = usage(stage, 'shader-storage-read');
  const write = usage(stage, 'shader-storage-write');
  return {
    uniformRead: usage(stage, 'uniform-read'),
    sampledRead: usage(stage, 'shader-sampled-read'),
    storageRead: read | NOT_ATOMIC,
    storageWrite: write | NOT_ATOMIC,
    atomic: read | write,
  };
}

export const Use = {
  copyRead: usage('copy', 'transfer-read'),
  copyWrite: usage('copy', 'transfer-write'),
  blitRead: usage('blit', 'transfer-read'),
  blitWrite: usage('blit', 'transfer-write'),
  resolveRead: usage('resolve', 'transfer-read'),
  resolveWrite: usage('resolve', 'transfer-write'),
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
  earlyRead: usage('early-fragment-tests', 'depth-stencil-attachment-read'),
  earlyWrite: usage('early-fragment-tests', 'depth-stencil-attachment-write'),
  lateRead: usage('late-fragment-tests', 'depth-stencil-attachment-read'),
  lateWrite: usage('late-fragment-tests', 'depth-stencil-attachment-write'),
  hostRead: usage('host', 'host-read'),
  hostWrite: usage('host', 'host-write'),
} as const;

export const WRITES = USAGES.reduce(
  (mask, { bit, access }) => (access.endsWith('-write') ? mask | bit : mask),
  0,
);
