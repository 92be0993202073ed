#version 450
layout(binding = 0) writeonly buffer Target { uint target; };
layout(binding = 1) uniform utexture2D source;
layout(binding = 1) uniform sampler how;

void main() {
  target = textureLod(usampler2D(source, how), vec2(0.5), 0).r;
}
