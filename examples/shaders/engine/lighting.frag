#version 450
struct Light { mat4 camera; vec4 direction; vec4 color; };
layout(set = 0, binding = 0) uniform Lights { Light lights[4]; };
// Colour, normal and position, and then a shadow map for each light.
layout(set = 1, binding = 0) uniform sampler2D inputs[7];
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 outColor;

vec3 shine(Light light, sampler2D shadows, vec3 position, vec3 normal) {
  vec3 seen = (light.camera * vec4(position + normal * 0.08, 1)).xyz;
  vec4 lit = step(seen.z, textureGather(shadows, seen.xy / 2 + 0.5));
  return light.color.rgb * dot(lit, vec4(0.25)) * max(dot(normal, light.direction.xyz), 0);
}

void main() {
  vec3 color = texture(inputs[0], uv).rgb;
  vec3 normal = texture(inputs[1], uv).xyz;
  vec3 position = texture(inputs[2], uv).xyz;
  vec3 light = vec3(0.04, 0.05, 0.08) +
    shine(lights[0], inputs[3], position, normal) + shine(lights[1], inputs[4], position, normal) +
    shine(lights[2], inputs[5], position, normal) + shine(lights[3], inputs[6], position, normal);
  // What a colour has above 1, it gives off by itself.
  outColor = vec4(min(color, 1) * light + max(color - 1, 0), 1);
}
