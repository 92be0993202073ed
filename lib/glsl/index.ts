/**
 * GLSL to SPIR-V, as `vulkan-events/glsl`.
 * @module glsl
 */
export { compileGLSL } from './compile.js';
export { GLSLError } from './diagnostics.js';

export type { CompileGLSLOptions } from './compile.js';
export type { GLSLDiagnostic } from './diagnostics.js';
