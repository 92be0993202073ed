import { fileURLToPath } from 'node:url';
import { type Bytes, readOptionalList, readText, Shape } from '../base/args.js';
import { api } from '../base/errors.js';
import { refuseName } from '../base/names.js';
import { assemble, readDefines } from './assemble.js';
import { COMPILERS, findCompiler, STAGES, TARGETS } from './compilers.js';
import { diagnosticsIn, GLSLError } from './diagnostics.js';
import { readSource } from './text.js';

/** The options of {@link compileGLSL}. */
export interface CompileGLSLOptions {
  /** Left out: `'compute'`. */
  stage?:
    | 'vertex'
    | 'tessellation-control'
    | 'tessellation-evaluation'
    | 'geometry'
    | 'fragment'
    | 'compute'
    | 'task'
    | 'mesh';
  /** Macros, each of one line. `true` is 1, and `false` leaves the macro undefined. */
  defines?: Readonly<Record<string, string | number | boolean | undefined>>;
  /** The folders that `#include` searches, after that of the including file: paths or file URLs. */
  includePaths?: readonly (string | { readonly href: string })[];
  /** The oldest Vulkan that must run it. Left out: `'vulkan1.1'`, or 1.2 for task and mesh. */
  target?: 'vulkan1.1' | 'vulkan1.2' | 'vulkan1.3';
  /** Left out: the first of these that the machine has. */
  compiler?: 'glslc' | 'glslangValidator' | '@webgpu/glslang';
}

const OPTIONS = new Shape('stage', 'defines', 'includePaths', 'target', 'compiler');

function readName<Name extends string>(
  value: unknown,
  path: string,
  names: readonly Name[],
): Name | undefined {
  if (value === undefined || names.includes(value as Name)) return value as Name | undefined;
  refuseName(value, path, `a ${path}`, [...names]);
}

const keysOf = Object.keys as <Name extends string>(table: Record<Name, string>) => Name[];

function readFolder(value: unknown): string {
  const href = typeof value === 'object' ? (value as Partial<URL> | null)?.href : value;
  return typeof href === 'string' && href.startsWith('file:')
    ? fileURLToPath(href)
    : readText(value, '');
}

/**
 * Compiles GLSL to SPIR-V with glslc or glslangValidator, from PATH or VULKAN_SDK, or else with the
 * npm package `@webgpu/glslang`. It rejects with a {@link GLSLError} that gives lines and their
 * text, or with a `VulkanError`: `NO_COMPILER` or `COMPILER_FAILED`.
 *
 * @param source - Text, or a file's bytes in UTF-8 or UTF-16.
 * @example
 * const code = await compileGLSL(source, { stage: 'compute', defines: { SIZE: 64 } });
 * const pipeline = device.createComputePipeline({ code });
 */
export async function compileGLSL(
  source: string | Bytes,
  options?: CompileGLSLOptions,
): Promise<Uint8Array> {
  const { lines, stage, target, compiler } = api('compileGLSL', () => {
    const fields = OPTIONS.readOptional(options);
    const stage = readName(fields.stage, 'stage', keysOf(STAGES)) ?? 'compute';
    const oldest = stage === 'task' || stage === 'mesh' ? 'vulkan1.2' : 'vulkan1.1';
    const target = readName(fields.target, 'target', keysOf(TARGETS)) ?? oldest;
    const wanted = readName(fields.compiler, 'compiler', COMPILERS);
    const defines = readDefines(fields.defines);
    const includePaths = readOptionalList(fields.includePaths, 'includePaths', readFolder);
    const lines = assemble(readSource(source), defines, includePaths);
    return { lines, stage, target, compiler: findCompiler(wanted ? [wanted] : COMPILERS, stage) };
  });
  const text = `${lines.map(({ code }) => code).join('\n')}\n`;
  const outcome = await compiler.run({ text, stage, target });
  if (typeof outcome === 'string')
    throw new GLSLError(compiler.name, diagnosticsIn(outcome, lines));
  return outcome;
}
