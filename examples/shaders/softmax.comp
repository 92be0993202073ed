#version 450
// The softmax of each scaled row, in place. An invocation takes one row.
layout(push_constant) uniform Shape { uint columns; float scale; };
layout(binding = 0) buffer Values { float values[]; };

void main() {
  uint start = gl_GlobalInvocationID.x * columns, end = start + columns;
  float highest = values[start], sum = 0;
  for (uint i = start; i < end; i++) highest = max(highest, values[i]);
  for (uint i = start; i < end; i++) sum += values[i] = exp((values[i] - highest) * scale);
  for (uint i = start; i < end; i++) values[i] /= sum;
}
