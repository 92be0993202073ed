// Writes the C++ side of the command stream from lib/tape/ops.ts, which describes its form.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { inRoot, SetupError, unlessFresh } from './tools.js';

const SOURCE = 'lib/tape/ops.ts';
const BANNER = `// Written from ${SOURCE} by the build. Do not edit.`;
const HANDLES =
  /^Vk(Buffer|Image|Event|Pipeline|PipelineLayout|DescriptorSet|CommandBuffer|QueryPool)$/;
/** @type {Record<string, string | undefined>} */
const NUMBERS = { u32: 'uint32_t', i32: 'int32_t', u64: 'uint64_t', f32: 'float' };

/** @typedef {{ name: string, value: number, comment: string }} Member */

/**
 * The members of one of the source's enums.
 * @param {string} name
 * @returns {Member[]}
 */
export function membersOf(name) {
  const source = readFileSync(inRoot(SOURCE), 'utf8');
  const body = new RegExp(`enum ${name} {([^]*?)\\n}`).exec(source)?.[1] ?? '';
  let value = -1;
  return [...body.matchAll(/(?:\/\*\*([^]*?)\*\/\s*)?(\w+)(?: = (\w+))?,/g)].map((match) => {
    value = match[3] ? Number(match[3]) : value + 1;
    return { name: match[2], value, comment: (match.at(1) ?? '').trim() };
  });
}

/** The ops that native/ replays. */
export function replayedOps() {
  const ops = membersOf('Op');
  const firstNote = ops.findIndex(({ name }) => name === 'FirstNote');
  if (ops[firstNote - 1].value >= ops[firstNote].value)
    throw new SetupError(`${SOURCE} has more ops than fit below FirstNote.`);
  return ops.slice(0, firstNote);
}

/**
 * The statement that reads one operand, and the arguments that it gives.
 * @param {string} operand
 * @returns {[statement: string, args: string]}
 */
function readerOf(operand) {
  const parts = /^(\w+)(\*|\[\])? (\w+)$/.exec(operand);
  if (!parts) return ['', operand];
  const [, given, suffix, name] = parts;
  const type = NUMBERS[given] ?? given;
  const isHandle = HANDLES.test(type);
  const objectType = `VK_OBJECT_TYPE${type.slice(2).replace(/[A-Z]/g, '_$&').toUpperCase()}`;
  if (type === 'bytes' || suffix === '[]') {
    const items = isHandle ? `objects<${type}>(${objectType})` : `array<${type}>()`;
    const read = type === 'bytes' ? 'bytes()' : items;
    return [`const auto ${name} = in.${read};`, `${name}.first, ${name}.second`];
  }
  const read = isHandle ? `object<${type}>(${objectType})` : `read<${type}>()`;
  return [`const auto ${name} = in.${read};`, suffix === '*' ? `&${name}` : name];
}

/** @param {Member} op */
function callOf({ comment }) {
  const match = /^vk(Cmd\w+)\((.*?)\)/.exec(comment);
  return match && { name: match[1], operands: match[2].split(', ').filter(Boolean) };
}

/**
 * Operands are read into named values first: C++ evaluates arguments in no fixed order.
 * @param {Member} op
 */
function caseOf(op) {
  const call = callOf(op);
  if (!call)
    return `case Op::${op.name}: return ${op.name[0].toLowerCase()}${op.name.slice(1)}(in);`;
  const readers = call.operands.map(readerOf);
  const args = ['cmd_', ...readers.map(([, each]) => each)].join(', ');
  const statements = [
    ...readers.map(([each]) => each),
    `return present(vk_.${call.name})(${args});`,
  ];
  return `case Op::${op.name}: {\n  ${statements.filter(Boolean).join('\n  ')}\n}`;
}

function header() {
  const list = (/** @type {string} */ name) =>
    membersOf(name)
      .map((member) => `${member.name} = ${member.value}`)
      .join(', ');
  const functions = replayedOps().flatMap((op) => callOf(op)?.name ?? []);
  return [
    BANNER,
    '#pragma once\n#include <cstdint>\nnamespace ve {',
    `enum class Op : uint8_t { ${list('Op')} };`,
    ...['Header', 'Dep', 'Barrier'].map(
      (name) => `struct ${name} { enum : uint32_t { ${list(name)} }; };`,
    ),
    '}',
    `#define VE_OP_FUNCTIONS(X) ${functions.map((name) => `X(${name})`).join(' ')}\n`,
  ].join('\n');
}

export function ensureNativeOps() {
  const output = 'native/generated/ops.h';
  unlessFresh('ops', { inputs: [SOURCE, 'scripts/setup/ops.js'], output }, () => {
    mkdirSync(inRoot('native', 'generated'), { recursive: true });
    const cases = [BANNER, ...replayedOps().map(caseOf), ''].join('\n');
    writeFileSync(inRoot('native', 'generated', 'replay_cases.inc'), cases);
    writeFileSync(inRoot(output), header());
  });
}
