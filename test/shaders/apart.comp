#version 450
layout(set = 0, binding = 0) writeonly buffer Target { uint target; };
layout(set = 0, binding = 1) uniform utexture2D source;
layout(set = 1, binding = 0) uniform sampler how;

void main() {
  target = textureLod(usampler2D(source, how), vec2(0.5), 0).r;
}
