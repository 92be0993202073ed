#version 450
layout(location = 0) in vec2 position;
layout(location = 0) out vec3 color;

void main() {
  gl_Position = vec4(position, 0, 1);
  gl_PointSize = 1;
  color = mix(vec3(0.24, 0.15, 0.07), vec3(0.14, 0.24, 0.55), smoothstep(0.05, 0.6, length(position)));
}
