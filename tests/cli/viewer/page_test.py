"""The viewer's page, as a person uses it. scenes.py says what the traces draw."""
import unittest

from selenium.webdriver.common.keys import Keys

from browser import Browser
from scenes import BLUE, CYAN, FRAMES, GREEN, GREY, MARKUP, RED, WHITE, YELLOW, Scene
from server import Server, scratch_folder

scene = Scene()
calls = scene.calls
PICTURE = "#stage .image-view > canvas"
# Shares of a view in which the picture fits.
LEFT, RIGHT, TOP, BOTTOM = 0.2, 0.7, 0.45, 0.55


def setUpModule():
    global folder, good, server, page
    folder = scratch_folder()
    good = scene.write(folder / f"{MARKUP}.reel")
    server = unittest.enterModuleContext(Server(good, "--no-browser"))
    page = unittest.enterModuleContext(Browser())


def expect_call(name):
    page.expect("#call-box", str(calls[name]))


class PageTest(unittest.TestCase):
    def tearDown(self):
        self.assertEqual(page.complaints(), [])

    def open(self, call, route=""):
        page.open(f"{server.address}#call={calls[call]}&{route}")
        expect_call(call)


class Frames(PageTest):
    def test_it_opens_at_the_end_of_the_first_frame(self):
        page.open(server.address)
        expect_call("swap 0")
        page.expect_color(PICTURE, LEFT, BOTTOM, RED)
        page.expect_color(PICTURE, LEFT, TOP, BLUE)
        page.expect_color(PICTURE, RIGHT, TOP, CYAN)
        page.expect("#frames .cell", *map(str, range(FRAMES)))
        page.expect_color("#frames .cell:last-child canvas", 0.3, 0.8, GREEN)

    def test_keys_step_by_draw_call_and_frame(self):
        self.open("clear 1")
        page.expect_color(PICTURE, LEFT, BOTTOM, GREY)
        page.press(Keys.SHIFT, Keys.DOWN)
        expect_call("left 1")
        page.expect_color(PICTURE, LEFT, BOTTOM, RED)
        page.expect_color(PICTURE, RIGHT, BOTTOM, GREY)
        page.expect_in("#legend", "1,024 pixels written")
        page.press(Keys.DOWN)
        page.expect("#calls .row.chosen .text", "glColor3f(1, 1, 1)")
        page.expect("#legend", "64×32")
        page.press(Keys.RIGHT, Keys.RIGHT)
        expect_call("swap 2")
        page.until(lambda: page.driver.current_url.endswith(f"#call={calls['swap 2']}"))

    def test_a_call_past_the_end_is_the_last(self):
        self.open("left 0")
        page.press("g")
        page.press("9999", Keys.ENTER)
        expect_call("swap 2")

    def test_back_undoes_a_jump(self):
        self.open("left 0")
        page.click("#frames .cell:last-child")
        expect_call("swap 2")
        page.driver.back()
        expect_call("left 0")

    def test_buffers_and_overlays_give_exact_values(self):
        self.open("hidden 1", "pixel=40,9")
        page.expect_in("#legend", "2,048 rejected")
        for choice, value in (("overdraw", "2 fragments, 1 written"), ("level", "level 1.00"),
                              ("texture", f"texture 2, by call {calls['right 1']}"),
                              ("depth", "0.5000000"), ("stencil", "40, 9 5")):
            page.click(f"#framebuffer button[value={choice}]")
            page.expect_in("#readout", value)

    def test_a_click_on_a_pixel_leads_to_its_texel(self):
        self.open("swap 1")
        page.expect_color(PICTURE, 0.4, BOTTOM, GREEN)
        page.click(PICTURE, 0.4, BOTTOM)
        page.expect("#final-color", f"#{GREEN}")
        page.expect(".event summary .call-link",
                    *(str(calls[f"{name} 1"]) for name in ("clear", "left", "hidden")))
        page.expect(".event .badge.bad", "depth test")
        page.click("#toggle-rejected")
        page.expect(".event .badge.bad")
        page.expect(".texel-link", "1,0")
        page.click(".texel-link")
        page.expect("#texture-title", "Texture 1")
        page.expect_in("#texel-readout", f"1, 0 #{GREEN}")


class Calls(PageTest):
    def test_the_list_is_searched_filtered_and_marked(self):
        self.open("hidden 0")
        page.expect("#calls .row.chosen .badge", "incomplete-texture")
        page.expect_in("#call-details", "glEnd", "level 1")
        page.press("d")
        page.expect("#call-count", f"{4 * FRAMES} draws")
        page.press("/")
        page.press("GLCLEAR stencil")
        page.expect("#calls .row .number", *(str(calls[f"clear {at}"]) for at in range(FRAMES)))
        page.expect("#call-details h3", "glEnd in frame 0")

    def test_a_million_calls_make_only_a_screen_of_rows(self):
        long = Scene(idle_calls=1_000_000)
        with Server(long.write(folder / "long.reel"), "--no-browser") as own:
            page.open(own.address)
            page.expect("#call-count", f"{len(long.lines):,} calls")
            page.click("#calls .track", down=0.999)
            page.expect("#calls .row:last-child .number", str(len(long.lines) - 1))
            self.assertLess(len(page.texts("#calls .row")), 50)
            page.open("about:blank")

    def test_markup_in_a_trace_stays_text(self):
        self.open("markup")
        page.expect_in("#calls .row.chosen", MARKUP)
        page.expect("#call-details dd", "GL_VENDOR", f'"{MARKUP}"')
        page.expect_in("#traces", MARKUP)
        page.press("?")
        page.expect_in("dialog", f"command {MARKUP}")
        self.assertEqual(page.texts("#planted, img[onerror]"), [])

    def test_an_error_is_shown_in_the_page(self):
        page.open(f"{server.address}#call=9999")
        page.expect_in(".error", "the trace has no call 9999")
        page.click("#frames .cell")
        page.expect(".error")
        self.assertTrue(all("status of 400" in each for each in page.complaints()))


class Inspection(PageTest):
    def test_a_texture_opens_from_the_gallery(self):
        self.open("swap 0")
        page.click("#tab-textures")
        page.expect_color(".card[data-texture='2'] canvas", 0.5, 0.5, YELLOW)
        page.expect(".card:has(.badge.bad) b", "3")
        page.click(".card[data-texture='2']")
        page.expect("#levels td:nth-child(2)", "4×4", "2×2", "1×1")
        page.click("#levels tbody tr:nth-child(2)", across=0.05)
        page.expect_color(PICTURE, 0.45, 0.45, CYAN)
        page.click("#choose-channel [value=g]")
        page.expect_color(PICTURE, 0.45, 0.45, WHITE)
        page.expect_in("#texture-history .row:first-child", "created")
        page.click("#texture-history .row:first-child")
        expect_call("create 2")

    def test_an_incomplete_texture_says_why(self):
        self.open("hidden 0", "view=textures&texture=3")
        page.expect_in("#texture-details .problem", "Incomplete", "level 1")
        page.click("#tab-units")
        page.expect_in("#pipeline", "Texture 3", "Passed over")

    def test_what_a_call_changed_is_marked(self):
        self.open("enable depth", "view=state")
        page.expect("#changes tbody tr", "depth.enabled false true")
        page.expect("#state tr.changed", "enabled true")
        self.open("bind right 0", "view=units")
        page.expect_in("#pipeline .box.changed", "Texture 2")
        page.expect_in("#pipeline .unit", "rgb previous × texture")

    def test_the_budget_decides_the_reloads(self):
        # Texture 1 has 16 bytes and texture 2 has 84, so below 100 they evict each other.
        self.open("swap 0", "view=residency&budget=90")
        page.expect("#reloads-figure", str(2 * (FRAMES - 1)))
        page.expect("#smallest", "100 B")
        page.click("#budget", across=0.995)
        page.expect("#reloads-figure", "0")
        page.expect("#loads-figure", "2")

    def test_the_theme_can_be_changed(self):
        def brightness():
            color = page.run("return getComputedStyle(document.body).backgroundColor")
            return int(color.removeprefix("rgb(").split(",")[0])
        self.open("swap 0")
        before = brightness()
        page.press("t")
        self.assertGreater(abs(brightness() - before), 128)


class Comparison(PageTest):
    def test_two_traces_are_compared_and_bisected(self):
        bad = Scene(tinted_from=1).write(folder / "bad.reel")
        second = "#compare .image-view + .image-view > canvas"
        with Server(good, bad, "--no-browser") as own:
            page.open(own.address)
            page.expect("#differing", "2 of 3 frames differ")
            page.expect("#frame-box", "1")
            page.click("#next-differing")
            page.expect("#frame-box", "2")
            page.expect_color(PICTURE, RIGHT, 0.5, CYAN)
            page.expect_color(second, RIGHT, 0.5, GREEN)
            page.click("#choose-mode [value=flicker]")
            for color in GREEN, CYAN:
                page.expect_color(PICTURE, RIGHT, 0.5, color)
            page.click("#choose-mode [value=heat]")
            page.expect_color(PICTURE, RIGHT, 0.5, WHITE)
            page.click("#bisect")
            page.expect_in("#cause .inserted", str(calls["tint 1"]), "blue = 0")
            page.expect_in("#cause", "the frame matches")
            page.open("about:blank")
