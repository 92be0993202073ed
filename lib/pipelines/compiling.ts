/** Having the driver compile a checked pipeline, on this thread or on another. */
import { availableParallelism } from 'node:os';
import { api } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import type { Pipeline } from './pipeline.js';

/** A pipeline that has passed every check, and that C++ has copied. */
export interface PipelineJob {
  readonly number: number;
  readonly vulkan: string;
  /** Holding this keeps the layout and the render pass from being collected. */
  adopt(id: number): Pipeline;
}

/** Node's pool has four threads, and files and DNS need one. */
const MOST_THREADS = 3;

let running = 0;
const waiting: (() => void)[] = [];

async function inTurn(work: () => Promise<void> | undefined): Promise<void> {
  if (running < Math.min(availableParallelism(), MOST_THREADS)) running++;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    await work();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}

export function compile(context: Context, job: PipelineJob): Pipeline {
  context.requireAlive(job.vulkan);
  return job.adopt(context.native.finishPipelineJob(job.number));
}

/** `prepare` runs before this returns, so the arguments are read at the call. */
export async function compileOffThread(
  context: Context,
  call: string,
  prepare: () => PipelineJob,
): Promise<Pipeline> {
  const job = api(call, prepare);
  await inTurn(() => (context.destroyed ? undefined : context.native.runPipelineJob(job.number)));
  return api(call, () => compile(context, job));
}
