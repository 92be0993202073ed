import { readFileSync } from 'node:fs';
import { DOMParser, type Element } from '@xmldom/xmldom';

/** One value of an enum or flag type, under one of its names. */
export interface Enumerant {
  vulkanName: string;
  value: bigint;
  isAlias: boolean;
  /** Extensions that offer it; empty if some core version does. */
  extensions: string[];
}

const EXTENSION_ENUM_BASE = 1_000_000_000;
const EXTENSION_ENUM_BLOCK = 1000;

export function children(parent: Element, tag: string): Element[] {
  return Array.from(parent.childNodes).filter(
    (node): node is Element => node.nodeName === tag && isForVulkan(node as Element),
  );
}

export function attribute(element: Element | undefined, name: string): string {
  return element?.getAttribute(name) ?? '';
}

export function list(element: Element | undefined, name: string): string[] {
  return attribute(element, name).split(',').filter(Boolean);
}

export function childText(element: Element, tag: string): string {
  return children(element, tag).at(0)?.textContent ?? '';
}

function isForVulkan(element: Element): boolean {
  const apis = [...list(element, 'api'), ...list(element, 'supported')];
  return apis.length === 0 || apis.includes('vulkan');
}

/** `VK_VERSION_1_2` as 2; anything else as 0. */
export function minorVersion(name: string): number {
  return Number(/^VK_VERSION_1_(\d+)$/.exec(name)?.[1] ?? 0);
}

/** vk.xml, with each enum's values gathered from the core and from every extension. */
export class Registry {
  readonly root: Element;
  readonly extensions: Element[];
  readonly #types: Map<string, Element>;
  readonly #enums = new Map<string, { element: Element; number: number; offeredBy: string[] }[]>();

  constructor(path: string) {
    const root = new DOMParser().parseFromString(
      readFileSync(path, 'utf8'),
      'text/xml',
    ).documentElement;
    if (!root) throw new Error(`${path} is not XML`);
    this.root = root;
    this.#types = new Map(
      this.section('types', 'type').map((type) => [attribute(type, 'name'), type]),
    );
    this.extensions = this.section('extensions', 'extension');
    for (const block of children(root, 'enums')) {
      for (const element of children(block, 'enum')) {
        this.#add(attribute(block, 'name'), element, 0, []);
      }
    }
    for (const provider of [...children(root, 'feature'), ...this.extensions]) {
      for (const block of children(provider, 'require')) {
        const offeredBy = providersOf(provider, block);
        for (const element of children(block, 'enum')) {
          const number = Number(attribute(element, 'extnumber') || attribute(provider, 'number'));
          this.#add(attribute(element, 'extends'), element, number, offeredBy);
        }
      }
    }
  }

  section(name: string, tag: string): Element[] {
    return children(this.root, name).flatMap((section) => children(section, tag));
  }

  get version(): string {
    const define = this.section('types', 'type').find(
      (type) => childText(type, 'name') === 'VK_HEADER_VERSION',
    );
    const minor = Math.max(
      ...children(this.root, 'feature').map((core) => minorVersion(attribute(core, 'name'))),
    );
    return `1.${minor}.${/(\d+)\s*$/.exec(define?.textContent ?? '')?.[1] ?? ''}`;
  }

  type(name: string): Element | undefined {
    return this.#types.get(name);
  }

  /** The type that `name` is an alias of, or itself. */
  properName(name: string): string {
    const alias = attribute(this.type(name), 'alias');
    return alias ? this.properName(alias) : name;
  }

  sTypeOf(struct: string): number {
    const name = attribute(this.members(struct)[0], 'values');
    const entry = this.#enums
      .get('VkStructureType')
      ?.find(({ element }) => attribute(element, 'name') === name);
    if (!entry) throw new Error(`vk.xml has no ${name}`);
    return Number(literalValue(entry.element, entry.number));
  }

  members(struct: string): Element[] {
    const type = this.type(struct);
    if (!type) throw new Error(`vk.xml has no ${struct}`);
    return children(type, 'member');
  }

  enumerants(type: string): Enumerant[] {
    const entries = this.#enums.get(type);
    if (!entries) throw new Error(`vk.xml has no ${type}`);
    const valueOf = (name: string): bigint => {
      const entry = entries.find(({ element }) => attribute(element, 'name') === name);
      if (!entry) throw new Error(`vk.xml has no ${name}`);
      const alias = attribute(entry.element, 'alias');
      return alias ? valueOf(alias) : literalValue(entry.element, entry.number);
    };
    return entries.map(({ element, offeredBy }) => ({
      vulkanName: attribute(element, 'name'),
      value: valueOf(attribute(element, 'name')),
      isAlias: element.hasAttribute('alias'),
      extensions: offeredBy,
    }));
  }

  #add(type: string, element: Element, number: number, offeredBy: string[]): void {
    const entries = this.#enums.get(type) ?? [];
    this.#enums.set(type, entries);
    entries.push({ element, number, offeredBy });
  }
}

function providersOf(provider: Element, block: Element): string[] {
  if (provider.nodeName === 'feature') return [];
  // synchronization2 hosts the 64-bit names of other extensions' bits, without offering them.
  const name = attribute(provider, 'name');
  if (name !== 'VK_KHR_synchronization2') return [name];
  return attribute(block, 'depends').match(/VK_(?!VERSION)\w+/g) ?? [name];
}

function literalValue(element: Element, extensionNumber: number): bigint {
  if (element.hasAttribute('bitpos')) return 1n << BigInt(attribute(element, 'bitpos'));
  if (element.hasAttribute('value')) return BigInt(Number(attribute(element, 'value')));
  const value =
    EXTENSION_ENUM_BASE +
    (extensionNumber - 1) * EXTENSION_ENUM_BLOCK +
    Number(attribute(element, 'offset'));
  return BigInt(attribute(element, 'dir') === '-' ? -value : value);
}

/** `VK_PIPELINE_STAGE_2_MESH_SHADER_BIT_EXT` as `mesh-shader`. */
export function shortName(vulkanName: string, prefix: RegExp): string {
  return vulkanName
    .replace(prefix, '')
    .replace(/_(KHR|EXT|NVX?|AMDX?|ARM|QCOM|HUAWEI|IMG|INTEL|VALVE|ANDROID|MESA)$/, '')
    .replace(/_BIT$/, '')
    .toLowerCase()
    .replaceAll('_', '-');
}
