#version 450
layout(binding = 0, rgba8) uniform image2D images[2];

void main() {
  imageStore(images[1], ivec2(0), vec4(1));
}
