"""Traces, as text, whose pictures can be worked out by hand.

The window is 64x32. Each of three frames clears it to grey and draws three quads:

    left       the left half, with texture 1, whose 2x2 texels are red, green, blue and white
    right      the right half, with texture 2, repeated so that it samples its level 1, of cyan
    hidden     all of it, behind the others, with texture 3, which lacks its level 1
"""
import os
import subprocess

GLREEL = os.environ["GLREEL"]
FRAMES = 3
MARKUP = "<img src=x onerror=alert(1)>, <b id=planted>"
RED, GREEN, BLUE, WHITE = "ff0000ff", "00ff00ff", "0000ffff", "ffffffff"
YELLOW, CYAN, MAGENTA, GREY = "ffff00ff", "00ffffff", "ff00ffff", "333333ff"

WINDOW = """glXMakeCurrent(NULL, 0, NULL) = 0
  CreateContext(1, 0)
  DescribeDrawable(1, 64, 32, 8, 8, 8, 8, 24, 8, 0, 0, 1, 0)
  MakeCurrent(1, 1, 1)"""
SWAP = "glXSwapBuffers(NULL, 1) // end of frame\n  Swap(1)"


class Scene:
    """`calls` has the numbers of the calls that were given a name."""

    def __init__(self, tinted_from=None, idle_calls=0):
        self.lines, self.calls = [], {}
        self.add(WINDOW)
        self.add(f'glGetString(GL_VENDOR) = "{MARKUP}"', "markup")
        self.texture(1, "GL_NEAREST", [RED + GREEN + BLUE + WHITE])
        self.texture(2, "GL_NEAREST_MIPMAP_NEAREST", [YELLOW * 16, CYAN * 4, MAGENTA])
        self.texture(3, "GL_NEAREST_MIPMAP_NEAREST", [WHITE * 4])
        self.add("glEnable(GL_TEXTURE_2D)")
        self.add("glEnable(GL_DEPTH_TEST)", "enable depth")
        self.add("glClearColor(0.2, 0.2, 0.2, 1)")
        self.add("glClearStencil(5)")
        for frame in range(FRAMES):
            self.add("glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT)",
                     f"clear {frame}")
            self.add("glColor3f(1, 1, 1)")
            self.quad(f"left {frame}", 1, -1, 0, 0, 1)
            is_tinted = tinted_from is not None and frame >= tinted_from
            self.add(f"glColor3f(1, 1, {0 if is_tinted else 1})", f"tint {frame}")
            self.quad(f"right {frame}", 2, 0, 1, 0, 16)
            self.quad(f"hidden {frame}", 3, -1, 1, 0.5, 1)
            self.add(SWAP, f"swap {frame}")
        self.lines += ["glNormal3f(0, 0, 1)"] * idle_calls

    def add(self, line, name=None):
        if name:
            self.calls[name] = len(self.lines)
        self.lines.append(line)

    def texture(self, name, min_filter, levels):
        self.add(f"glBindTexture(GL_TEXTURE_2D, {name})", f"create {name}")
        self.add(f"glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, {min_filter})")
        self.add("glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST)")
        for level, texels in enumerate(levels):
            size = round((len(texels) / 8) ** 0.5)
            self.add(f"glTexImage2D(GL_TEXTURE_2D, {level}, GL_RGBA8, {size}, {size}, 0, GL_RGBA, "
                     f'GL_UNSIGNED_BYTE, bytes("{texels}"))', f"define {name} {level}")

    def quad(self, name, texture, left, right, z, repeats):
        self.add(f"glBindTexture(GL_TEXTURE_2D, {texture})", f"bind {name}")
        self.add("glBegin(GL_QUADS)")
        for s, t in (0, 0), (1, 0), (1, 1), (0, 1):
            self.add(f"glTexCoord2f({s * repeats}, {t * repeats})")
            self.add(f"glVertex3f({(left, right)[s]}, {2 * t - 1}, {z})")
        self.add("glEnd()", name)

    def write(self, path):
        text = path.with_suffix(".txt")
        text.write_text("\n".join([f'property("command", "{MARKUP}")', *self.lines, ""]))
        subprocess.run([GLREEL, "assemble", text, "-o", path], check=True, capture_output=True)
        return path
