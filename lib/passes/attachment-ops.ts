import { refuse } from '../base/errors.js';
import { Names, omit } from '../base/names.js';
import { AttachmentLoadOps, AttachmentStoreOps } from '../generated/enums.js';
import type { Capabilities } from '../vulkan/capabilities.js';

const usableLoadOps = omit(AttachmentLoadOps, 'none');
export type LoadOp = keyof typeof usableLoadOps;
export type StoreOp = keyof typeof AttachmentStoreOps;
export const loadOps = new Names('a load operation', usableLoadOps);
const storeOps = new Names('a store operation', AttachmentStoreOps);

export function readStoreOp(
  { features, minorVersion }: Capabilities,
  value: unknown,
  path: string,
): number {
  const op = storeOps.read(value, path, AttachmentStoreOps.store);
  if (op === AttachmentStoreOps.none && minorVersion < 3 && !features.dynamicRendering) {
    refuse(
      'VUID-VkAttachmentDescription-storeOp-parameter',
      path,
      "is 'none', which needs Vulkan 1.3. Use 'store'.",
    );
  }
  return op;
}
