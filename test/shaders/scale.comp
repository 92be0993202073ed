#version 450
layout(constant_id = 7) const uint FACTOR = 2;
layout(push_constant) uniform Constants { uint addend; };
layout(binding = 0) buffer Values { uint values[]; };

void main() {
  values[gl_GlobalInvocationID.x] = values[gl_GlobalInvocationID.x] * FACTOR + addend;
}
