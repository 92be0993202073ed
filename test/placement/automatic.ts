import type { BeginOptions, CommandBuffer, CommandBufferOptions, Device } from '../../lib/index.js';

/** A finished recording with automatic barriers. */
export function automatic(
  device: Device,
  record: (cmd: CommandBuffer) => void,
  options?: BeginOptions,
  creation?: CommandBufferOptions,
) {
  const cmd = device.createCommandBuffer(creation);
  cmd.begin({ barriers: 'auto', ...options });
  record(cmd);
  cmd.end();
  return cmd;
}
