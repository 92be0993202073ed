#version 450
layout(binding = 0) uniform utextureBuffer source;
layout(binding = 1, r32ui) writeonly uniform uimageBuffer target;

void main() {
  int at = int(gl_GlobalInvocationID.x);
  imageStore(target, at, texelFetch(source, at).gggg);
}
