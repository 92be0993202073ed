/** Where in the program a command was recorded. */
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isBundled, OWN_FILE } from '../base/host.js';
import { CALLS_BY_ID } from '../tape/calls.js';
import type { Tape } from '../tape/tape.js';
import type { Command } from './access.js';

/** A stack costs as much as ten checked commands, so only the start of a recording gets them. */
const COMMANDS_WITH_SOURCE = 64;
const LIBRARY = dirname(dirname(OWN_FILE));

export function captureSource(tape: Tape, command: number): void {
  if (command > COMMANDS_WITH_SOURCE) return;
  const { stackTraceLimit } = Error;
  const holder = {};
  // Enough to get past this library's frames. The text is only made if it is read.
  const canLimit = Reflect.set(Error, 'stackTraceLimit', 4);
  Error.captureStackTrace(holder, captureSource);
  if (canLimit) Error.stackTraceLimit = stackTraceLimit;
  tape.sources[command] = holder;
}

/** `file:line:column`, or nothing. */
export function showSource(holder: { stack?: unknown } | undefined): string {
  // In a bundle the library's frames cannot be told from the program's.
  if (isBundled()) return '';
  const frames = typeof holder?.stack === 'string' ? holder.stack.split('\n').slice(1) : [];
  const frame = frames.find(
    (line) => !line.includes(LIBRARY) && !line.includes(pathToFileURL(LIBRARY).href),
  );
  return /\(?(?:file:\/\/)?([^\s(]+:\d+:\d+)\)?$/.exec(frame ?? '')?.[1] ?? '';
}

export function showCommand({ callId, commandBuffer, number, source }: Command): string {
  const line = showSource(source);
  return `${CALLS_BY_ID[callId].name} (${commandBuffer}, command ${number}${line && `, at ${line}`})`;
}
