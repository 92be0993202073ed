// Records the passes of random programs.
import type { CommandBuffer, RenderPass } from '../../lib/index.js';
import { EXTERNAL, type Subpass } from '../models/passes.js';
import { shader, wrong } from '../support/programs.js';
import {
  COLOR_A,
  type DrawCall,
  EXTENT,
  MULTISAMPLED,
  type Rendering,
  type Sync,
} from './actions.js';
import type { Props } from './props.js';

const CODE = Object.fromEntries(
  ['flat', 'early', 'swap', 'sampled', 'stamp'].map((name) => [name, shader(`${name}.frag`)]),
);
const VERTEX_CODE = shader('cover.vert');
const clearValueOf = (isDepth: boolean) =>
  isDepth ? { depthStencil: { depth: 0.5 } } : { color: { float32: [0, 0.5, 1, 1] } };

function createRenderPass({ device }: Props, { attachments, subpasses, dependencies }: Rendering) {
  const named = (subpass: number) => (subpass === EXTERNAL ? 'external' : subpass);
  const isKeptAcross = (at: number, attachment: number) =>
    [subpasses.slice(0, at), subpasses.slice(at)].every((side) =>
      side.some(({ layouts }) => layouts[attachment]),
    );
  return device.createRenderPass(
    wrong({
      attachments: attachments.map(
        ({ resource, isDepth, loadOp, storeOp, initialLayout, finalLayout }) => ({
          format: isDepth ? 'd32-sfloat' : 'r8g8b8a8-unorm',
          samples: resource === MULTISAMPLED ? 4 : 1,
          ...{ loadOp, storeOp, initialLayout, finalLayout },
        }),
      ),
      subpasses: subpasses.map(({ color, resolve, depth, input, layouts }, at) => {
        const refer = (attachment?: number) =>
          attachment === undefined ? [] : [{ attachment, layout: layouts[attachment] }];
        return {
          colorAttachments: refer(color),
          resolveAttachments: refer(resolve),
          inputAttachments: refer(input),
          depthStencilAttachment: refer(depth).at(0),
          preserveAttachments: [...attachments.keys()].filter(
            (index) => !layouts[index] && isKeptAcross(at, index),
          ),
        };
      }),
      dependencies: dependencies.map(({ src, dst, ...masks }) => ({
        srcSubpass: named(src),
        dstSubpass: named(dst),
        dependencyFlags: src === dst ? 'by-region' : [],
        ...masks,
      })),
    }),
  );
}

function targetOf({ color, depth }: Subpass, renderPass: RenderPass | null, subpass: number) {
  if (renderPass) return { renderPass, subpass };
  return {
    colorAttachmentFormats: color === undefined ? [] : (['r8g8b8a8-unorm'] as const),
    depthAttachmentFormat: depth === undefined ? undefined : ('d32-sfloat' as const),
  };
}

function renderingInfo(props: Props, { attachments, subpasses, isOptimal }: Rendering) {
  const { color, resolve, depth } = subpasses[0];
  const layout = props.namesOptimalLayouts && isOptimal ? undefined : 'general';
  const viewOf = (index: number) => props.views[attachments[index].resource - COLOR_A];
  const attach = (index: number) => {
    const { loadOp, storeOp, isDepth } = attachments[index];
    return {
      imageView: viewOf(index),
      imageLayout: layout,
      loadOp,
      storeOp,
      clearValue: clearValueOf(isDepth),
    };
  };
  const resolving =
    resolve === undefined ? {} : { resolveImageView: viewOf(resolve), resolveImageLayout: layout };
  return {
    colorAttachments: color === undefined ? [] : [{ ...attach(color), ...resolving }],
    depthAttachment: depth === undefined ? undefined : attach(depth),
  };
}

export function render(
  props: Props,
  cmd: CommandBuffer,
  rendering: Rendering,
  synchronize: (cmd: CommandBuffer, sync: Sync) => void,
) {
  const { device, buffers, views } = props;
  const { attachments, subpasses, contents, style } = rendering;
  const renderPass = rendering.isDynamic ? null : props.keep(createRenderPass(props, rendering));
  const samplesOf = ({ color }: Subpass) =>
    color !== undefined && attachments[color].resource === MULTISAMPLED ? 4 : 1;

  const pipelineFor = (index: number, { shader, color, depth }: DrawCall) => {
    const subpass = subpasses[index];
    const blend = {
      blendEnable: color === 'blend',
      dstColorBlendFactor: 'src-alpha',
      colorWriteMask: color === 'none' ? [] : undefined,
    };
    const isTested = subpass.depth !== undefined && depth !== 'none';
    const state = {
      ...targetOf(subpass, renderPass, index),
      multisampleState: { rasterizationSamples: samplesOf(subpass) },
      colorBlendState: { attachments: subpass.color === undefined ? [] : [blend] },
      depthStencilState: {
        depthTestEnable: isTested,
        depthWriteEnable: isTested && depth === 'write',
      },
    };
    const create = () =>
      device.createGraphicsPipeline(
        wrong({
          stages: [{ code: VERTEX_CODE }, { code: CODE[shader] }],
          vertexInputState: {
            vertexBindingDescriptions: [{ stride: 4 }],
            vertexAttributeDescriptions: [{ location: 0, format: 'r8g8b8a8-unorm' }],
          },
          ...state,
        }),
      );
    if (renderPass) return props.keep(create());
    const key = JSON.stringify([shader, state]);
    const pipeline = props.pipelines.get(key) ?? create();
    props.pipelines.set(key, pipeline);
    return pipeline;
  };

  const descriptorFor = (index: number, { shader, buffer, start }: DrawCall) => {
    const { input = 0, layouts } = subpasses[index];
    if (shader === 'stamp') return { buffer: buffers[1 - buffer], offset: start, size: 16 };
    if (shader === 'swap')
      return {
        imageView: views[attachments[input].resource - COLOR_A],
        imageLayout: layouts[input],
      };
    const imageLayout =
      props.namesOptimalLayouts && rendering.isOptimal ? 'shader-read-only-optimal' : 'general';
    return shader === 'sampled' && { imageView: views.at(-1), sampler: props.sampler, imageLayout };
  };

  const recordItem = (into: CommandBuffer, index: number, item: DrawCall | Sync) => {
    if (item.op !== 'draw') return synchronize(into, item);
    const pipeline = pipelineFor(index, item);
    const descriptor = descriptorFor(index, item);
    into.bindPipeline(pipeline);
    if (descriptor)
      into.bindDescriptorSets(0, [
        props.keep(pipeline.createDescriptorSet(0, [wrong(descriptor)])),
      ]);
    if (item.shader === 'flat') into.pushConstants(new Float32Array([1, item.start / 64, 0, 0.5]));
    into.bindVertexBuffers(0, [buffers[item.buffer]], [item.start]);
    into.setViewport(EXTENT);
    into.setScissor({ extent: EXTENT });
    into.draw(3);
  };

  const recordSubpass = (index: number) => {
    if (style !== 'secondary')
      return contents[index].forEach((item) => recordItem(cmd, index, item));
    const secondary = props.keep(device.createCommandBuffer({ level: 'secondary' }));
    const samples = renderPass ? {} : { rasterizationSamples: samplesOf(subpasses[index]) };
    secondary.begin({
      simultaneousUse: true,
      inheritanceInfo: wrong({ ...targetOf(subpasses[index], renderPass, index), ...samples }),
    });
    for (const item of contents[index]) recordItem(secondary, index, item);
    secondary.end();
    cmd.executeCommands([secondary]);
  };

  if (renderPass) {
    const kind = style === 'secondary' ? 'secondary-command-buffers' : 'inline';
    const attached = attachments.map(({ resource }) => views[resource - COLOR_A]);
    const framebuffer = props.keep(device.createFramebuffer({ renderPass, attachments: attached }));
    const clearValues = wrong(attachments.map(({ isDepth }) => clearValueOf(isDepth)));
    cmd.beginRenderPass({ renderPass, framebuffer, clearValues }, kind);
    for (const index of subpasses.keys()) {
      if (index > 0) cmd.nextSubpass(kind);
      recordSubpass(index);
    }
    cmd.endRenderPass();
    return;
  }
  const begin = (...flags: string[]) =>
    cmd.beginRendering(wrong({ ...renderingInfo(props, rendering), flags }));
  if (style === 'suspended') {
    begin('suspending');
    for (const item of contents[0]) {
      recordItem(cmd, 0, item);
      cmd.endRendering();
      begin('resuming', 'suspending');
    }
    cmd.endRendering();
    begin('resuming');
  } else {
    begin(...(style === 'secondary' ? ['contents-secondary-command-buffers'] : []));
    recordSubpass(0);
  }
  cmd.endRendering();
}
