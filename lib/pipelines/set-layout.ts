/** The inside of a descriptor set layout. Equal ones are one object, which lives as long as its device. */
import type { AfterFree } from '../driver/backings.js';
import type { Context } from '../driver/context.js';
import type { Destination } from '../driver/descriptor-writes.js';
import { DescriptorTypes } from '../generated/enums.js';
import type { DescriptorType } from '../spirv/reflect.js';

/** The kind of a binding in a layout. */
export type LayoutDescriptorType =
  DescriptorType | 'uniform-buffer-dynamic' | 'storage-buffer-dynamic';

export interface BindingDescription {
  readonly binding: number;
  readonly type: LayoutDescriptorType;
  readonly count: number;
  readonly stageFlags: number;
  readonly isPartial: boolean;
}

export interface LayoutBinding extends BindingDescription {
  /** The type as a shader declares it. */
  readonly plainType: DescriptorType;
  readonly typeValue: number;
  /** The position of its first descriptor among all those of the set. */
  readonly first: number;
  /** The same among the dynamic ones, or -1. */
  readonly firstDynamic: number;
}

export interface Place extends Destination {
  readonly of: LayoutBinding;
}

interface DynamicDescriptor {
  readonly binding: LayoutBinding;
  /** Its position among all the descriptors of the set. */
  readonly place: number;
  readonly alignment: number;
}

/** Literals, which V8 compares by address, as it does not a string that was put together. */
const PLAIN_TYPES: Partial<Record<LayoutDescriptorType, DescriptorType>> = {
  'uniform-buffer-dynamic': 'uniform-buffer',
  'storage-buffer-dynamic': 'storage-buffer',
};

export const HIGHEST_BINDING = 0xffff;
const FIRST_POOL_SIZE = 4;
const LARGEST_POOL_SIZE = 512;
const MOST_DESCRIPTORS_IN_POOL = 16_384;

export class SetLayout {
  /** In order of their numbers. */
  readonly bindings: readonly LayoutBinding[];
  /** In the order of their offsets. */
  readonly dynamics: readonly DynamicDescriptor[];
  /** One for each descriptor. */
  readonly places: readonly Place[];
  readonly descriptorCount: number;
  readonly dynamicCount: number;
  readonly id: number;
  private readonly byNumber: (LayoutBinding | undefined)[] = [];
  readonly #spareSets: number[] = [];
  #poolSize = FIRST_POOL_SIZE;

  constructor(
    readonly context: Context,
    descriptions: readonly BindingDescription[],
  ) {
    let [first, firstDynamic] = [0, 0];
    this.bindings = descriptions.map(({ binding, type, count, stageFlags, isPartial }) => {
      const plainType = PLAIN_TYPES[type] ?? (type as DescriptorType);
      const isDynamic = plainType !== type;
      const made = {
        binding,
        type,
        count,
        stageFlags,
        isPartial,
        plainType,
        typeValue: DescriptorTypes[type],
        first,
        firstDynamic: isDynamic ? firstDynamic : -1,
      };
      first += count;
      if (isDynamic) firstDynamic += count;
      return (this.byNumber[binding] = made);
    });
    const { minUniformBufferOffsetAlignment, minStorageBufferOffsetAlignment } =
      context.capabilities.limits;
    this.dynamics = this.bindings.flatMap((binding) =>
      Array.from({ length: binding.firstDynamic < 0 ? 0 : binding.count }, (_, element) => ({
        binding,
        place: binding.first + element,
        alignment:
          binding.plainType === 'uniform-buffer'
            ? minUniformBufferOffsetAlignment
            : minStorageBufferOffsetAlignment,
      })),
    );
    this.places = this.bindings.flatMap((of) =>
      Array.from({ length: of.count }, (_, element) => ({
        of,
        element,
        bindingAndType: of.binding | (of.typeValue << 16),
      })),
    );
    this.descriptorCount = first;
    this.dynamicCount = firstDynamic;
    this.id = context.native.createDescriptorSetLayout(
      this.bindings.map(({ binding, typeValue, count, stageFlags, isPartial }) => ({
        binding,
        descriptorType: typeValue,
        descriptorCount: count,
        stageFlags,
        partiallyBound: isPartial && context.capabilities.features.descriptorBindingPartiallyBound,
      })),
    );
  }

  find(binding: number): LayoutBinding | undefined {
    return binding < this.byNumber.length ? this.byNumber[binding] : undefined;
  }

  /** The id of a Vulkan set, which is never freed but given back and written anew. */
  takeSet(): number {
    if (this.#spareSets.length === 0) {
      const count = Math.min(
        this.#poolSize,
        Math.ceil(MOST_DESCRIPTORS_IN_POOL / this.descriptorCount),
      );
      this.#spareSets.push(...this.context.native.allocateDescriptorSets(this.id, count).reverse());
      this.#poolSize = Math.min(this.#poolSize * 2, LARGEST_POOL_SIZE);
    }
    return this.#spareSets.pop() as number;
  }

  giveBack(set: number): void {
    this.#spareSets.push(set);
  }

  readonly afterFree: AfterFree = (_, set) => {
    this.giveBack(set);
  };
}
