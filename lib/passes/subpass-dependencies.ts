import { readUint, Shape } from '../base/args.js';
import { refuse } from '../base/errors.js';
import type { Mask } from '../base/names.js';
import type { Context } from '../driver/context.js';
import { DependencyFlags } from '../generated/enums.js';
import type { Access, PipelineStage } from '../generated/sync.js';
import { EXTERNAL, type SubpassEdge } from '../tracking/subpass-plan.js';
import { dependencyFlags } from '../vulkan/enums.js';
import { accesses, FRAMEBUFFER_STAGES, GRAPHICS_STAGES, stages } from '../vulkan/masks.js';

/** VkSubpassDependency. */
export interface SubpassDependency {
  /** An index, or `'external'` for what comes before the pass. */
  srcSubpass: number | 'external';
  /** An index, or `'external'` for what comes after it. */
  dstSubpass: number | 'external';
  /** The stages of earlier work that must have finished. */
  srcStageMask: Mask<PipelineStage>;
  /** The stages of later work that wait. */
  dstStageMask: Mask<PipelineStage>;
  /** The writes to make available. */
  srcAccessMask?: Mask<Access>;
  /** The accesses to make them visible to. */
  dstAccessMask?: Mask<Access>;
  /** VkDependencyFlags. */
  dependencyFlags?: Mask<'by-region' | 'device-group'>;
}

export interface SubpassDependencyData extends SubpassEdge {
  readonly flags: number;
}
const DEPENDENCY = new Shape(
  'srcSubpass',
  'dstSubpass',
  'srcStageMask',
  'dstStageMask',
  'srcAccessMask',
  'dstAccessMask',
  'dependencyFlags',
);

export function readDependency(
  context: Context,
  value: unknown,
  subpassCount: number,
): SubpassDependencyData {
  const fields = DEPENDENCY.read(value);
  const family = context.families[context.defaultQueue.family];
  const [[src, srcStage, srcAccess], [dst, dstStage, dstAccess]] = (['src', 'dst'] as const).map(
    (side, i) => {
      const given = fields[`${side}Subpass`];
      const subpass = given === 'external' ? EXTERNAL : readUint(given, `${side}Subpass`) | 0;
      const [stagePath, accessPath] = [`${side}StageMask`, `${side}AccessMask`] as const;
      const stage = stages.read(fields[stagePath], 'VkSubpassDependency', stagePath);
      const access = accesses.read(fields[accessPath], 'VkSubpassDependency', accessPath);
      if (subpass !== EXTERNAL && subpass >>> 0 >= subpassCount) {
        const code = [
          'VUID-VkRenderPassCreateInfo-pDependencies-06866',
          'VUID-VkRenderPassCreateInfo-pDependencies-06867',
        ][i];
        refuse(
          code,
          `${side}Subpass`,
          `is ${subpass >>> 0}, but there are ${subpassCount} subpasses.`,
        );
      }
      context.masks.checkLegacyStages(stage, 'VkSubpassDependency', stagePath);
      context.masks.checkAccesses(access, 'VkSubpassDependency', accessPath, true);
      const accessCode = [
        'VUID-VkSubpassDependency-srcAccessMask-00868',
        'VUID-VkSubpassDependency-dstAccessMask-00869',
      ][i];
      family.checkLegacyAccess(stage.lo, access.lo, accessCode, accessCode, accessPath);
      if (
        subpass !== EXTERNAL &&
        stages.of(stage.lo & ~stages.named('all-commands').lo, 0).accessed & ~GRAPHICS_STAGES
      ) {
        const code = [
          'VUID-VkRenderPassCreateInfo-pDependencies-00837',
          'VUID-VkRenderPassCreateInfo-pDependencies-00838',
        ][i];
        refuse(
          code,
          stagePath,
          "has a stage that a subpass does not run. Keep such stages to the 'external' side.",
        );
      }
      return [subpass, stage, access] as const;
    },
  );
  const flags = dependencyFlags.readMask(fields.dependencyFlags, 'dependencyFlags');
  if (flags & ~(DependencyFlags['by-region'] | DependencyFlags['device-group'])) {
    refuse(
      'VUID-VkSubpassDependency-dependencyFlags-parameter',
      'dependencyFlags',
      "can only have 'by-region' and 'device-group'.",
    );
  }
  if (src === EXTERNAL && dst === EXTERNAL)
    refuse(
      'VUID-VkSubpassDependency-srcSubpass-00865',
      'dstSubpass',
      "is 'external' like srcSubpass. Name a subpass.",
    );
  if (dst !== EXTERNAL && src > dst)
    refuse(
      'VUID-VkSubpassDependency-srcSubpass-00864',
      'srcSubpass',
      `is ${src}, later than dstSubpass.`,
    );
  if (src === dst && srcStage.accessed & FRAMEBUFFER_STAGES) {
    if (dstStage.accessed & ~FRAMEBUFFER_STAGES)
      refuse(
        'VUID-VkSubpassDependency-srcSubpass-06809',
        'dstStageMask',
        'must have only fragment stages, to wait for fragment work of the same subpass.',
      );
    if (dstStage.accessed && !(flags & DependencyFlags['by-region']))
      refuse(
        'VUID-VkSubpassDependency-srcSubpass-02243',
        'dependencyFlags',
        "needs 'by-region' between fragment stages of one subpass.",
      );
  }
  return { src, dst, srcStage, srcAccess, dstStage, dstAccess, flags };
}
