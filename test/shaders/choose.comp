#version 450
layout(constant_id = 0) const bool WRITES_FIRST = false;
layout(binding = 0) buffer First { uint first; };
layout(binding = 1) buffer Second { uint second; };

void main() {
  if (WRITES_FIRST) first = second;
  else second = first;
}
