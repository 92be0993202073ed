#version 450
layout(location = 0) in vec4 nudge;

// One triangle over the whole picture, at a depth that the vertices give.
void main() {
  gl_Position = vec4(gl_VertexIndex == 1 ? 3 : -1, gl_VertexIndex == 2 ? 3 : -1, nudge.x, 1);
}
