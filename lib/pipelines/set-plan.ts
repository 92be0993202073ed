/** What a pipeline's shaders do with each descriptor set, worked out when it is created. */
import type { ShaderBinding } from '../spirv/reflect.js';
import { type ShaderUsages, Use } from '../vulkan/usages.js';
import type { LayoutBinding, SetLayout } from './set-layout.js';
import type { Shader } from './shader.js';
import type { Layout } from './shared-layouts.js';

/** A shader without its code. */
export type ShaderInterface = Pick<
  Shader,
  'stage' | 'bindings' | 'pushConstantSize' | 'usedConstantOffsets'
>;

/** One binding in use. */
export interface Need {
  readonly binding: LayoutBinding;
  /** The variables on it, in any stage, and what each does to memory. */
  readonly variables: readonly { readonly declared: ShaderBinding; readonly usages: number }[];
  /** Those that may be touched. */
  readonly elements: readonly number[];
  /** By position in `elements`. */
  readonly usages: readonly number[];
  /** Whether an index is known only at run time, so that no one element is sure to be touched. */
  readonly isIndexed: boolean;
}

/** A buffer or texel buffer that is read or written. */
export interface BufferPlace {
  /** Among the set's descriptors. */
  readonly place: number;
  readonly usages: number;
  /** Its position among the set's dynamic offsets, or -1. */
  readonly dynamic: number;
}

export interface SetPlan {
  readonly index: number;
  readonly layout: SetLayout;
  readonly needs: readonly Need[];
  readonly buffers: readonly BufferPlace[];
}

function usagesOf(
  { type, reads, writes, onlyAtomics }: ShaderBinding,
  stage: ShaderUsages,
): number {
  if (onlyAtomics) return stage.atomic;
  if (type.startsWith('storage'))
    return (reads ? stage.storageRead : 0) | (writes ? stage.storageWrite : 0);
  if (!reads || type === 'sampler') return 0;
  if (type === 'input-attachment') return Use.inputRead;
  return type === 'uniform-buffer' ? stage.uniformRead : stage.sampledRead;
}

export function mayTouch({ usedElements, count }: ShaderBinding, element: number): boolean {
  return usedElements?.includes(element) ?? (count === 0 || element < count);
}

function needOf(binding: LayoutBinding, variables: Need['variables']): Need {
  const elements = Array.from({ length: binding.count }, (_, element) => element).filter(
    (element) => variables.some(({ declared }) => mayTouch(declared, element)),
  );
  return {
    binding,
    variables,
    elements,
    usages: elements.map((element) =>
      variables.reduce(
        (all, { declared, usages }) => (mayTouch(declared, element) ? all | usages : all),
        0,
      ),
    ),
    isIndexed:
      binding.count > 1 && variables.some(({ declared }) => declared.usedElements === null),
  };
}

function buffersOf({ binding, elements, usages }: Need): BufferPlace[] {
  const { first, firstDynamic, plainType } = binding;
  return (plainType.endsWith('buffer') ? elements : [])
    .map((element, at) => ({
      place: first + element,
      usages: usages[at],
      dynamic: firstDynamic < 0 ? -1 : firstDynamic + element,
    }))
    .filter((each) => each.usages !== 0);
}

/** For the sets that are in use. */
export function planSets(layout: Layout, shaders: readonly ShaderInterface[]): SetPlan[] {
  const all = shaders.flatMap(({ stage, bindings }) =>
    bindings
      .filter(({ isUsed }) => isUsed)
      .map((declared) => ({ declared, usages: usagesOf(declared, Use[stage]) })),
  );
  return layout.sets.flatMap((set, index) => {
    const needs = set.bindings.flatMap((binding) => {
      const variables = all.filter(
        ({ declared }) => declared.set === index && declared.binding === binding.binding,
      );
      return variables.length > 0 ? [needOf(binding, variables)] : [];
    });
    return needs.length > 0
      ? [{ index, layout: set, needs, buffers: needs.flatMap(buffersOf) }]
      : [];
  });
}
