#version 450
layout(binding = 0) writeonly buffer Target { uint target; };
layout(binding = 1) uniform sampler lone;
layout(binding = 2) uniform sampler2D combined[2];
layout(binding = 3) uniform texture2D sampled;
layout(binding = 4, rgba8) uniform image2D stored;
layout(binding = 5) uniform Uniforms { uint unread; };
layout(binding = 6) buffer Spare { uint spare; };

void main() {
  target = 7;
}
