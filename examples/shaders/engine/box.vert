#version 450
layout(set = 0, binding = 0) uniform Box { mat4 camera; vec4 centre; vec4 halfSize; vec4 paint; };
layout(location = 0) out vec3 position;
layout(location = 1) out vec3 normal;
layout(location = 2) out vec3 color;

const vec2 CORNERS[6] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};

// Six faces of two triangles each, with no vertex buffer.
void main() {
  int face = gl_VertexIndex / 6;
  mat3 axes = mat3(1);
  vec2 corner = CORNERS[gl_VertexIndex % 6];
  normal = axes[face % 3] * (face < 3 ? 1 : -1);
  vec3 local = normal + axes[(face + 1) % 3] * corner.x + axes[(face + 2) % 3] * corner.y;
  position = centre.xyz + local * halfSize.xyz;
  color = paint.rgb;
  gl_Position = camera * vec4(position, 1);
}
