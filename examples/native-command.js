// Calls vkCmdCopyBuffer2KHR, which the library does not wrap, between a set and its wait.
// It needs the koffi package: npm install koffi
import koffi from 'koffi';
import { openDevice } from 'vulkan-events';
import { isMain } from './files.js';

/** @import { Device } from 'vulkan-events' */

export const EXTENSIONS = ['VK_KHR_copy_commands2'];
const STRUCTURE_TYPE = { COPY_BUFFER_INFO_2: 1000337000, BUFFER_COPY_2: 1000337006 };

// koffi 3 sets up its call stack when it first loads a library, and crashes in a call before that.
koffi.load(null);

// A handle is 64 bits wide, and the library gives each as a bigint.
const head = { sType: 'uint32', pNext: 'void *' };
const BufferCopy2 = koffi.struct({
  ...head,
  srcOffset: 'uint64',
  dstOffset: 'uint64',
  size: 'uint64',
});
const CopyBufferInfo2 = koffi.struct({
  ...head,
  srcBuffer: 'uint64',
  dstBuffer: 'uint64',
  regionCount: 'uint32',
  pRegions: koffi.pointer(BufferCopy2),
});
const GetDeviceProcAddr = koffi.proto('void *', ['uint64', 'str']);
const CmdCopyBuffer2 = koffi.proto('void', ['uint64', koffi.pointer(CopyBufferInfo2)]);

/**
 * Gives four words: two that the library has copied, and two that the foreign command has.
 * @param {Device} device
 */
export async function copyBothWays(device) {
  const { getDeviceProcAddr, device: handle } = device.native;
  /** @type {unknown} */
  const address = koffi.call(getDeviceProcAddr, GetDeviceProcAddr, handle, 'vkCmdCopyBuffer2KHR');
  const [filled, given, result] = ['filled', 'given', 'result'].map((label) =>
    device.createBuffer({ label, size: 16, usage: ['transfer-src', 'transfer-dst'] }),
  );
  given.write(new Uint32Array([3, 4]));
  const event = device.createEvent({ label: 'fill done', deviceOnly: true });
  const dependency = device.createDependency({
    memoryBarriers: [
      {
        srcStageMask: 'clear',
        srcAccessMask: 'transfer-write',
        dstStageMask: 'copy',
        dstAccessMask: 'transfer-read',
      },
    ],
  });

  const cmd = device.createCommandBuffer();
  cmd.begin();
  cmd.fillBuffer(filled, 0, 'whole', 7);
  cmd.setEvent2(event, dependency);
  cmd.native(
    (commandBuffer) => {
      koffi.call(address, CmdCopyBuffer2, commandBuffer, {
        sType: STRUCTURE_TYPE.COPY_BUFFER_INFO_2,
        srcBuffer: given.handle,
        dstBuffer: result.handle,
        regionCount: 1,
        pRegions: { sType: STRUCTURE_TYPE.BUFFER_COPY_2, srcOffset: 0, dstOffset: 8, size: 8 },
      });
    },
    {
      uses: [
        { buffer: given, size: 8, stageMask: 'copy', accessMask: 'transfer-read' },
        { buffer: result, offset: 8, stageMask: 'copy', accessMask: 'transfer-write' },
      ],
    },
  );
  cmd.waitEvents2([event], [dependency]);
  cmd.copyBuffer(filled, result, [{ size: 8 }]);
  cmd.end();
  await device.queue.submit([cmd]).wait();
  return [...new Uint32Array(result.read().buffer)];
}

if (isMain(import.meta.url)) {
  const device = openDevice({
    extensions: EXTENSIONS,
    hazards: true,
    features: { synchronization2: true },
  });
  console.log(`Device:  ${device.info.name}`);
  console.log(`Copied:  ${(await copyBothWays(device)).join(' ')}`);
  device.destroy();
}
