// One mapped buffer holds the uniforms of every draw. Each frame in flight has a part of its own,
// and a dynamic offset points a draw at its values, so one descriptor set serves them all.

/** @import { CommandBuffer, Device } from 'vulkan-events' */

/** The largest uniform block of any shader. */
const BLOCK_SIZE = 384;
const BYTES_PER_FRAME = 1 << 20;

export class UniformRing {
  #buffer;
  #floats;
  #set;
  #alignment;
  #next = 0;
  #end = 0;

  /**
   * @param {Device} device
   * @param {number} frameCount
   */
  constructor(device, frameCount) {
    const size = BYTES_PER_FRAME * frameCount;
    this.layout = device.createDescriptorSetLayout({ bindings: { 0: 'uniform-buffer-dynamic' } });
    this.#buffer = device.createBuffer({ label: 'uniform ring', size, usage: 'uniform-buffer' });
    this.#floats = new Float32Array(this.#buffer.map());
    this.#set = this.layout.createDescriptorSet({ 0: { buffer: this.#buffer, size: BLOCK_SIZE } });
    this.#alignment = Math.max(16, device.limits.minUniformBufferOffsetAlignment);
  }

  /**
   * Call it once the last frame that used this part has been waited for.
   * @param {number} part
   */
  startFrame(part) {
    this.#next = part * BYTES_PER_FRAME;
    this.#end = this.#next + BYTES_PER_FRAME;
  }

  /**
   * Gives the next draw these values as set 0.
   * @param {CommandBuffer} cmd
   * @param {number[]} values
   */
  bind(cmd, values) {
    const offset = this.#next;
    if (offset + BLOCK_SIZE > this.#end) throw new RangeError('The uniform ring is full.');
    this.#floats.set(values, offset / 4);
    this.#next += Math.ceil((values.length * 4) / this.#alignment) * this.#alignment;
    cmd.bindDescriptorSets(0, [this.#set], 'graphics', [offset]);
  }

  destroy() {
    for (const object of [this.#set, this.#buffer, this.layout]) object.destroy();
  }
}
