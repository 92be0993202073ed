import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { ValidationError } from '../../lib/index.js';
import { paperDevice } from '../support/paper-device.js';
import { shader, wrong } from '../support/programs.js';
import { seeded } from '../support/seeded.js';

const source = readFileSync(new URL('../shaders/scale.comp', import.meta.url));
const good = shader('scale.comp');
const device = paperDevice();

describe('What is not SPIR-V', () => {
  const cases: [string, unknown, RegExp][] = [
    ['GLSL bytes', source, /GLSL source. Compile/],
    ['a GLSL string', source.toString(), /GLSL source. Compile/],
    ['a path', 'scale.comp.spv', /readFileSync/],
    ['assembly', Buffer.from('; SPIR-V\nOpCapability Shader\n'), /spirv-as/],
    ['an empty file', Buffer.alloc(0), /empty/],
    ['too much', Buffer.alloc(2 ** 26 + 4), /limit/],
    ['another stage', shader('flat.vert'), /compute/],
  ];
  for (const [what, code, message] of cases) {
    it(`is named: ${what}`, () => {
      assert.throws(() => device.createComputePipeline({ code: wrong(code) }), {
        name: 'ValidationError',
        message,
      });
    });
  }

  it('is named: a file cut at any byte', () => {
    for (let length = 1; length < good.length; length++) {
      assert.throws(
        () => device.createComputePipeline({ code: good.subarray(0, length) }),
        { name: 'ValidationError', message: /truncated/ },
        `${length} bytes`,
      );
    }
  });

  it('never gets more than a ValidationError from the reader', function () {
    this.timeout(0);
    const modules = [
      'scale.comp',
      'texture.comp',
      'scale.comp.glslang-debug',
      'flat.vert',
      'swap.frag',
    ].map((name) => new Uint8Array(shader(name)).buffer);
    const word = fc.oneof(
      fc.nat(60),
      fc.nat(2 ** 32 - 1),
      fc.constant(2 ** 32 - 1),
      fc.tuple(fc.nat(8), fc.nat(80)).map(([length, op]) => (length << 16) | op),
    );
    let refused = 0;
    const property = fc.property(
      fc.nat(modules.length - 1),
      fc.array(fc.tuple(fc.nat(9999), word), { minLength: 1, maxLength: 4 }),
      (index, edits) => {
        const code = new Uint32Array(modules[index].slice(0));
        for (const [at, value] of edits) code[at % code.length] = value;
        try {
          if (index < 3) device.createComputePipeline({ code }).destroy();
          else
            device
              .createGraphicsPipeline({
                stages: [{ code }, { code: modules[7 - index] }],
                colorAttachmentFormats: ['r8g8b8a8-unorm'],
              })
              .destroy();
        } catch (error) {
          if (!(error instanceof ValidationError)) throw error;
          refused++;
        }
      },
    );
    fc.assert(property, seeded(10_000));
    assert.ok(refused > 0);
  });
});
