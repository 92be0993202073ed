#version 450
layout(set = 0, binding = 0) uniform Placement { vec4 shift; };
layout(location = 0) in vec3 position;

void main() {
  gl_Position = vec4(position, 1) + shift;
}
