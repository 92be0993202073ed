// What the tests of descriptors share.
import type { CommandBuffer, Device, Pipeline, PipelineLayout } from '../../lib/index.js';
import { makeBuffer, run, shader } from '../support/programs.js';

export function computePipeline(device: Device, name: string, layout?: PipelineLayout) {
  return device.createComputePipeline({ code: shader(`${name}.comp`), layout });
}

export function holding(device: Device, values: number[], size = 256) {
  const buffer = makeBuffer(device, { size });
  buffer.write(new Uint32Array(values));
  return buffer;
}

export function dispatchOnce(
  device: Device,
  pipeline: Pipeline,
  bind: (cmd: CommandBuffer) => void,
  groups = 1,
) {
  run(device, (cmd) => {
    cmd.bindPipeline(pipeline);
    bind(cmd);
    cmd.dispatch(groups);
  });
}
