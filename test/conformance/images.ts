// The rules of views with a format or a swizzle, and of resolves.
import { FormatFeatures } from '../../lib/generated/enums.js';
import type { ImageCopy, ImageOptions, ImageView } from '../../lib/index.js';
import { shader, transition, wrong } from '../support/programs.js';
import { destroyedIf, rule, type World } from './rule.js';

const MUTABLE = { usage: 'sampled', flags: 'mutable-format' } as const;
const SWIZZLE = { components: { r: 'g' } } as const;
const VIEW = 'VkImageViewCreateInfo';

rule(`${VIEW}-image-12397`, (world, bad) =>
  world.image(bad ? { usage: 'sampled' } : MUTABLE).createView({ format: 'r8g8b8a8-srgb' }),
);
rule(`${VIEW}-image-01761`, (world, bad) =>
  world.image(MUTABLE).createView({ format: bad ? 'r16-uint' : 'r32-uint' }),
);
rule(`${VIEW}-pNext-02662`, (world, bad) =>
  world.image(MUTABLE).createView({ usage: bad ? 'storage' : 'sampled' }),
);
rule(`${VIEW}-imageViewFormatSwizzle-04465`, (world) => world.image(MUTABLE).createView(SWIZZLE), {
  paper: (bad) => ({ features: { imageViewFormatSwizzle: !bad } }),
});
rule(
  `${VIEW}-imageViewFormatReinterpretation-04466`,
  (world, bad) => world.image(MUTABLE).createView({ format: bad ? 'r32-uint' : 'b8g8r8a8-srgb' }),
  { paper: () => ({ features: { imageViewFormatReinterpretation: false } }) },
);
for (const [number, usage] of [
  ['02274', 'sampled'],
  ['02275', 'storage'],
  ['08931', 'color-attachment'],
  ['02277', 'depth-stencil-attachment'],
  ['08932', 'input-attachment'],
] as const) {
  rule(
    `${VIEW}-usage-${number}`,
    (world) => world.image({ usage, flags: 'extended-usage' }).createView(),
    {
      paper: (bad) => ({
        native: {
          formatProperties: () => ({
            optimalTilingFeatures: bad ? FormatFeatures['transfer-src'] : ~0,
            bufferFeatures: 0,
          }),
        },
      }),
    },
  );
}

const view = (world: World, isSwizzled: boolean, options: Partial<ImageOptions>): ImageView =>
  world.image(options).createView(isSwizzled ? SWIZZLE : {});

rule('VkWriteDescriptorSet-descriptorType-00336', (world, bad) =>
  world.device
    .createComputePipeline({ code: shader('texture.comp') })
    .createDescriptorSet(1, [view(world, bad, { usage: 'storage' })]),
);
rule('VkFramebufferCreateInfo-pAttachments-00884', (world, bad) => {
  const renderPass = world.device.createRenderPass({
    attachments: [{ format: 'r8g8b8a8-unorm', loadOp: 'clear', finalLayout: 'general' }],
    subpasses: [{ colorAttachments: [{ attachment: 0, layout: 'general' }] }],
  });
  world.device.createFramebuffer({
    renderPass,
    attachments: [view(world, bad, { usage: 'color-attachment' })],
  });
});
for (const [field, ...codes] of [
  ['colorAttachments', 'colorAttachmentCount-09479', 'colorAttachmentCount-09480'],
  ['depthAttachment', 'pDepthAttachment-09481', 'pDepthAttachment-09482'],
  ['stencilAttachment', 'pStencilAttachment-09483', 'pStencilAttachment-09484'],
] as const) {
  codes.forEach((code, swizzled) => {
    rule(`VkRenderingInfo-${code}`, (world, bad) => {
      const isColor = field === 'colorAttachments';
      const options: Partial<ImageOptions> = isColor
        ? { usage: 'color-attachment' }
        : { usage: 'depth-stencil-attachment', format: 'd32-sfloat-s8-uint' };
      const attachment = {
        imageView: view(world, bad && swizzled === 0, { ...options, samples: 4 }),
        resolveImageView: view(world, bad && swizzled === 1, options),
      };
      world.cmd.beginRendering({ [field]: isColor ? [attachment] : attachment });
      world.cmd.endRendering();
    });
  });
}

interface Resolve {
  src?: Partial<ImageOptions>;
  dst?: Partial<ImageOptions>;
  region?: ImageCopy;
  /** The source's and the target's, as the command names them. */
  layouts?: [string, string];
  gone?: 'src' | 'dst';
}
const DEPTH = {
  format: 'd16-unorm',
  usage: ['transfer-src', 'transfer-dst', 'depth-stencil-attachment'],
} as const;
const ONE = { width: 1, height: 1 };
const RESOLVES: Record<string, Resolve> = {
  'srcImage-parameter': { gone: 'src' },
  'dstImage-parameter': { gone: 'dst' },
  'srcImage-00257': { src: { samples: 1 } },
  'dstImage-00259': { dst: { samples: 4 } },
  'srcImage-01386': { dst: { format: 'b8g8r8a8-unorm' } },
  'dstImage-02003': { src: DEPTH, dst: DEPTH },
  'srcImage-06762': { src: { usage: 'color-attachment' } },
  'dstImage-06764': { dst: { usage: 'color-attachment' } },
  'srcImageLayout-01400': { layouts: ['transfer-dst-optimal', 'general'] },
  'dstImageLayout-01401': { layouts: ['general', 'transfer-src-optimal'] },
  'srcImageLayout-00260': { layouts: ['transfer-src-optimal', 'general'] },
  'dstImageLayout-00262': { layouts: ['general', 'transfer-dst-optimal'] },
  'srcSubresource-11800': { region: { srcSubresource: { aspectMask: 'depth' } } },
  'dstSubresource-11801': { region: { dstSubresource: { aspectMask: 'depth' } } },
  'srcSubresource-01709': { region: { srcSubresource: { mipLevel: 1 } } },
  'dstSubresource-01710': { region: { dstSubresource: { mipLevel: 1 } } },
  'srcSubresource-01711': { region: { srcSubresource: { layerCount: 2 } } },
  'dstSubresource-01712': { region: { dstSubresource: { layerCount: 2 } } },
  'srcOffset-00269': { region: { srcOffset: { x: 4 }, extent: ONE } },
  'srcOffset-00270': { region: { srcOffset: { y: 4 }, extent: ONE } },
  'srcOffset-00272': { region: { srcOffset: { z: 1 }, extent: ONE } },
  'dstOffset-00274': { region: { dstOffset: { x: 1 } } },
  'dstOffset-00275': { region: { dstOffset: { y: 1 } } },
  'dstOffset-00277': { region: { dstOffset: { z: 1 } } },
  'srcImage-04446': { src: { arrayLayers: 2 }, dst: { imageType: '3d' } },
};

function resolve(
  world: World,
  { src, dst, region = {}, layouts = ['general', 'general'], gone }: Resolve,
  regions = [region],
) {
  const usage = ['transfer-src', 'transfer-dst', 'color-attachment'] as const;
  const [many, one] = [world.image({ usage, samples: 4, ...src }), world.image({ usage, ...dst })];
  for (const image of [many, one]) transition(world.cmd, image, 'undefined', 'general');
  const [from, to] = layouts.map(wrong);
  world.cmd.resolveImage(
    destroyedIf(gone === 'src', many),
    from,
    destroyedIf(gone === 'dst', one),
    to,
    regions,
  );
}

for (const [code, fault] of Object.entries(RESOLVES))
  rule(`vkCmdResolveImage-${code}`, (world, bad) => resolve(world, bad ? fault : {}));
rule('vkCmdResolveImage-regionCount-arraylength', (world, bad) =>
  resolve(world, {}, bad ? [] : [{}]),
);
rule('VkImageResolve-layerCount-08803', (world, bad) =>
  resolve(world, { src: { arrayLayers: 2 }, dst: { arrayLayers: bad ? 1 : 2 } }),
);
