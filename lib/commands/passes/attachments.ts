/** What a subpass does to its attachments as it begins and ends, and in between. */
import {
  AttachmentLoadOps,
  AttachmentStoreOps,
  ImageAspects,
  ImageTypes,
} from '../../generated/enums.js';
import { spansOf, type Subresources } from '../../objects/subresources.js';
import type { AttachmentUse, Pass } from '../../passes/pass.js';
import { type Rect, sizeOfView } from '../../passes/render-area.js';
import type { Recording } from '../../recording/recording.js';
import type { ViewResource } from '../../resources/image-view.js';
import { disturb, ImageUse } from '../../tracking/layouts.js';
import { checkAccess } from '../../tracking/ownership.js';
import {
  effectsOf,
  type SubpassPlan,
  type Surface,
  type SurfaceUse,
} from '../../tracking/subpass-plan.js';
import type { Step } from '../../tracking/tracker.js';
import { Use, WRITES } from '../../vulkan/usages.js';

/** The part of a view that a pass with so many layers has. A view of slices is taken whole. */
export function attachedRange(
  view: ViewResource,
  aspectMask: number,
  layers: number,
): Subresources {
  const { image, range } = view.data;
  const layerCount = image.data.imageType === ImageTypes['3d'] ? range.layerCount : layers;
  const { baseMipLevel, levelCount, baseArrayLayer } = range;
  return { aspectMask, baseMipLevel, levelCount, baseArrayLayer, layerCount };
}

export function requireLayout(
  recording: Recording,
  {
    view,
    aspect,
    layout,
    code,
    path,
  }: Pick<AttachmentUse, 'view' | 'aspect' | 'layout' | 'code' | 'path'>,
  layers: number,
): void {
  const { image } = view.data;
  recording.tape.slotOf(view);
  recording.tape.slotOf(image);
  disturb(image);
  recording.step(new ImageUse(image, attachedRange(view, aspect, layers), layout, 0, code, path));
}

/** An attachment of a subpass. Those with one `key` are the same in all subpasses of a pass. */
export interface Attached {
  readonly use: AttachmentUse;
  readonly key: number;
  readonly role: 'color' | 'depth-stencil' | 'input' | 'resolve';
  /** For a colour attachment or what it resolves into: its position among them. */
  readonly position: number;
}

function loadUsage({ aspect, loadOp }: AttachmentUse): number {
  if (loadOp === undefined || loadOp === AttachmentLoadOps.none) return 0;
  if (loadOp === AttachmentLoadOps.load)
    return aspect === ImageAspects.color ? Use.colorRead : Use.earlyRead;
  return aspect === ImageAspects.color ? Use.colorWrite : Use.earlyWrite;
}

/** Whether what was in the render area before the subpass cannot matter. */
function discards({ use: { loadOp, storeOp }, role }: Attached): boolean {
  if (role === 'resolve') return true;
  if (loadOp === AttachmentLoadOps.none) return storeOp !== AttachmentStoreOps.none;
  return loadOp !== undefined && loadOp !== AttachmentLoadOps.load;
}

type Frame = Pick<SubpassPlan, 'index' | 'isLast' | 'edges' | 'entering' | 'leaving'>;

/** One subpass on its attachments. It can serve any number of recordings. */
export class Subpass {
  readonly #plan: SubpassPlan;
  readonly #claims: { surface: Surface; view: ViewResource; discardsAll: boolean }[] = [];

  constructor(frame: Frame, attached: readonly Attached[], layers: number) {
    const loads: SurfaceUse[] = [];
    const resolves: SurfaceUse[] = [];
    const stores: SubpassPlan['stores'][number][] = [];
    const colors: (Surface | undefined)[] = [];
    const byAspect: (Surface | undefined)[] = [];
    // What is resolved comes before what it is resolved into.
    for (const each of attached) {
      const { use, key, role, position } = each;
      const { view, aspect, storeOp } = use;
      const { image } = view.data;
      const isColor = aspect === ImageAspects.color;
      const surface = {
        image,
        key,
        spans: spansOf(image.data, attachedRange(view, aspect, layers)),
      };
      if (role === 'color') colors[position] = surface;
      if (role === 'depth-stencil') byAspect[aspect] = surface;
      if (role === 'resolve') {
        // Even a depth resolve counts as colour attachment accesses.
        const source = (isColor ? colors[position] : byAspect[aspect]) as Surface;
        resolves.push(
          { surface: source, usages: Use.colorRead },
          { surface, usages: Use.colorWrite },
        );
      }
      if (this.#claims.some((claim) => claim.surface.key === key)) continue;
      const { extent, isSliced } = image.data;
      const takesEverySlice = isSliced ? layers === view.data.layerCount : layers >= extent.depth;
      this.#claims.push({ surface, view, discardsAll: discards(each) && takesEverySlice });
      // Dynamic rendering neither loads nor stores what it resolves into.
      if (role === 'resolve' && !frame.edges) continue;
      loads.push({ surface, usages: loadUsage(use) });
      if (storeOp === undefined) continue;
      const usages = isColor ? Use.colorWrite : Use.lateWrite;
      stores.push({ surface, usages, isNone: storeOp === AttachmentStoreOps.none });
    }
    const [depth, stencil] = [byAspect[ImageAspects.depth], byAspect[ImageAspects.stencil]];
    // Not a spread, for which V8 would make a new hidden class each time.
    const { index, isLast, edges, entering, leaving } = frame;
    this.#plan = {
      index,
      isLast,
      edges,
      entering,
      leaving,
      loads,
      colors,
      depth,
      stencil,
      resolves,
      stores,
    };
  }

  begin(recording: Recording, [x, y, width, height]: Rect): void {
    for (const { surface } of this.#claims) disturb(surface.image);
    recording.note({
      run: (tracker) => {
        for (const { surface, view, discardsAll } of tracker.queue ? this.#claims : []) {
          const size = sizeOfView(view);
          const isWhole = x === 0 && y === 0 && width === size[0] && height === size[1];
          for (const { start, end } of surface.spans)
            checkAccess(tracker, surface.image, discardsAll && isWhole, start, end);
        }
        for (const { surface, isNone } of tracker.queue ? this.#plan.stores : [])
          if (!isNone) tracker.noteWrite(surface.image);
        for (const { surface, usages } of tracker.queue ? this.#plan.resolves : [])
          if (usages & WRITES) tracker.noteWrite(surface.image);
        tracker.observer?.beginSubpass(this.#plan);
      },
    });
  }
}

const END_SUBPASS: Step = {
  run({ observer }): void {
    observer?.endSubpass();
  },
};

export function endSubpass(recording: Recording): void {
  recording.note(END_SUBPASS);
}

const RENDERING: Frame = { index: 0, isLast: true, edges: null, entering: [], leaving: [] };

/** `attachments` are the colour ones, then depth and stencil. A resumed instance goes on as it was. */
export function beginRenderingOn(
  recording: Recording,
  attachments: readonly ({ main: AttachmentUse; resolve: AttachmentUse | null } | null)[],
  area: Rect,
  layers: number,
  isResumed: boolean,
): void {
  const attached: Attached[] = [];
  attachments.forEach((each, position) => {
    if (!each) return;
    const role = each.main.aspect === ImageAspects.color ? 'color' : 'depth-stencil';
    attached.push({ use: each.main, key: attached.length, role, position });
    if (each.resolve)
      attached.push({ use: each.resolve, key: attached.length, role: 'resolve', position });
  });
  for (const { use } of attached) requireLayout(recording, use, layers);
  if (!isResumed) new Subpass(RENDERING, attached, layers).begin(recording, area);
}

/** After a dependency or a clear inside a pass, the next draw's accesses may get another verdict. */
export function noteNextDraw({ bindings }: Recording): void {
  bindings.fitPipeline = bindings.notedEffects = null;
}

/**
 * Notes the writes of a `clearAttachments`. `colors` has a bit for each colour attachment's
 * position in the subpass, and `aspects` those of the depth and stencil attachment.
 */
export function noteClearedAttachments(
  recording: Recording,
  colors: number,
  aspects: number,
): void {
  if (!recording.notesAttachmentUse) return;
  const writes = (aspect: number): number =>
    aspects & aspect ? Use.earlyWrite | Use.lateWrite : 0;
  recording.note(effectsOf(colors, 0, writes(ImageAspects.depth), writes(ImageAspects.stencil)));
  noteNextDraw(recording);
}

/** Runs a check that needs the attachments; in a secondary, once a primary supplies them. */
export function withAttachments(recording: Recording, check: (pass: Pass) => void): void {
  if (recording.pass?.attachments) check(recording.pass);
  else
    recording.tracker.journal.onCommit(() => {
      recording.place.deferCheck(check);
    });
}
