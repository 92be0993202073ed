#version 450
layout(set = 0, binding = 0) uniform Look { float exposure; float bloom; };
layout(set = 1, binding = 0) uniform sampler2D inputs[2];
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 outColor;

void main() {
  vec3 light = texture(inputs[0], uv).rgb + texture(inputs[1], uv).rgb * bloom;
  outColor = vec4(1 - exp(-light * exposure), 1);
}
