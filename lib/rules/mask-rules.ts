/** What a device and its queue families allow in stage and access masks. */
import { refuse } from '../base/errors.js';
import { oneOf } from '../base/text.js';
import { QueueFlags } from '../generated/enums.js';
import type { FeatureName } from '../generated/features.js';
import { type AccessRow, type BitRow, type StageRow, StageRows } from '../generated/sync.js';
import type { Owner } from '../objects/resource.js';
import { ACCESS_RULES, RAY_QUERY_RULE, stagesFor2, withGroups } from '../vulkan/access-table.js';
import { type Capabilities, featureHint } from '../vulkan/capabilities.js';
import { queueFlags } from '../vulkan/enums.js';
import { accesses, type Bits, stages } from '../vulkan/masks.js';

/** A null feature is one that the library cannot enable. */
type StageRule = [feature: FeatureName | null, legacy: string, synchronization2: string];

const STAGE_RULES: Readonly<Record<string, StageRule | undefined>> = {
  'geometry-shader': ['geometryShader', '04090', '03929'],
  'tessellation-control-shader': ['tessellationShader', '04091', '03930'],
  'tessellation-evaluation-shader': ['tessellationShader', '04091', '03930'],
  'conditional-rendering': ['conditionalRendering', '04092', '03931'],
  'fragment-density-process': ['fragmentDensityMap', '04093', '03932'],
  'transform-feedback': ['transformFeedback', '04094', '03933'],
  'mesh-shader': ['meshShader', '04095', '03934'],
  'task-shader': ['taskShader', '04096', '03935'],
  'fragment-shading-rate-attachment': ['attachmentFragmentShadingRate', '07318', '07316'],
  'ray-tracing-shader': ['rayTracingPipeline', '07949', '07946'],
  'acceleration-structure-build': ['accelerationStructure', '10754', '10751'],
  'acceleration-structure-copy': ['rayTracingMaintenance1', '', '10752'],
  'subpass-shader': [null, '', '04957'],
  'invocation-mask': [null, '', '04995'],
  'micromap-build': [null, '', '11541'],
};

/** @inline */
function lacks(mask: Bits, allowed: Bits): boolean {
  return ((mask.lo & ~allowed.lo) | (mask.hi & ~allowed.hi)) !== 0;
}

function refuseUnavailable(row: BitRow, code: string, field: string): never {
  const extension = row.extensions.at(-1) ?? '';
  refuse(
    code,
    field,
    `has '${row.name}', which needs ${extension}. That is not enabled: leave it out.`,
  );
}

function refuseWide(row: BitRow, code: string, field: string): never {
  refuse(
    code,
    field,
    `has '${row.name}', which only the synchronization2 commands take. Use the command that ends in 2, or a legacy name.`,
  );
}

function refuseUnperformed(
  code: string,
  field: string,
  access: AccessRow,
  given: Bits,
  wanted: readonly string[],
): never {
  refuse(
    code,
    field,
    `has '${access.name}', which ${stages.show(given.lo, given.hi)} does not perform. ` +
      `Add ${oneOf(wanted)} to ${field.replace('Access', 'Stage')}, or drop the access.`,
  );
}

/**
 * Each check is one AND against a mask worked out when the device opens. Only a suspect mask is
 * taken apart, to find the rule that it breaks. `owner` and `field` name the VUID.
 */
export class MaskRules {
  readonly #capabilities: Capabilities;
  private readonly stages: Bits;
  private readonly legacyStages: Bits;
  private readonly accesses: Bits;
  readonly #legacyAccesses: Bits;

  constructor(capabilities: Capabilities) {
    this.#capabilities = capabilities;
    this.stages = stages.where((row) => this.#hasStage(row));
    this.legacyStages = stages.where((row) => row.legacy && this.#hasStage(row));
    this.accesses = accesses.where((row) => this.#isOffered(row));
    this.#legacyAccesses = accesses.where((row) => row.legacy && this.#isOffered(row));
  }

  /** Whether one half of a synchronization2 barrier is beyond doubt. @inline */
  isPlain(stage: Bits, access: Bits): boolean {
    const enabledStages = this.stages;
    const enabledAccesses = this.accesses;
    return (
      ((stage.lo & ~enabledStages.lo) |
        (stage.hi & ~enabledStages.hi) |
        (access.lo & ~(enabledAccesses.lo & stage.allowsLo)) |
        (access.hi & ~(enabledAccesses.hi & stage.allowsHi))) ===
      0
    );
  }

  /** @inline */
  checkStages2(mask: Bits, owner: string, field: string): void {
    if (lacks(mask, this.stages)) this.refuseStages(mask, owner, field, false);
  }

  checkLegacyStages(mask: Bits, owner: string, field: string): void {
    if (lacks(mask, this.legacyStages)) this.refuseStages(mask, owner, field, true);
    if (mask.lo === 0 && !this.#capabilities.features.synchronization2) {
      refuse(
        `VUID-${owner}-${field}-03937`,
        field,
        `is 'none', which needs ${featureHint(this.#capabilities, 'synchronization2')}, or use 'top-of-pipe' as a source and 'bottom-of-pipe' as a destination.`,
      );
    }
  }

  checkAccessNeedsStage2(stage: Bits, access: Bits, owner: string, field: string): void {
    const { rayQuery } = this.#capabilities.features;
    const given = stages.rowsOf(stage.lo, stage.hi).map(({ name }) => name);
    for (const row of accesses.rowsOf(access.lo & ~stage.allowsLo, access.hi & ~stage.allowsHi)) {
      const wanted = stagesFor2(row, rayQuery) ?? [];
      const isRayQuery = rayQuery && row.name === 'acceleration-structure-read';
      const rule = isRayQuery ? RAY_QUERY_RULE : ACCESS_RULES[row.name];
      if (rule && !wanted.some((name) => given.includes(name))) {
        refuseUnperformed(`VUID-${owner}-${field}-${rule}`, field, row, stage, this.usable(wanted));
      }
    }
  }

  hasLegacyStages(mask: Bits): boolean {
    return !lacks(mask, this.legacyStages);
  }

  hasLegacyAccesses(lo: number, hi: number): boolean {
    return ((lo & ~this.#legacyAccesses.lo) | (hi & ~this.#legacyAccesses.hi)) === 0;
  }

  checkAccesses(mask: Bits, owner: string, field: string, legacy: boolean): void {
    const allowed = legacy ? this.#legacyAccesses : this.accesses;
    if (!lacks(mask, allowed)) return;
    const [row] = accesses.rowsOf(mask.lo & ~allowed.lo, mask.hi & ~allowed.hi);
    const refuseRow = legacy && !row.legacy ? refuseWide : refuseUnavailable;
    refuseRow(row, `VUID-${owner}-${field}-parameter`, field);
  }

  /** Those of `names` that this device has, for a hint; or all, if it has none. */
  usable(names: readonly string[], legacy = false): readonly string[] {
    const allowed = legacy ? this.legacyStages : this.stages;
    const usable = names.filter((name) => !lacks(stages.named(name), allowed));
    return usable.length > 0 ? usable : names;
  }

  #isOffered({ extensions }: BitRow): boolean {
    return (
      extensions.length === 0 ||
      extensions.some((name) => this.#capabilities.extensions.includes(name))
    );
  }

  #hasStage(row: StageRow): boolean {
    const feature = STAGE_RULES[row.name]?.[0];
    return feature ? this.#capabilities.features[feature] : this.#isOffered(row);
  }

  private refuseStages(mask: Bits, owner: string, field: string, legacy: boolean): never {
    const allowed = legacy ? this.legacyStages : this.stages;
    const [row] = stages.rowsOf(mask.lo & ~allowed.lo, mask.hi & ~allowed.hi);
    const parameter = `VUID-${owner}-${field}-parameter`;
    if (legacy && !row.legacy) refuseWide(row, parameter, field);
    const rule = STAGE_RULES[row.name];
    if (!rule) refuseUnavailable(row, parameter, field);
    const code = `VUID-${owner}-${field}-${rule[legacy ? 1 : 2]}`;
    if (!rule[0]) refuseUnavailable(row, code, field);
    refuse(
      code,
      field,
      `has '${row.name}', which needs ${featureHint(this.#capabilities, rule[0])}.`,
    );
  }
}

/** The rules that depend on a queue family. */
export class FamilyRules {
  readonly index: number;
  /** With 'transfer', which graphics and compute imply. */
  readonly flags: number;
  readonly #masks: MaskRules;
  readonly #rayQuery: boolean;
  private readonly stages: Bits;
  readonly #legacyAccessesByStages = new Map<number, number>();

  constructor(
    readonly capabilities: Capabilities,
    masks: MaskRules,
    index: number,
  ) {
    const flags = capabilities.queueFamilies[index].queueFlags;
    const transfers = flags & (QueueFlags.graphics | QueueFlags.compute) ? QueueFlags.transfer : 0;
    this.index = index;
    this.flags = flags | transfers;
    this.#masks = masks;
    this.#rayQuery = capabilities.features.rayQuery;
    this.stages = stages.where((row) => this.#runs(row));
  }

  /** @inline */
  supports(lo: number, hi: number): boolean {
    return ((lo & ~this.stages.lo) | (hi & ~this.stages.hi)) === 0;
  }

  /** @inline */
  checkStages(lo: number, hi: number, code: string, path: string): void {
    if (!this.supports(lo, hi)) this.refuseStages(lo, hi, code, path);
  }

  allowsLegacyAccess(stageMask: number, accessMask: number): boolean {
    let allowed = this.#legacyAccessesByStages.get(stageMask);
    if (allowed === undefined) {
      const given = stages.rowsOf(stageMask, 0).map(({ name }) => name);
      allowed = accesses.where(
        (row) =>
          row.stages.length === 0 || this.#legacyStagesFor(row).some((s) => given.includes(s)),
      ).lo;
      this.#legacyAccessesByStages.set(stageMask, allowed);
    }
    return (accessMask & ~allowed) === 0;
  }

  /** `rayQueryCode` is for reading an acceleration structure in a shader that cannot. */
  checkLegacyAccess(
    stageMask: number,
    accessMask: number,
    code: string,
    rayQueryCode: string,
    field: string,
  ): void {
    for (const row of accesses.rowsOf(accessMask, 0)) {
      if (this.allowsLegacyAccess(stageMask, 1 << row.bit)) continue;
      const needsRayQuery = !this.#rayQuery && row.name === 'acceleration-structure-read';
      const wanted = this.#masks.usable(this.#legacyStagesFor(row), true);
      refuseUnperformed(
        needsRayQuery ? rayQueryCode : code,
        field,
        row,
        stages.of(stageMask, 0),
        wanted,
      );
    }
  }

  describe(): string {
    return `queue family ${this.index} has ${queueFlags.showMask(this.flags)}`;
  }

  private refuseStages(lo: number, hi: number, code: string, path: string): never {
    const [row] = stages.rowsOf(lo & ~this.stages.lo, hi & ~this.stages.hi);
    refuse(
      code,
      path,
      `has '${row.name}', which needs a ${oneOf(queueFlags.namesOf(row.queueFlags))} queue, but ` +
        `${this.describe()}. Use another stage, or a queue of another family.`,
    );
  }

  #runs(row: StageRow): boolean {
    return row.queueFlags === 0 || (row.queueFlags & this.flags) !== 0;
  }

  /** A legacy 'all-commands' stands for this family's stages only, and not for the host. */
  #legacyStagesFor(access: AccessRow): string[] {
    const basic =
      access.name === 'acceleration-structure-read' && !this.#rayQuery
        ? ['ray-tracing-shader', 'acceleration-structure-build']
        : access.stages;
    const runsHere = StageRows.some(
      (row) => row.name !== 'host' && basic.includes(row.name) && this.#runs(row),
    );
    return [...withGroups(basic), ...(runsHere ? ['all-commands'] : [])];
  }
}

/** A device, as the rules of barriers need it. */
export interface RuleOwner extends Owner {
  readonly masks: MaskRules;
}
