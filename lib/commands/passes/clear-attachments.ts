/** `clearAttachments`: clears in the middle of a pass. */
import { nested, readList, readUint, requireSome, Shape } from '../../base/args.js';
import { invalid, refuse } from '../../base/errors.js';
import type { Mask } from '../../base/names.js';
import { ImageAspects } from '../../generated/enums.js';
import type { Pass } from '../../passes/pass.js';
import { readRect, type Rect, type Rect2D } from '../../passes/render-area.js';
import type { Recording } from '../../recording/recording.js';
import { type ClearValue, readClearValue } from '../../rules/clear-values.js';
import { isReadOnlyLayout } from '../../rules/layout-rules.js';
import { Op } from '../../tape/ops.js';
import { imageAspects, imageLayouts } from '../../vulkan/enums.js';
import { noteClearedAttachments } from './attachments.js';

/** VkClearAttachment */
export interface ClearAttachment {
  /** `'color'`, or one or both of the others. */
  aspectMask: Mask<'color' | 'depth' | 'stencil'>;
  /** For `'color'`: its position among the subpass's colour attachments. Left out: 0. */
  colorAttachment?: number;
  /** Left out: zeros. */
  clearValue?: ClearValue;
}

/** VkClearRect */
export interface ClearRect {
  /** Left out: the render area, which a secondary does not know. */
  rect?: Rect2D;
  /** Left out: 0. */
  baseArrayLayer?: number;
  /** Left out: the remaining layers of the pass; in a secondary, 1. */
  layerCount?: number;
}

const ATTACHMENT = new Shape('aspectMask', 'colorAttachment', 'clearValue');
const RECT = new Shape('rect', 'baseArrayLayer', 'layerCount');
const { color: COLOR, depth: DEPTH, stencil: STENCIL } = ImageAspects;
const MASK_CODE = 'VUID-VkClearAttachment-aspectMask-parameter';

type Cleared = [aspects: number, position: number, ...value: number[]];
type Area = [...Rect, baseLayer: number, layerCount: number];

function checkAspects({ renderPass, depthFormat, stencilFormat }: Pass, aspects: number): void {
  const path = 'aspectMask';
  if (aspects === 0) refuse(MASK_CODE, path, "is empty. Pass 'color', 'depth' or 'stencil'.");
  if (aspects & ~(COLOR | DEPTH | STENCIL)) {
    const code =
      aspects & ImageAspects.metadata
        ? 'VUID-VkClearAttachment-aspectMask-00020'
        : 'VUID-VkClearAttachment-aspectMask-02246';
    refuse(code, path, "has an aspect that no attachment has. Pass 'color', 'depth' or 'stencil'.");
  }
  if (aspects & COLOR && aspects !== COLOR)
    refuse(
      'VUID-VkClearAttachment-aspectMask-00019',
      path,
      "has 'color' and more. Give depth and stencil an element of their own.",
    );
  const format = renderPass && (depthFormat ?? stencilFormat);
  if (!format || aspects === COLOR || (aspects & ~format.aspects) === 0) return;
  refuse(
    depthFormat
      ? 'VUID-vkCmdClearAttachments-aspectMask-07885'
      : 'VUID-vkCmdClearAttachments-aspectMask-07884',
    path,
    `is ${imageAspects.showMask(aspects)}, but the attachment is '${format.name}'.`,
  );
}

function readCleared(pass: Pass, value: unknown): Cleared {
  const fields = ATTACHMENT.read(value);
  const aspects = imageAspects.readMask(fields.aspectMask, 'aspectMask', MASK_CODE);
  const position = readUint(fields.colorAttachment, 'colorAttachment', 0);
  checkAspects(pass, aspects);
  if (aspects === COLOR && position >= pass.colorFormats.length)
    refuse(
      'VUID-vkCmdClearAttachments-aspectMask-07271',
      'colorAttachment',
      `is ${position}, but the subpass has ${pass.colorFormats.length} colour attachments.`,
    );
  if (aspects === COLOR && pass.colorFormats[position]?.name.startsWith('r64g64b64'))
    refuse(
      'VUID-vkCmdClearAttachments-None-09679',
      'colorAttachment',
      'has texels wider than a clear value. Draw over it.',
    );
  return [
    aspects,
    position,
    ...nested('clearValue', () => readClearValue(fields.clearValue, aspects === COLOR)),
  ];
}

function readArea({ area, layerCount: layers }: Pass, value: unknown): Area {
  const { rect: rectValue, baseArrayLayer, layerCount } = RECT.read(value);
  const rect = rectValue === undefined ? area : readRect(rectValue, 'rect');
  if (!rect) invalid('rect', 'is missing, and a secondary does not know the render area. Pass it.');
  const base = readUint(baseArrayLayer, 'baseArrayLayer', 0);
  const count = readUint(layerCount, 'layerCount', area ? Math.max(1, layers - base) : 1);
  if (rect[2] === 0)
    refuse('VUID-vkCmdClearAttachments-rect-02682', 'rect.extent.width', 'is 0. Pass 1 or more.');
  if (rect[3] === 0)
    refuse('VUID-vkCmdClearAttachments-rect-02683', 'rect.extent.height', 'is 0. Pass 1 or more.');
  if (count === 0)
    refuse('VUID-vkCmdClearAttachments-layerCount-01934', 'layerCount', 'is 0. Pass 1 or more.');
  return [...rect, base, count];
}

function checkFitsPass(
  { area, layerCount, attachments }: Pass,
  areas: readonly Area[],
  aspects: number,
): void {
  const [left, top, width, height] = area as Rect;
  areas.forEach(([x, y, across, down, base, count], index) => {
    if (x < left || y < top || x + across > left + width || y + down > top + height) {
      refuse(
        'VUID-vkCmdClearAttachments-pRects-00016',
        `rects[${index}].rect`,
        `is ${across} by ${down} at (${x}, ${y}), but the render area is ${width} by ${height} at (${left}, ${top}).`,
      );
    }
    if (base + count > layerCount)
      refuse(
        'VUID-vkCmdClearAttachments-pRects-06937',
        `rects[${index}].layerCount`,
        `reaches layer ${base + count - 1}, but the pass has ${layerCount}.`,
      );
  });
  const readOnly = attachments?.find(
    ({ aspect, layout }) => aspect & aspects && isReadOnlyLayout(layout, aspect),
  );
  if (readOnly)
    invalid(
      'attachments',
      `clear ${imageAspects.show(readOnly.aspect)}, but its layout ${imageLayouts.show(readOnly.layout)} is read-only.`,
    );
}

export function clearAttachments(recording: Recording, list: unknown, rects: unknown): void {
  const pass = recording.pass as Pass;
  const cleared = readList(list, 'attachments', (each) => readCleared(pass, each));
  const areas = readList(rects === undefined ? [{}] : rects, 'rects', (each) =>
    readArea(pass, each),
  );
  requireSome(
    cleared.length,
    'VUID-vkCmdClearAttachments-attachmentCount-arraylength',
    'attachments',
  );
  requireSome(areas.length, 'VUID-vkCmdClearAttachments-rectCount-arraylength', 'rects');
  const present = (pass.depthFormat ? DEPTH : 0) | (pass.stencilFormat ? STENCIL : 0);
  const aspects = cleared.reduce((mask, [each]) => mask | (each & present), 0);
  const colors = cleared.reduce(
    (mask, [each, position]) => mask | (each === COLOR ? 1 << position : 0),
    0,
  );
  const check = (known: Pass): void => {
    checkFitsPass(known, areas, aspects);
  };
  // A secondary learns the render area only when a primary executes it.
  if (pass.area) check(pass);
  else recording.place.deferCheck(check);
  recording.tape.write(
    Op.ClearAttachments,
    [cleared.length].concat(cleared.flat(), areas.length, areas.flat()),
  );
  noteClearedAttachments(recording, colors, aspects);
}
