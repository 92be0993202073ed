/** Showing values in messages, and suggesting spellings. */
const LONGEST_QUOTE = 80;

/** Users' text as a quoted literal, so that it cannot pass for part of the message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** Any value, for a message. It runs none of the value's own code. */
export function show(value: unknown): string {
  switch (typeof value) {
    case 'string':
      return /^[\w-]{1,80}$/.test(value) ? `'${value}'` : quote(value);
    case 'bigint':
      return BigInt.asIntN(128, value) === value ? `${value}n` : 'a huge bigint';
    case 'number':
    case 'boolean':
      return String(value);
    case 'undefined':
      return 'missing';
    case 'object':
      return value === null ? 'null' : Array.isArray(value) ? 'an array' : 'an object';
    default:
      return `a ${typeof value}`;
  }
}

/** Names as a mask would be written: `'none'`, `'a'` or `['a', 'b']`. */
export function showNames(names: readonly string[]): string {
  if (names.length <= 1) return `'${names.at(0) ?? 'none'}'`;
  return `[${names.map((name) => `'${name}'`).join(', ')}]`;
}

/** `'a', 'b' or 'c'` */
export function oneOf(names: readonly string[]): string {
  const quoted = names.map((name) => `'${name}'`);
  return [quoted.slice(0, -1).join(', '), ...quoted.slice(-1)].filter(Boolean).join(' or ');
}

function letters(text: string): string {
  return text.toLowerCase().replace(/[^a-z0-9]/g, '');
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    }
    row = next;
  }
  return row[b.length];
}

/** The candidate that `wrong` most likely means, also from Vulkan's C spelling or camel case. */
export function nearest(wrong: string, candidates: readonly string[]): string | undefined {
  const bare = wrong.slice(0, 120).replace(/(_BIT)?(_(KHR|EXT|NV))?$/, '');
  const typed = letters(bare.replace(/^p(?=[A-Z])/, ''));
  const isCName = /^VK_/.test(wrong);
  const cost = (candidate: string): number => {
    const name = letters(candidate);
    if (isCName && typed.endsWith(name)) return -name.length;
    const distance = editDistance(typed, name);
    // Leaving a word out is likelier than getting as many letters wrong.
    const isShortened = distance === name.length - typed.length && distance <= typed.length;
    return isShortened ? distance / 3 : distance;
  };
  const best = candidates
    .map((name) => ({ name, cost: cost(name) }))
    .sort((a, b) => a.cost - b.cost);
  return best.length > 0 && best[0].cost <= Math.max(2, typed.length / 2)
    ? best[0].name
    : undefined;
}

/** How to mend a misspelt name. */
export function spellingHint(wrong: string, candidates: readonly string[]): string {
  const guess = nearest(wrong, candidates);
  if (guess !== undefined) return `Did you mean '${guess}'?`;
  if (candidates.length === 0) return 'Leave it out.';
  return candidates.length <= 16
    ? `Use ${oneOf(candidates)}.`
    : `Use a name such as ${oneOf(candidates.slice(0, 4))}.`;
}
