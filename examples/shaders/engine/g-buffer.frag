#version 450
layout(set = 1, binding = 0) uniform sampler2D tiles;
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 color;
layout(location = 0) out vec4 outColor;
layout(location = 1) out vec4 outNormal;
layout(location = 2) out vec4 outPosition;

void main() {
  outColor = vec4(color * mix(1, texture(tiles, position.xz / 2).r, abs(normal.y)), 1);
  outNormal = vec4(normal, 0);
  outPosition = vec4(position, 1);
}
