// Runs random programs on a device.
import type { BeginOptions, CommandBuffer, Submission } from '../../lib/index.js';
import type { Range } from '../models/memory.js';
import { wrong } from '../support/programs.js';
import {
  type Action,
  COLOR_A,
  COLOR_B,
  type Cut,
  stagingOffset,
  type Sync,
  TEXELS,
  type Transfer,
} from './actions.js';
import { Props } from './props.js';
import { render } from './render.js';

export class Stage extends Props {
  #events = new Map<number, never>();

  /** Throws what the library throws. */
  async perform(actions: Action[]) {
    const { device } = this;
    const last: Submission[] = [];
    let queue = 0;
    let wait: never[] = [];
    let late: (() => void) | null = null;
    let primary = this.begun();
    let cmd = primary;
    const finish = (cut?: Cut) => {
      cmd.end();
      if (cmd !== primary) {
        primary.executeCommands([cmd]);
        primary.end();
      }
      const type = cut?.isLate ? 'timeline' : 'binary';
      const semaphore = cut?.then === 'semaphore' && this.keep(device.createSemaphore({ type }));
      const value = cut?.isLate ? 1 : undefined;
      const signal = semaphore ? [wrong({ semaphore, value })] : [];
      const [buffer, options, index] = [primary, { wait, signal }, queue];
      const submit = () => void (last[index] = device.queues[index].submit([buffer], options));
      const signalLate = late;
      late = cut?.isLate ? submit : null;
      if (!late) submit();
      signalLate?.();
      wait = semaphore ? [wrong({ semaphore, value, stageMask: cut.stage })] : [];
      queue = cut?.queue ?? 0;
    };
    try {
      for (const action of actions) {
        if (action.op !== 'cut') {
          this.record(cmd, action);
          continue;
        }
        finish(action);
        if (action.then === 'see') last.forEach((submission) => submission.waitSync());
        primary = this.begun();
        const next = actions.slice(actions.indexOf(action) + 1);
        cmd =
          action.then === 'secondary' && fitsSecondary(next) ? this.begun('secondary') : primary;
      }
      finish();
    } catch (error) {
      // A refused signal may leave a queue held for good.
      this.isSpent = actions.some((action) => action.op === 'cut' && action.isLate);
      throw error;
    } finally {
      if (!this.isSpent) await this.tidy();
    }
  }

  begun(level: 'primary' | 'secondary' = 'primary', options?: BeginOptions) {
    const cmd = this.keep(this.device.createCommandBuffer({ level }));
    cmd.begin(options);
    return cmd;
  }

  record(cmd: CommandBuffer, action: Exclude<Action, Cut>) {
    if (action.op === 'pass')
      render(this, cmd, action, (into, sync) => this.#synchronize(into, sync));
    else if ('barriers' in action) this.#synchronize(cmd, action);
    else this.#transfer(cmd, action);
  }

  #transfer(cmd: CommandBuffer, transfer: Transfer) {
    const { op, start, end, layer, x, y } = transfer;
    const [buffer, other] = [this.buffers[transfer.buffer], this.buffers[1 - transfer.buffer]];
    const image = this.imageOf(transfer.image);
    const isOptimal = this.namesOptimalLayouts && transfer.isOptimal;
    const source = isOptimal ? 'transfer-src-optimal' : 'general';
    const target = isOptimal ? 'transfer-dst-optimal' : 'general';
    const size = end - start;
    const layers = { baseArrayLayer: layer, layerCount: 1 };
    const region = {
      bufferOffset: stagingOffset(transfer),
      imageSubresource: layers,
      imageOffset: { x: x[0], y: y[0] },
      imageExtent: { width: x[1] - x[0], height: y[1] - y[0] },
    };
    if (op === 'fill') cmd.fillBuffer(buffer, start, size, 0x01020304 * (start + 1));
    else if (op === 'copy')
      cmd.copyBuffer(buffer, other, [{ srcOffset: start, dstOffset: start, size }]);
    else if (op === 'clear')
      cmd.clearColorImage(image, target, { float32: [start / 64, 1, 0, 1] }, [layers]);
    else if (op === 'upload') cmd.copyBufferToImage(buffer, image, target, [region]);
    else if (op === 'download') cmd.copyImageToBuffer(image, source, buffer, [region]);
    else if (op === 'blit') {
      const corners = wrong([0, 1].map((side) => ({ x: x[side], y: y[side], z: side })));
      cmd.blitImage(image, source, this.imageOf(COLOR_A + COLOR_B - transfer.image), target, [
        {
          srcSubresource: layers,
          srcOffsets: corners,
          dstSubresource: { layerCount: 1 },
          dstOffsets: corners,
        },
      ]);
    } else {
      const pipeline = this.kernels[op];
      const ranges = (op === 'add' ? [buffer] : [buffer, other]).map((each) => ({
        buffer: each,
        offset: start,
        size,
      }));
      cmd.bindPipeline(pipeline);
      cmd.bindDescriptorSets(0, [this.keep(pipeline.createDescriptorSet(0, ranges))]);
      cmd.dispatch(size / 4);
    }
  }

  #target(range: Range | null, transitions: boolean) {
    if (!range) return ['memoryBarriers', {}] as const;
    const { resource, cells } = range;
    if (resource < COLOR_A) {
      const part = { buffer: this.buffers[resource], offset: cells[0], size: cells.length };
      return ['bufferMemoryBarriers', part] as const;
    }
    return [
      'imageMemoryBarriers',
      {
        image: this.imageOf(resource),
        subresourceRange: { baseArrayLayer: cells[0] / TEXELS, layerCount: cells.length / TEXELS },
        oldLayout: transitions ? 'undefined' : 'general',
        newLayout: 'general',
      },
    ] as const;
  }

  #synchronize(cmd: CommandBuffer, { op, id, isLegacy, barriers }: Sync) {
    const info: Record<string, unknown> = id < 0 ? { dependencyFlags: 'by-region' } : {};
    for (const { range, transitions, srcStageMask, dstStageMask, ...accesses } of barriers) {
      const [list, fields] = this.#target(range, transitions);
      const stages = { srcStageMask, dstStageMask };
      info[list] = [
        ...((info[list] ?? []) as object[]),
        { ...fields, ...accesses, ...(isLegacy ? {} : stages) },
      ];
      if (isLegacy) Object.assign(info, stages);
    }
    if (op === 'set') this.#events.set(id, wrong(this.keep(this.device.createEvent())));
    const event = wrong(this.#events.get(id));
    if (op === 'barrier') cmd[isLegacy ? 'pipelineBarrier' : 'pipelineBarrier2'](wrong(info));
    else if (!isLegacy && op === 'set') cmd.setEvent2(event, info);
    else if (!isLegacy) cmd.waitEvents2([event], [info]);
    else if (op === 'set') cmd.setEvent(event, wrong(info.srcStageMask));
    else cmd.waitEvents([event], wrong(info));
  }
}

/** Whether a secondary can hold the actions up to the next cut. */
export function fitsSecondary(actions: Action[]) {
  const blocker = actions.find(
    (each) =>
      each.op === 'cut' || (each.op === 'pass' && (!each.isDynamic || each.style === 'secondary')),
  );
  return blocker?.op !== 'pass';
}
