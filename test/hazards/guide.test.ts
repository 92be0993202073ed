// The situations of the Khronos Vulkan Guide's chapter of synchronization examples, with its masks.
import assert from 'node:assert/strict';
import {
  type CommandBuffer,
  type Device,
  type Image,
  type ImageLayout,
  type Queue,
  type SubmitOptions,
  type SubpassDependency,
  ValidationError,
} from '../../lib/index.js';
import { onEachDriver } from '../support/devices.js';
import { excuseOldLayer } from '../support/layer-faults.js';
import { DISCRETE_FAMILIES, paperDevice } from '../support/paper-device.js';
import { makeImage, recorded, refuses, run } from '../support/programs.js';
import {
  at,
  COLOR_WRITE,
  dependency,
  DEPTH_WRITE,
  DEPTH_WRITING,
  INPUT_READ,
  masks,
  readingInput,
  Studio,
} from './studio.js';

/** `'bare'` keeps a barrier's layout transition and drops its masks. */
type Variant = 'given' | 'bare' | 'absent';

class Example extends Studio {
  constructor(
    device: Device,
    readonly variant: Variant,
  ) {
    super(device);
  }

  masks(src: string, dst: string) {
    return this.variant === 'given' ? masks(src, dst) : {};
  }

  memory(cmd: CommandBuffer, src: string, dst: string) {
    if (this.variant !== 'absent') cmd.pipelineBarrier2({ memoryBarriers: [this.masks(src, dst)] });
  }

  move(
    cmd: CommandBuffer,
    image: Image,
    src: string,
    dst: string,
    oldLayout: ImageLayout,
    newLayout: ImageLayout,
  ) {
    if (this.variant === 'absent') return;
    cmd.pipelineBarrier2({
      imageMemoryBarriers: [{ ...this.masks(src, dst), image, oldLayout, newLayout }],
    });
  }

  dependencies(given: SubpassDependency) {
    return this.variant === 'given' ? [given] : [];
  }
}

const WRITES = 'compute-shader shader-write';
const READS = 'compute-shader shader-read';
const SAMPLES = 'fragment-shader shader-read';
const [ATTACHED, READ_ONLY] = ['attachment-optimal', 'read-only-optimal'] as const;
const ALL = 'all-commands memory-read memory-write';

const indexed = (cmd: CommandBuffer, indices: ReturnType<Studio['buffer']>) => ({
  call: () => (cmd.bindIndexBuffer(indices, 0, 'uint16'), cmd.drawIndexed(3)),
});

type Program = (cmd: CommandBuffer, it: Example) => void;

const sampledAfterDraw =
  (
    isDepth: boolean,
    dst: string,
    read: (cmd: CommandBuffer, it: Example, image: Image) => void,
  ): Program =>
  (cmd, it) => {
    const image = isDepth ? it.depth(ATTACHED) : it.image(ATTACHED);
    if (isDepth) it.paintDepth(cmd, image, DEPTH_WRITING, { imageLayout: ATTACHED });
    else it.paint(cmd, {}, image, { imageLayout: ATTACHED });
    it.move(cmd, image, isDepth ? DEPTH_WRITE : COLOR_WRITE, dst, ATTACHED, READ_ONLY);
    read(cmd, it, image);
  };
const inDispatch = (cmd: CommandBuffer, it: Example, image: Image) =>
  it.sample(cmd, image, READ_ONLY);
const inFragments = (cmd: CommandBuffer, it: Example, image: Image) =>
  it.paint(cmd, { fragment: 'sampled', descriptor: it.sampled(image, READ_ONLY) });

const inputAfterDraw =
  (isDepth: boolean): Program =>
  (cmd, it) => {
    const image = isDepth ? it.depth(ATTACHED) : it.image(ATTACHED);
    const first = isDepth
      ? { depthStencilAttachment: at(0, ATTACHED) }
      : { colorAttachments: [at(0, ATTACHED)] };
    it.pass(
      cmd,
      [[image, { initialLayout: ATTACHED, finalLayout: READ_ONLY }], [it.image()]],
      {
        subpasses: [first, { inputAttachments: [at(0, READ_ONLY)], colorAttachments: [at(1)] }],
        dependencies: it.dependencies({
          ...dependency(0, 1, isDepth ? DEPTH_WRITE : COLOR_WRITE, INPUT_READ),
          dependencyFlags: 'by-region',
        }),
      },
      [isDepth ? { ...DEPTH_WRITING, fragment: null } : {}],
      [readingInput(image, READ_ONLY)],
    );
  };

const EXAMPLES: Record<string, Program> = {
  'a dispatch reads the buffer that one wrote'(cmd, it) {
    const buffer = it.buffer();
    it.copy(cmd, undefined, buffer);
    it.memory(cmd, WRITES, READS);
    it.copy(cmd, buffer);
  },
  'a dispatch writes the buffer that one read'(cmd, it) {
    const buffer = it.buffer();
    it.copy(cmd, buffer);
    it.memory(cmd, 'compute-shader', 'compute-shader');
    it.copy(cmd, undefined, buffer);
  },
  'a dispatch reads the storage image that one wrote'(cmd, it) {
    const [a, b, c] = [0, 1, 2].map(() => it.image().createView());
    it.dispatch(cmd, 'image-copy', [a, b]);
    it.memory(cmd, WRITES, READS);
    it.dispatch(cmd, 'image-copy', [b, c]);
  },
  'a dispatch reads the two parts that two wrote'(cmd, it) {
    const buffer = it.device.createBuffer({ size: 512, usage: 'storage-buffer' });
    for (const offset of [0, 256]) it.copy(cmd, undefined, { buffer, offset, size: 256 });
    it.memory(cmd, WRITES, READS);
    it.copy(cmd, buffer);
  },
  'a dispatch reads the two buffers that two wrote'(cmd, it) {
    const buffers = [it.buffer(), it.buffer()];
    for (const buffer of buffers) it.copy(cmd, undefined, buffer);
    it.memory(cmd, WRITES, READS);
    it.dispatch(cmd, 'mix', [...buffers, it.buffer()]);
  },
  'a draw takes indices from a dispatch'(cmd, it) {
    const buffer = it.buffer();
    it.copy(cmd, undefined, buffer);
    it.memory(cmd, WRITES, 'index-input memory-read');
    it.paint(cmd, indexed(cmd, buffer));
  },
  'a draw takes indices from a dispatch, and a dispatch its uniforms'(cmd, it) {
    const buffer = it.buffer();
    it.copy(cmd, undefined, buffer);
    it.memory(cmd, WRITES, 'index-input+compute-shader index-read uniform-read');
    it.paint(cmd, indexed(cmd, buffer));
    it.dispatch(cmd, 'uniform', [it.buffer(), buffer]);
  },
  'a draw takes its arguments from a dispatch'(cmd, it) {
    const buffer = it.buffer();
    it.copy(cmd, undefined, buffer);
    it.memory(cmd, WRITES, 'draw-indirect memory-read');
    it.paint(cmd, { call: () => cmd.drawIndirect(buffer) });
  },
  'a draw samples the storage image of a dispatch'(cmd, it) {
    const image = it.image();
    it.dispatch(cmd, 'image-copy', [it.image().createView(), image.createView()]);
    it.move(cmd, image, WRITES, SAMPLES, 'general', READ_ONLY);
    inFragments(cmd, it, image);
  },
  "a draw takes its arguments and uniforms from a dispatch's texel buffer"(cmd, it) {
    const buffer = it.buffer();
    const [source, target] = [it.buffer(), buffer].map((each) =>
      each.createView({ format: 'r32-uint' }),
    );
    it.dispatch(cmd, 'texel', [source, target]);
    it.memory(cmd, WRITES, 'draw-indirect+fragment-shader indirect-command-read uniform-read');
    it.paint(cmd, {
      fragment: 'uniform',
      descriptor: buffer,
      call: () => cmd.drawIndirect(buffer),
    });
  },
  'a dispatch samples a colour attachment': sampledAfterDraw(false, READS, inDispatch),
  'a dispatch samples a depth attachment': sampledAfterDraw(true, READS, inDispatch),
  'a subpass reads depth as an input': inputAfterDraw(true),
  'a draw samples a shadow map': sampledAfterDraw(true, SAMPLES, inFragments),
  'a subpass reads colour as an input': inputAfterDraw(false),
  'a fragment shader samples a colour attachment': sampledAfterDraw(false, SAMPLES, inFragments),
  'a vertex shader samples a colour attachment': sampledAfterDraw(
    false,
    'vertex-shader shader-read',
    (cmd, it, image) =>
      it.paint(cmd, { vertex: 'sampled', descriptor: it.sampled(image, READ_ONLY) }),
  ),
  'a draw goes to the texture that one sampled'(cmd, it) {
    const image = it.image(READ_ONLY);
    inFragments(cmd, it, image);
    it.move(cmd, image, 'fragment-shader', COLOR_WRITE, READ_ONLY, ATTACHED);
    it.paint(cmd, {}, image, { imageLayout: ATTACHED, loadOp: 'clear' });
  },
  'two render passes use one depth attachment'(cmd, it) {
    const image = it.depth('undefined');
    const reuse = dependency(
      'external',
      0,
      'late-fragment-tests depth-stencil-attachment-write',
      'early-fragment-tests depth-stencil-attachment-write depth-stencil-attachment-read',
    );
    for (let frame = 0; frame < 2; frame++) {
      it.pass(
        cmd,
        [[image, { loadOp: 'clear', initialLayout: 'undefined', finalLayout: ATTACHED }]],
        {
          subpasses: [{ depthStencilAttachment: at(0, ATTACHED) }],
          dependencies: it.dependencies(reuse),
        },
        [{ ...DEPTH_WRITING, fragment: null }],
      );
    }
  },
  'a draw takes staged vertices'(cmd, it) {
    const vertices = it.buffer('device');
    cmd.copyBuffer(it.buffer(), vertices);
    it.memory(cmd, 'transfer memory-write', 'vertex-attribute-input memory-read');
    it.paint(cmd, { vertices });
  },
  'a draw samples a staged image'(cmd, it) {
    const image = it.image('undefined');
    it.move(cmd, image, 'none', 'transfer memory-write', 'undefined', 'transfer-dst-optimal');
    cmd.copyBufferToImage(it.buffer(), image, 'transfer-dst-optimal');
    it.move(cmd, image, 'transfer transfer-write', SAMPLES, 'transfer-dst-optimal', READ_ONLY);
    inFragments(cmd, it, image);
  },
  'a full barrier'(cmd, it) {
    const buffer = it.buffer();
    cmd.fillBuffer(buffer, 0, 'whole', 0);
    it.memory(cmd, ALL, ALL);
    it.paint(cmd, { vertices: buffer });
  },
};

const submit = (
  queue: Queue,
  device: Device,
  record: (cmd: CommandBuffer) => void,
  options?: SubmitOptions,
) => queue.submit([recorded(device, record, { queue })], options);
const isRace = (error: unknown) =>
  error instanceof ValidationError && error.code.startsWith('HAZARD');

onEachDriver("The Khronos guide's examples", (open) => {
  for (const [name, program] of Object.entries(EXAMPLES)) {
    it(name, () => {
      const device = open({ hazards: true });
      const play = (variant: Variant) => () =>
        run(device, (cmd) => program(cmd, new Example(device, variant)));
      play('given')();
      assert.throws(play('bare'), isRace);
      assert.throws(play('absent'), ValidationError);
      excuseOldLayer('missingSubpassDependency');
    });
  }

  it('a draw takes vertices that the host wrote before the submit, but not after', () => {
    const it = new Studio(open({ hazards: true }));
    const vertices = it.buffer();
    vertices.write(new Uint32Array(3));
    submit(it.device.queue, it.device, (cmd) => it.paint(cmd, { vertices }));
    refuses('HAZARD_WRITE_AFTER_READ', () => vertices.write(new Uint32Array(3)));
  });

  // The library records this barrier itself, so it is the wait that must not be left out.
  it('the host reads what a dispatch wrote', () => {
    const it = new Example(open({ hazards: true }), 'given');
    const buffer = it.buffer();
    const submission = submit(it.device.queue, it.device, (cmd) => {
      it.copy(cmd, undefined, buffer);
      it.memory(cmd, WRITES, 'host host-read');
    });
    refuses('HAZARD_READ_AFTER_WRITE', () => buffer.read());
    submission.waitSync();
    buffer.read();
  });

  const SEMAPHORES: Record<string, (it: Example) => [Program, Program]> = {
    'with no barrier'(it) {
      const buffer = it.buffer();
      return [
        (cmd) => it.copy(cmd, undefined, buffer),
        (cmd) => it.paint(cmd, { vertices: buffer }),
      ];
    },
    'after a transition'(it) {
      const image = it.image(ATTACHED);
      const draw: Program = (cmd) => {
        it.paint(cmd, {}, image, { imageLayout: ATTACHED });
        it.move(cmd, image, COLOR_WRITE, 'none', ATTACHED, READ_ONLY);
      };
      return [draw, (cmd) => inFragments(cmd, it, image)];
    },
    'before a transition'(it) {
      const image = it.image(ATTACHED);
      const sample: Program = (cmd) => {
        it.move(cmd, image, 'none', SAMPLES, ATTACHED, READ_ONLY);
        inFragments(cmd, it, image);
      };
      return [(cmd) => it.paint(cmd, {}, image, { imageLayout: ATTACHED }), sample];
    },
  };
  for (const [name, make] of Object.entries(SEMAPHORES)) {
    it(`a semaphore ${name}`, () => {
      const it = new Example(open({ hazards: true }), 'given');
      const { device } = it;
      const [first, second] = make(it).map((program) =>
        recorded(device, (cmd) => program(cmd, it)),
      );
      const semaphore = device.createSemaphore();
      device.queue.submit([first], { signal: semaphore });
      assert.throws(() => device.queue.submit([second]), isRace);
      device.queue.submit([second], { wait: { semaphore, stageMask: 'top-of-pipe' } }).waitSync();
    });
  }
});

describe("The Khronos guide's uploads on a transfer queue", () => {
  const FAMILIES = { srcQueueFamilyIndex: 2, dstQueueFamilyIndex: 0 };
  type Halves = [release: (cmd: CommandBuffer) => void, acquire: (cmd: CommandBuffer) => void];

  function vertices(it: Example): Halves {
    const buffer = it.buffer('device');
    const hand = (cmd: CommandBuffer, src: string, dst: string) => {
      if (it.variant !== 'absent')
        cmd.pipelineBarrier2({
          bufferMemoryBarriers: [{ ...masks(src, dst), ...FAMILIES, buffer }],
        });
    };
    return [
      (cmd) => (cmd.copyBuffer(it.buffer(), buffer), hand(cmd, 'transfer memory-write', 'none')),
      (cmd) => (
        hand(cmd, 'none', 'vertex-attribute-input memory-read'),
        it.paint(cmd, { vertices: buffer })
      ),
    ];
  }

  function texture(it: Example): Halves {
    const image = makeImage(it.device, { usage: ['transfer-dst', 'sampled'] });
    const layouts = { oldLayout: 'transfer-dst-optimal', newLayout: READ_ONLY } as const;
    const hand = (cmd: CommandBuffer, src: string, dst: string) => {
      if (it.variant !== 'absent')
        cmd.pipelineBarrier2({
          imageMemoryBarriers: [{ ...masks(src, dst), ...FAMILIES, ...layouts, image }],
        });
    };
    const upload = (cmd: CommandBuffer) => {
      const first = { ...masks('none', 'transfer memory-write'), oldLayout: 'undefined' } as const;
      cmd.pipelineBarrier2({
        imageMemoryBarriers: [{ ...first, newLayout: layouts.oldLayout, image }],
      });
      cmd.copyBufferToImage(it.buffer(), image, layouts.oldLayout);
      hand(cmd, 'transfer transfer-write', 'none');
    };
    return [upload, (cmd) => (hand(cmd, 'none', SAMPLES), inFragments(cmd, it, image))];
  }

  for (const make of [vertices, texture]) {
    it(`of ${make.name}`, () => {
      const play = (variant: Variant) => () => {
        const device = paperDevice({
          hazards: true,
          families: DISCRETE_FAMILIES,
          features: { maintenance9: false },
        });
        const [release, acquire] = make(new Example(device, variant));
        const semaphore = device.createSemaphore();
        submit(device.queues[4], device, release, { signal: semaphore });
        submit(device.queue, device, acquire, { wait: semaphore });
      };
      play('given')();
      assert.throws(play('absent'), ValidationError);
    });
  }
});
