#version 450
layout(set = 0, binding = 0) uniform Blur { float threshold; float secondShare; };
layout(set = 1, binding = 0) uniform sampler2D inputs[2];
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 outColor;

// The first input blurred and less a threshold, plus a share of the second.
void main() {
  vec2 texel = 1.0 / textureSize(inputs[0], 0);
  vec4 sum = texture(inputs[0], uv + texel) + texture(inputs[0], uv - texel) +
    texture(inputs[0], uv + texel * vec2(1, -1)) + texture(inputs[0], uv - texel * vec2(1, -1));
  outColor = max(sum / 4 - threshold, 0) + texture(inputs[1], uv) * secondShare;
}
