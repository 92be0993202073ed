// Here, since every file that defines a class imports this one, whatever the entry point.
import type { Access2, PipelineStage2 } from '../generated/sync.js';
import './dispose-symbol.js';
import type { Hazard } from './hazard.js';

const SPEC_PAGES = 'https://docs.vulkan.org/refpages/latest/refpages/source';

/** The program is wrong. The driver was not called, and no state changed. */
export class ValidationError extends Error {
  override name = 'ValidationError';
  /** The full VUID, or one of the library's own codes where the spec has none. */
  readonly code: string;
  /** The argument at fault, such as `dependencyInfos[1].bufferMemoryBarriers[0].size`. */
  readonly path: string;
  /** The rule in the Vulkan spec, if `code` is a VUID. */
  readonly specUrl: string | undefined;
  /** For a data race: a dependency that mends it, where one can. */
  suggestion?: Suggestion;
  /** For a data race: the resource and both commands. */
  hazard?: Hazard;

  constructor(code: string, message: string, path = '') {
    super(message);
    this.code = code;
    this.path = path;
    const page = /^VUID-(\w+)-/.exec(code)?.[1];
    this.specUrl = page && `${SPEC_PAGES}/${page}.html#${code}`;
  }
}

/** A `dependencyInfo` of global barriers, for `pipelineBarrier2` or `beginBarrier`. */
export interface Suggestion {
  /** Pass the suggestion to `pipelineBarrier2` or `beginBarrier` as it is. */
  memoryBarriers: {
    srcStageMask: PipelineStage2[];
    srcAccessMask: Access2[];
    dstStageMask: PipelineStage2[];
    dstAccessMask: Access2[];
  }[];
}

/** The driver or the machine failed. */
export class VulkanError extends Error {
  override name = 'VulkanError';
  /** A VkResult name, or `NO_ADDON`, `NO_DRIVER`, `NO_DEVICE` or `NO_EXTERNAL_BUFFERS`. */
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/**
 * A refusal on its way out. Each caller adds its step to the path, and the API method adds its
 * name, so a call that passes builds no strings.
 */
class Refusal extends ValidationError {
  constructor(
    code: string,
    path: string,
    readonly text: string,
    readonly leadsWithPath: boolean,
  ) {
    super(code, text, path);
  }
}

/** Refuses an argument. `predicate` continues a sentence that starts with the path. */
export function refuse(code: string, path: string, predicate: string): never {
  throw new Refusal(code, path, predicate, true);
}

export function invalid(path: string, predicate: string): never {
  refuse('INVALID_ARGUMENT', path, predicate);
}

type RaceDetails = Pick<ValidationError, 'suggestion' | 'hazard'>;

function withDetails<E extends ValidationError>(error: E, { suggestion, hazard }: RaceDetails): E {
  if (suggestion) error.suggestion = suggestion;
  if (hazard) error.hazard = hazard;
  return error;
}

/** Refuses a call for the state it meets. `sentence` stands alone. */
export function refuseCall(
  code: string,
  sentence: string,
  path = '',
  details: RaceDetails = {},
): never {
  throw withDetails(new Refusal(code, path, sentence, false), details);
}

function rebuilt(error: Refusal, path: string, text: string): Refusal {
  return withDetails(new Refusal(error.code, path, text, error.leadsWithPath), error);
}

/** Puts `step` in front of a refusal's path. */
export function within(error: unknown, step: string): unknown {
  if (!(error instanceof Refusal) || step === '') return error;
  const dot = error.path === '' || error.path.startsWith('[') ? '' : '.';
  return rebuilt(error, step + dot + error.path, error.text);
}

/** The same for `list[index]`. Were a hot caller to build that text, V8 would do so on every pass. */
export function withinElement(error: unknown, list: string, index: number): unknown {
  return within(error, `${list}[${index}]`);
}

function sentenceOf(error: Refusal): string {
  return error.leadsWithPath ? `${error.path || 'the argument'} ${error.text}` : error.text;
}

/** Says which recorded command a refusal is about, when a later call finds the fault. */
export function concerning(error: unknown, command: string): unknown {
  if (!(error instanceof Refusal)) return error;
  const { code, path } = error;
  return withDetails(new Refusal(code, path, `${command}: ${sentenceOf(error)}`, false), error);
}

/** What the API method `call` throws for `error`. */
export function leaving(error: unknown, call: string): unknown {
  if (error instanceof TypeError && /proxy that has been revoked/.test(error.message)) {
    return new ValidationError('INVALID_ARGUMENT', `${call}: an argument is a revoked Proxy.`);
  }
  if (!(error instanceof Refusal)) return error;
  const final = new ValidationError(error.code, `${call}: ${sentenceOf(error)}`, error.path);
  withDetails(final, error);
  Error.captureStackTrace(final, leaving);
  return final;
}

/** Runs the body of the API method `call`. */
export function api<T>(call: string, body: () => T): T {
  try {
    return body();
  } catch (error) {
    throw leaving(error, call);
  }
}
