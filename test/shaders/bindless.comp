#version 450
#extension GL_EXT_nonuniform_qualifier : require
layout(push_constant) uniform Constants { uint first; };
layout(binding = 0) writeonly buffer Target { uint target[]; };
layout(binding = 1) readonly buffer Source { uint value; } sources[];

void main() {
  target[gl_GlobalInvocationID.x] = sources[nonuniformEXT(first + gl_GlobalInvocationID.x)].value;
}
