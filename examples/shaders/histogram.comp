#version 450
layout(local_size_x = 8, local_size_y = 8) in;
layout(constant_id = 0) const int SIZE = 512;
layout(binding = 0) readonly buffer Scene { int scene[]; };
layout(binding = 1) buffer Histogram { int counts[256]; };

void main() {
  ivec2 p = ivec2(gl_GlobalInvocationID.xy);
  atomicAdd(counts[scene[p.y * SIZE + p.x]], 1);
}
