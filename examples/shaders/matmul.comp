#version 450
// c = a times b, through shared tiles. With TRANSPOSED, b is stored by column.
layout(constant_id = 0) const bool TRANSPOSED = false;
const uint TILE = 8;
layout(local_size_x = TILE, local_size_y = TILE) in;
layout(push_constant) uniform Shape { uint rows; uint inner; uint columns; };
layout(binding = 0) readonly buffer A { float a[]; };
layout(binding = 1) readonly buffer B { float b[]; };
layout(binding = 2) writeonly buffer C { float c[]; };

shared float tileOfA[TILE][TILE];
shared float tileOfB[TILE][TILE];

void main() {
  uint row = gl_GlobalInvocationID.y, column = gl_GlobalInvocationID.x;
  uint y = gl_LocalInvocationID.y, x = gl_LocalInvocationID.x;
  float sum = 0;
  for (uint start = 0; start < inner; start += TILE) {
    uint inB = TRANSPOSED ? column * inner + start + y : (start + y) * columns + column;
    tileOfA[y][x] = row < rows && start + x < inner ? a[row * inner + start + x] : 0;
    tileOfB[y][x] = column < columns && start + y < inner ? b[inB] : 0;
    barrier();
    for (uint i = 0; i < TILE; i++) sum += tileOfA[y][i] * tileOfB[i][x];
    barrier();
  }
  if (row < rows && column < columns) c[row * columns + column] = sum;
}
