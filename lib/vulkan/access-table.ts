/** Which stages each access needs. */
import { type AccessRow, StageRows } from '../generated/sync.js';

/** The VUID number that ties each access to its stages in a synchronization2 barrier. */
export const ACCESS_RULES: Readonly<Record<string, string | undefined>> = {
  'indirect-command-read': '03900',
  'index-read': '03901',
  'vertex-attribute-read': '03902',
  'input-attachment-read': '03903',
  'uniform-read': '03904',
  'shader-sampled-read': '03905',
  'shader-storage-read': '03906',
  'shader-storage-write': '03907',
  'shader-read': '07454',
  'shader-write': '03909',
  'color-attachment-read': '03910',
  'color-attachment-write': '03911',
  'depth-stencil-attachment-read': '03912',
  'depth-stencil-attachment-write': '03913',
  'transfer-read': '03914',
  'transfer-write': '03915',
  'host-read': '03916',
  'host-write': '03917',
  'conditional-rendering-read': '03918',
  'fragment-density-map-read': '03919',
  'transform-feedback-write': '03920',
  'transform-feedback-counter-read': '04747',
  'transform-feedback-counter-write': '03922',
  'fragment-shading-rate-attachment-read': '03923',
  'invocation-mask-read': '04994',
  'command-preprocess-read': '03924',
  'command-preprocess-write': '03925',
  'color-attachment-read-noncoherent': '03926',
  'acceleration-structure-read': '06256',
  'acceleration-structure-write': '03928',
  'shader-binding-table-read': '07272',
  'video-decode-read': '04858',
  'video-decode-write': '04859',
  'video-encode-read': '04860',
  'video-encode-write': '04861',
  'optical-flow-read': '07455',
  'optical-flow-write': '07456',
  'micromap-write': '07457',
  'micromap-read': '07458',
  'descriptor-buffer-read': '08118',
  'shader-tile-attachment-read': '10670',
  'shader-tile-attachment-write': '10671',
  'memory-decompression-read': '11771',
  'memory-decompression-write': '11772',
  'sampler-heap-read': '11294',
  'resource-heap-read': '11294',
};

/** With the rayQuery feature, this rule and vk.xml's wider list replace 06256. */
export const RAY_QUERY_RULE = '03927';

/** Where the VUID allows fewer stages than vk.xml's table does. */
const NARROWER: Readonly<Record<string, string[] | undefined>> = {
  'color-attachment-read': ['color-attachment-output'],
  'depth-stencil-attachment-read': ['early-fragment-tests', 'late-fragment-tests'],
  'shader-binding-table-read': ['ray-tracing-shader'],
  'acceleration-structure-read': [
    'ray-tracing-shader',
    'acceleration-structure-build',
    'acceleration-structure-copy',
  ],
};

/** Accesses whose stage must be named outright: not even 'all-commands' will do. */
const NEEDS_EXACT_STAGE =
  /^(host|invocation-mask|video|optical-flow|micromap|shader-tile|memory-decompression)-/;

const GROUPS = StageRows.filter(({ name }) => /^(all-graphics|pre-rasterization)/.test(name));

/** `basic` and the stage groups that hold one of them. */
export function withGroups(basic: readonly string[]): string[] {
  const groups = GROUPS.filter((group) => group.expandsTo.some((name) => basic.includes(name)));
  return [...basic, ...groups.map(({ name }) => name)];
}

/** The stages of which a synchronization2 barrier needs one for `access`; null if any will do. */
export function stagesFor2(access: AccessRow, rayQuery = false): readonly string[] | null {
  if (access.stages.length === 0) return null;
  if (NEEDS_EXACT_STAGE.test(access.name)) return access.stages;
  const isWidened = rayQuery && access.name === 'acceleration-structure-read';
  const basic = isWidened ? access.stages : (NARROWER[access.name] ?? access.stages);
  return [...withGroups(basic), 'all-commands'];
}
