/** Reading the options of a compute pipeline. */
import { readLabel, Shape } from '../base/args.js';
import type { Context } from '../driver/context.js';
import type { PipelineJob } from './compiling.js';
import type { PipelineLayout } from './explicit-layouts.js';
import { describePipeline, newPipeline } from './pipeline.js';
import { readShader, SHADER_FIELDS, type ShaderOptions } from './shader.js';

/** For `Device.createComputePipeline`. */
export interface ComputePipelineOptions extends ShaderOptions {
  /** Left out: one is reflected from the shaders. */
  layout?: PipelineLayout;
  /** Names it in errors. */
  label?: string;
}

const OPTIONS = new Shape(...SHADER_FIELDS, 'layout', 'label');

export function computePipelineJob(context: Context, options: unknown): PipelineJob {
  const fields = OPTIONS.read(options);
  const label = readLabel(fields.label);
  const shader = readShader(context.capabilities, fields, ['compute']);
  const data = describePipeline(context, [shader], null, fields.layout);
  return {
    number: context.native.computePipelineJob(data.layout.resource.id, shader.native),
    vulkan: 'vkCreateComputePipelines',
    adopt: (id) => newPipeline(context, id, label, data),
  };
}
