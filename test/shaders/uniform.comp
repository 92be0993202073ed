#version 450
layout(binding = 0) writeonly buffer Target { uint target; };
layout(binding = 1) uniform Source { uint source; };

void main() {
  target = source;
}
