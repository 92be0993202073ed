/** Reads a device's limits, properties and cooperative matrices from the driver's bytes. */
import type { NativeInstance, PhysicalDeviceDescription } from '../../binding.js';
import { Names } from '../base/names.js';
import { ComponentTypes, ShaderStages, SubgroupOperations } from '../generated/enums.js';
import { LimitRows, type Limits } from '../generated/limits.js';
import { type Properties, type PropertyKind, PropertyStructRows } from '../generated/properties.js';
import type { CooperativeMatrix, Features } from '../vulkan/capabilities.js';
import { minorVersionOf, offers } from './features.js';

const stages = new Names('a shader stage', ShaderStages);
const operations = new Names('a subgroup operation', SubgroupOperations);
const componentTypes = new Names('a component type', ComponentTypes);
const INDEPENDENCE = ['32-bit-only', 'all', 'none'];
const WORKGROUP_SCOPE = 2;

const READERS: Record<PropertyKind, (words: Uint32Array) => unknown> = {
  bool: ([value]) => value !== 0,
  u32: ([value]) => value,
  u64: ([low, high]) => low + high * 2 ** 32,
  stages: ([mask]) => Object.freeze(stages.namesOf(mask)),
  operations: ([mask]) => Object.freeze(operations.namesOf(mask)),
  independence: ([value]) => INDEPENDENCE[value],
};

export function decodeLimits(bytes: Uint8Array): Limits {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const readers = {
    u32: (at: number) => view.getUint32(at, true),
    i32: (at: number) => view.getInt32(at, true),
    f32: (at: number) => view.getFloat32(at, true),
    u64: (at: number) => Number(view.getBigUint64(at, true)),
  };
  const entries = LimitRows.map(([name, offset, kind, count]) => {
    const values = Array.from({ length: count }, (_, i) => readers[kind](offset + i * 4));
    return [name, count === 1 ? values[0] : Object.freeze(values)];
  });
  return Object.freeze(Object.fromEntries(entries) as Limits);
}

export function queryProperties(
  instance: NativeInstance,
  index: number,
  device: PhysicalDeviceDescription,
): Properties {
  const structs = PropertyStructRows.map((row) => ({ ...row, values: new Uint32Array(row.words) }));
  if (minorVersionOf(device) > 0) {
    instance.queryProperties(
      index,
      structs.filter(({ extensions }) => offers(extensions, device)),
    );
  }
  const entries = structs.flatMap(({ members, values }) =>
    members.map(([name, word, kind]) => [name, READERS[kind](values.subarray(word, word + 2))]),
  );
  return Object.freeze(Object.fromEntries(entries) as Properties);
}

export function queryCooperativeMatrices(
  instance: NativeInstance,
  index: number,
  features: Features,
): readonly CooperativeMatrix[] {
  const query = (isFlexible: boolean): CooperativeMatrix[] =>
    instance
      .cooperativeMatrices(index, isFlexible)
      .map(([MSize, NSize, KSize, a, b, c, result, saturates, scope, workgroupInvocations]) =>
        Object.freeze({
          MSize,
          NSize,
          KSize,
          AType: componentTypes.nameOf(a),
          BType: componentTypes.nameOf(b),
          CType: componentTypes.nameOf(c),
          ResultType: componentTypes.nameOf(result),
          saturatingAccumulation: saturates !== 0,
          scope: scope === WORKGROUP_SCOPE ? 'workgroup' : 'subgroup',
          isFlexible,
          workgroupInvocations,
        }),
      );
  return Object.freeze([
    ...(features.cooperativeMatrix ? query(false) : []),
    ...(features.cooperativeMatrixFlexibleDimensions ? query(true) : []),
  ]);
}
