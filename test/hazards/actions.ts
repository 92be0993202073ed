// The steps of a random program, and the memory that each touches.
import type { Access, Barrier, Range } from '../models/memory.js';
import type { Draw, Pass } from '../models/passes.js';

/** Resources 0 and 1 are buffers of 64 bytes. Only the first image has two layers. */
export const [COLOR_A, COLOR_B, DEPTH, MULTISAMPLED] = [2, 3, 4, 5];
export const EXTENT = { width: 4, height: 2 };
export const TEXELS = EXTENT.width * EXTENT.height;

/** Each kind uses the fields that it needs. */
export interface Transfer {
  op: 'fill' | 'copy' | 'dispatch' | 'add' | 'clear' | 'upload' | 'download' | 'blit';
  buffer: number;
  start: number;
  end: number;
  image: number;
  layer: number;
  x: [number, number];
  y: [number, number];
  /** With automatic barriers: whether it names an optimal layout, or 'general'. */
  isOptimal: boolean;
}

export interface Sync {
  op: 'set' | 'wait' | 'barrier';
  id: number;
  isLegacy: boolean;
  barriers: Barrier[];
}

export interface DrawCall extends Draw {
  op: 'draw';
  shader: 'flat' | 'early' | 'swap' | 'sampled' | 'stamp';
  /** Of its vertices, and in the other buffer of what 'stamp' writes. */
  buffer: number;
  start: number;
}

export interface Rendering extends Pass {
  op: 'pass';
  /** By subpass. */
  contents: (DrawCall | Sync)[][];
  /** A secondary holds the contents, or a rendering is suspended after each item. */
  style: 'inline' | 'secondary' | 'suspended';
  isOptimal: boolean;
}

/** Ends a submission. The next goes to `queue`, and with `isLate` is submitted first. */
export interface Cut {
  op: 'cut';
  then: 'go on' | 'secondary' | 'see' | 'semaphore';
  queue: number;
  stage: string;
  isLate: boolean;
}

export type Work = Transfer | Rendering;
export type Action = Work | Sync | Cut;

const count = (start: number, end: number) =>
  Array.from({ length: end - start }, (_, i) => start + i);

export function bytes(resource: number, start: number, end: number): Range {
  return { resource, cells: count(start, end) };
}

export function layers(resource: number, first: number, end: number): Range {
  return bytes(resource, first * TEXELS, end * TEXELS);
}

function box(resource: number, layer: number, { x, y }: Transfer): Range {
  const row = (at: number) => count(...x).map((each) => layer * TEXELS + at * EXTENT.width + each);
  return { resource, cells: count(...y).flatMap(row) };
}

/** Where the texels of an upload or a download lie in its buffer. */
export const stagingOffset = ({ start }: Transfer) => Math.min(start, 32);

export function transferAccesses(transfer: Transfer): Access[] {
  const { op, buffer, start, end, image, layer } = transfer;
  const own = bytes(buffer, start, end);
  const other = bytes(1 - buffer, start, end);
  const texels = box(image, layer, transfer);
  const staged = bytes(
    buffer,
    stagingOffset(transfer),
    stagingOffset(transfer) + 4 * texels.cells.length,
  );
  const move = (stage: string, from: Range, to: Range, access = 'transfer') => [
    { ...from, stage, access: `${access}-read` },
    { ...to, stage, access: `${access}-write` },
  ];
  if (op === 'copy') return move('copy', own, other);
  if (op === 'upload') return move('copy', staged, texels);
  if (op === 'download') return move('copy', texels, staged);
  if (op === 'blit') return move('blit', texels, box(COLOR_A + COLOR_B - image, 0, transfer));
  if (op === 'dispatch') return move('compute-shader', own, other, 'shader-storage');
  if (op === 'add')
    return move('compute-shader', own, own, 'shader-storage').map((each) => ({
      ...each,
      kind: 'atomic',
    }));
  const cleared = op === 'fill' ? own : layers(image, layer, layer + 1);
  return [{ ...cleared, stage: 'clear', access: 'transfer-write' }];
}

/** All but those of its attachments. */
export function drawAccesses({ shader, buffer, start }: DrawCall): Access[] {
  const stage = 'fragment-shader';
  const vertices = bytes(buffer, start, start + 12);
  return [
    { ...vertices, stage: 'vertex-attribute-input', access: 'vertex-attribute-read' },
    ...(shader === 'sampled'
      ? [{ ...layers(COLOR_A, 1, 2), stage, access: 'shader-sampled-read' }]
      : []),
    ...(shader === 'stamp'
      ? [{ ...bytes(1 - buffer, start, start + 16), stage, access: 'shader-storage-write' }]
      : []),
  ];
}

/** One action a line, for a failure's message. */
export function describeProgram(actions: Action[]) {
  const brief = (key: string, value: unknown) =>
    key === 'cells' ? `${(value as number[])[0]}..${String((value as number[]).at(-1))}` : value;
  return actions.map((action) => JSON.stringify(action, brief).replaceAll('"', '')).join('\n');
}
