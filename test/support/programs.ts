// Short ways to write the programs that tests run.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import {
  type Buffer,
  type BufferOptions,
  type CommandBuffer,
  type CommandBufferOptions,
  type Device,
  type Image,
  type ImageLayout,
  type ImageOptions,
  type SubresourceRange,
  ValidationError,
} from '../../lib/index.js';

/** For a value that the types rightly refuse. */
export function wrong(value: unknown) {
  return value as never;
}

export function refuses(code: string, call: () => unknown, message?: RegExp) {
  try {
    call();
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    assert.equal(error.code, code, `Expected ${code}, got ${error.code}: ${error.message}`);
    if (message) assert.match(error.message, message);
    return error;
  }
  assert.fail(`Expected ${code}, but the call was accepted`);
}

export function shader(name: string) {
  return readFileSync(new URL(`../shaders/${name}.spv`, import.meta.url));
}

export function makeBuffer(device: Device, options: Partial<BufferOptions> = {}) {
  return device.createBuffer({
    size: 256,
    usage: ['transfer-src', 'transfer-dst', 'storage-buffer'],
    ...options,
  });
}

export function makeImage(device: Device, options: Partial<ImageOptions> = {}) {
  return device.createImage({
    format: 'r8g8b8a8-unorm',
    extent: { width: 4, height: 4 },
    usage: ['transfer-src', 'transfer-dst'],
    ...options,
  });
}

export function begun(device: Device, options?: CommandBufferOptions) {
  const cmd = device.createCommandBuffer(options);
  cmd.begin();
  return cmd;
}

export function recorded(
  device: Device,
  record: (cmd: CommandBuffer) => void,
  options?: CommandBufferOptions,
) {
  const cmd = begun(device, options);
  record(cmd);
  cmd.end();
  return cmd;
}

export function run(device: Device, record: (cmd: CommandBuffer) => void) {
  device.queue.submit([recorded(device, record)]).waitSync(20_000);
}

export function words(buffer: Buffer, count = buffer.size / 4) {
  return [...new Uint32Array(buffer.read(0, count * 4).buffer)];
}

export const WRITE_TO_READ = {
  srcStageMask: 'transfer',
  srcAccessMask: 'transfer-write',
  dstStageMask: 'transfer',
  dstAccessMask: 'transfer-read',
} as const;
export const TRANSFER_DEPENDENCY = { memoryBarriers: [WRITE_TO_READ] };

/** With the legacy command, so that it works on any device. */
export function transition(
  cmd: CommandBuffer,
  image: Image,
  oldLayout: ImageLayout,
  newLayout: ImageLayout,
  subresourceRange?: SubresourceRange,
) {
  cmd.pipelineBarrier({
    srcStageMask: 'all-commands',
    dstStageMask: 'all-commands',
    imageMemoryBarriers: [
      {
        image,
        oldLayout,
        newLayout,
        subresourceRange,
        srcAccessMask: 'memory-write',
        dstAccessMask: ['memory-read', 'memory-write'],
      },
    ],
  });
}

export function fullBarrier(cmd: CommandBuffer) {
  cmd.pipelineBarrier({
    srcStageMask: 'all-commands',
    dstStageMask: 'all-commands',
    memoryBarriers: [
      { srcAccessMask: 'memory-write', dstAccessMask: ['memory-read', 'memory-write'] },
    ],
  });
}

/** The texels of a four-byte format, row by row. */
export function texels(
  device: Device,
  image: Image,
  layout: ImageLayout,
  aspectMask: 'color' | 'depth' = 'color',
) {
  const buffer = makeBuffer(device, {
    size: image.extent.width * image.extent.height * image.extent.depth * image.arrayLayers * 4,
  });
  run(device, (cmd) => {
    transition(cmd, image, layout, 'general');
    cmd.copyImageToBuffer(image, 'general', buffer, [{ imageSubresource: { aspectMask } }]);
  });
  return words(buffer);
}
