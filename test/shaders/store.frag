#version 450
layout(binding = 0, rgba8) writeonly uniform image2D target;
layout(location = 0) out vec4 color;

void main() {
  color = vec4(1);
  imageStore(target, ivec2(0), color);
}
