// The objects that random programs work on.
import type { Buffer, Device, Image, Pipeline } from '../../lib/index.js';
import { makeBuffer, makeImage, run, shader, transition } from '../support/programs.js';
import { COLOR_A, EXTENT } from './actions.js';

export class Props {
  readonly buffers: Buffer[];
  readonly images: Image[];
  /** Of each image's first layer, and then of the second layer of the first. */
  readonly views;
  readonly sampler;
  readonly kernels;
  readonly pipelines = new Map<string, Pipeline>();
  /** Else every image stays 'general' outside render passes. */
  namesOptimalLayouts = false;
  /** Set once its device can run no more. */
  isSpent = false;
  #made: { destroy(): void }[] = [];

  constructor(readonly device: Device) {
    const transfers = ['transfer-src', 'transfer-dst'] as const;
    this.buffers = [0, 1].map((index) =>
      makeBuffer(device, {
        size: 64,
        usage: [...transfers, 'storage-buffer', 'vertex-buffer'],
        label: `${index}`,
      }),
    );
    const color = [...transfers, 'color-attachment', 'input-attachment', 'sampled'] as const;
    this.images = (
      [
        { usage: color, arrayLayers: 2 },
        { usage: color },
        { usage: [...transfers, 'depth-stencil-attachment'], format: 'd32-sfloat' },
        { usage: [...transfers, 'color-attachment'], samples: 4 },
      ] as const
    ).map((options, index) =>
      makeImage(device, { extent: EXTENT, label: `${COLOR_A + index}`, ...options }),
    );
    this.views = [
      ...this.images.map((image) => image.createView({ subresourceRange: { layerCount: 1 } })),
      this.images[0].createView({ subresourceRange: { baseArrayLayer: 1 } }),
    ];
    this.sampler = device.createSampler();
    this.kernels = {
      dispatch: device.createComputePipeline({ code: shader('copy.comp') }),
      add: device.createComputePipeline({ code: shader('add.comp') }),
    };
    run(device, (cmd) => {
      for (const image of this.images) transition(cmd, image, 'undefined', 'general');
    });
  }

  imageOf(resource: number) {
    return this.images[resource - COLOR_A];
  }

  /** Until the next `tidy`. */
  keep<T extends { destroy(): void }>(object: T) {
    this.#made.push(object);
    return object;
  }

  async tidy() {
    await this.device.waitIdle();
    for (const object of this.#made.splice(0).reverse()) object.destroy();
  }
}
