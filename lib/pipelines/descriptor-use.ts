/** What a pipeline's shaders do with one descriptor set. Worked out once for each pair. */
import { refuseCall } from '../base/errors.js';
import { FormatFeatures, ImageAspects, ImageViewTypes } from '../generated/enums.js';
import type { BufferResource } from '../objects/kinds.js';
import type { Resource } from '../objects/resource.js';
import { type ViewResource, viewTypes } from '../resources/image-view.js';
import { Dim } from '../spirv/grammar.js';
import type { ImageShape, ShaderBinding } from '../spirv/reflect.js';
import { ImageUse } from '../tracking/layouts.js';
import { type ShaderUsages, Use } from '../vulkan/usages.js';
import type { DescriptorData, DescriptorSetResource } from './descriptor-set.js';
import type { PipelineResource } from './pipeline.js';

export interface SetUses {
  readonly objects: readonly Resource[];
  readonly buffers: readonly {
    buffer: BufferResource;
    usages: number;
    start: number;
    end: number;
  }[];
  readonly images: readonly ImageUse[];
  /** The views that stand for input attachments, and the index of each in its subpass. */
  readonly inputs: readonly { view: ViewResource; index: number }[];
}

function usagesOf({ type, reads, writes }: ShaderBinding, stage: ShaderUsages): number {
  if (type.startsWith('storage'))
    return (reads ? stage.storageRead : 0) | (writes ? stage.storageWrite : 0);
  if (!reads || type === 'sampler') return 0;
  return type === 'uniform-buffer'
    ? stage.uniformRead
    : type === 'input-attachment'
      ? Use.inputRead
      : stage.sampledRead;
}

function viewTypeFor({ dim, isArrayed }: ImageShape): keyof typeof ImageViewTypes {
  if (dim === Dim.D3) return '3d';
  const base = dim === Dim.D1 ? '1d' : dim === Dim.Cube ? 'cube' : '2d';
  return isArrayed ? `${base}-array` : base;
}

function checkView(
  view: ViewResource,
  binding: ShaderBinding,
  shape: ImageShape,
  vulkan: string,
): void {
  const { image, viewType, range } = view.data;
  const { format, samples, formatFeatures } = image.data;
  const fail = (code: string, wanted: string, actual: string): never =>
    refuseCall(
      code,
      `the shader declares ${binding.name} as ${wanted}, but ${view.name} of ${image.name} ${actual}. Make them agree.`,
      `bindings[${binding.binding}]`,
    );
  if (shape.dim !== Dim.SubpassData && viewType !== ImageViewTypes[viewTypeFor(shape)]) {
    fail(
      `VUID-${vulkan}-viewType-07752`,
      `'${viewTypeFor(shape)}'`,
      `is ${viewTypes.show(viewType)}`,
    );
  }
  if (shape.isMultisampled !== samples > 1) {
    const code =
      samples > 1 ? 'VUID-RuntimeSpirv-samples-08725' : 'VUID-RuntimeSpirv-samples-08726';
    fail(code, shape.isMultisampled ? 'multisampled' : 'single-sampled', `has ${samples} samples`);
  }
  const numeric = range.aspectMask === ImageAspects.stencil ? 'uint' : format.numeric;
  if (shape.numeric !== numeric)
    fail(`VUID-${vulkan}-format-07753`, shape.numeric, `holds ${numeric} ('${format.name}')`);
  if (binding.type === 'storage-image' && shape.format && shape.format !== format.name) {
    fail('SHADER_FORMAT_MISMATCH', `'${shape.format}'`, `is '${format.name}'`);
  }
  if (binding.isAtomic && !(formatFeatures & FormatFeatures['storage-image-atomic'])) {
    fail(`VUID-${vulkan}-None-02691`, 'atomic', `is '${format.name}', which has no atomics`);
  }
}

function findUses(
  set: Pick<DescriptorSetResource, 'name' | 'data'>,
  pipeline: PipelineResource,
  index: number,
  vulkan: string,
): SetUses {
  const usagesByDescriptor = new Map<DescriptorData, { usages: number; binding: number }>();
  const inputs: { view: ViewResource; index: number }[] = [];
  for (const { stage, bindings } of pipeline.data.shaders) {
    for (const binding of bindings.filter((each) => each.set === index && each.isUsed)) {
      const descriptors = set.data.descriptors.get(binding.binding);
      if (!descriptors) {
        refuseCall(
          `VUID-${vulkan}-None-08114`,
          `${pipeline.name} uses ${binding.name}, a '${binding.type}', which ${set.name} leaves out. Give it one.`,
          'bindings',
        );
      }
      for (const [element, descriptor] of descriptors.entries()) {
        const { view } = descriptor;
        if (view && binding.image) checkView(view, binding, binding.image, vulkan);
        if (view && binding.inputAttachmentIndex !== undefined)
          inputs.push({ view, index: binding.inputAttachmentIndex + element });
        const usages =
          (usagesByDescriptor.get(descriptor)?.usages ?? 0) | usagesOf(binding, Use[stage]);
        usagesByDescriptor.set(descriptor, { usages, binding: binding.binding });
      }
    }
  }
  const used = [...usagesByDescriptor].filter(([, { usages }]) => usages !== 0);
  const held = [...set.data.descriptors.values()]
    .flat()
    .flatMap(({ buffer, view, sampler }) => [buffer, view, view?.data.image, sampler]);
  return {
    objects: [...new Set(held.filter((object) => object !== undefined))],
    buffers: used.flatMap(([{ buffer, offset, size }, { usages }]) =>
      buffer ? [{ buffer, usages, start: offset, end: offset + size }] : [],
    ),
    images: used.flatMap(([{ view, layout }, { usages, binding }]) => {
      const code = `VUID-${vulkan}-imageLayout-00344`;
      return view
        ? [
            new ImageUse(
              view.data.image,
              view.data.range,
              layout,
              usages,
              code,
              `sets[${index}][${binding}]`,
              usages === Use.inputRead,
            ),
          ]
        : [];
    }),
    inputs,
  };
}

const COMMANDS = [
  'vkCmdDispatch',
  'vkCmdDispatchIndirect',
  'vkCmdDraw',
  'vkCmdDrawIndexed',
  'vkCmdDrawIndirect',
  'vkCmdDrawIndexedIndirect',
];

export function usesOf(
  set: Pick<DescriptorSetResource, 'name' | 'data'>,
  pipeline: PipelineResource,
  index: number,
  vulkan: string,
): SetUses {
  let known = set.data.uses.get(pipeline.data);
  if (!known) set.data.uses.set(pipeline.data, (known = []));
  // The command is part of the key because it is part of the VUIDs.
  return (known[index * COMMANDS.length + COMMANDS.indexOf(vulkan)] ??= findUses(
    set,
    pipeline,
    index,
    vulkan,
  ));
}
