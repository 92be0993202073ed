#version 450
layout(binding = 0) buffer Values { uint values[]; };

// Takes time in proportion to the number of groups.
void main() {
  uint value = values[0];
  for (uint i = 0; i < 50000; i++) value = value * value + i;
  if (value == 1) values[1] = value;
}
