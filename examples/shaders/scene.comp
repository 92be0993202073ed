#version 450
// Draws discs and rings as 8-bit brightness. Integers only, so that a CPU gets the same result.
layout(local_size_x = 8, local_size_y = 8) in;
layout(constant_id = 0) const int SIZE = 512;
layout(binding = 0) writeonly buffer Scene { int scene[]; };

void main() {
  ivec2 p = ivec2(gl_GlobalInvocationID.xy);
  int value = 30;
  for (int i = 0; i < 14; i++) {
    ivec2 offset = p - (ivec2(i * 173 + 90, i * i * 61 + 140) % (SIZE - 120) + 60);
    int distance2 = offset.x * offset.x + offset.y * offset.y;
    int radius = 26 + i * 37 % 52;
    int hole = i % 3 == 0 ? radius / 2 : 0;
    if (distance2 < radius * radius && distance2 >= hole * hole) value = 70 + i * 53 % 186;
  }
  scene[p.y * SIZE + p.x] = value;
}
