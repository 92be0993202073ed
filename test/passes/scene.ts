import type {
  CommandBuffer,
  Device,
  GraphicsPipelineOptions,
  ImageOptions,
  Pipeline,
} from '../../lib/index.js';
import { makeBuffer, makeImage, shader } from '../support/programs.js';

export const format = 'r8g8b8a8-unorm';
export const extent = { width: 2, height: 1 };
export const PAINTS = { red: [1, 0, 0, 1], green: [0, 1, 0, 1], blue: [0, 0, 1, 1] };
export const [RED, GREEN, BLUE] = [0xff0000ff, 0xff00ff00, 0xffff0000];
export const CLEAR_BLUE = { color: { float32: PAINTS.blue } };

/** Triangles that cover: the left pixel at depth 0.25, both pixels at depth 0.5, the right pixel. */
export const VERTICES = new Float32Array([
  0, -3, 0.25, 0, 3, 0.25, -4, 0, 0.25, -1, -1, 0.5, 3, -1, 0.5, -1, 3, 0.5, 0, -3, 0, 0, 3, 0, 4,
  0, 0,
]);
export const FIRST_VERTEX = { left: 0, both: 3, right: 6 };

/** A picture of two pixels, and what it takes to draw on it. */
export class Scene {
  readonly vertices;

  constructor(readonly device: Device) {
    this.vertices = makeBuffer(device, {
      usage: ['vertex-buffer', 'transfer-src', 'transfer-dst'],
      size: VERTICES.byteLength,
    });
    this.vertices.write(VERTICES);
  }

  image(options?: Partial<ImageOptions>) {
    return makeImage(this.device, {
      extent,
      usage: ['color-attachment', 'input-attachment', 'transfer-src'],
      ...options,
    });
  }

  pipeline(options: Partial<GraphicsPipelineOptions> = {}, fragment = 'flat.frag') {
    return this.device.createGraphicsPipeline({
      stages: [{ code: shader('flat.vert') }, { code: shader(fragment) }],
      vertexInputState: {
        vertexBindingDescriptions: [{ stride: 12 }],
        vertexAttributeDescriptions: [{ location: 0, format: 'r32g32b32-sfloat' }],
      },
      ...(options.renderPass ? {} : { colorAttachmentFormats: [format] }),
      ...options,
    });
  }

  bind(cmd: CommandBuffer, pipeline: Pipeline, paint?: keyof typeof PAINTS) {
    cmd.bindPipeline(pipeline);
    cmd.bindVertexBuffers(0, [this.vertices]);
    cmd.setViewport(extent);
    cmd.setScissor({ extent });
    if (paint) cmd.pushConstants(new Float32Array(PAINTS[paint]));
  }

  paint(
    cmd: CommandBuffer,
    pipeline: Pipeline,
    where: keyof typeof FIRST_VERTEX,
    paint: keyof typeof PAINTS,
  ) {
    this.bind(cmd, pipeline, paint);
    cmd.draw(3, 1, FIRST_VERTEX[where]);
  }
}
