// The Khronos layer's synchronization validation, as a judge of random programs.
import assert from 'node:assert/strict';
import type { LayerMessage } from '../../lib/index.js';
import { withLayerSettings } from '../support/layer-faults.js';
import type { Action } from './actions.js';

export function withSynchronizationValidation<T>(open: () => T) {
  const settings = {
    VALIDATE_SYNC: '1',
    SYNCVAL_SHADER_ACCESSES_HEURISTIC: '1',
    SYNCVAL_LOAD_OP_AFTER_STORE_OP_VALIDATION: '1',
    ENABLE_MESSAGE_LIMIT: '0',
  };
  return withLayerSettings(settings, open);
}

/** The layer does not count a resolve as an attachment's first use, which may clear it. */
const FIRST_USE_RULES = /pAttachments-00836|loadOp-00846/;
/** Advice, for a fragment shader in a subpass that has only depth. */
const UNUSED_OUTPUT = /ShaderOutputNotConsumed/;

/** The races that the layer reports, as the library's codes. Any other objection fails the test. */
export function racesAmong(messages: LayerMessage[], actions: Action[]) {
  const clearsResolved = actions.some(
    (each) =>
      each.op === 'pass' &&
      each.subpasses.some(
        ({ resolve }) => resolve !== undefined && each.attachments[resolve].loadOp === 'clear',
      ),
  );
  const isRace = ({ id }: LayerMessage) => id.startsWith('SYNC-HAZARD');
  const isExcused = ({ id }: LayerMessage) =>
    UNUSED_OUTPUT.test(id) || (clearsResolved && FIRST_USE_RULES.test(id));
  assert.deepEqual(
    messages.filter((each) => !isRace(each) && !isExcused(each)),
    [],
  );
  return messages
    .filter(isRace)
    .map(({ id }) => id.slice('SYNC-'.length).replace('RACING', 'AFTER').replaceAll('-', '_'));
}
