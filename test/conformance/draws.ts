// The rules of dynamic state, counted draws and clears inside a pass.
import type {
  ClearAttachment,
  ClearRect,
  CommandBuffer,
  DynamicState,
  GraphicsPipelineOptions,
} from '../../lib/index.js';
import { extent, Scene } from '../passes/scene.js';
import { makeBuffer, wrong } from '../support/programs.js';
import { destroyedIf, rule, type World } from './rule.js';

const DEPTH_STENCIL = 'd32-sfloat-s8-uint';

function inPass(
  { device, cmd }: World,
  record: (scene: Scene, options: Partial<GraphicsPipelineOptions>) => void,
) {
  const scene = new Scene(device);
  const depth = {
    imageView: scene
      .image({ format: DEPTH_STENCIL, usage: 'depth-stencil-attachment' })
      .createView(),
  };
  cmd.beginRendering({
    renderArea: { extent },
    colorAttachments: [{ imageView: scene.image().createView() }],
    depthAttachment: depth,
    stencilAttachment: depth,
  });
  record(scene, { depthAttachmentFormat: DEPTH_STENCIL, stencilAttachmentFormat: DEPTH_STENCIL });
  cmd.endRendering();
}

const STATES: [
  string,
  DynamicState,
  Partial<GraphicsPipelineOptions>,
  (cmd: CommandBuffer) => void,
][] = [
  [
    '07834',
    'depth-bias',
    { rasterizationState: { depthBiasEnable: true } },
    (cmd) => cmd.setDepthBias(1),
  ],
  [
    '07835',
    'blend-constants',
    {
      colorBlendState: {
        attachments: [{ blendEnable: true, dstAlphaBlendFactor: 'constant-alpha' }],
      },
    },
    (cmd) => cmd.setBlendConstants([0, 0, 0, 1]),
  ],
  [
    '07839',
    'stencil-reference',
    { depthStencilState: { stencilTestEnable: true } },
    (cmd) => cmd.setStencilReference('front-and-back', 1),
  ],
];
for (const [number, state, fixed, set] of STATES) {
  const dynamicState = { dynamicStates: [state] };
  rule(`vkCmdDraw-None-${number}`, (world, bad) =>
    inPass(world, (scene, options) => {
      set(world.cmd);
      // A pipeline that fixes the state undoes the command.
      if (bad) world.cmd.bindPipeline(scene.pipeline(options));
      scene.paint(world.cmd, scene.pipeline({ ...options, ...fixed, dynamicState }), 'both', 'red');
    }),
  );
  rule('vkCmdDraw-None-08608', (world, bad) =>
    inPass(world, (scene, options) => {
      scene.bind(
        world.cmd,
        scene.pipeline({ ...options, ...fixed, ...(bad ? {} : { dynamicState }) }),
        'red',
      );
      set(world.cmd);
      world.cmd.draw(3);
    }),
  );
}
rule('VkPipelineDynamicStateCreateInfo-pDynamicStates-01442', ({ device }, bad) =>
  new Scene(device).pipeline({
    dynamicState: { dynamicStates: ['depth-bias', bad ? 'depth-bias' : 'scissor'] },
  }),
);
rule('vkCmdSetStencilReference-faceMask-parameter', ({ cmd }, bad) =>
  cmd.setStencilReference(bad ? 4 : 'back', 0),
);
rule('vkCmdSetDepthBias-depthBiasClamp-00790', ({ cmd }) => cmd.setDepthBias(1, 1), {
  features: (bad) => ({ depthBiasClamp: !bad }),
});

for (const [method, size, strideRule, sizeRule] of [
  ['drawIndirectCount', 16, 'stride-03110', 'maxDrawCount-03111'],
  ['drawIndexedIndirectCount', 20, 'stride-03142', 'maxDrawCount-03143'],
] as const) {
  const right = {
    offset: 0,
    countOffset: 252,
    most: Math.floor(256 / size),
    stride: size as number,
    usage: 'indirect-buffer',
    isGone: false,
  };
  const faults: Record<string, Partial<typeof right>> = {
    'None-04445': {},
    [strideRule]: { stride: size - 4 },
    [sizeRule]: { most: right.most + 1 },
    'offset-02710': { offset: 2 },
    'countBuffer-parameter': { isGone: true },
    'countBuffer-02715': { usage: 'index-buffer' },
    'countBufferOffset-02716': { countOffset: 2 },
    'countBufferOffset-04129': { countOffset: 256 },
  };
  for (const [code, fault] of Object.entries(faults)) {
    rule(
      `vkCmdD${method.slice(1)}-${code}`,
      (world, bad) =>
        inPass(world, (scene, options) => {
          const { offset, countOffset, most, stride, usage, isGone } = {
            ...right,
            ...(bad ? fault : {}),
          };
          const draws = makeBuffer(world.device, { usage: ['indirect-buffer', 'index-buffer'] });
          const counts = destroyedIf(isGone, makeBuffer(world.device, { usage: wrong(usage) }));
          scene.bind(world.cmd, scene.pipeline(options), 'red');
          world.cmd.bindIndexBuffer(draws, 0, 'uint16');
          world.cmd[method](draws, offset, counts, countOffset, most, stride);
        }),
      { features: (bad) => ({ drawIndirectCount: !bad || code !== 'None-04445' }) },
    );
  }
}

const COLOR = [{ aspectMask: 'color' }] as const;
const CLEARS: Record<string, [readonly ClearAttachment[], ClearRect[]?]> = {
  'VkClearAttachment-aspectMask-parameter': [[{ aspectMask: 'none' }]],
  'VkClearAttachment-aspectMask-00019': [[{ aspectMask: ['color', 'depth'] }]],
  'VkClearAttachment-aspectMask-00020': [[{ aspectMask: wrong('metadata') }]],
  'VkClearAttachment-aspectMask-02246': [[{ aspectMask: wrong('memory-plane-0') }]],
  'vkCmdClearAttachments-aspectMask-07271': [[{ aspectMask: 'color', colorAttachment: 1 }]],
  'vkCmdClearAttachments-attachmentCount-arraylength': [[]],
  'vkCmdClearAttachments-rectCount-arraylength': [COLOR, []],
  'vkCmdClearAttachments-rect-02682': [COLOR, [{ rect: { extent: { width: 0, height: 1 } } }]],
  'vkCmdClearAttachments-rect-02683': [COLOR, [{ rect: { extent: { width: 1, height: 0 } } }]],
  'vkCmdClearAttachments-layerCount-01934': [COLOR, [{ layerCount: 0 }]],
  'vkCmdClearAttachments-pRects-00016': [COLOR, [{ rect: { offset: { y: 1 }, extent } }]],
  'vkCmdClearAttachments-pRects-06937': [COLOR, [{ baseArrayLayer: 1 }]],
};
for (const [code, [attachments, rects]] of Object.entries(CLEARS)) {
  rule(code, (world, bad) =>
    inPass(world, () =>
      world.cmd.clearAttachments(bad ? attachments : COLOR, bad ? rects : [{ rect: { extent } }]),
    ),
  );
}
for (const [number, format, has, lacks] of [
  ['07884', 's8-uint', 'stencil', 'depth'],
  ['07885', 'd16-unorm', 'depth', 'stencil'],
] as const) {
  rule(
    `vkCmdClearAttachments-aspectMask-${number}`,
    (world, bad) => {
      const { device, cmd } = world;
      const renderPass = device.createRenderPass({
        attachments: [{ format, loadOp: 'dont-care', finalLayout: 'general' }],
        subpasses: [{ depthStencilAttachment: { attachment: 0, layout: 'general' } }],
      });
      const attachments = [world.image({ format, usage: 'depth-stencil-attachment' }).createView()];
      cmd.beginRenderPass({
        renderPass,
        framebuffer: device.createFramebuffer({ renderPass, attachments }),
      });
      cmd.clearAttachments([{ aspectMask: bad ? lacks : has }]);
      cmd.endRenderPass();
    },
    { paper: () => ({}) },
  );
}
rule(
  'VkAttachmentDescription-loadOp-parameter',
  ({ device }) =>
    device.createRenderPass({
      attachments: [
        { format: 'r8-unorm', loadOp: 'none', initialLayout: 'general', finalLayout: 'general' },
      ],
      subpasses: [{}],
    }),
  { paper: (bad) => ({ minorVersion: bad ? 3 : 4 }) },
);
