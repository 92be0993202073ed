#version 450
// A 5x5 binomial blur.
layout(local_size_x = 8, local_size_y = 8) in;
layout(constant_id = 0) const int SIZE = 512;
layout(binding = 0) readonly buffer Scene { int scene[]; };
layout(binding = 1) writeonly buffer Blurred { int blurred[]; };

const int WEIGHTS[5] = int[](1, 4, 6, 4, 1);

void main() {
  ivec2 p = ivec2(gl_GlobalInvocationID.xy);
  int sum = 0;
  for (int y = 0; y < 5; y++) {
    for (int x = 0; x < 5; x++) {
      ivec2 q = clamp(p + ivec2(x, y) - 2, 0, SIZE - 1);
      sum += WEIGHTS[x] * WEIGHTS[y] * scene[q.y * SIZE + q.x];
    }
  }
  blurred[p.y * SIZE + p.x] = sum >> 8;
}
