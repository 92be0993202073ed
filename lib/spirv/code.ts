/** One entry point of a module, specialized: what reflection and the rules both read. */
import { refuse } from '../base/errors.js';
import { quote } from '../base/text.js';
import { Constants } from './constants.js';
import { SpvOp, type Storage } from './grammar.js';
import type { EntryPoint, SpirvModule } from './module.js';
import { StaticUse } from './static-use.js';
import { Types } from './types.js';
import { refuseSpirv } from './words.js';

export interface Variable {
  readonly id: number;
  readonly storage: Storage;
  /** Of what it holds. */
  readonly type: number;
  readonly hasInitializer: boolean;
  /** Vulkan's static use. */
  readonly isUsed: boolean;
  readonly isInInterface: boolean;
}

export class Code {
  readonly constants: Constants;
  readonly types: Types;
  readonly use: StaticUse;
  /** The global ones, except those that may be another entry point's. */
  readonly variables: readonly Variable[];

  /** `overrides` are the bits of specialization constants, by constant id. */
  constructor(
    readonly module: SpirvModule,
    readonly entry: EntryPoint,
    overrides: ReadonlyMap<number, bigint>,
  ) {
    this.constants = new Constants(module, overrides);
    this.types = new Types(module, this.constants);
    this.use = new StaticUse(module, entry.id);
    const interfaceIds = new Set(entry.interfaceIds);
    const variables: Variable[] = [];
    for (const [id, { op, operands }] of module.globals) {
      if (op === SpvOp.TypeArray) this.#checkLength(id, operands[2]);
      if (op !== SpvOp.Variable) continue;
      const [isUsed, isInInterface] = [this.use.variables.has(id), interfaceIds.has(id)];
      if (!isUsed && !isInInterface && module.entryPoints.length > 1) continue;
      const [storage, type] = [operands[2], this.types.pointee(id)];
      const hasInitializer = operands.length > 3;
      variables.push({ id, storage, type, hasInitializer, isUsed, isInInterface });
    }
    this.variables = variables;
  }

  /** For a message. A block is often known by its type's name. */
  nameOf({ id, type }: Pick<Variable, 'id' | 'type'>): string {
    const { names } = this.module;
    return quote(names.get(id) || names.get(this.types.elementOf(type)) || `%${id}`);
  }

  isMemberUsed({ id }: Variable, member: number): boolean {
    const indices = this.use.variables.get(id);
    if (!indices) return indices === null;
    return [...indices].some((index) => this.constants.integer(index) === member);
  }

  #checkLength(array: number, lengthId: number): void {
    const length = this.types.lengthOf(array);
    if (length === undefined || length > 0) return;
    if (this.module.global(lengthId).op === SpvOp.Constant)
      refuseSpirv(`is damaged: an array has length ${length}`);
    const name = this.module.names.get(lengthId);
    refuse(
      'VUID-VkPipelineShaderStageCreateInfo-pSpecializationInfo-06849',
      'specialization',
      `leaves an array with length ${length}${name ? ` (${quote(name)})` : ''}. Make it 1 or more.`,
    );
  }
}
