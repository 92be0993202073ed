#version 450
layout(binding = 0) writeonly buffer Target { float target; };
layout(binding = 1) uniform sampler2DShadow source;

void main() {
  target = textureLod(source, vec3(0.5), 0);
}
