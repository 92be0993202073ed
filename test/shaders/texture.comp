#version 450
layout(set = 0, binding = 0) uniform sampler2D source;
layout(set = 0, binding = 1) uniform Tint { vec4 tint; };
layout(set = 1, binding = 0, rgba8) writeonly uniform image2D target;

void main() {
  vec2 centre = (vec2(gl_GlobalInvocationID.xy) + 0.5) / vec2(imageSize(target));
  imageStore(target, ivec2(gl_GlobalInvocationID.xy), textureLod(source, centre, 0) * tint);
}
