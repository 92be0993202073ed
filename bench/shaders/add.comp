#version 450
layout(push_constant) uniform Constants { uint addend; };
layout(binding = 0) readonly buffer A { uint a; };
layout(binding = 1) readonly buffer B { uint b; };
layout(binding = 2) writeonly buffer Sum { uint sum; };

void main() {
  sum = a + b + addend;
}
