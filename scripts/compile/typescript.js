// Does what `tsc` does, with its arguments, and marks the calls that the bundle will inline.
import ts from 'typescript';
import { markCalls } from './mark-calls.js';

/** @param {readonly ts.Diagnostic[]} diagnostics */
function failOn(diagnostics) {
  if (diagnostics.length === 0) return;
  console.error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
  process.exit(1);
}

const given = ts.parseCommandLine(process.argv.slice(2));
failOn(given.errors);
const { fileNames, options, errors } = /** @type {ts.ParsedCommandLine} */ (
  ts.getParsedCommandLineOfConfigFile('tsconfig.json', given.options, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: (diagnostic) => {
      failOn([diagnostic]);
    },
  })
);
const program = ts.createProgram(fileNames, options);
failOn([...errors, ...ts.getPreEmitDiagnostics(program)]);
failOn(
  program.emit(undefined, undefined, undefined, false, { before: [markCalls(program)] })
    .diagnostics,
);
