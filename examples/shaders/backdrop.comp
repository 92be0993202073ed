#version 450
// A colour gradient, as packed RGBA.
layout(local_size_x = 8, local_size_y = 8) in;
layout(constant_id = 0) const int SIZE = 512;
layout(binding = 0) writeonly buffer Backdrop { int backdrop[]; };

void main() {
  ivec2 p = ivec2(gl_GlobalInvocationID.xy);
  backdrop[p.y * SIZE + p.x] = (10 + p.x * 50 / SIZE) | 14 << 8 | (36 + p.y * 60 / SIZE) << 16;
}
