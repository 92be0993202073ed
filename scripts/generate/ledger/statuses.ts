/** Gives each VUID its status. None has one by default. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { EVENT_OWNERS, EXEMPTIONS } from './exemptions.js';
import { citations } from './valid-usage.js';

export const STATUSES = ['checked', 'impossible', 'extension', 'trusted', 'unchecked'] as const;
export type Status = (typeof STATUSES)[number];
export type Verdict = readonly [status: Status, reason: string];

export interface Entry {
  readonly owner: string;
  readonly vuid: string;
  readonly status: Status;
  readonly reason: string;
}

/** The rules that Vulkan derives from a signature, by how their VUIDs end. */
const IMPLICIT: [RegExp, Verdict][] = [
  [
    /-(sType-sType|sType-unique|pNext-pNext)$/,
    ['impossible', 'The library builds the structures.'],
  ],
  [/-zerobitmask$/, ['impossible', 'The library passes no flags here.']],
  [/-queuecount$/, ['impossible', 'A device is opened with at least one queue.']],
  [/-videocoding$/, ['extension', 'VK_KHR_video_queue']],
  [/-(recording|cmdpool|renderpass|suspended|bufferlevel)$/, ['checked', 'By the table of calls.']],
  [
    /-(parameter|parent|commonparent|arraylength)$/,
    ['impossible', 'The library builds the argument from its own objects and checked values.'],
  ],
];

/** By number, from the file of each status. */
function readLists(): Map<string, Verdict> {
  const verdicts = new Map<string, Verdict>();
  for (const status of STATUSES) {
    const text = readFileSync(join(import.meta.dirname, `${status}.txt`), 'utf8');
    for (const paragraph of text.split('\n\n').slice(1)) {
      const [reason, ...lines] = paragraph.split('\n');
      for (const number of lines.join(' ').match(/\S+/g) ?? []) {
        if (verdicts.has(number)) throw new Error(`The ledger lists ${number} twice.`);
        verdicts.set(number, [status, reason]);
      }
    }
  }
  return verdicts;
}

/** `problems` has each VUID with no status, and each listed number that is wrong. */
export function classify(rules: readonly (readonly [owner: string, vuid: string])[]): {
  entries: Entry[];
  problems: string[];
} {
  const [lists, cited] = [readLists(), citations()];
  const unused = new Set(lists.keys());
  const problems: string[] = [];

  function verdictOf(owner: string, vuid: string): Verdict | undefined {
    const number = /-(\d{5})$/.exec(vuid)?.[1];
    const isOfEvents = EVENT_OWNERS.includes(owner);
    const exemption = isOfEvents && EXEMPTIONS.find(([pattern]) => pattern.test(vuid));
    if (exemption) return [exemption[1], exemption[2]];
    const listed = isOfEvents ? undefined : lists.get(number ?? '');
    if (listed) unused.delete(number ?? '');
    if (cited.has(number ?? vuid)) {
      if (listed && listed[0] !== 'checked') problems.push(`${vuid} is cited, but is ${listed[0]}`);
      return ['checked', ''];
    }
    if (number) return listed;
    const implicit = IMPLICIT.find(([pattern]) => pattern.test(vuid))?.[1];
    return implicit && isOfEvents ? ['checked', ''] : implicit;
  }

  const entries = rules.flatMap(([owner, vuid]) => {
    const verdict = verdictOf(owner, vuid);
    if (!verdict) problems.push(`${vuid} has no status`);
    return verdict ? [{ owner, vuid, status: verdict[0], reason: verdict[1] }] : [];
  });
  for (const number of unused) problems.push(`${number} is listed, but is no rule in use`);
  for (const [pattern] of EXEMPTIONS)
    if (!rules.some(([, vuid]) => pattern.test(vuid)))
      problems.push(`${String(pattern)} fits no rule`);
  return { entries, problems };
}
