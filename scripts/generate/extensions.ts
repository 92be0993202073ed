/** Which device extensions only let shaders do more, and what each extension depends on. */
import type { Element } from '@xmldom/xmldom';
import { attribute, children, minorVersion, type Registry } from './registry.js';

/** SPIR-V needs these, but each is of no use without a stage, an object or a state that we lack. */
const NEEDS_MORE_THAN_A_SHADER = new RegExp(
  `ray_ opacity_micromap mesh_shader shading_rate fragment_density tile_ image_processing
  conservative_rasterization multiview_per_view geometry_shader viewport_array2 push_constant_bank
  shader_abort shader_constant_data shader_untyped_pointers`
    .split(/\s+/)
    .join('|'),
);
/** The first has the feature names of its successor. The second rules out descriptor buffers. */
const ONLY_ON_REQUEST = ['VK_NV_cooperative_matrix', 'VK_AMD_shader_fragment_mask'];
/** These serve shaders, though they have commands or vk.xml ties no SPIR-V to them. */
const ALSO_FOR_SHADERS = `VK_KHR_buffer_device_address VK_KHR_spirv_1_4 VK_EXT_scalar_block_layout
  VK_KHR_uniform_buffer_standard_layout VK_KHR_shader_subgroup_extended_types
  VK_KHR_zero_initialize_workgroup_memory VK_EXT_subgroup_size_control`.split(/\s+/);

export type ExtensionChain = [name: string, coreSince: number][];

export function required(extension: Element, tag: 'type' | 'command'): string[] {
  return children(extension, 'require').flatMap((block) =>
    children(block, tag).map((each) => attribute(each, 'name')),
  );
}

export function extensionOffering(registry: Registry, struct: string): Element | undefined {
  const names = [struct, `${struct}KHR`, `${struct}EXT`];
  return names
    .map((name) => registry.extensions.find((each) => required(each, 'type').includes(name)))
    .find(Boolean);
}

/** An extension and all it depends on, each with the minor version that made it core, or 0. */
export function withDependencies(registry: Registry, extension: Element): ExtensionChain {
  const needed = (attribute(extension, 'depends').match(/VK_\w+/g) ?? []).flatMap((name) =>
    registry.extensions.filter(
      (each) => attribute(each, 'name') === name && attribute(each, 'type') === 'device',
    ),
  );
  return [
    ...new Map([
      [attribute(extension, 'name'), minorVersion(attribute(extension, 'promotedto'))],
      ...needed.flatMap((each) => withDependencies(registry, each)),
    ]),
  ];
}

export function spirvEnables(registry: Registry): Element[] {
  return [
    ...registry.section('spirvcapabilities', 'spirvcapability'),
    ...registry.section('spirvextensions', 'spirvextension'),
  ].flatMap((row) => children(row, 'enable'));
}

/** Those that enable some SPIR-V and need nothing else of the library. */
export function shaderExtensions(registry: Registry): Element[] {
  const named = new Set(
    spirvEnables(registry).flatMap((enable) =>
      `${attribute(enable, 'extension')},${attribute(enable, 'requires')}`.split(','),
    ),
  );
  return registry.extensions.filter((extension) => {
    const name = attribute(extension, 'name');
    return (
      ALSO_FOR_SHADERS.includes(name) ||
      (named.has(name) &&
        !ONLY_ON_REQUEST.includes(name) &&
        !NEEDS_MORE_THAN_A_SHADER.test(name) &&
        required(extension, 'command').every((each) => each.startsWith('vkGetPhysicalDevice')))
    );
  });
}
