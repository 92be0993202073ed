#version 450
layout(binding = 0) uniform sampler2D heights;

void main() {
  gl_Position = texelFetch(heights, ivec2(0), 0);
}
