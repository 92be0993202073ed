#version 450
layout(binding = 0) readonly buffer Source { uint source[]; };
layout(binding = 1) writeonly buffer Target { uint target[]; };

void main() {
  target[gl_GlobalInvocationID.x] = source[gl_GlobalInvocationID.x];
}
