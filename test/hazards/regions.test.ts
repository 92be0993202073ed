import type { CommandBuffer } from '../../lib/index.js';
import { paperDevice } from '../support/paper-device.js';
import { makeImage, refuses, run, transition } from '../support/programs.js';
import { barrier, Studio } from './studio.js';

describe('Hazards between regions', () => {
  let studio: Studio;
  const accepts = (record: (cmd: CommandBuffer) => void) => run(studio.device, record);
  const finds = (code: string, record: (cmd: CommandBuffer) => void) =>
    refuses(`HAZARD_${code}`, () => accepts(record));
  const square = (x: number, y: number, side: number, z = 0) => [
    { imageOffset: { x, y, z }, imageExtent: { width: side, height: side, depth: 1 } },
  ];

  beforeEach(() => {
    studio = new Studio(paperDevice({ hazards: true }));
  });

  it('an atlas is uploaded a tile at a time', () => {
    const [atlas, staging] = [
      studio.image('general', { extent: { width: 64, height: 64 } }),
      studio.buffer(),
    ];
    const upload = (cmd: CommandBuffer) => {
      for (let tile = 0; tile < 256; tile++)
        cmd.copyBufferToImage(
          staging,
          atlas,
          'general',
          square((tile % 16) * 4, (tile >> 4) * 4, 4),
        );
    };
    accepts(upload);
    finds(
      'WRITE_AFTER_WRITE',
      (cmd) => (upload(cmd), cmd.copyBufferToImage(staging, atlas, 'general', square(35, 19, 1))),
    );
    finds('READ_AFTER_WRITE', (cmd) => (upload(cmd), studio.sample(cmd, atlas)));
    accepts((cmd) => {
      upload(cmd);
      barrier(cmd, 'copy transfer-write', 'compute-shader shader-read');
      studio.sample(cmd, atlas);
    });
  });

  it('the slices of a volume are apart', () => {
    const volume = makeImage(studio.device, {
      imageType: '3d',
      extent: { width: 4, height: 4, depth: 4 },
    });
    const upload = (slices: number[]) => (cmd: CommandBuffer) => {
      transition(cmd, volume, 'undefined', 'general');
      for (const z of slices)
        cmd.copyBufferToImage(studio.buffer(), volume, 'general', square(0, 0, 4, z));
    };
    accepts(upload([0, 1, 3, 2]));
    finds('WRITE_AFTER_WRITE', upload([0, 1, 3, 1]));
  });

  it('a linear blit that enlarges reads the texels beside its source', () => {
    const [source, target] = [studio.image(), studio.image()];
    const blit = (side: number, filter: 'nearest' | 'linear') => (cmd: CommandBuffer) => {
      cmd.copyBufferToImage(studio.buffer(), source, 'general', square(2, 0, 2));
      cmd.blitImage(
        source,
        'general',
        target,
        'general',
        [{ srcOffsets: [{}, { x: 2, y: 2, z: 1 }], dstOffsets: [{}, { x: side, y: side, z: 1 }] }],
        filter,
      );
    };
    accepts(blit(4, 'nearest'));
    accepts(blit(2, 'linear'));
    finds('READ_AFTER_WRITE', blit(4, 'linear'));
  });

  it('an indexed draw reads its own indices, and the bound part of its vertices', () => {
    const buffer = studio.buffer();
    const draw = (firstIndex: number, size: number) => (cmd: CommandBuffer) => {
      cmd.fillBuffer(buffer, 128, 'whole', 0);
      const call = () => {
        cmd.bindVertexBuffers(0, [buffer], [0], [size]);
        cmd.bindIndexBuffer(buffer, 0, 'uint32');
        cmd.drawIndexed(3, 1, firstIndex);
      };
      studio.paint(cmd, { call });
    };
    accepts(draw(29, 128));
    finds('READ_AFTER_WRITE', draw(30, 128));
    finds('READ_AFTER_WRITE', draw(29, 132));
  });
});
