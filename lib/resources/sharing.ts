/** Reading which queue families may use a buffer or image. */
import { readList, readUint } from '../base/args.js';
import { invalid, refuse } from '../base/errors.js';
import { Names } from '../base/names.js';
import { RangeMap } from '../base/range-map.js';
import type { Holder } from '../objects/holder.js';
import type { SharedData } from '../objects/kinds.js';
import { type Capabilities, openFamilies } from '../vulkan/capabilities.js';

/** Which queue families may use a buffer or image. */
export interface SharingOptions {
  /** `'exclusive'`, the default, needs ownership transfers between queue families. */
  sharingMode?: 'exclusive' | 'concurrent';
  /** For `'concurrent'`. Left out: every family with an open queue. */
  queueFamilyIndices?: readonly number[];
}

const sharingModes = new Names('a sharing mode', { exclusive: 0, concurrent: 1 });
const UNOWNED = RangeMap.of<Holder>(null);

export function readSharing(
  capabilities: Capabilities,
  mode: unknown,
  indices: unknown,
  code: string,
): SharedData {
  const { queueFamilies } = capabilities;
  const holders = { value: UNOWNED };
  if (sharingModes.read(mode, 'sharingMode', 0) === 0) {
    if (indices !== undefined)
      invalid('queueFamilyIndices', "is only for sharingMode: 'concurrent'.");
    return { concurrentFamilies: null, holders };
  }
  const families =
    indices === undefined
      ? openFamilies(capabilities)
      : readList(indices, 'queueFamilyIndices', (each) => readUint(each, ''));
  if (
    families.length === 0 ||
    new Set(families).size < families.length ||
    Math.max(...families) >= queueFamilies.length
  ) {
    refuse(
      code,
      'queueFamilyIndices',
      `must be distinct families from 0 to ${queueFamilies.length - 1}.`,
    );
  }
  return { concurrentFamilies: families, holders };
}

/** Vulkan wants two or more; sharing with one family is exclusive use, so programs stay portable. */
export function nativeFamilies(families: readonly number[] | null): number[] {
  return families && families.length > 1 ? [...families] : [];
}
