// The twenty passes of a frame: four shadow maps, a G-buffer, lighting, bloom and tone mapping.
import { shader } from '../files.js';
import { BOXES, cameraAt, LIGHTS } from './scene.js';

/** @import { Device, DeviceObject, Format, GraphicsPipelineOptions, ImageView, Pipeline } from 'vulkan-events' */
/** @import { Pass } from './graph.js' */
/** @import { UniformRing } from './uniform-ring.js' */

const HDR = 'r16g16b16a16-sfloat';
const DEPTH = 'd16-unorm';
const BLOOM_LEVELS = 6;

/** Makes targets and passes, and keeps all that they need until it is destroyed. */
export class PassMaker {
  /** @type {Pass[]} */
  passes = [];
  /** @type {DeviceObject[]} */
  #objects = [];
  /** @type {Map<string, Pipeline>} */
  #pipelines = new Map();
  #device;
  #ring;
  #samplers;

  /**
   * @param {Device} device
   * @param {UniformRing} ring
   */
  constructor(device, ring) {
    this.#device = device;
    this.#ring = ring;
    const clamped = /** @type {const} */ ({
      addressModeU: 'clamp-to-edge',
      addressModeV: 'clamp-to-edge',
    });
    const linear = /** @type {const} */ ({ magFilter: 'linear', minFilter: 'linear' });
    this.#samplers = {
      depth: this.keep(device.createSampler(clamped)),
      target: this.keep(device.createSampler({ ...clamped, ...linear })),
      texture: this.keep(device.createSampler({ ...linear, mipmapMode: 'linear', maxLod: 16 })),
    };
  }

  /**
   * @template {DeviceObject} T
   * @param {T} object
   */
  keep(object) {
    this.#objects.push(object);
    return object;
  }

  /**
   * @param {string} label
   * @param {Format} format
   * @param {number} size
   */
  target(label, format, size) {
    const image = this.#device.createImage({
      label,
      format,
      extent: { width: size, height: size },
      usage: [
        format === DEPTH ? 'depth-stencil-attachment' : 'color-attachment',
        'sampled',
        'transfer-src',
      ],
    });
    return this.keep(this.keep(image).createView());
  }

  /**
   * Adds a pass that draws once for each list of uniforms.
   * @param {Omit<Pass, 'draw'>} pass
   * @param {string[]} shaders
   * @param {(time: number) => number[][]} uniformsAt
   */
  add(pass, shaders, uniformsAt) {
    const pipeline = this.#pipelineFor(pass, shaders);
    const textures = pass.reads.map((imageView) => ({
      imageView,
      sampler: this.#samplerFor(imageView),
    }));
    const vertexCount = pass.depth ? 36 : 3;
    this.passes.push({
      ...pass,
      draw: (cmd, time) => {
        cmd.bindPipeline(pipeline);
        if (textures.length > 0) cmd.bindDescriptors(1, [textures]);
        for (const uniforms of uniformsAt(time)) {
          this.#ring.bind(cmd, uniforms);
          cmd.draw(vertexCount);
        }
      },
    });
  }

  destroy() {
    for (const object of this.#objects.splice(0).reverse()) object.destroy();
  }

  /** @param {ImageView} view */
  #samplerFor({ format, image }) {
    return this.#samplers[format === DEPTH ? 'depth' : image.mipLevels > 1 ? 'texture' : 'target'];
  }

  /**
   * @param {Omit<Pass, 'draw'>} pass
   * @param {string[]} shaders
   */
  #pipelineFor({ reads, colors, depth }, shaders) {
    const known = this.#pipelines.get(shaders.join());
    if (known) return known;
    const device = this.#device;
    const setLayouts = [this.#ring.layout];
    if (reads.length > 0) {
      const bindings = {
        0: /** @type {const} */ ({
          descriptorType: 'combined-image-sampler',
          descriptorCount: reads.length,
        }),
      };
      setLayouts.push(this.keep(device.createDescriptorSetLayout({ bindings })));
    }
    const pipeline = device.createGraphicsPipeline({
      layout: this.keep(device.createPipelineLayout({ setLayouts })),
      stages: shaders.map((name) => ({ code: shader(`engine/${name}`) })),
      colorAttachmentFormats: colors.map(({ format }) => format),
      depthAttachmentFormat: depth?.format,
      depthStencilState: depth && {
        depthTestEnable: true,
        depthWriteEnable: true,
        depthCompareOp: 'less',
      },
    });
    this.#pipelines.set(shaders.join(), this.keep(pipeline));
    return pipeline;
  }
}

/** @param {number[]} camera */
function boxesSeenBy(camera) {
  return BOXES.map((box) => camera.concat(box));
}

/**
 * Gives the image that holds the picture.
 * @param {PassMaker} maker
 * @param {ImageView} texture
 * @param {number} size
 */
export function addPasses(maker, texture, size) {
  /** @type {(name: string, fragment: string, reads: ImageView[], uniforms: number[], width: number, format?: Format) => ImageView} */
  const screenPass = (name, fragment, reads, uniforms, width, format = HDR) => {
    const target = maker.target(name, format, width);
    maker.add({ name, reads, colors: [target] }, ['screen.vert', fragment], () => [uniforms]);
    return target;
  };
  const shadows = LIGHTS.map(({ matrix }, index) => {
    const name = `shadow ${index}`;
    const depth = maker.target(name, DEPTH, size * 2);
    maker.add({ name, reads: [], colors: [], depth }, ['box.vert'], () => boxesSeenBy(matrix));
    return depth;
  });
  const colors = ['colour', 'normal', 'position'].map((label) => maker.target(label, HDR, size));
  maker.add(
    { name: 'G-buffer', reads: [texture], colors, depth: maker.target('depth', DEPTH, size) },
    ['box.vert', 'g-buffer.frag'],
    (time) => boxesSeenBy(cameraAt(time)),
  );
  const lights = LIGHTS.flatMap(({ matrix, direction, color }) => [
    ...matrix,
    ...direction,
    0,
    ...color,
    0,
  ]);
  const lit = screenPass('lighting', 'lighting.frag', [...colors, ...shadows], lights, size);

  const levels = [screenPass('bright parts', 'blur.frag', [lit, lit], [1.2, 0], size / 2)];
  for (let level = 1; level <= BLOOM_LEVELS; level++) {
    const above = levels[level - 1];
    levels.push(
      screenPass(`bloom down ${level}`, 'blur.frag', [above, above], [0, 0], size >> (level + 1)),
    );
  }
  let bloom = levels[BLOOM_LEVELS];
  for (let level = BLOOM_LEVELS - 1; level >= 0; level--)
    bloom = screenPass(
      `bloom up ${level}`,
      'blur.frag',
      [bloom, levels[level]],
      [0, 1],
      size >> (level + 1),
    );
  return screenPass('tone map', 'tone-map.frag', [lit, bloom], [1.4, 0.35], size, 'r8g8b8a8-srgb')
    .image;
}
