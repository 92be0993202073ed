/** Whether the formats of a dynamic rendering can have the samples that a pipeline shades. */
import { refuse } from '../base/errors.js';
import type { Context } from '../driver/context.js';
import { ImageAspects, ImageTypes, ImageUsages } from '../generated/enums.js';
import type { Target } from '../passes/target.js';

export function checkShadedSamples(context: Context, target: Target, samples: number): void {
  context.requireAlive('vkCreateGraphicsPipelines');
  for (const format of [...target.colorFormats, target.depthFormat, target.stencilFormat]) {
    if (!format) continue;
    const usage =
      format.aspects === ImageAspects.color ? 'color-attachment' : 'depth-stencil-attachment';
    const limits = context.native.imageFormatProperties(
      format.value,
      ImageTypes['2d'],
      ImageUsages[usage],
      0,
    );
    if ((limits?.sampleCounts ?? 0) & samples) continue;
    refuse(
      'VUID-VkGraphicsPipelineCreateInfo-renderPass-08744',
      'multisampleState.rasterizationSamples',
      `is ${samples}, which this device lacks for '${format.name}'. Use fewer.`,
    );
  }
}
