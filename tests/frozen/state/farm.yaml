- name: linux-gcc_13
  target: x86_64-linux-gnu
  classes: [default, linux, gcc-13:gcc]
- name: windows-msvc_17
  target: x86_64-microsoft-win32
  classes: [default, windows]
