/** The base class of the public objects, and the way from one of them to its `Resource`. */
import { readLabel } from '../base/args.js';
import { api } from '../base/errors.js';
import { Opaque } from './opaque.js';
import { type Kind, type Owner, refuseObject, type Resource } from './resource.js';

/** The inside of one of our objects, or undefined for any other value. */
export let resourceOf: (value: unknown) => Resource | undefined;

/** What every object made from a device has. */
export abstract class DeviceObject extends Opaque {
  readonly #resource: Resource;

  static {
    // V8 inlines this, which it does not do for `#resource in value`.
    resourceOf = (value) => {
      try {
        return value instanceof DeviceObject ? value.#resource : undefined;
      } catch {
        return undefined;
      }
    };
  }

  /** @internal */
  constructor(resource: Resource) {
    super();
    this.#resource = resource;
    resource.face ??= this;
    resource.owner.setListed(resource, true);
  }

  /** Names the object in errors, and in debuggers such as RenderDoc. */
  get label(): string {
    return this.#resource.label;
  }

  set label(label: string) {
    api('label', () => {
      this.#resource.owner.setLabel(this.#resource, readLabel(label));
    });
  }

  /** The Vulkan handle; 0n once destroyed. */
  get handle(): bigint {
    return this.#resource.owner.handleOf(this.#resource);
  }

  /** Whether it, or its device, has been destroyed. */
  get destroyed(): boolean {
    return !this.#resource.isAlive;
  }

  /** Frees the object. Repeatable. Refused while work that uses it has not been seen to finish. */
  destroy(): void {
    api('destroy', () => {
      this.#resource.owner.destroy(this.#resource);
    });
  }

  /** Ends the program's use of the object now, and frees it when submitted work is done with it. */
  destroyLater(): void {
    api('destroyLater', () => {
      this.#resource.owner.destroyLater(this.#resource);
    });
  }

  /** As `destroyLater()`, so that leaving a `using` block hides no error behind one of its own. */
  [Symbol.dispose](): void {
    this.destroyLater();
  }
}

/**
 * As `resourceOf`, but quicker if it is of that kind.
 * @inline
 */
function findObject(value: unknown, { insideOf }: Kind<unknown>): Resource | undefined {
  try {
    return insideOf === null ? resourceOf(value) : insideOf(value as never);
  } catch {
    return resourceOf(value);
  }
}

/** Reads an argument that must be a live object of `owner`. @inline */
export function readObject<Data>(
  value: unknown,
  kind: Kind<Data>,
  owner: Owner,
  path: string,
  code: string,
  foreignCode?: string,
): Resource<Data> {
  const found = findObject(value, kind);
  if (found === undefined || found.kind !== kind || found.owner !== owner || found.destroyed)
    refuseObject(value, found, kind, path, code, foreignCode);
  return found as Resource<Data>;
}

/**
 * As `readObject` for one of our objects, and undefined for any other value.
 * @inline
 */
export function readIfObject<Data>(
  value: unknown,
  kind: Kind<Data>,
  owner: Owner,
  code: string,
): Resource<Data> | undefined {
  if (!(value instanceof DeviceObject)) return undefined;
  const found = findObject(value, kind);
  if (found !== undefined && (found.kind !== kind || found.owner !== owner || found.destroyed))
    refuseObject(value, found, kind, '', code);
  return found as Resource<Data> | undefined;
}
