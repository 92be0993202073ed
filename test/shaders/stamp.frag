#version 450
layout(binding = 0) writeonly buffer Target { uint stamp; };
layout(location = 0) out vec4 color;

void main() {
  stamp = 77u;
  color = vec4(1, 0, 1, 1);
}
