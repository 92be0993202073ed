/** From a compiler's log to errors that name the program's own lines. */
import { ValidationError } from '../base/errors.js';
import type { Line } from './text.js';

/** One error that the compiler found. */
export interface GLSLDiagnostic {
  /** The path of an included file, `defines.NAME`, or empty for the source itself. */
  readonly file: string;
  /** From 1; 0 if the error is about the whole shader. */
  readonly line: number;
  /** That line, as it was written. */
  readonly text: string;
  /** In the compiler's words. */
  readonly message: string;
}

/** The shader does not compile. Its `code` is `INVALID_GLSL`. */
export class GLSLError extends ValidationError {
  /** The errors in the order found; the message shows the first few. */
  readonly diagnostics: readonly GLSLDiagnostic[];

  /** @internal */
  constructor(compiler: string, diagnostics: GLSLDiagnostic[]) {
    const shown = diagnostics.slice(0, MOST_SHOWN).map(showDiagnostic);
    const more = diagnostics.length - shown.length;
    const lines = [...shown, ...(more > 0 ? [`  and ${more} more`] : [])];
    super(
      'INVALID_GLSL',
      [`compileGLSL: ${compiler} refused the shader.`, ...lines].join('\n'),
      'source',
    );
    this.diagnostics = diagnostics;
  }
}

const MOST_SHOWN = 5;
const LONGEST_TEXT = 200;
/** As glslc and as glslang write it. */
const ERROR = /^(?:[\w.]+:(?:(\d+):)? error|ERROR):(?: [\w.]+:(\d+):)? (.*)$/;
const SUMMARY = /compilation terminated|^\d+ compilation errors/;

function showDiagnostic({ file, line, text, message }: GLSLDiagnostic): string {
  if (line === 0) return `  ${message}`;
  const place = file === '' ? `line ${line}` : `${file}:${line}`;
  return `  ${place}: ${message}\n      ${text.trim().slice(0, LONGEST_TEXT)}`;
}

/** `lines` are those that the compiler was given. */
export function diagnosticsIn(log: string, lines: Line[]): GLSLDiagnostic[] {
  const whole = { file: '', line: 0, text: '' };
  const found = log.split(/\r?\n/).flatMap((each) => {
    const match = ERROR.exec(each);
    if (!match || SUMMARY.test(match[3])) return [];
    const number = Math.min(Number(match.at(1) ?? match.at(2) ?? 0), lines.length);
    const { file, line, text } = number > 0 ? lines[number - 1] : whole;
    return { file, line, text, message: match[3].replace(/^'' : +/, '').trim() };
  });
  return found.length > 0 ? found : [{ ...whole, message: log.trim() }];
}
