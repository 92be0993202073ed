#version 450
layout(set = 0, binding = 1) uniform sampler2D surface;
layout(location = 0) out vec4 color;

void main() {
  color = texture(surface, gl_FragCoord.xy);
}
