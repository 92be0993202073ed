import assert from 'node:assert/strict';
import { readSpecialization } from '../../lib/pipelines/specialization.js';
import { Code } from '../../lib/spirv/code.js';
import { SpirvModule } from '../../lib/spirv/module.js';
import { reflect } from '../../lib/spirv/reflect.js';
import { comp, frag } from '../support/glsl.js';

function reflected(words: Uint32Array, specialization?: object) {
  const module = new SpirvModule(words);
  const given = [...readSpecialization(module, specialization)];
  const overrides = new Map(given.map(([id, { bits }]) => [id, bits]));
  return reflect(new Code(module, module.entryPoints[0], overrides));
}

function bindingsOf(source: string, specialization?: object) {
  return reflected(comp(source), specialization).bindings.sort((a, b) => a.binding - b.binding);
}

const TWO = 'layout(binding = 0) buffer A { uint a; }; layout(binding = 1) buffer B { uint b; };';
const MODE = 'layout(constant_id = 0) const int MODE = 0;';

describe('Reflection', () => {
  for (const [what, body] of Object.entries({
    'an if': 'if (MODE == 2) a = 1; else b = a;',
    'a switch': 'switch (MODE) { case 2: a = 1; break; default: b = a; }',
    'an && with a run-time side': 'if (MODE > 1 && b > 0) a = 1; b = a;',
    'an early return': 'b = a; if (MODE != 2) return; a = 1;',
    'a loop': 'b = a; while (MODE >= 2) { a++; if (b > 0) break; }',
    'a call': 'b = a; if (MODE == 2) store();',
  })) {
    it(`drops a write that specialization cuts off by ${what}`, () => {
      const source = `${MODE} ${TWO} void store() { a = 1; } void main() { ${body} }`;
      const writes = [-1, 0, 2].map((mode) => bindingsOf(source, [mode])[0].writes);
      assert.deepEqual(writes, [false, false, true]);
    });
  }

  it('keeps a write that depends on what comes round a loop, and the static use of a dead one', () => {
    const source = `${MODE} ${TWO} void main() { for (int i = MODE; i < 9; i++) if (i == 2) a = 1; if (MODE > 0) b = 1; }`;
    const [a, b] = bindingsOf(source);
    assert.deepEqual([a.writes, b.writes, b.isUsed, b.usedElements], [true, false, true, []]);
  });

  it('works out lengths as JavaScript does', () => {
    const lengths: Record<string, (n: number) => number> = {
      'N > 1 ? N : 1': (n) => (n > 1 ? n : 1),
      '(N + 11) / 3': (n) => Math.trunc((n + 11) / 3),
      'N / 2 + 9': (n) => Math.trunc(n / 2) + 9,
      '(N >> 1) + 9': (n) => (n >> 1) + 9,
      '(uint(N) >> 28) + 1': (n) => (n >>> 28) + 1,
      '((N & 6) | 1) ^ 8': (n) => ((n & 6) | 1) ^ 8,
      '~N + 20 - -N * N * 0': (n) => ~n + 20,
      'uint(N) % 5 + 1': (n) => ((n >>> 0) % 5) + 1,
      'N < 0 || N == 4 ? 2 : 3': (n) => (n < 0 || n === 4 ? 2 : 3),
      'ivec2(N, N * N).yx.x + 1': (n) => n * n + 1,
    };
    for (const [length, expected] of Object.entries(lengths)) {
      const source = `layout(constant_id = 0) const int N = 1; layout(binding = 0) uniform sampler2D t[${length}]; void main() {}`;
      for (const n of [-7, 0, 4, 9])
        assert.equal(bindingsOf(source, [n])[0].count, expected(n), `${length} for ${n}`);
    }
  });

  it('finds the elements of an array that are used', () => {
    const elements = (body: string) =>
      bindingsOf(
        `${MODE} layout(binding = 0) buffer A { int a; } x[8]; void main() { ${body} }`,
        [4],
      )[0].usedElements;
    assert.deepEqual(elements('x[MODE + 1].a = x[2].a;'), [2, 5]);
    assert.equal(elements('x[x[0].a].a = 1;'), null);
  });

  it('pairs textures with samplers call by call, and not for a fetch', () => {
    const bindings = bindingsOf(`#use EXT_samplerless_texture_functions
      layout(binding = 0) uniform texture2D t0; layout(binding = 1) uniform texture2D t1;
      layout(binding = 2) uniform sampler s2; layout(binding = 3) uniform sampler s3;
      layout(binding = 4) uniform isampler2D fetched; layout(binding = 5) uniform sampler2DShadow shadow;
      layout(binding = 6) uniform sampler2D measured; layout(binding = 7) buffer B { vec4 v; };
      vec4 look(texture2D t, sampler s) { return textureLod(sampler2D(t, s), v.xy, 0); }
      void main() {
        v = look(t0, s2) + look(t1, s3) + texelFetch(fetched, textureSize(measured, 0), 0) + textureLod(shadow, v.xyz, 0);
      }`).slice(0, 7);
    assert.deepEqual(
      bindings.map(({ sampledWith }) => sampledWith.map(({ binding }) => binding)),
      [[2], [3], [], [], [], [5], []],
    );
    assert.deepEqual(
      bindings.filter((each) => each.isCompared).map((each) => each.binding),
      [5],
    );
    assert.deepEqual(
      bindings.filter((each) => !each.reads).map((each) => each.binding),
      [6],
    );
  });

  it('tells a resource that only atomics touch', () => {
    const image = 'layout(binding = 2, r32ui) uniform uimage2D c;';
    const bindings = bindingsOf(
      `${TWO} ${image} void main() { atomicAdd(a, b); atomicOr(b, imageAtomicAdd(c, ivec2(0), 1)); }`,
    );
    assert.deepEqual(
      bindings.map(({ onlyAtomics }) => onlyAtomics),
      [true, false, true],
    );
  });

  it('counts 8 bytes for an address among the push constants', () => {
    const source = `#use EXT_buffer_reference layout(buffer_reference) buffer R { uint v; };
      layout(push_constant) uniform P { uint n; R r; }; void main() { r.v = n; }`;
    assert.equal(reflected(comp(source)).pushConstantSize, 16);
  });

  it("gives a fragment shader's early tests and the colours it writes", () => {
    const { hasEarlyFragmentTests, writtenLocations } = reflected(
      frag(`${MODE} layout(early_fragment_tests) in; layout(location = 0) out vec4 a; layout(location = 2) out vec4 b;
        void main() { b = vec4(0); if (MODE > 0) a = b; }`),
    );
    assert.deepEqual([hasEarlyFragmentTests, writtenLocations], [true, [2]]);
  });

  it('rounds a 16-bit constant to the nearest even float', () => {
    const module = new SpirvModule(
      comp(
        '#use EXT_shader_explicit_arithmetic_types layout(constant_id = 0) const float16_t H = 1.0hf; void main() { float x = H; }',
      ),
    );
    const values = [1, -2, 65504, 1e9, 2 ** -24, 1 + 2 ** -11, 1 + 3 * 2 ** -11, 0, 2047.9];
    assert.deepEqual(
      values.map((value) => Number(readSpecialization(module, [value]).get(0)?.bits)),
      [0x3c00, 0xc000, 0x7bff, 0x7c00, 1, 0x3c00, 0x3c02, 0, 0x6800],
    );
  });
});
