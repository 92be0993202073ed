#version 450
layout(binding = 0) readonly buffer First { uint first[]; };
layout(binding = 1) readonly buffer Second { uint second[]; };
layout(binding = 2) writeonly buffer Target { uint target[]; };

void main() {
  uint at = gl_GlobalInvocationID.x;
  target[at] = first[at] + second[at];
}
