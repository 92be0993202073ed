// Random render passes and dynamic renderings, whose dependencies are mostly nearly enough.
import type { Masks } from '../models/memory.js';
import {
  type Attachment,
  EXTERNAL,
  type Subpass,
  type SubpassDependency,
} from '../models/passes.js';
import {
  COLOR_A,
  COLOR_B,
  DEPTH,
  type DrawCall,
  layers,
  MULTISAMPLED,
  type Rendering,
  type Sync,
} from './actions.js';
import type { Dice } from './dice.js';

const FRAGMENT_ACCESSES: Record<string, string[]> = {
  'early-fragment-tests': ['depth-stencil-attachment-read', 'depth-stencil-attachment-write'],
  'fragment-shader': ['input-attachment-read', 'shader-read', 'shader-write'],
  'late-fragment-tests': ['depth-stencil-attachment-read', 'depth-stencil-attachment-write'],
  'color-attachment-output': ['color-attachment-read', 'color-attachment-write'],
};
const INSIDE = { 'vertex-input': ['vertex-attribute-read'], ...FRAGMENT_ACCESSES };
const OUTSIDE = {
  ...INSIDE,
  transfer: ['transfer-read', 'transfer-write'],
  'compute-shader': ['shader-read', 'shader-write'],
};

function randomSide(dice: Dice, table: Record<string, string[]>, share: number) {
  const all = Object.keys(table);
  const some = all.filter(() => dice.chance(share));
  const stages = some.length > 0 ? some : [dice.pick(all)];
  const accesses = [...new Set(stages.flatMap((stage) => table[stage]))];
  return [stages, accesses.filter(() => dice.chance(share))];
}

function randomMasks(
  dice: Dice,
  from: Record<string, string[]>,
  to: Record<string, string[]>,
): Masks {
  const share = dice.pick([1, 0.9, 0.7, 0.4]);
  const [srcStageMask, srcAccessMask] = randomSide(dice, from, share);
  const [dstStageMask, dstAccessMask] = randomSide(dice, to, share);
  return { srcStageMask, srcAccessMask, dstStageMask, dstAccessMask };
}

/** With everything that a subpass's barriers may name. */
function selfDependency(subpass: number): SubpassDependency {
  const stages = Object.keys(FRAGMENT_ACCESSES);
  const accesses = [...new Set(Object.values(FRAGMENT_ACCESSES).flat())];
  const first = { srcStageMask: stages, srcAccessMask: accesses };
  return { src: subpass, dst: subpass, ...first, dstStageMask: stages, dstAccessMask: accesses };
}

function randomDraw(dice: Dice, subpass: Subpass): DrawCall {
  const readsInput = subpass.input !== undefined && dice.chance(0.7);
  const shader = readsInput
    ? 'swap'
    : dice.pick(['flat', 'flat', 'early', 'sampled', 'stamp'] as const);
  const isReadOnly =
    subpass.depth !== undefined && subpass.layouts[subpass.depth]?.includes('read-only');
  return {
    op: 'draw',
    shader,
    readsInput,
    testsEarly: shader === 'early',
    color: dice.pick(['write', 'write', 'blend', 'none'] as const),
    depth: dice.pick(['none', 'test', isReadOnly ? 'test' : 'write'] as const),
    buffer: dice.below(2),
    start: 16 * dice.below(4),
  };
}

function randomContents(dice: Dice, subpass: Subpass, takesBarriers: boolean) {
  return dice.times(dice.below(4), (): DrawCall | Sync => {
    if (!takesBarriers || dice.chance(0.65)) return randomDraw(dice, subpass);
    const masks = randomMasks(dice, FRAGMENT_ACCESSES, FRAGMENT_ACCESSES);
    return {
      op: 'barrier',
      id: -1,
      isLegacy: true,
      barriers: [{ ...masks, range: null, transitions: false }],
    };
  });
}

export function randomRendering(dice: Dice): Rendering {
  const isDynamic = dice.chance(0.4);
  const resources: number[] = [];
  const indexOf = (resource: number | undefined) => {
    if (resource !== undefined && !resources.includes(resource)) resources.push(resource);
    return resource === undefined ? undefined : resources.indexOf(resource);
  };
  const subpasses = dice.times(isDynamic ? 1 : 1 + dice.below(3), (): Subpass => {
    const target = dice.pick([COLOR_A, COLOR_A, COLOR_B, MULTISAMPLED, undefined]);
    const isResolved = target === MULTISAMPLED && dice.chance(0.8);
    const hasDepth = target === undefined || (target !== MULTISAMPLED && dice.chance(0.4));
    const color = indexOf(target);
    const resolve = indexOf(isResolved ? dice.pick([COLOR_A, COLOR_B]) : undefined);
    const depth = indexOf(hasDepth ? DEPTH : undefined);
    const mayRead = !isDynamic && target !== MULTISAMPLED && dice.chance(0.5);
    const input = indexOf(mayRead ? dice.pick([COLOR_A, COLOR_B]) : undefined);
    const layouts: Subpass['layouts'] = [];
    const isGeneral = isDynamic || dice.chance(0.4);
    const lay = (at: number | undefined, layout: string) => {
      if (at !== undefined) layouts[at] = isGeneral || layouts[at] ? 'general' : layout;
    };
    lay(color, 'color-attachment-optimal');
    lay(resolve, 'color-attachment-optimal');
    lay(depth, `depth-stencil-${dice.pick(['attachment', 'attachment', 'read-only'])}-optimal`);
    lay(input, 'shader-read-only-optimal');
    return { color, resolve, depth, input, layouts };
  });
  const attachments = resources.map((resource, index): Attachment => {
    const first = subpasses.find(({ layouts }) => layouts[index]) as Subpass;
    const isOnlyRead =
      first.layouts[index]?.includes('read-only') === true ||
      (first.input === index && first.color !== index);
    const loadOp = isOnlyRead ? 'load' : dice.pick(['load', 'load', 'clear', 'dont-care'] as const);
    return {
      ...layers(resource, 0, 1),
      isDepth: resource === DEPTH,
      loadOp,
      storeOp: dice.pick(['store', 'store', 'dont-care', 'none', 'none'] as const),
      initialLayout: loadOp === 'load' || dice.chance(0.6) ? 'general' : 'undefined',
      finalLayout: 'general',
    };
  });
  const dependencies: SubpassDependency[] = [];
  const places = isDynamic ? [] : [EXTERNAL, ...subpasses.keys()];
  for (const src of places) {
    for (const dst of places.filter((each) => each > src || (each === EXTERNAL && src !== each))) {
      const isNext = dst === src + 1 || (dst === EXTERNAL && src === subpasses.length - 1);
      if (!dice.chance(isNext ? 0.85 : 0.35)) continue;
      const [from, to] = [src, dst].map((each) => (each === EXTERNAL ? OUTSIDE : INSIDE));
      dependencies.push({ src, dst, ...randomMasks(dice, from, to) });
    }
  }
  const contents = subpasses.map((subpass, index) => {
    const takesBarriers = !isDynamic && dice.chance(0.4);
    if (takesBarriers) dependencies.push(selfDependency(index));
    return randomContents(dice, subpass, takesBarriers);
  });
  const style = dice.pick([
    'inline',
    'inline',
    'secondary',
    isDynamic ? 'suspended' : 'inline',
  ] as const);
  const isOptimal = dice.chance(0.6);
  return {
    op: 'pass',
    isDynamic,
    attachments,
    subpasses,
    dependencies,
    contents,
    style,
    isOptimal,
  };
}
