// Short ways to write the programs of the hazard examples.
import type {
  Buffer,
  CommandBuffer,
  Descriptor,
  Device,
  GraphicsPipelineOptions,
  Image,
  ImageLayout,
  ImageOptions,
  RenderingInfo,
  RenderPassOptions,
} from '../../lib/index.js';
import { makeBuffer, makeImage, run, shader, transition, wrong } from '../support/programs.js';

export const extent = { width: 4, height: 4 };
export const [COLOR, DEPTH] = ['r8g8b8a8-unorm', 'd32-sfloat'] as const;

/** A stage and its accesses, with spaces between: `'copy transfer-write'`. A `+` joins stages. */
function side(prefix: 'src' | 'dst', text: string) {
  const [stages, ...accesses] = text.split(' ');
  return { [`${prefix}StageMask`]: stages.split('+'), [`${prefix}AccessMask`]: accesses };
}

export function masks(src: string, dst: string) {
  return wrong({ ...side('src', src), ...side('dst', dst) }) as {
    srcStageMask: 'transfer';
    dstStageMask: 'transfer';
  };
}

export const OUTPUT = 'color-attachment-output';
export const TESTS = 'early-fragment-tests+late-fragment-tests';
export const COLOR_READ = `${OUTPUT} color-attachment-read`;
export const COLOR_WRITE = `${OUTPUT} color-attachment-write`;
export const DEPTH_READ = `${TESTS} depth-stencil-attachment-read`;
export const DEPTH_WRITE = `${TESTS} depth-stencil-attachment-write`;
export const INPUT_READ = 'fragment-shader input-attachment-read';
export const TESTING = { depthStencilState: { depthTestEnable: true } };
export const DEPTH_WRITING = {
  depthStencilState: { depthTestEnable: true, depthWriteEnable: true },
};

export function barrier(cmd: CommandBuffer, src: string, dst: string) {
  cmd.pipelineBarrier2({ memoryBarriers: [masks(src, dst)] });
}

export function dependency(
  srcSubpass: number | 'external',
  dstSubpass: number | 'external',
  src: string,
  dst: string,
) {
  return { srcSubpass, dstSubpass, ...masks(src, dst) };
}

export interface DrawOptions extends Partial<GraphicsPipelineOptions> {
  vertex?: string;
  /** Null for none. */
  fragment?: string | null;
  descriptor?: Descriptor;
  /** Left out: three vertices are drawn. */
  call?: () => void;
}

export class Studio {
  constructor(readonly device: Device) {}

  buffer(memory: 'host' | 'device' = 'host') {
    return makeBuffer(this.device, {
      memory,
      usage: [
        'transfer-src',
        'transfer-dst',
        'storage-buffer',
        'uniform-buffer',
        'vertex-buffer',
        'index-buffer',
        'indirect-buffer',
        'storage-texel-buffer',
        'uniform-texel-buffer',
      ],
    });
  }

  /** It is in `layout`, with nothing pending. */
  image(layout: ImageLayout = 'general', options: Partial<ImageOptions> = {}) {
    const isDepth = options.format === DEPTH;
    const image = makeImage(this.device, {
      extent,
      usage: [
        'transfer-src',
        'transfer-dst',
        'input-attachment',
        'sampled',
        isDepth ? 'depth-stencil-attachment' : 'color-attachment',
        ...(isDepth || options.samples ? [] : (['storage'] as const)),
      ],
      ...options,
    });
    if (layout !== 'undefined')
      run(this.device, (cmd) => transition(cmd, image, 'undefined', layout));
    return image;
  }

  depth(layout?: ImageLayout) {
    return this.image(layout, { format: DEPTH });
  }

  sampled(image: Image, imageLayout: ImageLayout = 'general') {
    return { imageView: image.createView(), imageLayout, sampler: this.device.createSampler() };
  }

  dispatch(cmd: CommandBuffer, name: string, ...sets: (Descriptor | Descriptor[])[][]) {
    cmd.bindPipeline(this.device.createComputePipeline({ code: shader(`${name}.comp`) }));
    sets.forEach((set, index) => cmd.bindDescriptors(index, set));
    cmd.dispatch(1);
  }

  /** A dispatch that reads the one and writes the other. */
  copy(cmd: CommandBuffer, from: Descriptor = this.buffer(), to: Descriptor = this.buffer()) {
    this.dispatch(cmd, 'copy', [from, to]);
  }

  /** A dispatch that samples an image. */
  sample(cmd: CommandBuffer, image: Image, layout?: ImageLayout) {
    this.dispatch(
      cmd,
      'texture',
      [this.sampled(image, layout), this.buffer()],
      [this.image().createView()],
    );
  }

  draw(cmd: CommandBuffer, options: DrawOptions = {}, vertices: Buffer = this.buffer()) {
    const { vertex = 'cover', fragment = 'flat', descriptor, call, ...state } = options;
    const stages = [`${vertex}.vert`, ...(fragment ? [`${fragment}.frag`] : [])];
    cmd.bindPipeline(
      this.device.createGraphicsPipeline({
        stages: stages.map((name) => ({ code: shader(name) })),
        vertexInputState:
          vertex === 'cover'
            ? {
                vertexBindingDescriptions: [{ stride: 4 }],
                vertexAttributeDescriptions: [{ location: 0, format: COLOR }],
              }
            : {},
        ...state,
      }),
    );
    if (descriptor) cmd.bindDescriptors(0, [descriptor]);
    if (fragment === 'flat') cmd.pushConstants(new Float32Array(4));
    cmd.bindVertexBuffers(0, [vertices]);
    cmd.setViewport(extent);
    cmd.setScissor({ extent });
    if (call) call();
    else cmd.draw(3);
  }

  /** One draw into a colour image. */
  paint(
    cmd: CommandBuffer,
    options: DrawOptions & { vertices?: Buffer } = {},
    image = this.image(),
    attachment: Partial<NonNullable<RenderingInfo['depthAttachment']>> = {},
  ) {
    const { vertices, ...rest } = options;
    const imageView = image.createView();
    cmd.beginRendering({
      colorAttachments: [{ imageView, imageLayout: 'general', ...attachment }],
    });
    const multisampleState = { rasterizationSamples: image.samples };
    this.draw(cmd, { colorAttachmentFormats: [COLOR], multisampleState, ...rest }, vertices);
    cmd.endRendering();
  }

  /** One draw with only a depth attachment. */
  paintDepth(
    cmd: CommandBuffer,
    image: Image,
    state: DrawOptions,
    attachment: Partial<NonNullable<RenderingInfo['depthAttachment']>> = {},
  ) {
    cmd.beginRendering({
      depthAttachment: { imageView: image.createView(), imageLayout: 'general', ...attachment },
    });
    this.draw(cmd, { depthAttachmentFormat: DEPTH, fragment: null, ...state });
    cmd.endRendering();
  }

  /** A render pass over images that are 'general' before and after, unless `options` says otherwise. */
  pass(
    cmd: CommandBuffer,
    attachments: [Image, Partial<NonNullable<RenderPassOptions['attachments']>[number]>?][],
    options: Omit<RenderPassOptions, 'attachments'>,
    ...contents: (DrawOptions | (() => void))[][]
  ) {
    const renderPass = this.device.createRenderPass({
      attachments: attachments.map(([{ format, samples }, description]) => ({
        format,
        samples,
        initialLayout: 'general',
        finalLayout: 'general',
        ...description,
      })),
      ...options,
    });
    const views = attachments.map(([image]) => image.createView());
    const framebuffer = this.device.createFramebuffer({ renderPass, attachments: views });
    cmd.beginRenderPass({ renderPass, framebuffer, clearValues: views.map(() => undefined) });
    options.subpasses.forEach((_, subpass) => {
      if (subpass > 0) cmd.nextSubpass();
      for (const item of contents.at(subpass) ?? []) {
        if (typeof item === 'function') item();
        else this.draw(cmd, { renderPass, subpass, ...item });
      }
    });
    cmd.endRenderPass();
  }
}

export function at(attachment: number, layout: ImageLayout = 'general') {
  return { attachment, layout };
}

/** A draw that reads an image as input attachment 0. */
export function readingInput(image: Image, imageLayout: ImageLayout = 'general'): DrawOptions {
  return { fragment: 'swap', descriptor: { imageView: image.createView(), imageLayout } };
}
