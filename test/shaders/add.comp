#version 450
layout(binding = 0) buffer Sums { uint sums[]; };

void main() {
  atomicAdd(sums[gl_GlobalInvocationID.x], 3u);
}
