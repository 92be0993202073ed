#version 450
// Moves each particle along its orbit. Inner ones turn faster, which winds the arms into a spiral.
layout(local_size_x = 64) in;
layout(binding = 0) buffer Particles { vec2 positions[]; };
layout(push_constant) uniform Step { float seconds; };

void main() {
  vec2 position = positions[gl_GlobalInvocationID.x];
  float angle = seconds / (length(position) + 0.25);
  positions[gl_GlobalInvocationID.x] = mat2(cos(angle), sin(angle), -sin(angle), cos(angle)) * position;
}
