#version 450
// Sobel edges, glowing over the backdrop.
layout(local_size_x = 8, local_size_y = 8) in;
layout(constant_id = 0) const int SIZE = 512;
layout(binding = 0) readonly buffer Blurred { int blurred[]; };
layout(binding = 1) readonly buffer Backdrop { int backdrop[]; };
layout(binding = 2) writeonly buffer Picture { int picture[]; };

int at(int x, int y) {
  ivec2 q = clamp(ivec2(gl_GlobalInvocationID.xy) + ivec2(x, y), 0, SIZE - 1);
  return blurred[q.y * SIZE + q.x];
}

void main() {
  int index = int(gl_GlobalInvocationID.y) * SIZE + int(gl_GlobalInvocationID.x);
  int dx = at(1, -1) + 2 * at(1, 0) + at(1, 1) - at(-1, -1) - 2 * at(-1, 0) - at(-1, 1);
  int dy = at(-1, 1) + 2 * at(0, 1) + at(1, 1) - at(-1, -1) - 2 * at(0, -1) - at(1, -1);
  int edge = abs(dx) + abs(dy);
  ivec3 base = ivec3(backdrop[index]) >> ivec3(0, 8, 16) & 255;
  ivec3 color = min(base + at(0, 0) / 6 + ivec3(edge, edge * 3 / 4, edge / 4), 255);
  picture[index] = color.r | color.g << 8 | color.b << 16 | 255 << 24;
}
