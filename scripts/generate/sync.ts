import type { Element } from '@xmldom/xmldom';
import { byShortName } from './enums.js';
import { attribute, children, list, type Registry, shortName } from './registry.js';

const STAGE_PREFIX = /^VK_PIPELINE_STAGE_(2_)?/;
const ACCESS_PREFIX = /^VK_ACCESS_(2_)?/;

const ROW_TYPES = `
export interface BitRow {
  name: string;
  bit: number;
  /** Whether the 32-bit flag type has it too. */
  legacy: boolean;
  /** Extensions that offer it; empty if it is core. */
  extensions: string[];
  /** Bits that it stands for. */
  expandsTo: string[];
}

export interface StageRow extends BitRow {
  /** A queue needs one of these VkQueueFlagBits; 0 if any queue will do. */
  queueFlags: number;
}

export interface AccessRow extends BitRow {
  /** Stages that can perform it; empty if any can. */
  stages: string[];
}`;

/** The names and bits of one 64-bit flag type and its 32-bit predecessor. */
function flagType(registry: Registry, type: string, prefix: RegExp, syncTag: string) {
  const wide = registry.enumerants(`${type}2`);
  const legacyValues = new Set(registry.enumerants(type).map(({ value }) => value));
  const names = byShortName([...wide, ...registry.enumerants(type)], prefix);
  const properName = (vulkanName: string): string => {
    const value = names.get(shortName(vulkanName, prefix));
    return [...names].find(([, each]) => each === value)?.[0] ?? '';
  };
  const rows = registry.section('sync', syncTag).flatMap((element) => {
    const name = properName(attribute(element, 'name'));
    const value = names.get(name);
    if (!value) return [];
    const offers = wide.filter((each) => each.value === value).map((each) => each.extensions);
    const isCore = offers.some((extensions) => extensions.length === 0);
    const equivalent = children(element, 'syncequivalent').at(0);
    const row = {
      name,
      bit: value.toString(2).length - 1,
      legacy: legacyValues.has(value),
      extensions: isCore ? [] : [...new Set(offers.flat())],
      expandsTo: [...list(equivalent, 'stage'), ...list(equivalent, 'access')].map(properName),
    };
    return [{ row, support: children(element, 'syncsupport').at(0) }];
  });
  const known = new Set([0n, ...rows.map(({ row }) => 1n << BigInt(row.bit))]);
  const union = (keep: (value: bigint) => boolean): string =>
    [...names]
      .filter(([, value]) => known.has(value) && keep(value))
      .map(([name]) => `'${name}'`)
      .join('|');
  const aliases = [...names]
    .map(([name, value]) => [name, rows.find(({ row }) => names.get(row.name) === value)?.row.name])
    .filter(([name, proper]) => proper !== undefined && name !== proper);
  return {
    rows,
    properName,
    aliases: JSON.stringify(Object.fromEntries(aliases)),
    legacyNames: union((value) => legacyValues.has(value)),
    wideNames: union((value) => !legacyValues.has(value)),
  };
}

/** A pipeline's ordered stages, then a pair for each stage that is only before one other. */
function stageOrders(pipeline: Element, properName: (name: string) => string): string[][] {
  const stages = children(pipeline, 'syncpipelinestage');
  const nameOf = (stage: Element): string => properName(stage.textContent ?? '');
  return [
    stages.filter((stage) => attribute(stage, 'order') !== 'None').map(nameOf),
    ...stages
      .filter((stage) => stage.hasAttribute('before'))
      .map((stage) => [nameOf(stage), properName(attribute(stage, 'before'))]),
  ].filter((order) => order.length > 1);
}

export function syncSource(registry: Registry): string {
  const stages = flagType(registry, 'VkPipelineStageFlagBits', STAGE_PREFIX, 'syncstage');
  const accesses = flagType(registry, 'VkAccessFlagBits', ACCESS_PREFIX, 'syncaccess');
  const queueBits = registry.enumerants('VkQueueFlagBits');
  const stageRows = stages.rows.map(({ row, support }) => ({
    ...row,
    queueFlags: queueBits
      .filter(({ vulkanName }) => list(support, 'queues').includes(vulkanName))
      .reduce((flags, { value }) => flags | Number(value), 0),
  }));
  const accessRows = accesses.rows.map(({ row, support }) => ({
    ...row,
    stages: list(support, 'stage').map(stages.properName),
  }));
  const orders = registry
    .section('sync', 'syncpipeline')
    .flatMap((pipeline) => stageOrders(pipeline, stages.properName));
  return `${ROW_TYPES}

/** VkPipelineStageFlagBits. */
export type PipelineStage = ${stages.legacyNames};
/** VkPipelineStageFlagBits2. */
export type PipelineStage2 = PipelineStage | ${stages.wideNames};
/** VkAccessFlagBits. */
export type Access = ${accesses.legacyNames};
/** VkAccessFlagBits2. */
export type Access2 = Access | ${accesses.wideNames};

export const StageRows: readonly StageRow[] = ${JSON.stringify(stageRows)};
export const StageAliases: Readonly<Record<string, string>> = ${stages.aliases};

/** Stages from logically earliest to latest, a list for each kind of pipeline. */
export const StageOrders: readonly (readonly string[])[] = ${JSON.stringify(orders)};

export const AccessRows: readonly AccessRow[] = ${JSON.stringify(accessRows)};
export const AccessAliases: Readonly<Record<string, string>> = ${accesses.aliases};`;
}
