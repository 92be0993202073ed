/** The subpasses of a render pass object on one framebuffer. */
import { ImageAspects } from '../../generated/enums.js';
import { spansOf } from '../../objects/subresources.js';
import type { FramebufferResource } from '../../passes/framebuffer.js';
import type { AttachmentUse } from '../../passes/pass.js';
import type { RenderPassResource } from '../../passes/render-pass.js';
import { aspectsOf, type Reference } from '../../passes/subpass-descriptions.js';
import type { PassTransition } from '../../tracking/subpass-plan.js';
import { type Attached, attachedRange, Subpass } from './attachments.js';

export const LAYOUT_CODE = 'VUID-vkCmdBeginRenderPass-initialLayout-00900';

export interface PlannedSubpass {
  readonly subpass: Subpass;
  /** Those that it draws to or resolves into. */
  readonly attachments: readonly AttachmentUse[];
}

function attachedIn(
  { data: { attachments, subpasses, graph } }: RenderPassResource,
  framebuffer: FramebufferResource,
  subpass: number,
): Attached[] {
  const attach = (role: Attached['role']) => (reference: Reference | null, position: number) => {
    if (!reference) return [];
    const { attachment: index, layout } = reference;
    const described = attachments[index];
    const users = graph.users[index];
    return aspectsOf(described.format).map((aspect): Attached => {
      const [loadOp, storeOp] =
        aspect === ImageAspects.stencil
          ? [described.stencilLoadOp, described.stencilStoreOp]
          : [described.loadOp, described.storeOp];
      const use = {
        view: framebuffer.data.views[index],
        aspect,
        layout,
        loadOp: users[0] === subpass ? loadOp : undefined,
        storeOp: users.at(-1) === subpass ? storeOp : undefined,
        code: LAYOUT_CODE,
        path: 'framebuffer',
        isResolve: role === 'resolve',
      };
      return { use, key: index * 8 + aspect, role, position };
    });
  };
  const { colors, depthStencil, resolves, inputs } = subpasses[subpass];
  return [
    ...colors.flatMap(attach('color')),
    ...[depthStencil].flatMap(attach('depth-stencil')),
    ...resolves.flatMap(attach('resolve')),
    ...inputs.flatMap(attach('input')),
  ];
}

function plan(renderPass: RenderPassResource, framebuffer: FramebufferResource): PlannedSubpass[] {
  const { attachments, subpasses, graph } = renderPass.data;
  const { views, layers } = framebuffer.data;
  const transitionsInto = (subpass: number): PassTransition[] =>
    graph.transitions[subpass].map(({ attachment, after, before }) => {
      const { image } = views[attachment].data;
      const range = attachedRange(
        views[attachment],
        attachments[attachment].format.aspects,
        layers,
      );
      return { image, spans: spansOf(image.data, range), after, before };
    });
  return subpasses.map((_, index) => {
    const isLast = index === subpasses.length - 1;
    const attached = attachedIn(renderPass, framebuffer, index);
    const frame = {
      index,
      isLast,
      edges: graph.edges,
      entering: transitionsInto(index),
      leaving: isLast ? transitionsInto(index + 1) : [],
    };
    return {
      subpass: new Subpass(frame, attached, layers),
      attachments: attached.filter(({ role }) => role !== 'input').map(({ use }) => use),
    };
  });
}

const planned = new WeakMap<FramebufferResource, WeakMap<RenderPassResource, PlannedSubpass[]>>();

export function subpassesOf(
  renderPass: RenderPassResource,
  framebuffer: FramebufferResource,
): readonly PlannedSubpass[] {
  let byPass = planned.get(framebuffer);
  if (!byPass) planned.set(framebuffer, (byPass = new WeakMap()));
  let subpasses = byPass.get(renderPass);
  if (!subpasses) byPass.set(renderPass, (subpasses = plan(renderPass, framebuffer)));
  return subpasses;
}
