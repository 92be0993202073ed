#version 450
// Divides each row by its root mean square. A workgroup takes one row.
const uint LANES = 32;
layout(local_size_x = LANES) in;
layout(push_constant) uniform Shape { uint columns; };
layout(binding = 0) readonly buffer Source { float source[]; };
layout(binding = 1) writeonly buffer Target { float target[]; };

shared float sums[LANES];

void main() {
  uint lane = gl_LocalInvocationID.x, start = gl_WorkGroupID.x * columns;
  float sum = 0;
  for (uint i = lane; i < columns; i += LANES) sum += source[start + i] * source[start + i];
  sums[lane] = sum;
  for (uint reach = LANES / 2; reach > 0; reach /= 2) {
    barrier();
    if (lane < reach) sums[lane] += sums[lane + reach];
  }
  barrier();
  float scale = inversesqrt(sums[0] / columns + 1e-6);
  for (uint i = lane; i < columns; i += LANES) target[start + i] = source[start + i] * scale;
}
