#version 450
layout(binding = 0) writeonly buffer Target { uint target; };
layout(binding = 1) uniform usampler2D source;

void main() {
  target = texelFetch(source, ivec2(0), 0).r;
}
