import { readFileSync } from 'node:fs';
import type { Element } from '@xmldom/xmldom';
import { featureStructs } from './features.js';
import { attribute, children, list, minorVersion, type Registry, shortName } from './registry.js';

/** The parts of spirv.core.grammar.json that are used. */
export interface Grammar {
  instructions: {
    opname: string;
    opcode: number;
    operands?: { kind: string; quantifier?: string }[];
  }[];
  operand_kinds: {
    kind: string;
    enumerants?: { enumerant: string; value: number; aliases?: string[] }[];
  }[];
}

/** No grammar numbers it. A module that has it is refused by the name of its extension. */
const UNPUBLISHED = 'ClusterCullingShadingHUAWEI';

export function readGrammar(path: string): Grammar {
  return JSON.parse(readFileSync(path, 'utf8')) as Grammar;
}

function enablerOf(enable: Element, isOffered: (enable: Element) => boolean): string {
  if (enable.hasAttribute('version'))
    return `version ${minorVersion(attribute(enable, 'version'))}`;
  if (enable.hasAttribute('extension')) return `extension ${attribute(enable, 'extension')}`;
  if (enable.hasAttribute('feature')) {
    const feature = attribute(enable, 'feature');
    return isOffered(enable)
      ? `feature ${feature}`
      : `left-out ${feature} ${list(enable, 'requires').at(-1) ?? ''}`;
  }
  const value = attribute(enable, 'value');
  return value === 'VK_TRUE'
    ? `property ${attribute(enable, 'member')}`
    : `subgroup ${shortName(value, /^VK_SUBGROUP_FEATURE_/)}`;
}

/** What lets a shader use each SPIR-V capability and extension: any one entry of its list. */
export function spirvSource(registry: Registry, grammar: Grammar): string {
  const structs = featureStructs(registry);
  const isOffered = (enable: Element): boolean => {
    const owner = registry.properName(attribute(enable, 'struct'));
    return structs.some(
      ({ struct, features }) =>
        (struct === owner || /Vulkan1\dFeatures$/.test(owner)) &&
        features.includes(attribute(enable, 'feature')),
    );
  };
  const enablersOf = (rows: Element[]): string[] => [
    ...new Set(
      rows.flatMap((row) => children(row, 'enable').map((each) => enablerOf(each, isOffered))),
    ),
  ];
  const inVulkan = registry.section('spirvcapabilities', 'spirvcapability');
  const numbered =
    grammar.operand_kinds.find(({ kind }) => kind === 'Capability')?.enumerants ?? [];
  const unnumbered = new Set(inVulkan.filter((row) => attribute(row, 'name') !== UNPUBLISHED));
  const capabilities = numbered.map(({ enumerant, value, aliases = [] }) => {
    const rows = inVulkan.filter((row) => [enumerant, ...aliases].includes(attribute(row, 'name')));
    for (const row of rows) unnumbered.delete(row);
    return `${value}: ${JSON.stringify([enumerant, ...enablersOf(rows)])}`;
  });
  if (unnumbered.size > 0) {
    const names = [...unnumbered].map((row) => attribute(row, 'name'));
    throw new Error(`The SPIR-V grammar is older than vk.xml: it lacks ${names.join(', ')}.`);
  }
  const extensions = registry
    .section('spirvextensions', 'spirvextension')
    .map((row) => `${attribute(row, 'name')}: ${JSON.stringify(enablersOf([row]))}`);
  return `/** One way to be allowed. A 'left-out' feature, named with its extension, is one that we cannot enable. */
export type Enabler = \`\${'version' | 'extension' | 'feature' | 'property' | 'subgroup' | 'left-out'} \${string}\`;

/** By number. One with no enabler is not for Vulkan. */
export const SpirvCapabilities: Readonly<Record<number, readonly [name: string, ...Enabler[]] | undefined>> = {${capabilities.join()}};

export const SpirvExtensions: Readonly<Record<string, readonly Enabler[] | undefined>> = {${extensions.join()}};`;
}
