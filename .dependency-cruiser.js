/** The folders of lib/, from the top. Each may import only from itself and those after it. */
const FLOORS = [
  'glsl',
  'cli',
  'device',
  'submission',
  'trace',
  'commands',
  'recording',
  'placement',
  'pipelines',
  'passes',
  'sync',
  'resources',
  'driver',
  'hazards',
  'tracking',
  'rules',
  'tape',
  'objects',
  'spirv',
  'vulkan',
  'base',
  'generated',
];
const COMMAND_FLOORS = ['draw', 'shaders', 'sync', 'passes', 'transfer'];

/**
 * @param {string} parent
 * @param {string[]} floors
 * @returns {import('dependency-cruiser').IForbiddenRuleType[]}
 */
function pointDownwards(parent, floors) {
  return floors.map((floor, index) => ({
    name: `${floor}-imports-only-from-below`,
    severity: 'error',
    from: { path: `^${parent}/${floor}/` },
    to: { path: `^${parent}/`, pathNot: `^${parent}/(${floors.slice(index).join('|')})/` },
  }));
}

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: [
    ...pointDownwards('lib', FLOORS),
    ...pointDownwards('lib/commands', COMMAND_FLOORS),
    {
      name: 'every-folder-is-a-floor',
      severity: 'error',
      from: { path: '^lib/[^/]+/', pathNot: `^lib/(${FLOORS.join('|')})/` },
      to: {},
    },
    // Within one folder, two types may name each other.
    {
      name: 'no-cycle',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
  ],
  // Imports of types count too.
  options: { tsPreCompilationDeps: true, doNotFollow: { path: 'node_modules' } },
};
