import assert from 'node:assert/strict';
import { checkConflicts } from '../../lib/driver/conflicts.js';
import type { ComputePipelineOptions, Device, Properties } from '../../lib/index.js';
import { SpvOp } from '../../lib/spirv/grammar.js';
import { withFloatControls } from '../../scripts/load-shaders/pipeline-around.js';
import { instruction } from '../../scripts/load-shaders/write-spirv.js';
import { onEachDriver } from '../support/devices.js';
import { adding, comp, edited, vert } from '../support/glsl.js';
import { paperDevice } from '../support/paper-device.js';
import { makeBuffer, refuses, shader, words } from '../support/programs.js';
import { skipOnThisDriver } from '../support/skips.js';
import { dispatchOnce } from './compute-kit.js';

const OUT = 'layout(binding = 0) buffer Out { uint v[]; };';
const CAPABILITY = 'VUID-VkShaderModuleCreateInfo-pCode-08740';

function results(device: Device, options: ComputePipelineOptions, count = 1) {
  const pipeline = device.createComputePipeline(options);
  const buffer = makeBuffer(device);
  dispatchOnce(device, pipeline, (cmd) => cmd.bindDescriptors(0, [buffer]));
  return words(buffer, count);
}

onEachDriver('Shader features', (open) => {
  it('are on where supported, unlike those that change other rules', () => {
    const { features, info } = open();
    for (const name of [
      'shaderInt64',
      'shaderFloat16',
      'scalarBlockLayout',
      'bufferDeviceAddress',
      'fragmentStoresAndAtomics',
    ] as const)
      assert.equal(features[name], info.features[name], name);
    assert.equal(features.scalarBlockLayout, true);
    assert.equal(features.geometryShader, false);
  });

  it('go off with what they depend on', () => {
    const { features } = open({
      features: { variablePointersStorageBuffer: false, vulkanMemoryModelDeviceScope: false },
    });
    assert.deepEqual([features.variablePointers, features.vulkanMemoryModel], [false, false]);
    refuses('INVALID_ARGUMENT', () =>
      open({ features: { variablePointers: true, variablePointersStorageBuffer: false } }),
    );
  });

  it('include float controls, and a layer written by a vertex shader', () => {
    const device = open();
    const code = withFloatControls(device, comp(`${OUT} void main() { v[0] = 3; }`));
    // The tests' compiler adds the Geometry capability, which current ones do not.
    const layered = edited(
      vert('#use ARB_shader_viewport_layer_array void main() { gl_Layer = 1; }'),
      (op, words) => (op === SpvOp.Capability && words[1] === 2 ? null : words),
    );
    const create = () => device.createGraphicsPipeline({ stages: [{ code: layered }] });
    if (device.info.extensions.includes('VK_EXT_shader_viewport_index_layer')) create();
    else refuses(CAPABILITY, create, /this device lacks/);
    assert.deepEqual(results(device, { code }), [3]);
  });

  it('give the subgroup size that a shader sees', () => {
    const device = open();
    const { subgroupSize, properties } = device.info;
    const code = comp(
      `#use KHR_shader_subgroup_basic ${OUT} void main() { v[0] = gl_SubgroupSize; }`,
    );
    assert.ok(properties.subgroupSupportedOperations.includes('basic'));
    assert.deepEqual(results(device, { code }), [subgroupSize]);
  });

  it('let a pipeline fix its subgroup size', function () {
    const device = open();
    const { minSubgroupSize: size, requiredSubgroupSizeStages } = device.info.properties;
    if (!requiredSubgroupSizeStages.includes('compute'))
      skipOnThisDriver(this, 'subgroup size control');
    const code = comp(
      `#use KHR_shader_subgroup_arithmetic layout(local_size_x_id = 0) in; ${OUT} void main() { v[0] = subgroupAdd(1); }`,
    );
    const options = { code, specialization: [2 * size], requiredSubgroupSize: size };
    assert.deepEqual(results(device, { ...options, flags: 'require-full-subgroups' }), [size]);
  });

  it('ignore a constant id that the shader lacks, but not a name', () => {
    const device = open();
    const code = comp(
      `layout(constant_id = 1) const uint COUNT = 1; ${OUT} void main() { v[0] = COUNT; }`,
    );
    refuses(
      'INVALID_ARGUMENT',
      () => results(device, { code, specialization: { CONT: 1 } }),
      /COUNT/,
    );
    assert.deepEqual(results(device, { code, specialization: { 0: 0, 1: 8, 9: true } }), [8]);
  });
});

onEachDriver('A cooperative matrix', (open) => {
  it('multiplies', function () {
    const device = open();
    const shape = device.info.cooperativeMatrices.find(
      ({ AType, CType, scope }) =>
        AType === 'float16' && CType === 'float32' && scope === 'subgroup',
    );
    if (!shape) return skipOnThisDriver(this, 'cooperative matrices');
    const { MSize, NSize, KSize } = shape;
    const specialization = [device.info.subgroupSize, MSize, NSize, KSize];
    const pipeline = device.createComputePipeline({
      code: shader('newer/matrix.comp'),
      specialization,
    });
    const buffer = makeBuffer(device, { size: MSize * NSize * 4 });
    dispatchOnce(device, pipeline, (cmd) => cmd.bindDescriptors(0, [buffer]));
    assert.deepEqual(new Set(new Float32Array(buffer.read().buffer)), new Set([2 * 3 * KSize + 1]));
  });
});

describe('Features that exclude each other', () => {
  it('are refused together, and only together', () => {
    const check =
      (names: string[], robustBufferAccessUpdateAfterBind = false) =>
      () =>
        checkConflicts((name) => names.includes(name), {
          robustBufferAccessUpdateAfterBind,
        } as Properties);
    for (const [rule, ...names] of [
      ['fragmentDensityMap-04483', 'fragmentDensityMap', 'attachmentFragmentShadingRate'],
      ['pNext-04748', 'VK_EXT_buffer_device_address', 'bufferDeviceAddress'],
      [
        'robustBufferAccess-10247',
        'robustBufferAccess',
        'descriptorBindingStorageBufferUpdateAfterBind',
      ],
    ]) {
      refuses(`VUID-VkDeviceCreateInfo-${rule}`, check(names));
      for (const name of names) check([name])();
      if (rule.endsWith('10247')) check(names, true)();
    }
  });
});

describe('A refused capability', () => {
  const using = (number: number) => ({
    code: adding(comp('void main() {}'), () => [instruction(SpvOp.Capability, number)]),
  });
  const off = { rayQuery: false };

  it('is named, with the feature to turn on', () => {
    const device = paperDevice({ features: off });
    refuses(
      CAPABILITY,
      () => device.createComputePipeline(using(4472)),
      /"RayQueryKHR".*\{ rayQuery: true \}/,
    );
  });

  it('never comes with advice that the device cannot follow', () => {
    const supportedFeatures = { ...paperDevice().features, ...off };
    const device = paperDevice({ features: off, capabilities: { supportedFeatures } });
    refuses(
      CAPABILITY,
      () => device.createComputePipeline(using(4472)),
      /rayQuery feature, which this device lacks\.$/,
    );
  });

  it('says when it is the library that lacks it', () => {
    const device = paperDevice({
      capabilities: { supportedExtensions: ['VK_KHR_shader_untyped_pointers'] },
    });
    refuses(CAPABILITY, () => device.createComputePipeline(using(4473)), /this library leaves out/);
  });
});
