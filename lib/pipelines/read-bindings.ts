/** Reads the list or table of descriptors that a program gives for a set. */
import { lengthOf, readList, requireTable } from '../base/args.js';
import { invalid, refuse, refuseCall, within } from '../base/errors.js';
import { show } from '../base/text.js';
import type { Context } from '../driver/context.js';
import { readDescriptor, type Written } from './read-descriptors.js';
import type { LayoutBinding, SetLayout } from './set-layout.js';

function readElements(
  context: Context,
  value: unknown,
  binding: LayoutBinding,
  into: (Written | null)[],
): void {
  const { first, count, plainType } = binding;
  const length = lengthOf(value, '');
  if (length > count) {
    const mend = binding.isPartial
      ? ' For more, give the pipeline a layout with a higher descriptorCount.'
      : '';
    refuse(
      'VUID-VkWriteDescriptorSet-dstArrayElement-00321',
      '',
      `has ${length} descriptors, but the binding has ${count}.${mend}`,
    );
  }
  readList(value, '', (each, index) => {
    if (each !== undefined)
      into[first + index] = each === null ? null : readDescriptor(context, each, plainType);
  });
}

export function bindingPath(key: string | number): string {
  return `bindings[${/^\d{1,10}$/.test(String(key)) ? key : show(key)}]`;
}

function checkSurplus(layout: SetLayout, value: unknown, isStrict: boolean): void {
  if (isStrict) {
    const numbers = layout.bindings.map((each) => each.binding).join(', ') || 'none';
    refuse(
      'VUID-VkWriteDescriptorSet-dstBinding-00315',
      '',
      `is not in the layout, whose bindings are ${numbers}.`,
    );
  }
  if (typeof value !== 'object' || value === null)
    invalid('', `is ${show(value)}. Pass a descriptor, such as a buffer.`);
}

/** @inline */
function readOne(
  layout: SetLayout,
  number: number,
  value: unknown,
  isStrict: boolean,
  into: (Written | null)[],
): void {
  if (value === undefined) return;
  const binding = layout.find(number);
  try {
    if (binding === undefined) checkSurplus(layout, value, isStrict);
    else if (Array.isArray(value)) readElements(layout.context, value, binding, into);
    else into[binding.first] = readDescriptor(layout.context, value, binding.plainType);
  } catch (error) {
    throw within(error, bindingPath(number));
  }
}

function readTable(
  layout: SetLayout,
  bindings: unknown,
  isStrict: boolean,
  into: (Written | null)[],
): void {
  requireTable(bindings, 'bindings', '{ 0: buffer }');
  for (const key of Object.keys(bindings)) {
    const value = bindings[key];
    const number = Number(key) >>> 0;
    if (value !== undefined && String(number) !== key)
      invalid(bindingPath(key), 'is not a binding number.');
    readOne(layout, number, value, isStrict, into);
  }
}

function refuseIfGone(descriptors: readonly (Written | null)[]): void {
  const gone = descriptors.find((each) => each?.gone)?.gone;
  if (gone) refuseCall('OBJECT_DESTROYED', `${gone.name} was destroyed during the call.`);
}

/**
 * Puts each descriptor at its place in `into`. Unless `isStrict`, bindings that the layout lacks
 * are passed over, since compilers drop those that a shader does not use.
 * @inline
 */
export function readDescriptors(
  layout: SetLayout,
  bindings: unknown,
  isStrict: boolean,
  into: (Written | null)[],
): void {
  const { destroyCount } = layout.context;
  if (Array.isArray(bindings)) {
    for (let index = 0, length = lengthOf(bindings, 'bindings'); index < length; index++)
      readOne(layout, index, bindings[index], isStrict, into);
  } else {
    readTable(layout, bindings, isStrict, into);
  }
  if (layout.context.destroyCount !== destroyCount) refuseIfGone(into);
}
