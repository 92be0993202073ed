#version 450
layout(binding = 0) writeonly buffer Target { uint target[]; };
layout(binding = 1) readonly buffer Source { uint source[]; };

void main() {
  target[1] = source[0];
}
