/** Reading load and store operations. */
import { refuse } from '../base/errors.js';
import { Names } from '../base/names.js';
import { AttachmentLoadOps, AttachmentStoreOps } from '../generated/enums.js';
import type { Capabilities } from '../vulkan/capabilities.js';

/**
 * What a pass does to an attachment as it begins. `'none'` does not touch it.
 * @useDeclaredType
 */
export type LoadOp = keyof typeof AttachmentLoadOps;
/**
 * What a pass does to an attachment as it ends.
 * @useDeclaredType
 */
export type StoreOp = keyof typeof AttachmentStoreOps;
const loadOps = new Names('a load operation', AttachmentLoadOps);
const storeOps = new Names('a store operation', AttachmentStoreOps);

function hasOpsOfNone({ minorVersion, extensions }: Capabilities): boolean {
  return minorVersion >= 4 || extensions.some((name) => name.endsWith('_load_store_op_none'));
}

export function readLoadOp(
  capabilities: Capabilities,
  value: unknown,
  path: string,
  fallback: number = AttachmentLoadOps.load,
): number {
  const op = loadOps.read(value, path, fallback);
  if (op === AttachmentLoadOps.none && !hasOpsOfNone(capabilities)) {
    refuse(
      'VUID-VkAttachmentDescription-loadOp-parameter',
      path,
      "is 'none', which needs Vulkan 1.4 or VK_KHR_load_store_op_none. Use 'load' on this device.",
    );
  }
  return op;
}

export function readStoreOp(capabilities: Capabilities, value: unknown, path: string): number {
  const op = storeOps.read(value, path, AttachmentStoreOps.store);
  const { features, minorVersion } = capabilities;
  if (
    op === AttachmentStoreOps.none &&
    minorVersion < 3 &&
    !features.dynamicRendering &&
    !hasOpsOfNone(capabilities)
  ) {
    refuse(
      'VUID-VkAttachmentDescription-storeOp-parameter',
      path,
      "is 'none', which needs Vulkan 1.3. Use 'store'.",
    );
  }
  return op;
}
